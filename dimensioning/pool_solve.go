package dimensioning

import (
	"context"
	"fmt"

	"optidim/models/pool"
)

func poolUnknowns() []Unknown {
	return []Unknown{
		{Keys: []string{"shared"}, most: true, solve: poolSolveSplit},
		{Keys: []string{"wavelengths"}, solve: poolSolveTotal},
		{Keys: []string{"wavelengths", "shared"}, solve: poolSolveBoth},
		{Keys: []string{"load"}, most: true, solve: poolSolveTraffic},
		{Keys: []string{"erlangs"}, most: true, solve: poolSolveTraffic},
	}
}

func poolSized(v values, wavelengths, shared int) values {
	return v.with("wavelengths", float64(wavelengths)).with("shared", float64(shared))
}

// poolSolveSplit shares as many wavelengths as high priority allows. If that
// class has no target, it shares as few as the other targets allow.
func poolSolveSplit(ctx context.Context, j job) (outcome, error) {
	s := newPoolSearch(ctx, j)
	total := s.pool.Wavelengths
	fewest, most := s.fewestShared(total), s.mostShared(total)
	if fewest > most {
		return poolNoSplit(j, s, fewest, most), s.err
	}
	shared, next := most, most+1
	if s.high == 1 {
		shared, next = fewest, fewest-1
	}
	o := outcome{status: Met, at: poolSized(j.values, total, shared)}
	if next >= 0 && next <= total {
		o.cheaper = new(poolSized(j.values, total, next))
	}
	return o, s.err
}

func poolNoSplit(j job, s *poolSearch, fewest, most int) outcome {
	total := s.pool.Wavelengths
	best, why := most, fmt.Sprintf("High priority allows at most %d shared, but low priority needs at least %d.", most, fewest)
	switch {
	case most < 0:
		best, why = 0, fmt.Sprintf("Even with every wavelength reserved, the high-priority loss is %s.", formatNumber(s.at(total, 0).LossHigh))
	case fewest > total:
		why = fmt.Sprintf("Even with every wavelength shared, each class has a loss of %s.", formatNumber(s.at(total, total).Loss))
	}
	o := outcome{
		status: Unreachable, at: poolSized(j.values, total, best), details: []string{why},
		headline: fmt.Sprintf("No split of %s meets %s", counted(total, "wavelength", "wavelengths"), j.goal()),
	}
	if j.brief {
		return o
	}
	advice := "Lower the traffic or relax a target."
	if needed := s.fewestWithASplit(); needed <= pool.MaxWavelengths {
		subject := "It"
		if s.load > 0 {
			subject = "At the same load per wavelength it"
		}
		advice = fmt.Sprintf("%s takes %s. Use that, lower the traffic or relax a target.", subject, poolWords(needed, s.mostShared(needed)))
	}
	o.details = append(o.details, advice)
	return o
}

// poolSolveBoth finds the fewest wavelengths that have a split that works, and shares the most of them.
func poolSolveBoth(ctx context.Context, j job) (outcome, error) {
	s := newPoolSearch(ctx, j)
	total := s.fewestWithASplit()
	if total > pool.MaxWavelengths {
		return poolTooLarge(j, s, max(s.mostShared(pool.MaxWavelengths), 0)), s.err
	}
	o := outcome{status: Met, at: poolSized(j.values, total, s.mostShared(total))}
	if total > 1 {
		o.cheaper = new(poolSized(j.values, total-1, max(s.mostShared(total-1), 0)))
	}
	return o, s.err
}

// poolSolveTotal adds reserved wavelengths to a given shared pool.
func poolSolveTotal(ctx context.Context, j job) (outcome, error) {
	s := newPoolSearch(ctx, j)
	shared := s.pool.Shared
	total := min(s.fewestSharing(shared), pool.MaxWavelengths)
	o := outcome{status: Met, at: poolSized(j.values, total, shared)}
	switch r := s.at(total, shared); {
	case s.starved(r):
		o.status, o.details = Unreachable, []string{poolStarved(shared, total, r) + " Share more, or solve for the split as well."}
	case !s.meets(r):
		o = poolTooLarge(j, s, shared)
	case total > max(shared, 1):
		o.cheaper = new(poolSized(j.values, total-1, shared))
	}
	return o, s.err
}

// poolStarved says why no total works, given the first at which low priority loses too much.
func poolStarved(shared, total int, r pool.Result) string {
	switch shared {
	case 0:
		return "With no wavelength shared, every low-priority packet is lost."
	case total:
		return fmt.Sprintf("With %d shared and none reserved the low-priority loss is %s, and reserving more cannot lower it.", shared, formatNumber(r.LossLow))
	}
	return fmt.Sprintf("With %d shared, a total under %d loses too much high-priority traffic. At %[2]d the low-priority loss is %s, and reserving more cannot lower it.",
		shared, total, formatNumber(r.LossLow))
}

func poolTooLarge(j job, s *poolSearch, shared int) outcome {
	o := outcome{at: poolSized(j.values, pool.MaxWavelengths, shared)}
	if s.overloaded() {
		o.status, o.headline = Unreachable, "No number of wavelengths meets "+j.goal()
		o.details = []string{fmt.Sprintf("At a load of %s each wavelength would have to carry more than it can. Lower the load or relax a target.", formatNumber(s.load))}
		return o
	}
	o.status, o.headline = BeyondLimit, fmt.Sprintf("The number of wavelengths for %s is beyond the solver's limit", j.goal())
	o.details = []string{fmt.Sprintf("%d wavelengths, the most that are accepted, are too few. Lower the traffic or relax a target.", pool.MaxWavelengths)}
	return o
}

func poolSolveTraffic(ctx context.Context, j job) (outcome, error) {
	v, key := j.values, j.unknown.Keys[0]
	guess := 0.5
	if key == "erlangs" {
		guess *= v.number("wavelengths")
	}
	if s := newPoolSearch(ctx, j); v.count("shared") == 0 && s.starved(pool.Result{LossLow: 1}) {
		return outcome{status: Unreachable, at: v.with(key, guess), details: []string{
			"With no wavelength shared, every low-priority packet is lost. Share some.",
		}}, nil
	}
	return j.bisect(ctx, monotone{lo: pool.MinErlangs, guess: guess})
}
