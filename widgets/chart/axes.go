package chart

import "image/color"

const tickLength = 4.0

func (p *painter) axisColour() color.NRGBA { return mix(p.theme.Muted, p.theme.Background, 0.25) }

func (p *painter) grid(panel Panel, across, up graduation) {
	area := panel.Area
	for _, minor := range []bool{true, false} {
		colour := p.theme.Grid
		if minor {
			colour = mix(colour, p.theme.Background, 0.55)
		}
		for _, t := range across.ticks {
			if minor == (t.label == "") && len(panel.X.axis.Categories) == 0 {
				p.hairline(colour, point{t.position, area.Top}, point{t.position, area.Bottom})
			}
		}
		for _, t := range up.ticks {
			if minor == (t.label == "") {
				p.hairline(colour, point{area.Left, t.position}, point{area.Right, t.position})
			}
		}
	}
}

func (p *painter) horizontalAxis(panel Panel, g graduation) {
	area := panel.Area
	p.spine(panel.X, g, func(along, out float64) point { return point{along, area.Bottom + out} })
	titleAt := point{area.centre().x, area.Bottom + 2.65*p.size}
	if g.turned {
		titleAt.y += g.widest(p.size) - p.size
	}
	for _, t := range g.ticks {
		if g.turned {
			p.text(lettering{colour: p.theme.Muted, size: p.size, anchor: atEnd, upwards: true}, point{t.position, area.Bottom + 0.6*p.size}, t.label)
			continue
		}
		half := textWidth(t.label, p.size) / 2
		x := clamp(t.position, half+2, p.page.Right-half-2)
		p.text(lettering{colour: p.theme.Muted, size: p.size, anchor: atMiddle}, point{x, area.Bottom + 1.15*p.size}, t.label)
	}
	p.text(lettering{colour: p.theme.Text, size: p.size, anchor: atMiddle}, titleAt, g.title(panel.X.axis.Label, p.size, area.width()+p.size))
}

func (p *painter) verticalAxis(panel Panel, g graduation, labels bool) {
	left := panel.Area.Left
	p.spine(panel.Y, g, func(along, out float64) point { return point{left - out, along} })
	if !labels {
		return
	}
	for _, t := range g.ticks {
		p.text(lettering{colour: p.theme.Muted, size: p.size, anchor: atEnd}, point{left - 0.6*p.size, t.position}, t.label)
	}
}

// spine draws the line and the ticks of an axis, with a break after its zero
// if it is logarithmic. place turns a position along it and a distance
// outwards into a point.
func (p *painter) spine(s Scale, g graduation, place func(along, out float64) point) {
	colour, start := p.axisColour(), s.edge
	if s.zero {
		step := (s.from - s.edge) / zeroGap
		p.hairline(colour, place(s.edge, 0), place(s.edge+12*step, 0))
		for _, along := range []float64{12, 16} {
			p.stroke(pen{colour: colour, width: 1}, place(s.edge+(along-1.5)*step, tickLength), place(s.edge+(along+1.5)*step, -tickLength))
		}
		start += 16 * step
	}
	p.hairline(colour, place(start, 0), place(s.to, 0))
	for _, t := range g.ticks {
		length := tickLength
		if t.label == "" {
			length /= 2
		}
		p.hairline(colour, place(t.position, 0), place(t.position, length))
	}
}
