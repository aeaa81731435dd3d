package pool

import (
	"context"
	"fmt"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/pool"
)

func unknowns() []model.Unknown {
	return append([]model.Unknown{
		{Keys: []model.Key{sharedKey}, Most: true, Solve: solveSplit},
		{Keys: []model.Key{wavelengthsKey}, Solve: solveTotal},
		{Keys: []model.Key{wavelengthsKey, sharedKey}, Solve: solveBoth},
	}, traffic.Unknowns(solveTraffic)...)
}

func withSplit(v model.Values, wavelengths, shared int) model.Values {
	return v.With(wavelengthsKey, float64(wavelengths)).With(sharedKey, float64(shared))
}

// solveSplit shares as many wavelengths as high priority allows. If that
// class has no target, it shares as few as the other targets allow.
func solveSplit(ctx context.Context, j model.Job) (model.Outcome, error) {
	s := newSplitSearch(ctx, j)
	total := s.pool.Wavelengths
	fewest, most := s.fewestShared(total), s.mostShared(total)
	if fewest > most {
		return noSplit(j, s, fewest, most), s.err
	}
	shared, next := most, most+1
	if s.high == 1 {
		shared, next = fewest, fewest-1
	}
	o := model.Outcome{Status: model.Met, At: withSplit(j.Values, total, shared)}
	if next >= 0 && next <= total {
		o.Cheaper = new(withSplit(j.Values, total, next))
	}
	return o, s.err
}

func noSplit(j model.Job, s *splitSearch, fewest, most int) model.Outcome {
	total := s.pool.Wavelengths
	best, why := most, fmt.Sprintf("High priority allows at most %d shared, but low priority needs at least %d.", most, fewest)
	switch {
	case most < 0:
		best, why = 0, fmt.Sprintf("Even with every wavelength reserved, the high-priority loss is %s.", words.Number(s.at(total, 0).LossHigh))
	case fewest > total:
		why = fmt.Sprintf("Even with every wavelength shared, each class has a loss of %s.", words.Number(s.at(total, total).Loss))
	}
	o := model.Outcome{
		Status: model.Unreachable, At: withSplit(j.Values, total, best), Details: []string{why},
		Headline: fmt.Sprintf("No split of %s meets %s", words.Counted(total, "wavelength", "wavelengths"), j.Goal()),
	}
	if j.Brief {
		return o
	}
	advice := "Lower the traffic or relax a target."
	if needed := s.fewestWithASplit(); needed <= pool.MaxWavelengths {
		subject := "It"
		if s.load > 0 {
			subject = "At the same load per wavelength it"
		}
		advice = fmt.Sprintf("%s takes %s. Use that, lower the traffic or relax a target.", subject, splitText(needed, s.mostShared(needed)))
	}
	o.Details = append(o.Details, advice)
	return o
}

// solveBoth finds the fewest wavelengths that have a split that works, and shares the most of them.
func solveBoth(ctx context.Context, j model.Job) (model.Outcome, error) {
	s := newSplitSearch(ctx, j)
	total := s.fewestWithASplit()
	if total > pool.MaxWavelengths {
		return tooLarge(j, s, max(s.mostShared(pool.MaxWavelengths), 0)), s.err
	}
	o := model.Outcome{Status: model.Met, At: withSplit(j.Values, total, s.mostShared(total))}
	if total > 1 {
		o.Cheaper = new(withSplit(j.Values, total-1, max(s.mostShared(total-1), 0)))
	}
	return o, s.err
}

// solveTotal adds reserved wavelengths to a given shared pool.
func solveTotal(ctx context.Context, j model.Job) (model.Outcome, error) {
	s := newSplitSearch(ctx, j)
	shared := s.pool.Shared
	total := min(s.fewestSharing(shared), pool.MaxWavelengths)
	o := model.Outcome{Status: model.Met, At: withSplit(j.Values, total, shared)}
	switch r := s.at(total, shared); {
	case s.starved(r):
		o.Status, o.Details = model.Unreachable, []string{starvedSentence(shared, total, r) + " Share more, or solve for the split as well."}
	case !s.meets(r):
		o = tooLarge(j, s, shared)
	case total > max(shared, 1):
		o.Cheaper = new(withSplit(j.Values, total-1, shared))
	}
	return o, s.err
}

// starvedSentence says why no total works, given the first at which low priority loses too much.
func starvedSentence(shared, total int, r pool.Result) string {
	switch shared {
	case 0:
		return "With no wavelength shared, every low-priority packet is lost."
	case total:
		return fmt.Sprintf("With %d shared and none reserved the low-priority loss is %s, and reserving more cannot lower it.", shared, words.Number(r.LossLow))
	}
	return fmt.Sprintf("With %d shared, a total under %d loses too much high-priority traffic. At %[2]d the low-priority loss is %s, and reserving more cannot lower it.",
		shared, total, words.Number(r.LossLow))
}

func tooLarge(j model.Job, s *splitSearch, shared int) model.Outcome {
	o := model.Outcome{At: withSplit(j.Values, pool.MaxWavelengths, shared)}
	if s.overloaded() {
		o.Status, o.Headline = model.Unreachable, "No number of wavelengths meets "+j.Goal()
		o.Details = []string{fmt.Sprintf("At a load of %s each wavelength would have to carry more than it can. Lower the load or relax a target.", words.Number(s.load))}
		return o
	}
	o.Status, o.Headline = model.BeyondLimit, fmt.Sprintf("The number of wavelengths for %s is beyond the solver's limit", j.Goal())
	o.Details = []string{fmt.Sprintf("%d wavelengths, the most that are accepted, are too few. Lower the traffic or relax a target.", pool.MaxWavelengths)}
	return o
}

func solveTraffic(ctx context.Context, j model.Job) (model.Outcome, error) {
	v, key := j.Values, j.Unknown.Keys[0]
	guess := traffic.Stated(v, 0.5*v.Number(wavelengthsKey))
	if s := newSplitSearch(ctx, j); v.Count(sharedKey) == 0 && s.starved(pool.Result{LossLow: 1}) {
		return model.Outcome{Status: model.Unreachable, At: v.With(key, guess), Details: []string{
			"With no wavelength shared, every low-priority packet is lost. Share some.",
		}}, nil
	}
	return solving.Bisect(ctx, j, solving.Monotone{Lo: leastTraffic(v), Guess: guess})
}
