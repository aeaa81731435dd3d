package chart

import (
	"image/color"
	"math"

	"optidim/dimensioning/figure"
)

const lineWidth = 1.9

// series draws all but the bars, and returns the lines it drew so that labels
// can keep off them.
func (p *painter) series(panel Panel) [][]point {
	var drawn [][]point
	for _, s := range panel.Figure.Series {
		if s.Style == figure.Line {
			drawn = append(drawn, p.curve(panel, s)...)
		}
	}
	for _, s := range panel.Figure.Series {
		colour := p.theme.colour(s.Colour)
		for i, x := range s.X {
			if s.Style == figure.Bars || s.Style == figure.Line && len(s.High) == 0 || !panel.X.shows(x) {
				continue
			}
			y := at(s.Y, i)
			p.interval(panel, s, i, panel.X.Position(x), colour)
			switch {
			case s.Style == figure.Points && panel.Y.shows(y):
				p.marker(colour, s.Dash, panel.place(x, y))
			case s.Style == figure.Stems && y > 0:
				p.stem(colour, panel.X.Position(x), panel.Y.clamped(0), panel.Y.clamped(y))
			}
		}
	}
	return drawn
}

// curvePen thins the lines of a crowd, and drops their dashes once these could
// no longer tell one from another.
func (p *painter) curvePen(s figure.Series) pen {
	with := pen{colour: p.theme.colour(s.Colour), width: lineWidth, dash: dash(s.Dash)}
	if p.curves > 24 {
		with.width = 1.2
	}
	if p.curves > len(dashes)*len(p.theme.Palette) {
		with.dash = nil
	}
	return with
}

// curve joins the points of a series within the axes. The step to or from a
// zero on a logarithmic axis crosses the break, and is dotted.
func (p *painter) curve(panel Panel, s figure.Series) [][]point {
	with := p.curvePen(s)
	places := make([]point, len(s.X))
	for i, x := range s.X {
		places[i] = panel.place(x, at(s.Y, i))
	}
	exists := func(i int) bool { return i < len(places) && !math.IsNaN(places[i].x+places[i].y) }
	shown := func(i int) bool { return panel.X.shows(s.X[i]) && panel.Y.shows(s.Y[i]) }
	zeros := func(i int) [2]bool { return [2]bool{panel.X.isZero(s.X[i]), panel.Y.isZero(s.Y[i])} }
	joined := func(i int) bool { return i > 0 && exists(i-1) && exists(i) && zeros(i-1) == zeros(i) }
	// A count has values only at its points, which are marked where there is room.
	marked := panel.X.whole() && p.curves <= 12 && panel.Area.width()/(panel.X.high-panel.X.low) >= 16 &&
		panel.Area.width()/float64(len(s.X)) >= 16

	var runs [][]point
	for i := range s.X {
		if !exists(i) {
			continue
		}
		here := places[i]
		if joined(i) {
			if from, to, visible := panel.window(zeros(i)).clip(places[i-1], here); visible {
				runs = extend(runs, from, to)
			}
		} else if i > 0 && exists(i-1) && shown(i-1) && shown(i) {
			p.stroke(pen{colour: with.colour, width: 1, dash: []float64{1.5, 2.5}}, places[i-1], here)
		}
		if (marked || !joined(i) && !joined(i+1)) && shown(i) {
			p.fill(with.colour, circle(here, 2.6))
		}
	}
	for i, run := range runs {
		runs[i] = simplified(run)
		p.stroke(with, runs[i]...)
	}
	return runs
}

// window is where a line may be drawn: the place for zero belongs to the lines
// that run along it.
func (panel Panel) window(zeros [2]bool) Rect {
	r := panel.Area
	if !zeros[0] {
		r.Left = panel.X.from
	}
	if !zeros[1] {
		r.Bottom = panel.Y.from
	}
	return r.inset(-1e-3)
}

// extend adds a segment to the last run if it starts there, or else starts a
// run. Points too close to tell apart are merged.
func extend(runs [][]point, from, to point) [][]point {
	if len(runs) > 0 {
		run := runs[len(runs)-1]
		if n := len(run); run[n-1] == from {
			if run[n-2].distance(from) < 0.5 {
				run = run[:n-1]
			}
			runs[len(runs)-1] = append(run, to)
			return runs
		}
	}
	return append(runs, []point{from, to})
}

