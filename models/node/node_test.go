package node

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"optidim/models/internal/erlang"
	"optidim/models/internal/gth"
	"optidim/models/internal/twostage"
	"optidim/models/pool"
)

func evaluate(t testing.TB, n Node) Result {
	t.Helper()
	r, err := n.Evaluate(t.Context())
	if err != nil {
		t.Fatalf("%+v: %v", n, err)
	}
	return r
}

func bursts(t testing.TB, scv, persistence float64) pool.Arrivals {
	t.Helper()
	arrivals, err := pool.BalancedFit(scv)
	if err == nil {
		arrivals, err = arrivals.WithPersistence(persistence)
	}
	if err != nil {
		t.Fatal(err)
	}
	return arrivals
}

func near(got, want, tolerance float64) bool { return got == want || math.Abs(got/want-1) <= tolerance }

func alike(got, want Result, tolerance float64) bool {
	return near(got.Loss, want.Loss, tolerance) && near(got.NoWavelength, want.NoWavelength, tolerance) &&
		near(got.NoConverter, want.NoConverter, tolerance) && near(got.Utilization, want.Utilization, tolerance)
}

func logUniform(r *rand.Rand, from, to float64) float64 { return from * math.Pow(to/from, r.Float64()) }

// state is the busy wavelengths, the busy converters and the stage of each of up to two fibres.
type state [2]struct{ busy, converted, stage int }

// dense solves the whole chain of a node of one or two fibres without lines, state by state.
func dense(n Node) (r Result, chance map[state]float64) {
	type move struct {
		from, to int
		rate     float64
	}
	arrivals := twostage.At(n.Arrivals, n.Erlangs)
	next, w := arrivals.Transition(), float64(n.Wavelengths)
	states, index, moves, rewards := []state{{}}, map[state]int{{}: 0}, []move(nil), []Result(nil)
	for a := 0; a < len(states); a++ {
		s, reward := states[a], Result{}
		for f, x := range s[:n.Fibers] {
			add := func(busy, converted, stage int, rate float64) {
				to := s
				to[f].busy, to[f].converted, to[f].stage = x.busy+busy, x.converted+converted, stage
				if _, known := index[to]; !known && rate > 0 {
					index[to], states = len(states), append(states, to)
				}
				moves = append(moves, move{a, index[to], rate})
			}
			add(-1, -1, x.stage, float64(x.converted))
			add(-1, 0, x.stage, float64(x.busy-x.converted))
			reward.Utilization += float64(x.converted) / float64(max(n.Converters, 1))
			for stage, p := range next[x.stage] {
				rate := arrivals.Rate[x.stage] * p
				taken := rate * float64(x.busy) / w
				add(1, 0, stage, rate*(w-float64(x.busy))/w)
				switch share := taken / n.Erlangs / float64(n.Fibers); {
				case x.busy == n.Wavelengths:
					add(0, 0, stage, taken)
					reward.NoWavelength += share
				case s[0].converted+s[1].converted == n.Converters:
					add(0, 0, stage, taken)
					reward.NoConverter += share
				default:
					add(1, 1, stage, taken)
				}
			}
		}
		rewards = append(rewards, reward)
	}
	pi, rates := make([]float64, len(states)), make([]float64, len(states)*len(states))
	for _, m := range moves {
		rates[m.from*len(states)+m.to] += m.rate
	}
	gth.Solve(pi, rates)
	chance = map[state]float64{}
	for a, p := range pi {
		r.NoWavelength += p * rewards[a].NoWavelength
		r.NoConverter += p * rewards[a].NoConverter
		r.Utilization += p * rewards[a].Utilization
		chance[states[a]] = p
	}
	r.Loss = r.NoWavelength + r.NoConverter
	return r, chance
}

func TestOneFibreAgreesWithDenseGTH(t *testing.T) {
	r, rarest := rand.New(rand.NewPCG(1, 1)), 1.0
	for i := range 200 {
		w := 1 + r.IntN(20)
		n := Node{Fibers: 1, Wavelengths: w, Converters: r.IntN(w + 2), Erlangs: float64(w) * logUniform(r, MinLoad, 100)}
		if i%2 == 1 {
			n.Arrivals = bursts(t, logUniform(r, 1, 1e4), []float64{0, 0.5, 0.999}[r.IntN(3)])
		}
		want, _ := dense(n)
		if got := evaluate(t, n); !alike(got, want, 1e-10) {
			t.Errorf("%+v:\n got %+v\nwant %+v", n, got, want)
		}
		rarest = min(rarest, want.Loss)
	}
	if rarest > 1e-100 {
		t.Errorf("the designs reach only %g", rarest)
	}
}

// These are of the chain of one fibre; dimensioning/internal/reference recomputes them.
func TestReferenceLosses(t *testing.T) {
	for want, n := range map[float64]Node{
		8.32194797903e-07: {Fibers: 1, Wavelengths: 32, Converters: 19, Erlangs: 9.6},
		2.57090358414e-21: {Fibers: 1, Wavelengths: 64, Converters: 40, Erlangs: 12},
		0.43649017667:     {Fibers: 8, Wavelengths: 16, Converters: 6, Erlangs: 20, PerFiber: true},
		0.00552359610654:  {Fibers: 1, Wavelengths: 16, Converters: 8, Erlangs: 4, Arrivals: bursts(t, 4, 0.5)},
	} {
		if got := evaluate(t, n).Loss; !near(got, want, 1e-10) {
			t.Errorf("%+v: got %g, want %g", n, got, want)
		}
	}
}

