package router

import (
	"context"
	"errors"
	"math"
)

// Bin is a range of queue lengths, in packets, with its probability.
type Bin struct {
	From, To    int // inclusive
	Probability float64
}

// maxBins bounds the number of bins after the one for an empty buffer.
const maxBins = 128

// binning groups the levels: 0 alone, then width at a time. Its zero value has no bins.
type binning struct{ bins, width int }

func (b binning) bin(level int) int { return (level + b.width - 1) / b.width }

// Occupancy returns the law of the number of packets that wait in one queue at
// the end of a slot. The first bin is the empty buffer. The others hold one
// length each, or several where there would be more than 128. A buffer so deep
// that its loss is far below 1e-100 is described only to about that probability.
func (o Output) Occupancy(ctx context.Context, lines int) ([]Bin, error) {
	if err := errors.Join(checkLines(lines), ctx.Err()); err != nil {
		return nil, err
	}
	s := newSolver(o)
	if q := s.queue; q.decay > 0 {
		const eFoldings = 300 // the levels above have a probability of about 1e-130
		reached := eFoldings/q.decay + float64(len(q.marginal))
		lines = int(min(float64(lines), math.Ceil(reached/float64(o.servers))))
	}
	top := lines * o.servers
	b := binning{width: max(1, (top+maxBins-1)/maxBins)}
	b.bins = b.bin(top) + 1
	var law []float64
	err := s.exactlyOrNot(func() (err error) {
		law, err = s.occupancy(ctx, lines, b)
		return err
	})
	if err != nil {
		return nil, err
	}
	bins := make([]Bin, b.bins)
	for i := range bins {
		bins[i] = Bin{From: max(0, (i-1)*b.width+1), To: min(i*b.width, top), Probability: law[i]}
	}
	return bins, nil
}

func (s *solver) occupancy(ctx context.Context, lines int, b binning) ([]float64, error) {
	q, law := s.queue, make([]float64, b.bins)
	if q.alwaysFull() {
		law[b.bins-1] = 1
		return law, nil
	}
	// What the queue holds if it always empties within a slot.
	for a, p := range q.marginal {
		law[b.bin(min(max(a-q.servers, 0), lines*q.servers))] += p
	}
	if _, ok := q.closedForm(lines); ok {
		return law, nil
	}
	if s.approximation != nil {
		return s.approximation.occupancy(ctx, lines, b)
	}
	err := s.solve(ctx, []int{lines}, newTruncation(q, lines), b, func(t tally) bool {
		copy(law, t.bins)
		return true
	})
	return law, err
}
