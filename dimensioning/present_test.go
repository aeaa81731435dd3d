package dimensioning

import (
	"math"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

func TestTheNumbersOfARowHaveLikeDigits(t *testing.T) {
	r := Row{kind: resultRow}
	for _, x := range []float64{8.531e-10, 2.11e-10, 0.05, 20, 0, 12340, math.Inf(1)} {
		r.Entries = append(r.Entries, Entry{Cell: numberCell(x, quantity.Number)})
	}
	r.evenPrecision()
	var texts []string
	for _, e := range r.Entries {
		texts = append(texts, e.Text)
	}
	if got, want := strings.Join(texts, " "), "8.531×10⁻¹⁰ 2.110×10⁻¹⁰ 0.05000 20.00 0 12340 unbounded"; got != want {
		t.Errorf("the row reads %s, want %s", got, want)
	}
}

func TestNeedingNoFibreIsBest(t *testing.T) {
	d := typed(t, "router", "ports=4 fiber_load=1 wavelengths=2 slot=100ns", "lines", "1e-3")
	c := compared(t, nil, CompareSettings{}, d, d.Set("wavelengths", "3"), d.Set("wavelengths", "8"))
	if got := rowOf(t, c, "Fibre").Entries[2].Text; got != "0 m" || bestOf(t, c, "Fibre") != "C" {
		t.Errorf("the design without lines has %q of fibre, and the best is %s", got, bestOf(t, c, "Fibre"))
	}
}

func TestASlideOfUnlikeDesignsKeepsEveryAnswerAndNoEmptyRows(t *testing.T) {
	c := compared(t, nil, CompareSettings{},
		typed(t, "fdl", "load=0.5 granularity=1us", "lines", "1e-6"),
		typed(t, "link", "method=erlang erlangs=10", "wavelengths", "1e-3"),
		typed(t, "node", "fibers=4 wavelengths=8 erlangs=2", "converters", "1e-2"))
	slide := c.Slide()
	if slide.Title != "3 designs compared" || slide.Table.Note != "1 design is unconfirmed." || !strings.HasPrefix(slide.Caption, c.Summary) {
		t.Errorf("the slide is headed %q and %q, over %q", slide.Title, slide.Table.Note, slide.Caption)
	}
	var texts []string
	for _, r := range slide.Table.Rows {
		for _, cell := range r.Cells {
			texts = append(texts, r.Label+" "+cell.Text)
		}
		if r.Label == "Granularity" {
			t.Error("a row is mostly empty")
		}
	}
	// Erlang B needs 21 wavelengths.
	if !slices.Contains(texts, "Wavelengths 21") || !strings.Contains(slide.Caption, "granularity 1 µs") {
		t.Errorf("something is dropped from %q and %q", texts, slide.Caption)
	}
}

func TestOnlyAnOpenTargetIsTooClose(t *testing.T) {
	a, err := Solve(t.Context(), typed(t, "fdl", "load=0.5 lines=4 granularity=1us", "", "1e-3").Set(TargetKey("mean_delay"), "250us"))
	if err != nil {
		t.Fatal(err)
	}
	loss, delay := model.NewKey("loss"), model.NewKey("mean_delay")
	e := model.Evaluation{Results: map[model.Key]float64{loss: 0.99e-3, delay: 203e-6}}
	e.Intervals = map[model.Key]model.Confidence{loss: {Low: 0.95e-3, High: 1.03e-3}, delay: {Low: 201e-6, High: 205e-6}}
	tooClose, rest, _ := strings.Cut(unsettledText(a.job, e, "It", true), ". ")
	if !strings.HasPrefix(tooClose, "It is too close to a loss") || strings.Contains(tooClose, "delay") || !strings.HasPrefix(rest, "Its mean delay 203 µs") {
		t.Errorf("it says %q, and then %q", tooClose, rest)
	}
}

func TestALonePointIsNoCurve(t *testing.T) {
	nan, axis := math.NaN(), figure.Axis{Log: true, Floor: 1e-15}
	for _, c := range []struct {
		y    []float64
		want bool
	}{{[]float64{0.1, nan, nan}, false}, {[]float64{1e-20, 1e-30}, false}, {[]float64{nan, 0.1, 0.01}, true}} {
		if makesACurve(figure.Series{Y: c.y}, axis) != c.want {
			t.Errorf("%v makes a curve: want %t", c.y, c.want)
		}
	}
}

func TestACellOfATradeoffMapHasFewDigits(t *testing.T) {
	a, err := Solve(t.Context(), typed(t, "fdl", "load=0.5 granularity=40ns packet=39ns", "lines", "1e-3"))
	if err != nil {
		t.Fatal(err)
	}
	xs, err := mapSide(a.outcome.At, a.job.Problem.FindParam("granularity"), "3.9 ns", "117.3 ns")
	if err != nil || len(xs) < mapSize {
		t.Fatalf("%d cells: %v", len(xs), err)
	}
	for _, x := range xs {
		if text := quantity.Text(x, quantity.Seconds, 12); len(text) > len("58.57ns") {
			t.Errorf("a cell is at %s", text)
		}
	}
}
