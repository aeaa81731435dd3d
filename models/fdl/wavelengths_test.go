package fdl

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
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

// ratios returns the approximation over the simulation for the designs that are kept, rising.
func ratios(t *testing.T, all []surveyed, keep func(surveyed) bool) []float64 {
	var xs []float64
	for _, s := range all {
		if keep(s) {
			xs = append(xs, evaluate(t, s.Buffer, Exact).Loss/s.loss)
		}
	}
	slices.Sort(xs)
	return xs
}

// With -v this prints the tables of docs/models/fdl.md, and with -simulate it first repeats the simulations.
func TestWavelengthsAgainstSimulation(t *testing.T) {
	grid, offGrid, rare := survey(t, "grid", simulateGrid), survey(t, "off-grid", simulateOffGrid), survey(t, "rare", simulateRare)
	var table strings.Builder
	for w := 2; w <= 64; w *= 2 {
		fmt.Fprintf(&table, "\n| %d |", w)
		for _, d := range []float64{0.05, 0.15, 0.3, 0.6, 1, 1.5} {
			xs := ratios(t, grid, func(s surveyed) bool { return s.Wavelengths == w && s.Granularity == d })
			fmt.Fprintf(&table, " %.2f to %.2f |", xs[0], xs[len(xs)-1])
		}
	}
	table.WriteString("\n")
	// Fixed lengths shorter than the granularity are the weak spot, and are listed apart.
	kind := func(s surveyed) string {
		if s.shape == "fixed" && s.Granularity > 1 {
			return "fixed, D above 1"
		}
		return s.shape
	}
	for _, c := range []struct {
		name   string
		all    []surveyed
		shape  string
		factor float64
	}{
		{"The grid", grid, "exponential", 1.15},
		{"Off the grid", offGrid, "exponential", 1.15},
		{"Off the grid", offGrid, "trimodal", 1.6},
		{"Off the grid", offGrid, "fixed", 1.6},
		{"Off the grid", offGrid, "fixed, D above 1", 1.6},
		{"Rare losses", rare, "exponential", 1.6},
		{"Rare losses", rare, "trimodal", 2.6},
		{"Rare losses", rare, "fixed", 2.6},
		{"Rare losses", rare, "fixed, D above 1", 22},
	} {
		least := 1.0
		xs := ratios(t, c.all, func(s surveyed) bool {
			if kind(s) == c.shape {
				least = min(least, s.loss)
			}
			return kind(s) == c.shape
		})
		fmt.Fprintf(&table, "\n| %s | %s | %d | %.0e | %.2f to %.2f |", c.name, c.shape, len(xs), least, xs[0], xs[len(xs)-1])
		if xs[0] < 1/c.factor || xs[len(xs)-1] > c.factor {
			t.Errorf("%s, %s: the approximation is %.3g to %.3g times the simulation", c.name, c.shape, xs[0], xs[len(xs)-1])
		}
	}
	t.Log(table.String())
}
