package fdl

import (
	"math/rand/v2"
	"testing"

	"optidim/models/internal/erlang"
)

func TestWavelengthsWithoutLinesAreErlangB(t *testing.T) {
	for shape := range shapes {
		for _, w := range []int{2, 17, 300, MaxWavelengths} {
			b := design(shape, w, 0.7, 0.4, 0).Buffer
			near(t, "loss", evaluate(t, b, Exact).Loss, erlang.B(0.7*float64(w), w), 1e-12)
			near(t, "unquantized", evaluate(t, b, Unquantized).Loss, erlang.B(0.7*float64(w), w), 1e-12)
		}
	}
}

func TestWavelengthsAtFineGranularityAreTheImpatientQueue(t *testing.T) {
	for _, load := range []float64{0.7, 1, 1.3} {
		b := design("exponential", 4, load, 1.0/MaxLines, MaxLines).Buffer
		fine, limit := evaluate(t, b, Exact), evaluate(t, b, Unquantized)
		near(t, "loss", fine.Loss, limit.Loss, 1e-3)
		near(t, "delay", fine.MeanDelay, limit.MeanDelay, 1e-3)
		loss, delay := simulate(simulator(t, b, Assumptions{}, 1), 400_000)
		loss.holds(t, "loss", limit.Loss)
		delay.holds(t, "delay", limit.MeanDelay)
	}
}

func TestWavelengthsGiveTheSimulatedDelay(t *testing.T) {
	for _, s := range []surveyed{design("exponential", 4, 0.7, 0.3, 8), design("exponential", 16, 0.7, 0.6, 4), design("trimodal", 8, 0.8, 0.2, 10)} {
		_, delay := simulate(simulator(t, s.Buffer, Assumptions{}, 1), 400_000)
		near(t, "delay", evaluate(t, s.Buffer, Exact).MeanDelay, delay.mean, 0.2)
	}
}

// Far from the first lines the loss falls at one rate, across the switch to the closed form.
func TestWavelengthsSettleSmoothly(t *testing.T) {
	at := func(n int) float64 { return evaluate(t, design("trimodal", 4, 0.6, 0.4, n).Buffer, Exact).LogLoss }
	for n := 50; n < 400; n++ {
		near(t, "fall", at(n+1)-at(n), at(5001)-at(5000), 1e-3)
	}
}

// The searches bisect on the lines, the load and the wavelengths.
func TestWavelengthsAreMonotone(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	for i := range 3000 {
		s := design([]string{"exponential", "fixed", "trimodal"}[i%3], int(logUniform(r, 1, 300)), logUniform(r, 0.1, 1.5), logUniform(r, 0.01, 3), r.IntN(40))
		longer, busier, wider := s.Buffer, s.Buffer, s.Buffer
		longer.Lines++
		busier.Load *= 1.02
		wider.Wavelengths++
		wider.Load *= float64(s.Wavelengths) / float64(wider.Wavelengths)
		loss := evaluate(t, s.Buffer, Exact).LogLoss
		for what, rise := range map[string]float64{
			"a line":       evaluate(t, longer, Exact).LogLoss - loss,
			"less load":    loss - evaluate(t, busier, Exact).LogLoss,
			"a wavelength": evaluate(t, wider, Exact).LogLoss - loss,
		} {
			if rise > 1e-9 {
				t.Errorf("%s W%d load %.3g D %.3g N %d: %s raises the log loss %.3g by %.2g", s.shape, s.Wavelengths, s.Load, s.Granularity, s.Lines, what, loss, rise)
			}
		}
	}
}

func TestWavelengthsStayInRangeAtExtremes(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for i := range 3000 {
		b := even(logUniform(r, MinLoad, MaxLoad), int(logUniform(r, 1, 200))-1, logUniform(r, 1/MaxRatio, MaxRatio), Exponential())
		if b.Wavelengths = int(logUniform(r, 2, MaxWavelengths)); i%2 == 0 {
			b.Lengths = randomLengths(t, r, 1e12)
		}
		got := evaluate(t, b, Exact)
		floor, err := b.Floor(Exact)
		if err != nil || !(floor >= 0 && floor <= 1 && got.Loss <= 1 && got.Loss >= (1-1/b.Load)*0.99 && got.MeanDelay >= 0 && got.MeanDelay <= b.MaxDelay()*(1+1e-9)) {
			t.Fatalf("%+v: %+v, floor %g, %v", b, got, floor, err)
		}
	}
}
