package pool

import (
	"context"
	"sort"

	"optidim/dimensioning/internal/model"
	"optidim/models/pool"
)

// splitSearch tries sizes of one pool against a job's targets.
//
// Sharing one more wavelength raises the high-priority loss and lowers the other
// two, so the splits that work form a range. Adding a shared wavelength lowers
// all three, so a fibre with a split that works still has one when it grows.
type splitSearch struct {
	ctx  context.Context
	pool pool.Pool
	load float64 // per wavelength, if that is how the traffic is stated

	high, low, overall float64 // the targets; 1 where there is none

	// err is the first failure, after which no result means anything.
	err error
}

func newSplitSearch(ctx context.Context, j model.Job) *splitSearch {
	bound := func(key model.Key) float64 {
		if t, ok := j.Target(key); ok {
			return t
		}
		return 1
	}
	s := &splitSearch{ctx: ctx, load: j.Values.Number(loadKey), high: bound(lossHighKey), low: bound(lossLowKey), overall: bound(lossKey)}
	s.pool, s.err = read(j.Values)
	return s
}

func (s *splitSearch) at(wavelengths, shared int) (r pool.Result) {
	p := s.pool
	p.Wavelengths, p.Shared = wavelengths, shared
	if s.load > 0 {
		p.Erlangs = s.load * float64(wavelengths)
	}
	if s.err == nil {
		s.err = s.ctx.Err()
	}
	if s.err == nil {
		r, s.err = p.Evaluate()
	}
	return r
}

func (s *splitSearch) sharesEnough(r pool.Result) bool {
	return r.LossLow <= s.low && r.Loss <= s.overall
}

func (s *splitSearch) meets(r pool.Result) bool { return r.LossHigh <= s.high && s.sharesEnough(r) }

// fewestShared returns the smallest split that meets the low-priority and overall
// targets, or wavelengths + 1.
func (s *splitSearch) fewestShared(wavelengths int) int {
	return sort.Search(wavelengths+1, func(n int) bool { return s.sharesEnough(s.at(wavelengths, n)) })
}

// mostShared returns the largest split that meets the high-priority target, or −1.
func (s *splitSearch) mostShared(wavelengths int) int {
	return sort.Search(wavelengths+1, func(n int) bool { return s.at(wavelengths, n).LossHigh > s.high }) - 1
}

// fewestWithASplit returns the fewest wavelengths at which some split meets every target.
func (s *splitSearch) fewestWithASplit() int {
	return fewestWavelengths(1, func(wavelengths int) bool {
		shared := s.fewestShared(wavelengths)
		return shared <= wavelengths && s.meets(s.at(wavelengths, shared))
	})
}

// fewestUndivided returns the fewest wavelengths that meet the strictest target with none reserved.
func (s *splitSearch) fewestUndivided() int {
	return fewestWavelengths(1, func(wavelengths int) bool { return s.meets(s.at(wavelengths, wavelengths)) })
}

// fewestSharing returns the fewest wavelengths that meet the high-priority and
// overall targets with so many shared, or that starve low priority, whose loss only rises with them.
func (s *splitSearch) fewestSharing(shared int) int {
	decided := func(wavelengths int) bool {
		r := s.at(wavelengths, shared)
		return r.LossHigh <= s.high && r.Loss <= s.overall || s.starved(r)
	}
	if s.load == 0 {
		return fewestWavelengths(max(shared, 1), decided)
	}
	// Each wavelength brings more traffic, so these losses may rise as well as fall.
	for wavelengths := max(shared, 1); wavelengths <= pool.MaxWavelengths && !s.overloaded(); wavelengths++ {
		if decided(wavelengths) {
			return wavelengths
		}
	}
	return pool.MaxWavelengths + 1
}

// starved reports whether low priority alone loses too much, which no more reserved wavelengths can mend.
func (s *splitSearch) starved(r pool.Result) bool {
	return r.LossLow > s.low || (1-s.pool.PriorityShare)*r.LossLow > s.overall
}

// overloaded reports whether the targets ask each wavelength to carry an erlang or more.
func (s *splitSearch) overloaded() bool {
	share := s.pool.PriorityShare
	return s.load*max(1-s.overall, share*(1-s.high)+(1-share)*(1-s.low)) >= 1
}

// fewestWavelengths returns the fewest wavelengths, from the given number up, for which
// enough holds, or pool.MaxWavelengths + 1. It tries the small, quick pools first.
func fewestWavelengths(from int, enough func(wavelengths int) bool) int {
	for step := 16; from <= pool.MaxWavelengths; step *= 2 {
		to := min(from+step, pool.MaxWavelengths)
		if enough(to) {
			return from + sort.Search(to-from, func(i int) bool { return enough(from + i) })
		}
		from = to + 1
	}
	return from
}
