package dimensioning

import (
	"context"
	"fmt"
	"slices"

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
		advice = fmt.Sprintf("It takes %s. Use that, lower the traffic or relax a target.", poolWords(needed, s.mostShared(needed)))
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
		o.status = Unreachable
		o.details = []string{fmt.Sprintf(
			"With %d shared, the low-priority loss is %s at %s, and reserving more cannot lower it. Share more, or solve for the split as well.",
			shared, formatNumber(r.LossLow), counted(total, "wavelength", "wavelengths"))}
	case !s.meets(r):
		o = poolTooLarge(j, s, shared)
	case total > max(shared, 1):
		o.cheaper = new(poolSized(j.values, total-1, shared))
	}
	return o, s.err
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

// poolWords writes "36 wavelengths: 31 shared, 5 reserved".
func poolWords(wavelengths, shared int) string {
	return fmt.Sprintf("%s: %d shared, %d reserved", counted(wavelengths, "wavelength", "wavelengths"), shared, wavelengths-shared)
}

// poolDescribe states both pools, the splits that work and what one undivided pool would need.
func poolDescribe(ctx context.Context, j job, o *outcome) error {
	if o.status != Met && o.status != Evaluated {
		return nil
	}
	total := o.at.count("wavelengths")
	words := poolWords(total, o.at.count("shared"))
	sized := j.unknown != nil && !slices.Contains(j.problem.traffic, j.unknown.Keys[0])
	switch {
	case sized:
		o.headline = words
	case len(j.targets) == 0:
		o.headline = fmt.Sprintf("The loss is %s for high priority and %s for low",
			formatNumber(o.evaluation.results["loss_high"]), formatNumber(o.evaluation.results["loss_low"]))
		fallthrough
	default:
		o.details = append(o.details, words+".")
	}
	if len(j.targets) == 0 {
		return nil
	}

	// The comparison with an undivided pool is for the same erlangs, however they are stated.
	solved := j
	solved.values = o.at
	s := newPoolSearch(ctx, solved)
	if s.load > 0 && sized && j.unknown.Keys[0] == "wavelengths" {
		o.details = append(o.details, fmt.Sprintf(
			"The load is per wavelength, so this fibre is offered %s erlangs. To size for a given traffic, state it in erlangs.", formatNumber(s.pool.Erlangs)))
	}
	s.load = 0
	fewest, most := s.fewestShared(total), s.mostShared(total)
	o.details = append(o.details, poolSplitsSentence(j, fewest, most), poolUndividedSentence(j, s.fewestUndivided(), total))
	if fewest <= most && (j.unknown == nil || slices.Contains(j.unknown.Keys, "shared")) {
		o.feasible = &interval{"shared", float64(fewest), float64(most)}
	}
	return s.err
}

func poolSplitsSentence(j job, fewest, most int) string {
	switch {
	case fewest > most:
		return fmt.Sprintf("No split of these wavelengths meets %s.", j.goal())
	case fewest == most:
		return fmt.Sprintf("Only the split with %d shared meets %s.", most, j.goal())
	}
	return fmt.Sprintf("Any split from %d to %d shared meets %s.", fewest, most, j.goal())
}

func poolUndividedSentence(j job, undivided, total int) string {
	goal := []string{"the target", "the stricter target", "the strictest target"}[len(j.targets)-1]
	switch {
	case undivided > pool.MaxWavelengths:
		return fmt.Sprintf("One undivided pool would need more than %d wavelengths for %s.", pool.MaxWavelengths, goal)
	case undivided > total:
		return fmt.Sprintf("One undivided pool would need %d wavelengths for %s, %d more.", undivided, goal, undivided-total)
	}
	return fmt.Sprintf("One undivided pool of %s would meet %s.", counted(undivided, "wavelength", "wavelengths"), goal)
}