// interval draws the error bar of a point, or the arrow under an upper bound.
func (p *painter) interval(panel Panel, s figure.Series, i int, x float64, colour color.NRGBA) {
	low, high := at(s.Low, i), at(s.High, i)
	if math.IsNaN(high) {
		return
	}
	if math.IsNaN(at(s.Y, i)) {
		if panel.Y.shows(high) {
			top := panel.Y.Position(high)
			p.upperBound(colour, point{x, top}, clamp(panel.Area.Bottom-top, 7, 18))
		}
		return
	}
	if math.IsNaN(low) {
		return
	}
	with := pen{colour: colour, width: 1.3}
	p.stroke(with, point{x, panel.Y.clamped(low)}, point{x, panel.Y.clamped(high)})
	for _, end := range []float64{low, high} {
		if y := panel.Y.Position(end); panel.Y.shows(end) {
			p.stroke(with, point{x - 4, y}, point{x + 4, y})
		}
	}
}

func (p *painter) upperBound(colour color.NRGBA, top point, length float64) {
	with, tip := pen{colour: colour, width: 1.4}, point{top.x, top.y + length}
	p.stroke(with, point{top.x - 5, top.y}, point{top.x + 5, top.y})
	p.stroke(with, top, point{tip.x, tip.y - 5})
	p.arrowhead(colour, top, tip, 7)
}

// marker draws a separate point. Its shape stands in for the dash pattern.
func (p *painter) marker(colour color.NRGBA, shape int, c point) {
	switch max(shape, 0) % 4 {
	case 0:
		p.fill(colour, circle(c, 3.4))
	case 1:
		p.fill(colour, Rect{c.x, c.y, c.x, c.y}.inset(-3).corners())
	case 2:
		p.fill(colour, polygon(c, 3, 4.6, 4.6))
	default:
		p.fill(colour, polygon(c, 4, 4.3, 4.3))
	}
}

func (p *painter) stem(colour color.NRGBA, x, foot, tip float64) {
	if foot <= tip {
		return
	}
	head := clamp(foot-tip, 5, 9)
	p.stroke(pen{colour: colour, width: lineWidth}, point{x, foot}, point{x, min(tip+head-1, foot)})
	p.arrowhead(colour, point{x, foot}, point{x, tip}, head)
}

// bars draws the series of bars side by side.
func (p *painter) bars(panel Panel) {
	width, offsets := panel.barPlaces()
	for k, s := range panel.Figure.Series {
		if s.Style != figure.Bars {
			continue
		}
		half := width / 2
		if width >= 6 {
			half -= 0.5
		}
		for i := range s.X {
			x, y := panel.X.Position(s.X[i])+offsets[k], at(s.Y, i)
			if math.IsNaN(x) || x+half < panel.Area.Left || x-half > panel.Area.Right {
				continue
			}
			if !math.IsNaN(panel.Y.Position(y)) {
				foot, top := panel.Y.clamped(0), panel.Y.clamped(y)
				bar := Rect{x - half, min(foot, top), x + half, max(foot, top)}
				if y == 0 {
					bar.Top -= 1.5 // a zero is a value, not a gap
				}
				p.tile(p.theme.colour(s.Colour), bar, panel.Area)
			}
			if panel.X.shows(s.X[i]) {
				p.interval(panel, s, i, x, p.theme.Text)
			}
		}
	}
}

// barPlaces returns the width of a bar, and how far each series is moved from
// its X to stand beside the others.
func (panel Panel) barPlaces() (width float64, offsets []float64) {
	offsets = make([]float64, len(panel.Figure.Series))
	var bars []int
	for k, s := range panel.Figure.Series {
		if s.Style == figure.Bars {
			bars = append(bars, k)
		}
	}
	if len(bars) == 0 {
		return 0, offsets
	}
	x, n := panel.X, float64(len(bars))
	width = min(0.8*barSlot(panel.Figure, x)/(x.high-x.low)*(x.to-x.from)/n, 64)
	for place, k := range bars {
		offsets[k] = (float64(place) - (n-1)/2) * width
	}
	return width, offsets
}
