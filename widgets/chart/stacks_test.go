package chart

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
)

func costs() *figure.Stacks {
	s := &figure.Stacks{Kind: "Design", Axis: figure.Axis{Label: "Cost"}}
	for k, name := range []string{"Wavelengths", "Converters", "Gates", "Delay lines", "Fibre"} {
		s.Parts = append(s.Parts, figure.StackPart{Name: name, Shade: k})
	}
	for i, name := range []string{
		"Bufferless", "Delay lines at each output", "Delay lines without conversion", "Shared converters",
		"Converters for each fibre", "Delay lines and shared converters", "Shared delay lines",
	} {
		bar := figure.Stack{Name: name, Colour: i, Amounts: []float64{2000, 6000 / float64(1+i), 1000, 300 * float64(i), 100 * float64(i)}}
		bar.Total = fmt.Sprintf("%.0f", bar.Sum())
		s.Bars = append(s.Bars, bar)
	}
	s.Bars[2].Tone, s.Bars[2].Remark = figure.Bad, "misses its target"
	s.Bars[3].Tone, s.Bars[3].Remark = figure.Good, "cheapest"
	return s
}

func TestStackedBarsAreNamedInFullAndDrawnToScale(t *testing.T) {
	f := figure.Figure{Stacks: costs()}
	texts := svgTexts(t, f)
	for _, bar := range f.Stacks.Bars {
		if !strings.Contains(strings.Join(texts, " "), bar.Name) || !slices.Contains(texts, stackLabel(bar)) {
			t.Errorf("%q or its total is not among %q", bar.Name, texts)
		}
	}
	segments := Arrange(f, 600, 200)[0].segments
	if len(segments) != 7*5-2 {
		t.Fatalf("%d segments are drawn", len(segments))
	}
	perUnit := segments[0].Area.width() / 2000
	for i, s := range segments {
		if want := perUnit * f.Stacks.Bars[s.row].Amounts[s.index]; math.Abs(s.Area.width()/want-1) > 1e-9 {
			t.Errorf("part %d of bar %d is %g long, want %g", s.index, s.row, s.Area.width(), want)
		}
		if i > 0 && segments[i-1].row == s.row && segments[i-1].Area.Right != s.Area.Left {
			t.Errorf("part %d of bar %d does not start where the last ends", s.index, s.row)
		}
	}
}

func TestReadingStackedBars(t *testing.T) {
	l := Arrange(figure.Figure{Stacks: costs()}, 600, 300)
	c := l[0].segments[1].Area.centre()
	spot, _ := l.Nearest(c.x, c.y)
	for _, step := range []struct {
		right, down int
		want        string
	}{
		{0, 0, "Bufferless [Converters: 6000 (66.7%) Total: 9000]"},
		{0, -1, "Bufferless [Converters: 6000 (66.7%) Total: 9000]"},
		{10, 0, "Bufferless [Gates: 1000 (11.1%) Total: 9000]"},
		{0, 1, "Delay lines at each output [Gates: 1000 (15.6%) Total: 6400]"},
		{-1, 1, "Delay lines without conversion · misses its target [Converters: 2000 (34.5%) Total: 5800]"},
	} {
		spot = l.Step(spot, step.right, step.down)
		if name, values := l.Read(spot); fmt.Sprint(name, " ", values) != step.want {
			t.Errorf("read %s %s, want %s", name, values, step.want)
		}
	}
}
