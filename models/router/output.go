package router

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
)

// Output is one output fibre with the sources that feed it. It is immutable,
// and safe for concurrent use. It starts with the thesis's method, and
// [Output.Unaggregated] gives the exact one.
type Output struct {
	servers   int      // wavelengths that share a queue (n; 1 without conversion)
	sources   []source // of one queue, sorted and merged
	bursty    bool
	workLimit float64 // its share of MaxWork

	unaggregated, repeated bool
}

// Result is the performance of an output at one depth.
type Result struct {
	// Lines is the number of delay lines besides the direct path (b).
	Lines int
	// Loss is the share of the offered packets that is lost.
	Loss float64
	// MeanDelay is the mean wait of a carried packet, in slots.
	MeanDelay float64
	// Approximate is set for unlike sources that are too many to solve exactly: see [Output.Unaggregated].
	Approximate bool
}

// Unaggregated returns the output with its sources taken as the independent on-off sources that they are.
// Otherwise only the number of active ones is followed, as in the thesis. That is the same where
// they are alike or uncorrelated; where they differ it can be wrong by orders of magnitude.
//
// The results are exact as far as the work limit allows. Past it they are approximate, and err towards more loss.
func (o Output) Unaggregated() Output {
	var kinds []source
	for _, s := range o.sources {
		k := slices.IndexFunc(kinds, s.like)
		if k < 0 || !o.bursty {
			kinds = append(kinds, s)
			continue
		}
		count, share := kinds[k].count+s.count, float64(s.count)/float64(kinds[k].count+s.count)
		mean := func(a, b float64) float64 { return a + share*(b-a) }
		kinds[k] = newSource(count, mean(kinds[k].active, s.active), 1/mean(kinds[k].fall, s.fall))
	}
	o.sources, o.unaggregated = kinds, true
	return o
}

// Repeated returns the output for one of the many solves of a search or a chart. It
// approximates unlike sources as soon as their exact solve would pass a tenth of the work limit.
func (o Output) Repeated() Output {
	o.repeated = true
	return o
}

// unlike reports that a phase must tell which kinds of sources are active.
func (o Output) unlike() bool { return o.unaggregated && o.bursty && len(o.sources) > 1 }

// Equal reports whether two outputs see the same traffic, and so need to be
// solved only once.
func (o Output) Equal(other Output) bool {
	return o.servers == other.servers && o.bursty == other.bursty && o.unlike() == other.unlike() && slices.Equal(o.sources, other.sources)
}

// Load is the offered load per wavelength. Above 1 the output is overloaded.
func (o Output) Load() float64 { return o.arrivals() / float64(o.servers) }

// Floor is the loss that remains however deep the buffer: 1 − 1/load for an
// overloaded output, and otherwise 0.
func (o Output) Floor() float64 {
	if load := o.Load(); load > 1+roundoff {
		return (load - 1) / load
	}
	return 0
}

// arrivals is E[A], the packets offered to one queue in a slot.
func (o Output) arrivals() float64 {
	var mean float64
	for _, s := range o.sources {
		mean += float64(s.count) * s.active
	}
	return mean
}

func (o Output) sourceCount() (count int) {
	for _, s := range o.sources {
		count += s.count
	}
	return count
}

// positions is B, the packets that can wait in one queue.
func (o Output) positions(lines int) float64 { return float64(lines * o.servers) }

// Estimate returns at once a rough value of the loss, to start a search from.
// It is exact without a buffer, and within a small factor at high load.
func (o Output) Estimate(lines int) float64 {
	q := newQueue(o)
	if r, ok := q.closedForm(lines); ok {
		return r.Loss
	}
	return q.estimateLoss(lines)
}

// Evaluate returns the performance with the given number of delay lines.
func (o Output) Evaluate(ctx context.Context, lines int) (Result, error) {
	var result Result
	err := o.Curve(ctx, []int{lines}, func(r Result) { result = r })
	return result, err
}

// Curve hands over the performance at each of the depths, which must be in
// rising order, as soon as it is known. The depths share their work. If they are
// too much, it hands over the shallower ones before it returns [ErrTooLarge].
func (o Output) Curve(ctx context.Context, depths []int, deliver func(Result)) error {
	if len(depths) == 0 {
		return nil
	}
	if !slices.IsSorted(depths) {
		return errors.New("the depths of a curve must be in rising order")
	}
	if err := errors.Join(checkLines(depths[0]), checkLines(depths[len(depths)-1]), ctx.Err()); err != nil {
		return err
	}
	s := newSolver(o)
	var refused error
	for len(depths) > 0 {
		err := s.exactlyOrNot(func() error {
			return s.curve(ctx, depths, func(r Result) {
				deliver(r)
				depths = depths[1:]
			})
		})
		if !errors.Is(err, ErrTooLarge) {
			return cmp.Or(err, refused)
		}
		// Try again without the deepest quarter.
		depths, refused = depths[:len(depths)*3/4], err
	}
	return refused
}

func checkLines(lines int) error {
	if lines < 0 || lines > MaxLines {
		return fmt.Errorf("lines must be from 0 to %d", MaxLines)
	}
	return nil
}
