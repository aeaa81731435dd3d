package chart

import (
	"testing"

	"optidim/dimensioning/figure"
)

func TestOnlyATrueZeroBreaksTheAxis(t *testing.T) {
	for _, c := range []struct {
		ys     []float64
		broken bool
	}{
		{[]float64{0.1, 1e-9, 1e-180, 0, 0}, false},
		{[]float64{0, 0, 1e-90, 1e-9, 0.1}, false},
		{[]float64{0.1, 1e-3, 1e-5, 0, 0}, true},
		{[]float64{0, 0, 0, 0, 0}, true},
	} {
		curve := figure.Figure{Series: []figure.Series{{X: []float64{1, 2, 3, 4, 5}, Y: c.ys}}, Marks: []figure.Mark{{X: 5, Y: c.ys[4]}}}
		panels := Arrange(figure.Figure{Y: figure.Axis{Log: true, Floor: 1e-16}, Panels: []figure.Figure{curve, {}}}, 800, 400)
		if got := panels[1].Y.zero; got != c.broken {
			t.Errorf("with %v, the next panel has a place for zero: %t", c.ys, got)
		}
	}
}
