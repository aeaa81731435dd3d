package chart

import (
	"cmp"
	"math"
	"slices"

	"optidim/dimensioning/figure"
)

// Spot is something in a drawing whose value can be read: a point of a series,
// a mark on one, or a cell: of a heat map, or a part of a stacked bar.
type Spot struct {
	Panel  int
	Series int     // its index in the panel; -1 for a cell
	X, Y   float64 // its values; Y is NaN for an upper bound, and the index of a stacked bar
	Area   Rect    // the cell, or an empty rectangle at the point

	index, row int    // in the series, or in the map
	mark       string // the label of a mark that stands in for the point
}

// Nearest returns the spot closest to a position, if that lies on a panel.
func (l Layout) Nearest(x, y float64) (Spot, bool) {
	for i, panel := range l {
		if !panel.Area.inset(-6).Contains(x, y) {
			continue
		}
		if panel.hasCells() {
			return closest(l.spots(i, -1), point{x, y})
		}
		// A mark on a curve, such as its optimum, need not be one of its points.
		for _, m := range panel.Figure.Marks {
			c := panel.place(m.X, m.Y)
			if !(c.distance(point{x, y}) <= 7) || !panel.Area.Contains(c.x, c.y) {
				continue
			}
			if spot, distance := l.nearestPoint(i, c); distance <= 3 {
				spot.X, spot.Y, spot.Area, spot.mark = m.X, m.Y, Rect{c.x, c.y, c.x, c.y}, m.Label
				return spot, true
			}
		}
		spot, distance := l.nearestPoint(i, point{x, y})
		return spot, !math.IsInf(distance, 1)
	}
	return Spot{}, false
}

// nearestPoint finds the series that is drawn closest to c, and its point there.
func (l Layout) nearestPoint(i int, c point) (best Spot, least float64) {
	panel := l[i]
	least = math.Inf(1)
	for k, s := range panel.Figure.Series {
		spots := l.spots(i, k)
		for n, spot := range spots {
			here := spot.Area.centre()
			distance := c.distance(here)
			if s.Style == figure.Bars || s.Style == figure.Stems {
				distance = c.distanceToSegment(here, point{here.x, panel.Y.clamped(0)})
			}
			for _, o := range [2]int{n - 1, n + 1} { // each point owns half the line to its neighbours
				if s.Style == figure.Line && o >= 0 && o < len(spots) && spots[o].index-spot.index == o-n {
					next := spots[o].Area.centre()
					distance = min(distance, c.distanceToSegment(here, point{(here.x + next.x) / 2, (here.y + next.y) / 2}))
				}
			}
			if s.Style == figure.Points {
				distance -= 3 // a marker lies on top of the lines
			}
			if distance < least {
				best, least = spot, distance
			}
		}
	}
	return best, least
}

func (panel Panel) hasCells() bool { return panel.Figure.Map != nil || panel.Figure.Stacks != nil }

// spots lists what is in view of one series, or the cells for series -1.
func (l Layout) spots(i, series int) []Spot {
	panel := l[i]
	if panel.Figure.Stacks != nil {
		return panel.segments
	}
	var spots []Spot
	if m := panel.Figure.Map; m != nil && series < 0 {
		xs, ys := cellPositions(panel.X, m.X), cellPositions(panel.Y, m.Y)
		for row, y := range m.Y {
			for index, x := range m.X {
				if r := (Rect{xs[index], ys[row+1], xs[index+1], ys[row]}); r.width() > 0 && r.height() > 0 {
					spots = append(spots, Spot{Panel: i, Series: -1, X: x, Y: y, Area: r, index: index, row: row})
				}
			}
		}
		return spots
	}
	if series < 0 || series >= len(panel.Figure.Series) {
		return nil
	}
	s, offset := panel.Figure.Series[series], 0.0
	if s.Style == figure.Bars {
		_, offsets := panel.barPlaces()
		offset = offsets[series]
	}
	spots = make([]Spot, 0, len(s.X))
	for index, x := range s.X {
		y := at(s.Y, index)
		height := y
		if math.IsNaN(y) {
			height = at(s.High, index)
		}
		c := panel.place(x, height)
		if s.Style == figure.Bars && !math.IsNaN(c.y) {
			c.y = panel.Y.clamped(height) // a bar that is cut off can still be read
		} else if !panel.Y.shows(height) {
			continue
		}
		if panel.X.shows(x) {
			spots = append(spots, Spot{Panel: i, Series: series, X: x, Y: y, Area: Rect{c.x + offset, c.y, c.x + offset, c.y}, index: index})
		}
	}
	return spots
}

