package chart

import (
	"math"
	"slices"

	"optidim/dimensioning/figure"
)

func (p *painter) bands(panel Panel) {
	for _, b := range panel.Figure.Bands {
		from, to := min(b.From, b.To), max(b.From, b.To)
		if panel.X.whole() {
			from, to = from-0.5, to+0.5
		}
		left, right := panel.X.clamped(from), panel.X.clamped(to)
		if right > left || panel.X.shows(from) {
			p.tile(p.theme.Band, Rect{left, panel.Area.Top, max(right, left+2), panel.Area.Bottom}, panel.Area)
		}
	}
}

// rules draws the rules in view, each once, and returns them.
func (p *painter) rules(panel Panel) []figure.Rule {
	var drawn []figure.Rule
	for _, r := range panel.Figure.Rules {
		from, to, shown := panel.rule(r)
		if shown && !slices.Contains(drawn, r) {
			p.stroke(pen{colour: p.theme.colour(r.Colour), width: 1.2, dash: []float64{5, 4}}, from, to)
			drawn = append(drawn, r)
		}
	}
	return drawn
}

func (panel Panel) rule(r figure.Rule) (from, to point, shown bool) {
	if r.Vertical {
		x := panel.X.Position(r.Value)
		return point{x, panel.Area.Top}, point{x, panel.Area.Bottom}, panel.X.shows(r.Value)
	}
	y := panel.Y.Position(r.Value)
	return point{panel.Area.Left, y}, point{panel.Area.Right, y}, panel.Y.shows(r.Value)
}

// ruleLabels writes each label beside its rule, where it hides the least.
func (p *painter) ruleLabels(panel Panel, rules []figure.Rule, curves [][]point) {
	size := 0.92 * p.size
	obstacles := slices.Concat(curves, panel.footprints())
	for _, r := range rules {
		from, to, _ := panel.rule(r)
		obstacles = append(obstacles, []point{from, to})
	}
	var taken []Rect
	for i, r := range rules {
		repeated := slices.ContainsFunc(rules[:i], func(o figure.Rule) bool { return o.Value == r.Value && o.Label == r.Label })
		if r.Label == "" || repeated {
			continue
		}
		label := shorten(r.Label, size, panel.Area.width()-12)
		best, least := Rect{}, math.MaxInt
		for _, box := range labelPlaces(panel, r, textWidth(label, size), leading*size) {
			if least == 0 || slices.ContainsFunc(taken, box.overlaps) {
				continue
			}
			if n := crossings(box.inset(-1), obstacles); n < least {
				best, least = box, n
			}
		}
		if least == math.MaxInt {
			continue
		}
		if least > 0 || panel.Figure.Map != nil {
			p.fill(p.theme.Background, Rect{best.Left - 2, best.Top, best.Right + 2, best.Bottom}.rounded(3))
		}
		p.text(lettering{colour: p.theme.colour(r.Colour), size: size, anchor: atMiddle}, best.centre(), label)
		taken = append(taken, best.inset(-2))
	}
}

// footprints returns lines that stand for the marks, points, bars and stems.
func (panel Panel) footprints() [][]point {
	var lines [][]point
	add := func(q point, half, foot float64) {
		if r := (Rect{q.x - half, q.y - 6, q.x + half, foot + 6}); !math.IsNaN(q.x + q.y) {
			lines = append(lines, append(r.corners(), point{r.Left, r.Top}))
		}
	}
	for _, m := range panel.Figure.Marks {
		q := panel.place(m.X, m.Y)
		add(q, 6, q.y)
	}
	width, offsets := panel.barPlaces()
	for k, s := range panel.Figure.Series {
		if s.Style == figure.Line {
			continue
		}
		for i, x := range s.X {
			switch q := panel.place(x, at(s.Y, i)); s.Style {
			case figure.Bars:
				add(point{q.x + offsets[k], q.y + 6}, width/2, panel.Area.Bottom)
			case figure.Stems:
				add(q, 4, panel.Area.Bottom)
			default:
				add(q, 6, q.y)
			}
		}
	}
	return lines
}

// labelPlaces lists where the label of a rule fits, the best place first.
func labelPlaces(panel Panel, r figure.Rule, width, height float64) []Rect {
	area := panel.Area
	on, _, _ := panel.rule(r)
	var places []Rect
	for _, share := range []float64{0, 1, 0.25, 0.75, 0.5} {
		x := area.Right - 6 - width - share*(area.width()-12-width)
		corners := []point{{x, on.y - 2 - height}, {x, on.y + 2}}
		if r.Vertical {
			y := area.Top + 2 + share*(area.height()-4-height)
			corners = []point{{on.x + 5, y}, {on.x - 5 - width, y}}
		}
		for _, c := range corners {
			if area.Contains(c.x, c.y) && area.Contains(c.x+width, c.y+height) {
				places = append(places, Rect{c.x, c.y, c.x + width, c.y + height})
			}
		}
	}
	return places
}

// crossings counts the lines that pass through a box.
func crossings(box Rect, lines [][]point) int {
	n := 0
	for _, line := range lines {
		for i := 1; i < len(line); i++ {
			if _, _, crosses := box.clip(line[i-1], line[i]); crosses {
				n++
				break
			}
		}
	}
	return n
}

// mark draws a symbol with a rim that sets it off from what lies below.
func (p *painter) mark(m figure.Mark, c point) {
	colour, rim := p.theme.colour(m.Colour), p.theme.Background
	if m.Colour == figure.Neutral {
		colour = p.theme.Text
	}
	switch m.Shape {
	case figure.Diamond:
		p.fill(rim, polygon(c, 4, 7.4, 7.4))
		p.fill(colour, polygon(c, 4, 5.4, 5.4))
	case figure.Star:
		p.fill(rim, polygon(c, 10, 11.5, 5.4))
		p.fill(colour, polygon(c, 10, 8.3, 3.6))
	case figure.Ring:
		p.fill(rim, circle(c, 5.2))
		p.fill(colour, circle(c, 4.2))
		p.fill(rim, circle(c, 2.6))
	default:
		p.fill(rim, circle(c, 6.6))
		p.fill(colour, circle(c, 5))
	}
}
