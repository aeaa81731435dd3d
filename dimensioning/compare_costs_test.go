package dimensioning

import (
	"fmt"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
)

func TestCostsAreStackedByPart(t *testing.T) {
	link := func(wavelengths string) Design {
		return typed(t, "link", "method=erlang erlangs=10 wavelengths="+wavelengths, "", "1e-3")
	}
	costs := Costs{"wavelength": "10", "converter": "2.5", "gate": "7"}
	// Erlang B needs 21 wavelengths here.
	c := compared(t, costs, CompareSettings{}, link("12"), link("many"), link("21"), link("30"))
	f, ok := c.CostFigure(costs)
	if !ok {
		t.Fatal("there are no bars")
	}
	want := []figure.Stack{
		{Name: "A", Amounts: []float64{120, 30}, Total: "150.0", Remark: "misses its target", Tone: figure.Bad},
		{Name: "C", Amounts: []float64{210, 52.5}, Total: "262.5", Remark: "cheapest", Tone: figure.Good},
		{Name: "D", Amounts: []float64{300, 75}, Total: "375.0"},
	}
	if got := fmt.Sprint(f.Stacks.Parts, f.Stacks.Bars); got != "[{Wavelengths 0} {Converters 1}] "+fmt.Sprint(want) {
		t.Errorf("the bars are %s, want %v", got, want)
	}
	if want := "Prices: wavelength 10, converter 2.5, gate 7."; f.Caption != want {
		t.Errorf("the caption is %q, want %q", f.Caption, want)
	}
	for _, none := range []Costs{nil, {"gate": "7"}, {"wavelength": "dear"}} {
		if _, ok := c.CostFigure(none); ok {
			t.Errorf("%v gives bars", none)
		}
	}
}

func TestCostsAreWrittenWithLikePrecision(t *testing.T) {
	for want, costs := range map[string][]float64{
		"8700 55 8755": {8700, 55.13894, 8755.13894}, "55.14": {55.13894}, "12 0 30": {12, 0, 30}, "8755.14 0.31": {8755.139, 0.314},
		"123456789": {123456789.4}, "0": {0}, "1×10⁻⁹ 2": {1e-9, 2}, "3×10¹⁵": {3e15},
	} {
		var texts []string
		for _, cell := range costCells(costs...) {
			texts = append(texts, cell.Text)
		}
		if got := strings.Join(texts, " "); got != want {
			t.Errorf("%v is written %s, want %s", costs, got, want)
		}
	}
}
