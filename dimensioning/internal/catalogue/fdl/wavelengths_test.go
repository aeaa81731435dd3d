package fdl

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
)

// factorsOf returns the error factors of some logarithms of ratios, rounded up to two digits.
func factorsOf(logs []float64) errorFactors {
	factor := func(x float64) float64 { return words.RoundUp(math.Exp(x), 2) }
	return errorFactors{factor(floats.Norm(logs, 2) / math.Sqrt(float64(len(logs)))), factor(floats.Norm(logs, math.Inf(1)))}
}

// With -v this prints the table of docs/models/fdl.md.
func TestStatedErrorsAreThoseOfTheHeldOutDesigns(t *testing.T) {
	text, err := os.ReadFile("../../../../models/fdl/testdata/wavelengths.csv")
	if err != nil {
		t.Fatal(err)
	}
	lengths := map[string]fdl.Lengths{"exponential": fdl.Exponential(), "trimodal": fdl.Trimodal(), "fixed": fdl.Fixed()}
	heldOut, picked, fitted := map[errorClass][]float64{}, map[errorClass][]float64{}, map[errorClass][]float64{}
	for _, row := range strings.Fields(string(text))[1:] {
		var shape string
		var isPicked, isHeldOut bool
		var loss, standardError float64
		b := fdl.Buffer{Packet: 1}
		if _, err := fmt.Sscan(strings.ReplaceAll(row, ",", " "), &shape, &isPicked, &b.Wavelengths, &b.Load, &b.Granularity, &b.Lines, &loss, &standardError, &isHeldOut); err != nil {
			t.Fatal(err)
		}
		b.Lengths = lengths[shape]
		r, err := b.Evaluate(t.Context(), fdl.Exact)
		if err != nil {
			t.Fatal(err)
		}
		class, miss := errorClassOf(b, shape, r.Loss), math.Log(r.Loss/loss)
		switch {
		case outsideSurvey(b, r.Loss) != nil:
		case !isHeldOut:
			fitted[class] = append(fitted[class], miss)
		case isPicked:
			picked[class] = append(picked[class], miss)
			fallthrough
		default:
			heldOut[class] = append(heldOut[class], miss)
		}
	}
	span := func(logs []float64) string {
		if len(logs) == 0 {
			return ""
		}
		return fmt.Sprintf("%.2g to %.2g (%d)", math.Exp(floats.Min(logs)), math.Exp(floats.Max(logs)), len(logs))
	}
	for class, stated := range measuredErrors {
		got := factorsOf(heldOut[class])
		got.worst = max(got.worst, factorsOf(fitted[class]).worst)
		t.Logf("| %+v | %.2g | %s | %s | %s |", class, got.typical, span(heldOut[class]), span(picked[class]), span(fitted[class]))
		if math.Abs(got.typical-stated.typical)+math.Abs(got.worst-stated.worst) > 1e-9 {
			t.Errorf("%+v: the notes state %+v, and the survey gives %+v", class, stated, got)
		}
	}
}
