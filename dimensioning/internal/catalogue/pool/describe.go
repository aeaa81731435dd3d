package pool

import (
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/pool"
)

// splitText writes "36 wavelengths: 31 shared, 5 reserved".
func splitText(wavelengths, shared int) string {
	return fmt.Sprintf("%s: %d shared, %d reserved", words.Counted(wavelengths, "wavelength", "wavelengths"), shared, wavelengths-shared)
}

// Describe states both pools, the splits that work and what one undivided pool would need.
func (formula) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	if !o.Sized() {
		return nil
	}
	total := o.At.Count(wavelengthsKey)
	text := splitText(total, o.At.Count(sharedKey))
	sized := j.Unknown != nil && !slices.Contains(j.Problem.TrafficKeys(), j.Unknown.Keys[0])
	switch {
	case sized:
		o.Headline = text
	case len(j.Targets) == 0:
		o.Headline = fmt.Sprintf("The loss is %s for high priority and %s for low",
			j.Quote(o.Evaluation, lossHighKey), j.Quote(o.Evaluation, lossLowKey))
		fallthrough
	default:
		o.Details = append(o.Details, text+".")
	}
	if len(j.Targets) == 0 {
		return nil
	}

	// The comparison with an undivided pool is for the same erlangs, however they are stated.
	solved := j
	solved.Values = o.At
	s := newSplitSearch(ctx, solved)
	if sized && s.low == 1 && s.overall == 1 && s.pool.PriorityShare < 1 {
		o.Details = append(o.Details, fmt.Sprintf("Low priority has no target, and loses %s of its packets.", shareText(o.Evaluation.Results[lossLowKey])))
	}
	if s.load > 0 && sized && j.Solves(wavelengthsKey) {
		o.Details = append(o.Details, fmt.Sprintf(
			"The load is per wavelength, so this fibre is offered %s erlangs. To size for a given traffic, state it in erlangs.", words.Number(s.pool.Erlangs)))
	}
	s.load = 0
	fewest, most := s.fewestShared(total), s.mostShared(total)
	o.Details = append(o.Details, splitsSentence(j, fewest, most))
	if undivided := s.fewestUndivided(); undivided != total || s.pool.Shared < total {
		o.Details = append(o.Details, undividedSentence(j, undivided, total))
	}
	if fewest <= most && (j.Unknown == nil || slices.Contains(j.Unknown.Keys, sharedKey)) {
		o.Feasible = &model.Interval{Key: sharedKey, From: float64(fewest), To: float64(most)}
	}
	return s.err
}

// shareText words a loss so that "of its packets" can follow.
func shareText(loss float64) string {
	if loss > 1-1e-12 {
		return "all"
	}
	return words.Number(loss)
}

func splitsSentence(j model.Job, fewest, most int) string {
	switch {
	case fewest > most:
		return fmt.Sprintf("No split of these wavelengths meets %s.", j.Goal())
	case fewest == most:
		return fmt.Sprintf("Only the split with %d shared meets %s.", most, j.Goal())
	}
	return fmt.Sprintf("Any split from %d to %d shared meets %s.", fewest, most, j.Goal())
}

func undividedSentence(j model.Job, undivided, total int) string {
	goal := []string{"the target", "the stricter target", "the strictest target"}[len(j.Targets)-1]
	switch {
	case undivided > pool.MaxWavelengths:
		return fmt.Sprintf("One undivided pool would need more than %d wavelengths for %s.", pool.MaxWavelengths, goal)
	case undivided > total:
		return fmt.Sprintf("One undivided pool would need %d wavelengths for %s, %d more.", undivided, goal, undivided-total)
	}
	return fmt.Sprintf("One undivided pool of %s would meet %s.", words.Counted(undivided, "wavelength", "wavelengths"), goal)
}
