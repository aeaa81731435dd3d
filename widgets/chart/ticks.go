package chart

import (
	"math"
	"strconv"
	"strings"

	"optidim/dimensioning/quantity"
)

// tick is a graduation of an axis. One with no label is minor.
type tick struct {
	position float64
	label    string
}

// graduation is the ticks of an axis, and the multiple of the unit that their
// labels count in.
type graduation struct {
	ticks  []tick
	symbol string
	turned bool // the labels of a horizontal axis read upwards
}

// ticker chooses ticks whose labels do not touch.
type ticker struct {
	Scale
	factor float64                    // the size of the multiple of the unit
	room   func(label string) float64 // what a label takes up along the axis
	apart  float64                    // the distance that ticks are best kept at
}

// graduate chooses the ticks of an axis that has been laid out.
func graduate(s Scale, size float64, horizontal bool) graduation {
	t := ticker{Scale: s, room: func(string) float64 { return 1.6 * size }, apart: 3 * size}
	if horizontal {
		t.room, t.apart = func(label string) float64 { return textWidth(label, size) + size }, 4.5*size
	}
	t.apart = min(t.apart, t.length()/4)
	low, high := s.Range()
	typical := max(math.Abs(low), math.Abs(high))
	if s.axis.Log {
		typical = s.restore((s.low+s.high)/2 + 0.5)
	}
	var g graduation
	t.factor, g.symbol = quantity.Scale(typical, s.axis.Unit)
	switch {
	case len(s.axis.Categories) > 0:
		g.turned = horizontal && s.turned
		g.ticks = t.categories(size, horizontal && !g.turned)
	case s.axis.Log:
		g.ticks = t.logarithmic()
	default:
		g.ticks = t.linear()
	}
	if s.zero {
		g.ticks = append(g.ticks, tick{s.Position(0), "0"})
	}
	return g
}

// title returns the label of an axis with its unit, cut to the width.
func (g graduation) title(label string, size, width float64) string {
	if g.symbol == "" {
		return shorten(label, size, width)
	}
	unit := " (" + g.symbol + ")"
	return shorten(label, size, width-textWidth(unit, size)) + unit
}

func (g graduation) widest(size float64) float64 {
	return greatest(g.ticks, func(t tick) float64 { return textWidth(t.label, size) })
}

func (t ticker) length() float64 { return max(math.Abs(t.to-t.from), 1) }

// fit reports whether no two labels touch.
func (t ticker) fit(ticks []tick) bool {
	var last tick
	for _, next := range ticks {
		if next.label == "" {
			continue
		}
		if last.label != "" && math.Abs(next.position-last.position) < (t.room(last.label)+t.room(next.label))/2 {
			return false
		}
		last = next
	}
	return true
}

func (t ticker) linear() []tick {
	low, high := t.Range()
	if !distinct(low, high) {
		return nil
	}
	step := roundStep((high-low)/min(t.length()/t.apart, 14), t.whole())
	if math.Floor(high/step) <= math.Ceil(low/step) { // one label alone gives no scale
		step = roundStep(step/2.5, t.whole())
	}
	for ; ; step = roundStep(1.5*step, false) {
		label := t.labeller(max(math.Abs(low), math.Abs(high)), step)
		var ticks []tick
		for k := math.Ceil(low/step - 1e-9); k <= high/step+1e-9; k++ {
			if position := t.Position(k * step); !math.IsNaN(position) && !t.isZero(k) {
				ticks = append(ticks, tick{position, label(k * step)})
			}
		}
		if t.fit(ticks) {
			return ticks
		}
	}
}

// labeller writes the multiples of step up to top in one style: with the same
// decimals, and the same power of ten if they need one.
func (t ticker) labeller(top, step float64) func(float64) string {
	decade := func(v float64) int { return int(math.Floor(math.Log10(v) - math.Log10(t.factor) + 1e-9)) }
	exponent, suffix := decade(top), ""
	if exponent >= -3 && exponent <= 6 {
		exponent = 0
	} else {
		suffix = "×10" + quantity.Superscript(exponent)
	}
	decimals := max(exponent-decade(step), 0)
	return func(v float64) string {
		if v == 0 {
			return "0"
		}
		digits := strconv.FormatFloat(v/math.Pow10(exponent)/t.factor, 'f', decimals, 64)
		return strings.Replace(digits, "-", "−", 1) + suffix
	}
}

