package traffic

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// MinSlots is the length of the shortest trace that can be analysed.
const MinSlots = 8

// ErrConstant is returned for a trace whose slots are all alike.
var ErrConstant = errors.New("traffic: every slot of the trace holds the same number of arrivals")

// chunk is how many slots are worked on between looks at the context. A
// chunk also fits the processor's cache.
const chunk = 1 << 13

// maxBins bounds the length of a trace's histogram.
const maxBins = 200

// Trace is a measured series of arrivals per slot.
type Trace struct {
	// Mean and Variance are the estimates (2.7).
	Mean, Variance float64
	// Peak is the most arrivals in any slot.
	Peak float64
	// Histogram[i] is the share of slots with between Least + i·BinWidth
	// arrivals and the next bin's. BinWidth is a whole number, and is 1 unless
	// the arrivals spread very widely.
	Histogram       []float64
	Least, BinWidth float64

	deviations []float64
}

// NewTrace takes over, and overwrites, the arrivals in each of at least
// [MinSlots] slots, which must be between 0 and 1e15.
func NewTrace(ctx context.Context, arrivals []float64) (*Trace, error) {
	if len(arrivals) < MinSlots {
		return nil, fmt.Errorf("traffic: a trace needs at least %d slots, not %d", MinSlots, len(arrivals))
	}
	t := &Trace{Least: math.Inf(1), deviations: arrivals}
	for part := range slices.Chunk(arrivals, chunk) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		t.Mean += floats.Sum(part)
		t.Least, t.Peak = min(t.Least, floats.Min(part)), max(t.Peak, floats.Max(part))
	}
	switch {
	case !(t.Least >= 0 && t.Peak <= 1e15) || math.IsNaN(t.Mean):
		return nil, errors.New("traffic: the arrivals in a slot must be between 0 and 1e15")
	case t.Peak-t.Least < 1e-100:
		return nil, ErrConstant
	}
	slots := float64(len(arrivals))
	t.Mean /= slots
	t.Least = math.Floor(t.Least)
	t.BinWidth = math.Floor((t.Peak-t.Least)/maxBins) + 1
	t.Histogram = make([]float64, int((t.Peak-t.Least)/t.BinWidth)+1)
	for part := range slices.Chunk(arrivals, chunk) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, a := range part {
			t.Histogram[int((a-t.Least)/t.BinWidth)]++
		}
		floats.AddConst(-t.Mean, part)
		t.Variance += floats.Dot(part, part)
	}
	t.Variance /= slots - 1
	floats.Scale(1/slots, t.Histogram)
	return t, nil
}

// Slots returns the length of the trace, Z.
func (t *Trace) Slots() int { return len(t.deviations) }

// Autocorrelation returns the estimate (2.6) at each lag, which must be in
// [0, Slots).
func (t *Trace) Autocorrelation(ctx context.Context, lags []int) ([]float64, error) {
	x := t.deviations
	r := make([]float64, len(lags))
	for from := 0; from < len(x); from += chunk {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, lag := range lags {
			if to := min(from+chunk, len(x)-lag); to > from {
				r[i] += floats.Dot(x[from:to], x[from+lag:to+lag])
			}
		}
	}
	for i, lag := range lags {
		r[i] /= float64(len(x)-max(lag, 1)) * t.Variance // at lag 0 the sum is the variance's own
	}
	return r, nil
}

// LargestBlock returns the largest block size whose variance the trace can
// estimate: one that leaves 100 blocks, or fewer if the trace is short.
func (t *Trace) LargestBlock() int { return max(t.Slots()/100, min(10, t.Slots()/4)) }

// VariancePlot returns the variance plot at each block size, which must be in
// [1, Slots/2].
func (t *Trace) VariancePlot(ctx context.Context, blocks []int) (VariancePlot, error) {
	// One pass serves every size: a block's sum is a difference of running sums.
	type tally struct{ open, total, squares float64 } // open is the sum of the unfinished block
	tallies := make([]tally, len(blocks))
	buffer := make([]float64, chunk)
	for from := 0; from < len(t.deviations); from += chunk {
		if err := ctx.Err(); err != nil {
			return VariancePlot{}, err
		}
		part := t.deviations[from:min(from+chunk, len(t.deviations))]
		running := floats.CumSum(buffer[:len(part)], part)
		for i, m := range blocks {
			total, squares, before := tallies[i].total, tallies[i].squares, -tallies[i].open
			for end := m - 1 - from%m; end < len(running); end += m {
				sum := running[end] - before
				total, squares, before = total+sum, squares+sum*sum, running[end]
			}
			tallies[i] = tally{running[len(running)-1] - before, total, squares}
		}
	}
	plot := VariancePlot{Blocks: blocks, Variances: make([]float64, len(blocks))}
	for i, m := range blocks {
		n, s := float64(len(t.deviations)/m), tallies[i]
		variance := (s.squares - s.total*s.total/n) / (n - 1) / float64(m) / float64(m)
		// What is left of a periodic trace at a multiple of its period is rounding.
		if v := variance / t.Variance; v > 1e-20 {
			plot.Variances[i] = v
		}
	}
	return plot, nil
}

// Fit returns the on-off sources, count of them, that have the trace's mean and
// its autocorrelation at lag 1: β = 1/((1 − r(1))(1 − activity)). The mean
// must be below count. If no sources alternate as fast as the trace, or the
// trace is too short to show its bursts end, β is the nearest value that makes
// sense and exact is false.
func (t *Trace) Fit(ctx context.Context, count int) (s Sources, exact bool, err error) {
	if t.Mean >= float64(count) {
		return Sources{}, false, fmt.Errorf("traffic: %d sources cannot send %g packets a slot", count, t.Mean)
	}
	r, err := t.Autocorrelation(ctx, []int{1})
	if err != nil {
		return Sources{}, false, err
	}
	s = Sources{Count: count, Activity: t.Mean / float64(count)}
	fitted := 1 / (max(1-r[0], 0) * (1 - s.Activity))
	s.Burstiness = max(min(fitted, float64(t.Slots())), minBurstiness(s.Activity))
	return s, s.Burstiness == fitted, nil
}

// Outlasts reports whether the trace, whose variance plot is measured, stays
// correlated far longer than model. If so it returns the block size at which
// its normalised variance exceeds the model's most, and by what factor.
//
// The factor must pass 2, and also what chance allows: a variance from n
// blocks has a relative standard error of about √(2/n), more if the blocks are
// correlated.
func (t *Trace) Outlasts(model OnOff, measured VariancePlot) (block int, factor float64, outlasts bool) {
	const minFactor, standardErrors = 2, 6 // wide, since many block sizes are tried
	expected := model.VariancePlot(measured.Blocks).Variances
	for i, m := range measured.Blocks {
		independent := float64(t.Slots()) / max(float64(m), 2*model.Memory())
		threshold := max(minFactor, 1+standardErrors*math.Sqrt(2/independent))
		if ratio := measured.Variances[i] / expected[i]; expected[i] > 0 && ratio > max(threshold, factor) {
			block, factor = m, ratio
		}
	}
	return block, factor, block > 0
}