// closest returns the spot whose area lies nearest to c.
func closest(spots []Spot, c point) (best Spot, found bool) {
	least := math.Inf(1)
	for _, spot := range spots {
		r := spot.Area
		if distance := c.distance(point{clamp(c.x, r.Left, r.Right), clamp(c.y, r.Top, r.Bottom)}); distance < least {
			best, least, found = spot, distance, true
		}
	}
	return best, found
}

// First returns where reading by keyboard starts: at the first mark, which is
// usually the design, or else on the first curve.
func (l Layout) First() (Spot, bool) {
	for _, panel := range l {
		for _, m := range panel.Figure.Marks {
			if c := panel.place(m.X, m.Y); panel.Area.Contains(c.x, c.y) {
				if spot, ok := l.Nearest(c.x, c.y); ok {
					return spot, true
				}
			}
		}
	}
	for _, curve := range l.curves() {
		if spots := l.spots(curve[0], curve[1]); len(spots) > 0 {
			return spots[0], true
		}
	}
	return Spot{}, false
}

// curves lists the panel and the series of all that can be read.
func (l Layout) curves() [][2]int {
	var curves [][2]int
	for i, panel := range l {
		if panel.hasCells() {
			curves = append(curves, [2]int{i, -1})
			continue
		}
		for k := range panel.Figure.Series {
			curves = append(curves, [2]int{i, k})
		}
	}
	return curves
}

// Find returns the spot of this layout that takes the place of one from an
// earlier layout: on the same series, at the nearest X.
func (l Layout) Find(old Spot) (Spot, bool) {
	if old.Panel >= len(l) {
		return Spot{}, false
	}
	panel, spots := l[old.Panel], l.spots(old.Panel, old.Series)
	if panel.Figure.Stacks != nil {
		return panel.stepInStacks(old, 0, 0)
	}
	if old.Series < 0 {
		return closest(spots, panel.place(old.X, old.Y))
	}
	if len(spots) == 0 {
		return Spot{}, false
	}
	x := panel.X.clamped(old.X)
	away := func(s Spot) float64 { return math.Abs(panel.X.Position(s.X) - x) }
	return slices.MinFunc(spots, func(a, b Spot) int { return cmp.Compare(away(a), away(b)) }), true
}

// Step moves from a spot by points along its series, stopping at the ends, and
// then by one series down or up the legend. On a heat map it moves by cells.
func (l Layout) Step(from Spot, right, down int) Spot {
	if from.Panel >= len(l) {
		return from
	}
	spots := l.spots(from.Panel, from.Series)
	if len(spots) == 0 {
		return from
	}
	if panel := l[from.Panel]; panel.Figure.Stacks != nil {
		spot, _ := panel.stepInStacks(from, right, down)
		return spot
	}
	first, last := spots[0], spots[len(spots)-1]
	if from.Series < 0 {
		column := min(max(from.index+right, first.index), last.index)
		row := min(max(from.row-down, first.row), last.row)
		if n := slices.IndexFunc(spots, func(s Spot) bool { return s.index == column && s.row == row }); n >= 0 {
			return spots[n]
		}
		return from
	}
	if right != 0 {
		n := slices.IndexFunc(spots, func(s Spot) bool { return s.index == from.index })
		from = spots[min(max(n+right, 0), len(spots)-1)]
	}
	curves := l.curves()
	here := slices.Index(curves, [2]int{from.Panel, from.Series})
	for turn := 1; down != 0 && turn < len(curves); turn++ {
		next := curves[(here+len(curves)+turn*cmp.Compare(down, 0))%len(curves)]
		if spot, ok := l.Find(Spot{Panel: next[0], Series: next[1], X: from.X, Y: from.Y}); ok {
			return spot
		}
	}
	return from
}