// logarithmic labels decades, or 1, 2 and 5 where it spans few of them, or
// even steps within one.
func (t ticker) logarithmic() []tick {
	decades := math.Floor(t.high+1e-9) - math.Ceil(t.low-1e-9) + 1
	if decades < 3 {
		ticks := t.decades(1, true)
		switch n := labelled(ticks); {
		case n >= 3 && t.fit(ticks):
			return ticks
		case decades < 2:
			return t.linear()
		}
	}
	for every := 1.0; ; every = nextStride(every) {
		if ticks := t.decades(int(every), false); t.fit(ticks) && (every*t.length()/(t.high-t.low) >= 0.6*t.apart || labelled(ticks) < 4) {
			return ticks
		}
	}
}

// nextStride steps through 1, 2, 3, 5, 10, 20, 50, …
func nextStride(every float64) float64 {
	if every == 2 {
		return 3
	}
	return roundStep(1.5*every, true)
}

// decades labels every so many powers of ten, and 2 and 5 times them if fine.
func (t ticker) decades(every int, fine bool) []tick {
	shift := int(math.Round(math.Log10(t.factor)))
	plain := t.low-float64(shift) > -3.5 && t.high-float64(shift) < 5.5 &&
		(t.axis.Unit != quantity.Number || t.high > 0.5 || fine)
	perDecade := t.length() / (t.high - t.low)
	var ticks []tick
	for e := int(math.Floor(t.low)); float64(e) <= t.high+1e-9; e++ {
		for m := 1; m <= 9; m++ {
			share := (float64(e) + math.Log10(float64(m)) - t.low) / (t.high - t.low)
			if share < -1e-9 || share > 1+1e-9 || t.whole() && e < 0 {
				continue
			}
			position := t.from + share*(t.to-t.from)
			switch {
			case m == 1 && (e-shift)%every == 0, fine && (m == 2 || m == 5):
				ticks = append(ticks, tick{position, decadeLabel(m, e-shift, plain)})
			case m == 1 && perDecade >= 6, every == 1 && perDecade >= 60:
				ticks = append(ticks, tick{position: position})
			}
		}
	}
	return ticks
}

func decadeLabel(mantissa, exponent int, plain bool) string {
	switch {
	case plain:
		return strconv.FormatFloat(float64(mantissa)*math.Pow10(exponent), 'f', max(-exponent, 0), 64)
	case mantissa == 1:
		return "10" + quantity.Superscript(exponent)
	}
	return strconv.Itoa(mantissa) + "×10" + quantity.Superscript(exponent)
}

func labelled(ticks []tick) int {
	n := 0
	for _, t := range ticks {
		if t.label != "" {
			n++
		}
	}
	return n
}

// widestCategory is the most that a name takes across its axis, in multiples of the text size.
const widestCategory = 10

// turnedRoom returns the further height that the names of a horizontal axis need if they are
// too wide to stand side by side in its length, and so are turned. Otherwise it returns 0.
func turnedRoom(s Scale, length, size float64) float64 {
	widest := widestText(s.axis.Categories, size)
	if widest < 2*size || widest+0.5*size <= length/(s.high-s.low) {
		return 0
	}
	return min(widest, widestCategory*size) - size
}

// categories names every position, or every so many where they are crowded.
func (t ticker) categories(size float64, horizontal bool) []tick {
	width := widestCategory * size
	t.room = func(string) float64 { return 1.1 * size }
	if horizontal { // names may stand closer than numbers, since each has its bar
		t.room = func(label string) float64 { return textWidth(label, size) + 0.4*size }
		width = max(t.length()/(t.high-t.low)-0.5*size, 5*size)
	}
	for every := 1; ; every = int(roundStep(1.5*float64(every), true)) {
		var ticks []tick
		for i := 0; i < len(t.axis.Categories); i += every {
			if t.shows(float64(i)) {
				ticks = append(ticks, tick{t.Position(float64(i)), shorten(t.axis.Categories[i], size, width)})
			}
		}
		if t.fit(ticks) {
			return ticks
		}
	}
}
