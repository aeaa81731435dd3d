package fdl

import (
	"math"
	"strings"
	"testing"
)

func equivalent(b Buffer) float64 {
	load, _ := b.EquivalentLoad()
	return load
}

func TestEquivalentLoadOfSection4(t *testing.T) {
	near(t, "at 2.0101", equivalent(even(0.5, 5, 2.0101, Exponential())), 1, 1e-4)
	near(t, "at 2.5", equivalent(even(0.5, 5, 2.5, Exponential())), 1.1193, 1e-4)
}

// At fine granularity the void is uniform, so ρ_eq = ρ(1 + D/2).
func TestEquivalentLoadDoesNotCancel(t *testing.T) {
	for _, l := range []Lengths{Exponential(), Trimodal()} {
		near(t, "void", equivalent(even(1e-6, 5, 1e-7, l))/1e-6-1, 0.5e-7, 1e-6)
	}
}

// Definition (4) is summed over every gap and length: exactly in slotted time,
// and by the midpoint rule in continuous time.
func TestEquivalentLoadIsDefinition4(t *testing.T) {
	for _, l := range []Lengths{Exponential(), Fixed(), Trimodal()} {
		const p, slots, d = 0.1, 6, 4
		sizes, shares := []float64(nil), l.shares
		for _, size := range l.sizes {
			sizes = append(sizes, math.Ceil(size*slots))
		}
		for n := 0.0; l.IsExponential() && n < 300; n++ {
			sizes, shares = append(sizes, n+1), append(shares, math.Pow(1-1.0/slots, n)/slots)
		}
		var drift float64
		for k, size := range sizes {
			for gap := 1.0; gap < 400; gap++ {
				drift += shares[k] * p * math.Pow(1-p, gap-1) * d * math.Ceil((size-gap)/d)
			}
		}
		near(t, "slotted", equivalent(Buffer{Load: p * slots, Packet: slots, Slot: 1, Granularity: d, Lengths: l}), 1+p*drift, 1e-12)
	}

	const load, d, dt = 0.6, 0.7, 1e-4
	l := Trimodal()
	var drift float64
	for k, size := range l.sizes {
		for gap := dt / 2; gap < 40; gap += dt {
			drift += l.shares[k] * load * math.Exp(-load*gap) * dt * d * math.Ceil((size-gap)/d)
		}
	}
	near(t, "continuous", equivalent(even(load, 1, d, l)), 1+load*drift, 1e-4)
}

func TestMaxStableLoadHasEquivalentLoadOne(t *testing.T) {
	for _, l := range []Lengths{Exponential(), Fixed(), Trimodal()} {
		for _, d := range []float64{1e-6, 0.25, 1, 30, 1e6} {
			b := even(0.5, 1, d, l)
			b.Load, _ = b.MaxStableLoad()
			near(t, "equivalent load", equivalent(b), 1, 1e-11)
		}
	}
}

func TestLengthsAreAShape(t *testing.T) {
	l, err := NewLengths([]float64{1500, 40, 552, 40, 9000}, []float64{20, 10, 30, 40, 0})
	if err != nil {
		t.Fatal(err)
	}
	near(t, "loss", evaluate(t, even(0.6, 10, 0.5, l), Exact).Loss, evaluate(t, even(0.6, 10, 0.5, Trimodal()), Exact).Loss, 1e-13)
}

func TestBadLengthsSayWhy(t *testing.T) {
	for _, c := range []struct {
		sizes, weights []float64
		want           string
	}{
		{nil, nil, "no size"},
		{[]float64{1, 2}, []float64{1}, "one weight for each"},
		{[]float64{1, 0}, []float64{1, 1}, "row 2 has size"},
		{[]float64{1, 2}, []float64{math.NaN(), 1}, "row 1 has weight"},
		{[]float64{1, 1e13}, []float64{1, 1}, "times the shortest"},
	} {
		if _, err := NewLengths(c.sizes, c.weights); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%v, %v: error %v, want %q", c.sizes, c.weights, err, c.want)
		}
	}
}
