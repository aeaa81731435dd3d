package router

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

var (
	surveyed   = flag.Int("survey", 3, "the random switches in each survey of unlike sources; 300 take some minutes")
	surveyFrom = flag.Uint64("survey.from", 0, "the seed of the first of them")
)

// unlikeSwitch draws a switch whose first output has a load from 0.15 to 0.95. Its inputs have one
// burstiness from 1 to 100, or each its own, or short bursts on all but one.
func unlikeSwitch(rng *rand.Rand, ports, wavelengths int) Switch {
	for {
		s, skew := Switch{Ports: ports, Wavelengths: wavelengths}, 2*rng.Float64()
		pattern, common := rng.IntN(4), math.Pow(100, rng.Float64())
		for i := range ports {
			row := make([]float64, ports)
			for j := range row {
				row[j] = math.Exp(skew * rng.NormFloat64())
			}
			normalise(row)
			burstiness := math.Pow(100, rng.Float64())
			switch {
			case pattern == 0:
				burstiness = common
			case pattern == 1 && i == 0:
				burstiness = 20 + 80*rng.Float64()
			case pattern == 1:
				burstiness = 1 + 2*rng.Float64()
			}
			s.Routing, s.Load, s.Burstiness = append(s.Routing, row), append(s.Load, 0.3+0.7*rng.Float64()), append(s.Burstiness, burstiness)
		}
		floats.Scale((0.15+0.8*rng.Float64())/s.Output(0).Load(), s.Load)
		if s.Validate() == nil {
			return s
		}
	}
}

// approximating returns a solver that does not try the product chain.
func approximating(o Output) *solver {
	s := newSolver(o.Unaggregated())
	s.approximation = newApproximation(s.queue, s.budget)
	return s
}

// survey runs a check for each seed, on all cores.
func survey(t *testing.T, check func(t *testing.T, rng *rand.Rand)) {
	t.Helper()
	t.Run("seed", func(t *testing.T) {
		for i := range uint64(*surveyed) {
			t.Run(fmt.Sprint(*surveyFrom+i), func(t *testing.T) {
				t.Parallel()
				check(t, rand.New(rand.NewPCG(13, *surveyFrom+i)))
			})
		}
	})
}

// smallShapes are the ports and wavelengths of switches whose product chain is quick to solve.
var smallShapes = [][2]int{{3, 4}, {4, 2}, {4, 3}, {5, 2}, {6, 1}, {8, 1}}

func TestTheDoubtCoversTheErrorOfAProjection(t *testing.T) {
	survey(t, func(t *testing.T, rng *rand.Rand) {
		shape := pick(rng, smallShapes...)
		o := unlikeSwitch(rng, shape[0], shape[1]).Output(0).Unaggregated()
		a := approximating(o).approximation
		lines := 1 + int(min(0.2*math.Pow(60, rng.Float64())/a.decay, 200))/a.servers
		likeliest, rarity, _ := a.likeliestOverflow(t.Context(), lines)
		if doubt(rarity) > maxDoubt {
			return
		}
		got, err := a.project(t.Context(), lines, likeliest)
		short := math.Log(evaluate(t, o, lines).Loss * a.mean / got.scarce)
		if t.Logf("rarity %.3f, short by %.4f, %.2f of the doubt", rarity, short, short/doubt(rarity)); err != nil || short > doubt(rarity) {
			t.Errorf("%+v at %d lines: %v", o, lines, err)
		}
	})
}

// sampledLines returns the least and the most lines that may be needed, by three standard errors
// of long runs of importance sampling at two depths. The sampler's own tests hold it against exact losses.
func sampledLines(t *testing.T, s Switch, target float64, near int) (least, most int) {
	t.Helper()
	depths := [2]int{max(near-1-near/20, 0), max(near, 1)}
	var logLoss, spread [2]float64
	for i, lines := range depths {
		sampler, err := NewSampler(t.Context(), Scenario{Switch: s, Lines: lines})
		if errors.Is(err, ErrNotRare) {
			t.Skipf("sampling cannot judge %d lines: %v", lines, err)
		}
		if err != nil {
			t.Fatalf("no sampler for %d lines: %v", lines, err)
		}
		src, losses := rand.NewPCG(99, uint64(lines)), make([]float64, 100)
		for k := range losses {
			losses[k] = sampler.Sample(src, sampler.pace)
		}
		mean, deviation := stat.MeanStdDev(losses, nil)
		logLoss[i], spread[i] = math.Log(mean/target), 3*deviation/mean/math.Sqrt(float64(len(losses)))
	}
	crossing := func(side float64) int {
		shallow, deep := logLoss[0]+side*spread[0], logLoss[1]+side*spread[1]
		return max(int(math.Ceil(float64(depths[0])+float64(depths[1]-depths[0])*shallow/(shallow-deep))), 0)
	}
	return crossing(-1), crossing(1)
}

// Two thirds of the switches are small enough for the exact chain to judge, and sampling judges the others.
func TestApproximateLinesAreNeverShortAndSeldomOver(t *testing.T) {
	var mu sync.Mutex
	var exactlyJudged, sampled, right, withinOne int
	var mostOver float64
	survey(t, func(t *testing.T, rng *rand.Rand) {
		shape, small := [2]int{pick(rng, 8, 12, 16, 32), pick(rng, 1, 2, 4, 4, 8, 16)}, rng.IntN(3) > 0
		if small {
			shape = pick(rng, smallShapes...)
		}
		s, target := unlikeSwitch(rng, shape[0], shape[1]), math.Pow(10, -3-12*rng.Float64())
		got, err := approximating(s.Output(0)).fewestLines(t.Context(), target)
		if err != nil {
			t.Fatalf("%v, load %.2f, for %.1e: %v", shape, s.Output(0).Load(), target, err)
		}
		least, most := 0, 0
		if small || got.Lines == 0 {
			exact, err := s.Output(0).Unaggregated().FewestLines(t.Context(), target)
			if err != nil || exact.Approximate {
				t.Fatalf("no exact answer: %v", err)
			}
			least, most = exact.Lines, exact.Lines
		} else {
			least, most = sampledLines(t, s, target, got.Lines)
		}
		t.Logf("%v, load %.2f, for %.1e: %d lines, against %d to %d", shape, s.Output(0).Load(), target, got.Lines, least, most)
		if got.Lines < least || got.Lines > most+max(1, most/20) {
			t.Errorf("that is short, or too far over, for %+v", s)
		}
		mu.Lock()
		defer mu.Unlock()
		if needed := (least + most + 1) / 2; got.Lines > needed+1 {
			mostOver = max(mostOver, float64(got.Lines)/float64(needed)-1)
		} else if withinOne++; got.Lines == needed {
			right++
		}
		if small {
			exactlyJudged++
		} else {
			sampled++
		}
	})
	t.Logf("Of %d judged exactly and %d by sampling, %d were right and %d within a line; the rest were over by up to %.1f%%.",
		exactlyJudged, sampled, right, withinOne, 100*mostOver)
}
