package router

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// The expected values come from a solve that keeps every phase and uses no tail.
func TestDeepBuffersAgreeWithASolveOfEveryPhase(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 6))
	checked := 0
	for range 120 {
		o := uniform(pick(rng, 2, 8, 40), pick(rng, 1, 2, 4, 8), pick(rng, 0.001, 0.3, 0.7, 0.9), pick(rng, 0, 1.1, 2, 16))
		sv := newSolver(o)
		sv.budget.work = 1e8
		lines := 1 + int(pick(rng, 10.0, 80, 400)/sv.queue.decay/float64(sv.queue.servers))
		var want Result
		err := sv.solve(t.Context(), []int{lines}, truncation{sv.queue, lines, tiny}, binning{}, func(all tally) bool {
			want = sv.queue.result(all)
			return true
		})
		if errors.Is(err, ErrTooLarge) || want.Loss < 1e-270 {
			continue
		}
		checkResult(t, evaluate(t, o, lines), want, 1e-9, o)
		checked++
	}
	if checked < 60 {
		t.Errorf("only %d designs were checked", checked)
	}
}

func TestTenTimesTheDepthKeepsAboutTheSamePhases(t *testing.T) {
	sv := newSolver(uniform(32, 32, 0.8, 4))
	if shallow, deep := newTruncation(sv.queue, 20).highestPhase(), newTruncation(sv.queue, 200).highestPhase(); deep > shallow+3 {
		t.Errorf("%d phases at 20 lines, %d at 200", shallow, deep)
	}
}

func TestTheTailIsWhereItIsPredicted(t *testing.T) {
	for _, o := range []Output{uniform(16, 4, 0.8, 4), uniform(2, 16, 0.8, 4), uniform(16, 16, 0.8, 2), uniform(16, 16, 0.8, 1.2)} {
		sv := newSolver(o)
		lines := int(500 / sv.queue.decay / float64(sv.queue.servers))
		probes := sv.tail.probes(lines)
		if err := sv.curve(t.Context(), []int{lines}, func(Result) {}); err != nil || sv.tail.geometric == nil || sv.tail.geometric.Lines != probes[1] {
			t.Errorf("%+v: probes at %v, tail %+v, %v", o, probes, sv.tail.geometric, err)
		}
	}
}

// Censoring shares nothing with the starts of the sweeps.
func TestASweptCurveMatchesCensoringAndStartsAtItsSolution(t *testing.T) {
	o, depths := uniform(8, 8, 0.7, 2), make([]int, 20)
	for i := range depths {
		depths[i] = i + 1
	}
	sv := newSolver(o)
	bySweeps.force(sv)
	err := sv.solve(t.Context(), depths, newTruncation(sv.queue, 20), binning{}, func(got tally) bool {
		checkResult(t, sv.queue.result(got), evaluateBy(t, byLevels, o, got.lines), 1e-9, got.lines)
		return true
	})
	if err != nil {
		t.Fatal(err)
	}
	last := len(sv.starts.solved) - 1
	want := sv.starts.solved[last]
	sv.starts.solved = sv.starts.solved[:last]
	c, err := newChain(t.Context(), newTruncation(sv.queue, 20))
	if err != nil {
		t.Fatal(err)
	}
	start := sv.starts.guess(c, want.top())
	for level := range want.top() {
		if ratio := start[level][7] / want[level][7] * want[0][7] / start[0][7]; !near(ratio, 1, 1e-7) {
			t.Fatalf("the start is %g times the solution at level %d", ratio, level)
		}
	}
}

// A small budget puts designs that are quick to solve on both sides of the limit.
func TestADesignIsRefusedBeforeAnyWorkOrNotAtAll(t *testing.T) {
	rng := rand.New(rand.NewPCG(4, 7))
	outputs := []Output{uniform(16, 16, 0.7, 1), uniform(16, 16, 0.5, 4)}
	for range 200 {
		outputs = append(outputs, randomSwitch(rng, 16, 24).Output(0))
	}
	refused := 0
	for _, o := range outputs {
		o.workLimit = 2e7
		lines, target := int(math.Pow(10, 1+3*rng.Float64())), pick(rng, 1e-3, 1e-10, 1e-40)
		_, err := o.Evaluate(t.Context(), lines)
		if o.TooLarge(lines) {
			refused++
		} else if err != nil {
			t.Errorf("%+v at %d lines: %v after some work", o, lines, err)
		}
		_, err = o.FewestLines(t.Context(), target)
		if early := o.CheckTarget(t.Context(), target); errors.Is(err, ErrTooLarge) != errors.Is(early, ErrTooLarge) {
			t.Errorf("%+v for %g: %v at once, but %v in the end", o, target, early, err)
		}
	}
	if refused < 20 || refused > 180 {
		t.Errorf("%d of %d designs were refused", refused, len(outputs))
	}
}

// Rounding keeps the change of this design's sweeps at twice their tolerance.
// The expected loss is that of censoring, which takes a hundred times as long.
func TestSweepsSettleOnTheirRoundingError(t *testing.T) {
	sv := newSolver(uniform(16, 37, 0.8/37, 1e6))
	bySweeps.force(sv)
	var got Result
	if err := sv.curve(t.Context(), []int{255}, func(r Result) { got = r }); err != nil || math.Abs(got.Loss/5.182742469774388e-50-1) > 1e-9 {
		t.Errorf("loss %g, error %v", got.Loss, err)
	}
}
