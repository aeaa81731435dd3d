package router

import (
	"context"
	"slices"
)

// curve hands over the result at each depth, in rising order.
//
// Far from both ends of the buffer the queue is geometric, so from some depth on
// each line divides the loss by exactly e^(θn). When the depths go well beyond
// that point, curve solves two depths near it and, if their losses are in that
// ratio to ten digits, extends the deeper one. If not, it tries deeper.
func (s *solver) curve(ctx context.Context, depths []int, deliver func(Result)) error {
	if s.approximation != nil {
		return s.approximation.curve(ctx, depths, deliver)
	}
	for len(depths) > 0 {
		if r, ok := s.tail.known(depths[0]); ok {
			deliver(r)
			depths = depths[1:]
			continue
		}
		batch := slices.DeleteFunc(slices.Clone(depths), func(lines int) bool {
			_, ok := s.tail.known(lines)
			return ok
		})
		probes := s.tail.probes(batch[len(batch)-1])
		if probes != nil {
			batch = append(slices.DeleteFunc(batch, func(lines int) bool { return lines > probes[1] }), probes...)
			slices.Sort(batch)
		}
		err := s.probe(ctx, slices.Compact(batch), probes, func(r Result) {
			for ; len(depths) > 0 && depths[0] == r.Lines; depths = depths[1:] {
				deliver(r)
			}
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// probe solves the depths, and looks for the tail at the probes among them, if any.
func (s *solver) probe(ctx context.Context, depths, probes []int, deliver func(Result)) error {
	var probed []Result
	err := s.solve(ctx, depths, newTruncation(s.queue, depths[len(depths)-1]), binning{}, func(t tally) bool {
		r := s.queue.result(t)
		if slices.Contains(probes, r.Lines) {
			probed = append(probed, r)
		}
		deliver(r)
		return true
	})
	if len(probed) == 2 {
		s.tail.record(probed[0], probed[1])
	}
	return err
}