func TestNoAndFullConversionAreErlangB(t *testing.T) {
	for _, w := range []int{1, 2, 40, 100} {
		for _, load := range []float64{MinLoad, 0.04, 0.5, 2, MaxLoad} {
			n := Node{Fibers: 3, Wavelengths: w, Erlangs: load * float64(w)}
			if got, want := evaluate(t, n).Loss, erlang.B(load, 1); !near(got, want, 1e-10) {
				t.Errorf("%+v: got %g, want %g", n, got, want)
			}
			n.Converters = n.AmpleConverters()
			want := erlang.B(n.Erlangs, w)
			if got := evaluate(t, n).Loss; !near(got, want, 1e-10) {
				t.Errorf("%+v: got %g, want %g", n, got, want)
			}
			// Evaluate takes a short cut there, so the chain is asked too.
			if r, err := newFibreChain(n).solve(t.Context(), n.onePool().Converters/3); err != nil || !near(r.NoWavelength, want, 1e-10) || r.NoConverter != 0 {
				t.Errorf("%+v: the chain gives %+v, %v; want %g", n, r, err, want)
			}
		}
	}
}

func TestAnUnlimitedFibreAgreesWithDenseGTH(t *testing.T) {
	for _, erlangs := range []float64{1e-3, 5, 28} {
		const w = 14
		_, chance := dense(Node{Fibers: 1, Wavelengths: w, Converters: w, Erlangs: erlangs})
		var wantHeld, wantFull [w + 1]float64
		for s, p := range chance {
			if wantHeld[s[0].converted] += p; s[0].busy == w {
				wantFull[s[0].converted] += p
			}
		}
		held, full := unlimitedFibre(w, erlangs)
		for j := range held {
			if !near(held[j], wantHeld[j], 1e-11) || !near(full[j], wantFull[j], 1e-11) {
				t.Errorf("%g erlangs, %d converters: got %g and %g, want %g and %g", erlangs, j, held[j], full[j], wantHeld[j], wantFull[j])
			}
		}
	}
}

func TestTwoFibresAreNearTheirExactChain(t *testing.T) {
	for _, n := range []Node{{Wavelengths: 4, Converters: 3, Erlangs: 1.6}, {Wavelengths: 6, Converters: 4, Erlangs: 0.3}, {Wavelengths: 5, Converters: 7, Erlangs: 3}} {
		n.Fibers = 2
		want, _ := dense(n)
		if got := evaluate(t, n); !near(got.Loss, want.Loss, 0.1) || !near(got.Utilization, want.Utilization, 0.1) {
			t.Errorf("%+v:\n got %+v\nwant %+v", n, got, want)
		}
	}
}

// A curve re-tilts as it goes, and a lone evaluation tilts for its own pool.
func TestACurveFallsAndAgreesWithItsPoints(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 40 {
		n := Node{Fibers: int(logUniform(r, 1, 257)), Wavelengths: int(logUniform(r, 1, 49))}
		n.Erlangs = float64(n.Wavelengths) * logUniform(r, 0.01, 1)
		var sizes []int
		for c := 0; c <= n.AmpleConverters(); c += 1 + c/8 {
			sizes = append(sizes, c)
		}
		last := 1.0
		err := n.EvaluatePools(t.Context(), sizes, func(i int, got Result) bool {
			n.Converters = sizes[i]
			if want := evaluate(t, n); want.Loss > 1e-100 && !near(got.Loss, want.Loss, 1e-9) || !(got.Loss <= last*(1+1e-9)) {
				t.Errorf("%+v: %g on the curve, after %g, and %g alone", n, got.Loss, last, want.Loss)
			}
			last = got.Loss
			return true
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestRefusals(t *testing.T) {
	sound := Node{Fibers: 2, Wavelengths: 8, Erlangs: 4, Converters: 3}
	for name, change := range map[string]func(*Node){
		"no fibres":       func(n *Node) { n.Fibers = 0 },
		"too wide":        func(n *Node) { n.Wavelengths = MaxWavelengths + 1 },
		"no traffic":      func(n *Node) { n.Erlangs = math.NaN() },
		"a negative pool": func(n *Node) { n.Converters = -1 },
		"no granularity":  func(n *Node) { n.Lines = 1 },
	} {
		n := sound
		change(&n)
		if _, err := n.Evaluate(t.Context()); err == nil || errors.Is(err, ErrNoFormula) {
			t.Errorf("%s: got %v", name, err)
		}
	}
	bursty := sound
	bursty.Arrivals = bursts(t, 2, 0)
	if _, err := bursty.Evaluate(t.Context()); !errors.Is(err, ErrNoFormula) {
		t.Errorf("a bursty shared pool: got %v", err)
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := sound.Evaluate(cancelled); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: got %v", err)
	}
}
