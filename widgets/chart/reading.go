package chart

import (
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// Read returns the name of a spot of this layout, which may be empty, and its
// values with their units, a line each.
func (l Layout) Read(spot Spot) (name string, values []string) {
	panel := l[spot.Panel]
	f := panel.Figure
	if f.Stacks != nil {
		return readSegment(*f.Stacks, spot)
	}
	names := []string{f.Title}
	values = []string{named(f.X, valueText(f.X, spot.X))}
	if spot.Series < 0 {
		for _, m := range f.Marks {
			if c := panel.place(m.X, m.Y); spot.Area.Contains(c.x, c.y) {
				names = append(names, m.Label)
			}
		}
		z := valueText(f.Map.Axis, cell(*f.Map, spot.index, spot.row))
		return joinNames(names), append(values, named(f.Y, valueText(f.Y, spot.Y)), named(f.Map.Axis, z))
	}
	s := f.Series[spot.Series]
	low, high := at(s.Low, spot.index), at(s.High, spot.index)
	switch y := named(f.Y, valueText(f.Y, spot.Y)); {
	case math.IsNaN(spot.Y):
		values = append(values, named(f.Y, "below "+valueText(f.Y, high)))
	case math.IsNaN(low + high):
		values = append(values, y)
	default:
		values = append(values, y, "Interval: "+valueText(f.Y, low)+" to "+valueText(f.Y, high))
	}
	return joinNames(append(names, s.Name, spot.mark)), values
}

func joinNames(names []string) string {
	names = slices.DeleteFunc(names, func(name string) bool { return name == "" })
	return printable(strings.Join(slices.Compact(names), " · "))
}

func named(a figure.Axis, value string) string {
	if a.Label == "" {
		return value
	}
	return a.Label + ": " + value
}

func valueText(a figure.Axis, v float64) string {
	if v >= 0 && v < float64(len(a.Categories)) && v == math.Trunc(v) {
		return printable(a.Categories[int(v)])
	}
	return quantity.Format(v, a.Unit)
}
