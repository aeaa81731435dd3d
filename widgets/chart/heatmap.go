package chart

import (
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// colourScale returns the range of the colours, and whether some values lie
// below it.
func colourScale(m figure.Map) (s Scale, below bool) {
	e := newExtent(m.Axis)
	for _, row := range m.Z {
		for _, z := range row {
			e.add(z)
		}
	}
	if m.Contour > 0 {
		e.pin(m.Contour)
	}
	s = e.rounded()
	s.zero = false
	return s.between(0, 1), e.zero || e.low < s.low-1e-9*(s.high-s.low)
}

func cell(m figure.Map, i, j int) float64 {
	if j >= len(m.Z) {
		return math.NaN()
	}
	return at(m.Z[j], i)
}

// cellPositions returns where the edges of the cells lie, kept within the axis.
func cellPositions(s Scale, centres []float64) []float64 {
	edges := cellEdges(s, centres)
	for i, edge := range edges {
		edges[i] = s.clamped(s.restore(edge))
	}
	return edges
}

// heatMap colours the cells that have a value. The contour follows the edges
// between those at or under its level and the rest, so it claims nothing about
// points that were not computed.
func (p *painter) heatMap(panel Panel) {
	m := *panel.Figure.Map
	colours, _ := colourScale(m)
	xs, ys := cellPositions(panel.X, m.X), cellPositions(panel.Y, m.Y)
	divides := func(a, b float64) bool {
		return m.Contour > 0 && !math.IsNaN(a) && !math.IsNaN(b) && (a <= m.Contour) != (b <= m.Contour)
	}
	var edges [][2]point
	for j := range m.Y {
		for i := range m.X {
			z, r := cell(m, i, j), Rect{xs[i], ys[j+1], xs[i+1], ys[j]}
			if math.IsNaN(z) || !(r.width() > 0 && r.height() > 0) {
				continue
			}
			p.tile(heat(colours.clamped(z)), r, panel.Area)
			if r.Right < panel.Area.Right-0.01 && divides(z, cell(m, i+1, j)) {
				edges = append(edges, [2]point{{r.Right, r.Top}, {r.Right, r.Bottom}})
			}
			if r.Top > panel.Area.Top+0.01 && divides(z, cell(m, i, j+1)) {
				edges = append(edges, [2]point{{r.Left, r.Top}, {r.Right, r.Top}})
			}
		}
	}
	p.contour(edges)
}

// contour draws edges white in a dark casing, which shows on any colour.
func (p *painter) contour(edges [][2]point) {
	for _, layer := range []pen{{colour: Light.Text, width: 4}, {colour: Light.Background, width: 2}} {
		for _, e := range edges {
			p.straight(layer.colour, layer.width, e[0], e[1])
		}
	}
}

// colourBar draws the colour scale at the right of the room, and returns where
// the rest of the room ends.
func (p *painter) colourBar(m figure.Map, room Rect) float64 {
	colours, below := colourScale(m)
	s := colours.between(room.Bottom, room.Top)
	g := graduate(s, p.size, false)
	g.ticks = slices.DeleteFunc(g.ticks, func(t tick) bool { return t.label == "" })
	if low, _ := s.Range(); below {
		g.ticks = slices.DeleteFunc(g.ticks, func(t tick) bool { return room.Bottom-t.position < 1.3*p.size })
		g.ticks = append(g.ticks, tick{room.Bottom, "≤" + strings.TrimPrefix(quantity.FormatDigits(low, m.Axis.Unit, 2), "1×")})
	}
	right := room.Right
	if title := g.title(m.Axis.Label, p.size, room.height()); title != "" {
		p.text(lettering{colour: p.theme.Text, size: p.size, anchor: atMiddle, upwards: true}, point{right - 0.6*p.size, room.centre().y}, title)
		right -= 1.6 * p.size
	}
	right -= g.widest(p.size) + 0.6*p.size
	bar := Rect{right - p.size, room.Top, right, room.Bottom}
	const steps = 64
	for k := range steps {
		bottom := bar.Bottom - float64(k)*bar.height()/steps
		p.tile(heat(float64(k)/(steps-1)), Rect{bar.Left, bottom - bar.height()/steps, bar.Right, bottom}, bar)
	}
	for _, t := range g.ticks {
		p.hairline(p.axisColour(), point{bar.Right, t.position}, point{bar.Right + tickLength - 1, t.position})
		p.text(lettering{colour: p.theme.Muted, size: p.size}, point{bar.Right + 0.5*p.size, t.position}, t.label)
	}
	if y := s.Position(m.Contour); m.Contour > 0 && s.shows(m.Contour) {
		p.contour([][2]point{{{bar.Left + 1, y}, {bar.Right - 1, y}}})
	}
	return bar.Left - p.size
}
