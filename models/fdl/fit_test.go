package fdl

import (
	"flag"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var refit = flag.Bool("fit", false, "fit the constants for several wavelengths from scratch, and print them")

func (f *blend) constants() []*float64 {
	return []*float64{
		&f.held, &f.heldRegular, &f.coarse, &f.coarseOnset, &f.misfit, &f.misfitRegular,
		&f.atOncePower, &f.atOnceIrregular, &f.heldMass, &f.heldMassFade, &f.settling,
	}
}

// blendOf returns the constants that have these logarithms, which keeps them positive.
func blendOf(logs []float64) (f blend) {
	for i, c := range f.constants() {
		*c = math.Exp(logs[i])
	}
	return f
}

// misses returns what gives each design's error in the logarithm of its loss, over what is
// tolerated. That is 10% of a common loss, and grows with the decades that the lines must bridge.
func misses(t *testing.T, designs []surveyed) func(errors, logs []float64) {
	return func(errors, logs []float64) {
		for i, s := range designs {
			traffic := s.traffic()
			o, err := traffic.multiWavelengthLines(t.Context(), s.Wavelengths, []int{s.Lines}, s.Granularity, blendOf(logs))
			if err != nil {
				t.Fatal(err)
			}
			errors[i] = (o[0].result(1).LogLoss - math.Log(s.loss)) / (0.1 - 0.015*math.Log(s.loss))
		}
	}
}

// leastSquares moves x by up to so many Levenberg-Marquardt steps, and returns the norm of f before and after.
func leastSquares(t *testing.T, f func(y, x []float64), size int, x []float64, steps int) (before, after float64) {
	y, slopes := make([]float64, size), mat.NewDense(size, len(x), nil)
	f(y, x)
	before = floats.Norm(y, 2)
	after, damping := before, 1.0
	for ; steps > 0 && damping < 1e6; steps-- {
		fd.Jacobian(slopes, f, x, &fd.JacobianSettings{OriginValue: y, Step: 1e-5})
		var gradient, move mat.VecDense
		gradient.MulVec(slopes.T(), mat.NewVecDense(size, y))
		for tried := make([]float64, size); damping < 1e6; damping *= 4 {
			var normal mat.Dense
			normal.Mul(slopes.T(), slopes)
			for i := range x {
				normal.Set(i, i, normal.At(i, i)+damping)
			}
			if err := move.SolveVec(&normal, &gradient); err != nil {
				t.Fatal(err)
			}
			next := floats.SubTo(make([]float64, len(x)), x, move.RawVector().Data)
			if f(tried, next); floats.Norm(tried, 2) < after*(1-1e-7) {
				copy(x, next)
				y, after, damping = tried, floats.Norm(tried, 2), damping/4
				break
			}
		}
	}
	return before, after
}

// This is the fitting program: go test -v -run TestFit -fit. Without the flag, it checks that a step from the constants in use gains nothing.
func TestFit(t *testing.T) {
	designs := slices.DeleteFunc(readSurvey(t), func(s surveyed) bool { return s.heldOut })
	start, steps := fitted, 1
	var logs []float64
	for _, c := range start.constants() {
		logs = append(logs, math.Log(*c))
	}
	if *refit {
		for i := range logs {
			logs[i] = -1
		}
		steps = 60
	}
	before, after := leastSquares(t, misses(t, designs), len(designs), logs, steps)
	t.Logf("%+.3v leaves %.4f, from %.4f", blendOf(logs), after, before)
	if !*refit && after < 0.999*before {
		t.Error("the constants are not those that the survey gives")
	}
}
