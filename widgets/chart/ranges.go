package chart

import (
	"math"
	"slices"

	"optidim/dimensioning/figure"
)

// horizontalScale chooses the range of the X axis of one panel.
func horizontalScale(f figure.Figure) Scale {
	e := newExtent(f.X)
	if f.Map != nil {
		return cellScale(e, f.Map.X)
	}
	slot := barSlot(f, e.Scale)
	var points []float64 // what would be half hidden at the very end of the axis
	for _, s := range f.Series {
		for _, x := range s.X {
			e.add(x)
			if s.Style == figure.Bars {
				e.cover(e.flatten(x) - 0.6*slot)
				e.cover(e.flatten(x) + 0.6*slot)
			}
		}
		if s.Style == figure.Points || s.Style == figure.Stems {
			points = append(points, s.X...)
		}
	}
	for _, m := range f.Marks {
		points = append(points, m.X)
	}
	for _, r := range f.Rules {
		if r.Vertical {
			points = append(points, r.Value)
		}
	}
	for _, x := range points {
		e.pin(x)
	}
	e.loose = slices.ContainsFunc(points, func(x float64) bool { return e.flatten(x) == e.low || e.flatten(x) == e.high })
	return e.tight()
}

// verticalScale chooses the range of the Y axis that the panels share, from
// what lies within their X axes.
func verticalScale(axis figure.Axis, panels []Panel) Scale {
	e := newExtent(axis)
	for _, panel := range panels {
		f := panel.Figure
		if f.Map != nil {
			return cellScale(e, f.Map.Y)
		}
		for _, s := range f.Series {
			e.addSeries(s, panel.X)
		}
		for _, m := range f.Marks {
			if panel.X.shows(m.X) {
				e.pin(m.Y)
			}
		}
		for _, r := range f.Rules {
			if !r.Vertical {
				e.pin(r.Value)
			}
		}
	}
	return e.rounded()
}

func (e *extent) addSeries(s figure.Series, x Scale) {
	standing := s.Style == figure.Bars || s.Style == figure.Stems
	if standing && !e.axis.Log {
		e.add(0)
	}
	for i := range s.X {
		if !x.shows(s.X[i]) {
			continue
		}
		y, low, high := at(s.Y, i), at(s.Low, i), at(s.High, i)
		e.add(y)
		e.cover(e.flatten(low))
		e.cover(e.flatten(high))
		if e.axis.Log && standing {
			e.cover(e.flatten(y) - 0.3) // the shortest bar needs a height
		}
		if e.axis.Log && math.IsNaN(y) {
			e.cover(e.flatten(high) - 0.5) // room for the arrow under a bound
		}
	}
}

// barSlot returns the least distance between two bars, on the flattened scale.
func barSlot(f figure.Figure, x Scale) float64 {
	var places []float64
	for _, s := range f.Series {
		if s.Style != figure.Bars {
			continue
		}
		for _, v := range s.X {
			if flat := x.flatten(v); !math.IsNaN(flat) {
				places = append(places, flat)
			}
		}
	}
	slices.Sort(places)
	places = slices.Compact(places)
	if len(places) < 2 || len(x.axis.Categories) > 0 {
		return loneWidth(places, x)
	}
	slot := math.Inf(1)
	for i := 1; i < len(places); i++ {
		slot = min(slot, places[i]-places[i-1])
	}
	return slot
}

// loneWidth is the width of a bar or cell that has no neighbour.
func loneWidth(places []float64, s Scale) float64 {
	if len(places) == 0 || places[0] == 0 || s.whole() || s.axis.Log {
		return 1
	}
	return math.Abs(places[0])
}

// cellScale fits an axis to the cells of a heat map.
func cellScale(e *extent, centres []float64) Scale {
	if len(centres) > 0 && centres[0] <= 0 {
		e.axis.Log = false // a cell at zero needs a width
	}
	e.axis.Floor = 0
	for _, edge := range cellEdges(e.Scale, centres) {
		e.cover(edge)
	}
	return e.tight()
}

// cellEdges returns the flattened bounds of the cells, one more than centres.
func cellEdges(s Scale, centres []float64) []float64 {
	n := len(centres)
	if n == 0 {
		return nil
	}
	first, last := s.flatten(centres[0]), s.flatten(centres[n-1])
	if n == 1 {
		half := loneWidth([]float64{first}, s) / 2
		return []float64{first - half, first + half}
	}
	edges := make([]float64, n+1)
	for i := 1; i < n; i++ {
		edges[i] = (s.flatten(centres[i-1]) + s.flatten(centres[i])) / 2
	}
	edges[0], edges[n] = 2*first-edges[1], 2*last-edges[n-1]
	return edges
}
