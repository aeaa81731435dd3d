package chart

import (
	"math"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

func labels(g graduation) string {
	ticks := slices.DeleteFunc(slices.Clone(g.ticks), func(t tick) bool { return t.label == "" })
	var all []string
	for _, t := range ticks {
		all = append(all, t.label)
	}
	return strings.TrimSpace(strings.Join(all, " ") + " " + g.symbol)
}

func TestTickLabels(t *testing.T) {
	for _, c := range []struct {
		axis   figure.Axis
		length float64
		want   string
	}{
		{figure.Axis{Log: true, Min: 1e-3, Max: 1}, 300, "10⁻³ 10⁻² 10⁻¹ 10⁰"},
		{figure.Axis{Log: true, Min: 1e-12, Max: 1}, 100, "10⁻¹² 10⁻⁹ 10⁻⁶ 10⁻³ 10⁰"},
		{figure.Axis{Log: true, Min: 1e-300, Max: 1}, 100, "10⁻³⁰⁰ 10⁻²⁰⁰ 10⁻¹⁰⁰ 10⁰"},
		{figure.Axis{Log: true, Min: 1.5e-9, Max: 3e-8}, 300, "2×10⁻⁹ 5×10⁻⁹ 10⁻⁸ 2×10⁻⁸"},
		{figure.Axis{Log: true, Min: 2.1e-9, Max: 2.5e-9}, 150, "2.1×10⁻⁹ 2.2×10⁻⁹ 2.3×10⁻⁹ 2.4×10⁻⁹ 2.5×10⁻⁹"},
		{figure.Axis{Log: true, Min: 1e-7, Max: 1e-4, Unit: quantity.Seconds}, 300, "0.1 1 10 100 µs"},
		{figure.Axis{Min: 0, Max: 2e-6, Unit: quantity.Seconds}, 150, "0 0.5 1.0 1.5 2.0 µs"},
		{figure.Axis{Min: 0, Max: 3, Unit: quantity.Count}, 900, "0 1 2 3"},
		{figure.Axis{Min: -1, Max: 1}, 150, "−1.0 −0.5 0 0.5 1.0"},
		{figure.Axis{Categories: []string{"a", "b", "c", "d", "e"}}, 60, "a c e"},
	} {
		s := newExtent(c.axis).tight().between(c.length, 0)
		if got := labels(graduate(s, 12, false)); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.axis, got, c.want)
		}
	}
}

func TestAutomaticRangeHoldsRulesAndMarksBelowTheFloor(t *testing.T) {
	f := family(1)
	f.Y.Floor = 1e-6
	f.Marks = []figure.Mark{{X: 200, Y: 1e-20}}
	panel := Arrange(f, 600, 400)[0]
	if c := panel.place(200, 1e-20); !panel.Area.inset(5).Contains(c.x, c.y) || !panel.Y.shows(target.Value) {
		t.Errorf("the mark is at %v of %v", c, panel.Area)
	}
	f.Marks, f.Rules = nil, nil
	if low, high := Arrange(f, 600, 400)[0].Y.Range(); math.Abs(low/1e-6-1) > 1e-9 || high != 1 {
		t.Errorf("the range is %g to %g, want the floor to 1", low, high)
	}
}

func TestZeroHasItsOwnRowOnALogarithmicAxis(t *testing.T) {
	panel := Arrange(gallery()["zero"], 600, 400)[0]
	low, _ := panel.Y.Range()
	zero := panel.Y.Position(0)
	if !(zero > panel.Y.Position(low)+10 && zero < panel.Area.Bottom) || !strings.HasSuffix(labels(graduate(panel.Y, 12, false)), " 0") {
		t.Errorf("zero is at %g in %v", zero, panel.Area)
	}
	if position := Arrange(family(1), 600, 400)[0].Y.Position(0); !math.IsNaN(position) {
		t.Errorf("an axis with no zero puts one at %g", position)
	}
}

func TestValueInvertsPosition(t *testing.T) {
	panel := Arrange(gallery()["deep"], 600, 400)[0]
	for _, v := range []float64{1, 3e-9, 7e-250} {
		if got := panel.Y.Value(panel.Y.Position(v)); math.Abs(got/v-1) > 1e-9 {
			t.Errorf("%g came back as %g", v, got)
		}
	}
}

func TestPanelsShareTheirYAxisAndWrap(t *testing.T) {
	l := Arrange(gallery()["panels"], 660, 440)
	if len(l) != 5 || l[4].Area.Top <= l[0].Area.Bottom {
		t.Fatalf("want five panels in two rows, got %d", len(l))
	}
	for i, a := range l {
		if a.Y.low != l[0].Y.low || a.Y.high != l[0].Y.high || slices.ContainsFunc(l[:i], func(b Panel) bool { return a.Area.overlaps(b.Area) }) {
			t.Errorf("panel %d has range %g to %g at %v", i, a.Y.low, a.Y.high, a.Area)
		}
	}
}

func TestACountAxisSpansAtLeastOne(t *testing.T) {
	f := figure.Figure{Y: linesAxis, Series: []figure.Series{{X: []float64{0, 1}, Y: []float64{0, 1e-15}}}}
	if low, high := Arrange(f, 600, 400)[0].Y.Range(); low != 0 || high != 1 {
		t.Errorf("the range is %g to %g", low, high)
	}
}

func TestSimplifyingKeepsEveryCorner(t *testing.T) {
	var line []point
	for x := range 600 {
		line = append(line, point{float64(x), 0})
	}
	line[100].y = 0.1
	want := []point{{0, 0}, {99, 0}, {100, 0.1}, {101, 0}, {256, 0}, {512, 0}, {599, 0}}
	if got := simplified(line); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
