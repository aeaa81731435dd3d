package fdl

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// ensemble reaches losses too rare for plain simulation by the weighted ensemble
// method of Huber and Kim. Weighted copies of the buffer advance a few packets at
// a time. They are then sorted by how full they are, and each group is resampled
// to one size at its own weight, which keeps full buffers in play without bias.
type ensemble struct {
	sim     *Simulator
	rng     *rand.Rand
	walkers []walker
	groups  [32][]walker
}

const groupSize = 24

type walker struct {
	horizons []float64
	weight   float64
}

// advance returns the share of packets lost in one round.
func (e *ensemble) advance(packets int) (loss float64) {

	s := e.sim
	for _, w := range e.walkers {
		s.horizons = w.horizons
		loss += w.weight * float64(s.Advance(packets).Lost) / float64(packets)
		s.rebase()
		var full float64
		for _, h := range w.horizons {
			full += min(max(h, 0)/s.tau, 1) / float64(len(w.horizons))
		}
		g := int(full*float64(len(e.groups)-1) + 1e-9)
		e.groups[g] = append(e.groups[g], w)
	}
	e.walkers = e.walkers[:0]
	for g, group := range e.groups {
		var total float64
		for _, w := range group {
			total += w.weight
		}
		e.groups[g] = group[:0]
		if total < 1e-40 { // Far below any loss that is sought, and on its way to underflow.
			continue
		}
		size := groupSize
		if total > 0.01 { // The noise of the heavy groups reaches all the others.
			size *= 3
		}
		each := total / float64(size)
		at, last := each*e.rng.Float64(), -1
		for i, left := 0, size; left > 0; left, at = left-1, at+each {
			for ; i < len(group)-1 && at >= group[i].weight; i++ {
				at -= group[i].weight
			}
			horizons := group[i].horizons
			if i == last {
				horizons = slices.Clone(horizons)
			}
			e.walkers, last = append(e.walkers, walker{horizons, each}), i
		}
	}
	return loss
}

// measureRare spends about the given number of packets, and reports whether the
// standard error is within 15%.
func (s *surveyed) measureRare(t *testing.T, seed uint64, packets int) bool {
	e := ensemble{sim: simulator(t, s.Buffer, Assumptions{}, seed), rng: rand.New(rand.NewPCG(seed, 9))}
	e.sim.rebase()
	e.walkers = []walker{{e.sim.horizons, 1}}
	stride := 2 + int(float64(s.Wavelengths)*s.MaxDelay()/12)
	var batches [24]float64
	rounds := packets / (len(batches) * 30 * groupSize * stride)
	for i := range batches {
		for range rounds {
			batches[i] += e.advance(stride) / float64(rounds)
		}
	}
	kept := batches[4:]
	mean, sd := stat.MeanStdDev(kept, nil)
	s.loss, s.err = mean, stat.StdErr(sd, float64(len(kept)))/mean
	return s.err <= 0.15
}

// At a fine granularity the loss of several wavelengths has an exact formula.
func TestEnsembleFindsAnExactRareLoss(t *testing.T) {
	s := design("exponential", 6, 0.6, 0.001, 5000)
	want := evaluate(t, s.Buffer, Unquantized).Loss
	if !s.measureRare(t, 1, 3_000_000) || want > 1e-6 || math.Abs(s.loss/want-1) > 3*s.err {
		t.Errorf("simulated %g ± %.2g of it, want %g", s.loss, s.err, want)
	}
}
