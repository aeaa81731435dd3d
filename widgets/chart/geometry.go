package chart

import "math"

// Rect is a part of a drawing, in its units, with Y growing downwards.
type Rect struct{ Left, Top, Right, Bottom float64 }

// Contains reports whether the point lies in r or on its edge.
func (r Rect) Contains(x, y float64) bool {
	const slack = 1e-6
	return x >= r.Left-slack && x <= r.Right+slack && y >= r.Top-slack && y <= r.Bottom+slack
}

func (r Rect) width() float64  { return r.Right - r.Left }
func (r Rect) height() float64 { return r.Bottom - r.Top }
func (r Rect) centre() point   { return point{(r.Left + r.Right) / 2, (r.Top + r.Bottom) / 2} }

func (r Rect) inset(by float64) Rect {
	return Rect{r.Left + by, r.Top + by, r.Right - by, r.Bottom - by}
}

// splitAcross cuts r into a left part of the given width, if it has that much, and what lies past a gap.
func (r Rect) splitAcross(width, gap float64) (left, right Rect) {
	left, right = r, r
	left.Right = min(r.Left+width, r.Right)
	right.Left = min(left.Right+gap, r.Right)
	return left, right
}

// splitDown is splitAcross for an upper and a lower part.
func (r Rect) splitDown(height, gap float64) (upper, lower Rect) {
	upper, lower = r, r
	upper.Bottom = min(r.Top+height, r.Bottom)
	lower.Top = min(upper.Bottom+gap, r.Bottom)
	return upper, lower
}

func (r Rect) overlaps(o Rect) bool {
	return r.Left < o.Right && o.Left < r.Right && r.Top < o.Bottom && o.Top < r.Bottom
}

func (r Rect) corners() []point {
	return []point{{r.Left, r.Top}, {r.Right, r.Top}, {r.Right, r.Bottom}, {r.Left, r.Bottom}}
}

// rounded returns the outline of r with round corners.
func (r Rect) rounded(radius float64) []point {
	radius = max(min(radius, r.width()/2, r.height()/2), 0)
	var outline []point
	for i, c := range r.inset(radius).corners() {
		for step := range 7 {
			sin, cos := math.Sincos((float64(i+2) + float64(step)/6) * math.Pi / 2)
			outline = append(outline, point{c.x + radius*cos, c.y + radius*sin})
		}
	}
	return outline
}

// clip returns the part of the segment from a to b that lies in r, by the
// method of Liang and Barsky.
func (r Rect) clip(a, b point) (from, to point, visible bool) {
	dx, dy := b.x-a.x, b.y-a.y
	enter, leave := 0.0, 1.0
	for _, edge := range [4][2]float64{{-dx, a.x - r.Left}, {dx, r.Right - a.x}, {-dy, a.y - r.Top}, {dy, r.Bottom - a.y}} {
		switch towards, room := edge[0], edge[1]; {
		case towards < 0:
			enter = max(enter, room/towards)
		case towards > 0:
			leave = min(leave, room/towards)
		case room < 0:
			return a, b, false
		}
	}
	from, to = a, b
	if enter > 0 {
		from = point{a.x + enter*dx, a.y + enter*dy}
	}
	if leave < 1 {
		to = point{a.x + leave*dx, a.y + leave*dy}
	}
	return from, to, enter <= leave
}

type point struct{ x, y float64 }

func (p point) distance(o point) float64 { return math.Hypot(p.x-o.x, p.y-o.y) }

func (p point) distanceToSegment(a, b point) float64 {
	dx, dy := b.x-a.x, b.y-a.y
	if dx == 0 && dy == 0 {
		return p.distance(a)
	}
	along := clamp(((p.x-a.x)*dx+(p.y-a.y)*dy)/(dx*dx+dy*dy), 0, 1)
	return p.distance(point{a.x + along*dx, a.y + along*dy})
}

// simplified drops the points of a line that move it by less than any eye or
// printer can tell, by the method of Douglas and Peucker. Every corner of a
// stroke costs time.
func simplified(line []point) []point {
	const tolerance, longest = 0.03, 256 // the limit on a span bounds the time
	kept := []point{line[0]}
	var keep func(span []point)
	keep = func(span []point) {
		first, last := span[0], span[len(span)-1]
		split, farthest := 0, tolerance
		for i := 1; i < len(span)-1; i++ {
			if d := span[i].distanceToSegment(first, last); d > farthest {
				split, farthest = i, d
			}
		}
		if split == 0 {
			kept = append(kept, last)
			return
		}
		keep(span[:split+1])
		keep(span[split:])
	}
	for from := 0; from < len(line)-1; from += longest {
		keep(line[from:min(from+longest+1, len(line))])
	}
	return kept
}

// polygon returns the corners of a regular polygon with one corner at the top.
// Every second corner lies at the inner radius, which makes a star.
func polygon(c point, corners int, outer, inner float64) []point {
	outline := make([]point, corners)
	for i := range outline {
		radius := outer
		if i%2 == 1 {
			radius = inner
		}
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / float64(corners))
		outline[i] = point{c.x + radius*sin, c.y - radius*cos}
	}
	return outline
}

func circle(c point, radius float64) []point {
	return polygon(c, 12+4*int(radius), radius, radius)
}

func clamp(v, low, high float64) float64 { return max(low, min(v, high)) }

// greatest returns the greatest measure of any item, and at least 0.
func greatest[T any](items []T, measure func(T) float64) (most float64) {
	for _, item := range items {
		most = max(most, measure(item))
	}
	return most
}

// at returns values[i], or NaN past the end.
func at(values []float64, i int) float64 {
	if i < len(values) {
		return values[i]
	}
	return math.NaN()
}
