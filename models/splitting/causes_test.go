package splitting

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// twoQueues steps two independent queues together. Its tally is the packets lost in a step by both, by the first and by the second.
type twoQueues struct {
	queues   [2]queue
	favoured int
}

func (s *twoQueues) Step(weight float64, tally []Ratio) float64 {
	for i := range s.queues {
		var own [1]Ratio
		s.queues[i].Step(weight, own[:])
		tally[0].Add(own[0].Part, weight/2)
		tally[1+i].Add(own[0].Part, weight)
	}
	return float64(s.queues[s.favoured].held)
}

func (s *twoQueues) Copy(spare State) State {
	c := Spare[twoQueues](spare)
	*c = *s
	return c
}

func TestCausesAddUp(t *testing.T) {
	for name, c := range map[string]struct {
		queues [2]queue
		judged int
	}{
		"alike":                   {[2]queue{{load: 0.5, places: 24}, {load: 0.2, places: 10}}, 0},
		"the second faint":        {[2]queue{{load: 0.5, places: 20}, {load: 0.2, places: 30}}, 0},
		"the first faint":         {[2]queue{{load: 0.2, places: 18}, {load: 0.5, places: 20}}, 0},
		"a faint part on its own": {[2]queue{{load: 0.9, places: 5}, {load: 0.2, places: 12}}, 2},
	} {
		var causes []Cause
		var want [3]float64
		for i, q := range c.queues {
			want[1+i] = q.loss() * q.load / (1 + q.load)
			want[0] += want[1+i]
			causes = append(causes, Cause{Part: 1 + i, System: System{Results: 3, WarmUp: 1000, Start: func(src *rand.PCG) State {
				s := &twoQueues{c.queues, i}
				s.queues[0].rng, s.queues[1].rng = rand.New(src), rand.New(src)
				return s
			}}})
		}
		plan, err := PilotCauses(t.Context(), causes, 0, []int{c.judged}, 1)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		shares := make([]float64, 20)
		for i := range shares {
			run, tally := plan.Start(rand.NewPCG(uint64(i), 1)), make([]Ratio, 3)
			run.Advance(plan.WarmUp(), tally)
			run.Advance(100_000, tally)
			shares[i] = tally[c.judged].Part / tally[c.judged].Whole / want[c.judged]
		}
		mean, deviation := stat.MeanStdDev(shares, nil)
		if err := stat.StdErr(deviation, float64(len(shares))); !(err < 0.08 && math.Abs(mean-1) < 4*err) {
			t.Errorf("%s: measured %.3f ± %.3f of %g", name, mean, err, want[c.judged])
		}
	}
}
