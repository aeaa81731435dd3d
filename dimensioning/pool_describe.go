package dimensioning

import (
	"context"
	"fmt"
	"slices"

	"optidim/models/pool"
)

// poolWords writes "36 wavelengths: 31 shared, 5 reserved".
func poolWords(wavelengths, shared int) string {
	return fmt.Sprintf("%s: %d shared, %d reserved", counted(wavelengths, "wavelength", "wavelengths"), shared, wavelengths-shared)
}

// poolDescribe states both pools, the splits that work and what one undivided pool would need.
func poolDescribe(ctx context.Context, j job, o *outcome) error {
	wordErlangs(j, o)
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
	if sized && s.low == 1 && s.overall == 1 && s.pool.PriorityShare < 1 {
		o.details = append(o.details, fmt.Sprintf("Low priority has no target, and loses %s of its packets.", poolShare(o.evaluation.results["loss_low"])))
	}
	if s.load > 0 && sized && j.unknown.Keys[0] == "wavelengths" {
		o.details = append(o.details, fmt.Sprintf(
			"The load is per wavelength, so this fibre is offered %s erlangs. To size for a given traffic, state it in erlangs.", formatNumber(s.pool.Erlangs)))
	}
	s.load = 0
	fewest, most := s.fewestShared(total), s.mostShared(total)
	o.details = append(o.details, poolSplitsSentence(j, fewest, most))
	if undivided := s.fewestUndivided(); undivided != total || s.pool.Shared < total {
		o.details = append(o.details, poolUndividedSentence(j, undivided, total))
	}
	if fewest <= most && (j.unknown == nil || slices.Contains(j.unknown.Keys, "shared")) {
		o.feasible = &interval{"shared", float64(fewest), float64(most)}
	}
	return s.err
}

// poolShare words a loss so that "of its packets" can follow.
func poolShare(loss float64) string {
	if loss > 1-1e-12 {
		return "all"
	}
	return formatNumber(loss)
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
