package link

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/stat/distuv"

	"optidim/models/internal/gth"
)

// denseJET solves the whole chain by GTH elimination and returns π(i, j) as pi[j][i].
func denseJET(l Link) [][]float64 {
	width, levels := l.Channels+1, l.Sources-l.Channels+1
	q := make([][]float64, width*levels)
	for s := range q {
		q[s] = make([]float64, len(q))
		i, j := s%width, s/width
		starts := float64(l.Sources-i-j) * l.intensity()
		if i < l.Channels {
			q[s][s+1] = starts
		} else if j+1 < levels {
			q[s][s+width] = starts
		}
		if i > 0 {
			q[s][s-1] = float64(i)
		}
		if j > 0 {
			q[s][s-width] = float64(j)
		}
	}
	flat := make([]float64, len(q))
	gth.Solve(flat, slices.Concat(q...))
	pi := make([][]float64, levels)
	for j := range pi {
		pi[j] = flat[j*width : (j+1)*width]
	}
	return pi
}

func TestJETAgreesWithDenseElimination(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 1))
	for range 200 {
		l := randomLink(rng, 50)
		var want Result
		for j, level := range denseJET(l) {
			for i, p := range level {
				want.Loss += float64(j) * p / l.Erlangs // Little's law on the dumped bursts
				want.Carried += float64(i) * p
			}
		}
		got := evaluate(t, l)
		if !scalar.EqualWithinRel(got.Loss, want.Loss, 1e-12) || !scalar.EqualWithinRel(got.Carried, want.Carried, 1e-12) {
			t.Errorf("%+v: got %+v, want %+v", l, got, want)
		}
	}
}

// everyLevel runs the level solver over the whole chain, in an unbounded
// exponent range. It gives visit each level with its factor, up to a constant.
func everyLevel(l Link, visit func(j int, lv *level, factor *big.Float)) {
	lv := newLevel(l, 0)
	factor := big.NewFloat(1)
	for j := l.Sources - l.Channels; j >= 0; j-- {
		if lv.mass > 0 {
			factor.Mul(factor, big.NewFloat(float64(j+1)*lv.mass/(float64(l.Sources-l.Channels-j)*lv.rho)))
		}
		lv.solve(j)
		visit(j, &lv, factor)
	}
}

func addProduct(sum, factor *big.Float, x float64) {
	sum.Add(sum, new(big.Float).Mul(factor, big.NewFloat(x)))
}

func quotient(a, b *big.Float) float64 {
	x, _ := new(big.Float).Quo(a, b).Float64()
	return x
}

func TestBusyPlusBlockedSourcesAreBinomial(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 2))
	for range 100 {
		l := randomLink(rng, 60)
		var total big.Float
		sending := make([]big.Float, l.Sources+1)
		everyLevel(l, func(j int, lv *level, factor *big.Float) {
			addProduct(&total, factor, lv.mass)
			for i, p := range lv.p {
				addProduct(&sending[i+j], factor, p)
			}
		})
		binomial := distuv.Binomial{N: float64(l.Sources), P: l.Erlangs / float64(l.Sources)}
		for n := range sending {
			if got, want := quotient(&sending[n], &total), binomial.Prob(float64(n)); !scalar.EqualWithinRel(got, want, 1e-9) {
				t.Fatalf("%+v: P(i + j = %d) = %g, want %g", l, n, got, want)
			}
		}
	}
}

func TestSkippedStatesDoNotCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 3))
	links := []Link{{JET, 2000, 700, 800}, {JET, 2000, 370, 800}, {JET, 2000, 1900, 800}, {JET, 20000, 50, 120}}
	for range 200 {
		links = append(links, randomLink(rng, 1500))
	}
	for _, l := range links {
		got := evaluate(t, l).Loss
		if got < 1e-250 {
			continue
		}
		var total, dumping big.Float
		everyLevel(l, func(j int, lv *level, factor *big.Float) {
			addProduct(&total, factor, lv.mass)
			addProduct(&dumping, factor, float64(j)*lv.mass)
		})
		if want := quotient(&dumping, &total) / l.Erlangs; !scalar.EqualWithinRel(got, want, 1e-12) {
			t.Errorf("%+v: loss %.15g, with every state %.15g", l, got, want)
		}
	}
}
