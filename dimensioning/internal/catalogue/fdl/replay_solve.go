package fdl

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
)

// allowedLosses returns how many of the trace's packets the job's target lets go.
func allowedLosses(j model.Job) int {
	target, _ := j.Target(lossKey)
	return replay.Allowed(target, len(j.Values.Trace().Times))
}

// fewestLines returns the fewest lines, up to most, that lose no more than allowed. See [replay.Least].
func (r replayed) fewestLines(ctx context.Context, most, allowed int) (least, proven int, err error) {
	depths, err := replay.NewDepths(ctx, r.buffer(), r.packets)
	switch {
	case err != nil:
		return 0, 0, err
	case allowed == 0 && depths.Lossless <= float64(most):
		return int(depths.Lossless), 0, nil
	}
	return replay.Least(0, most, func(lines int) (bool, int, error) {
		tally, err := depths.Play(ctx, lines, allowed)
		return int(tally.Lost) <= allowed, tally.Played, err
	})
}

// countOutcome words what [replay.Least] found for a key.
func countOutcome(j model.Job, key model.Key, least, proven int) model.Outcome {
	q := j.Problem.Param(key)
	if least < 0 {
		return solving.Finding{Ending: solving.MissedToRangeEnd, At: j.Values.With(key, q.Max)}.Outcome(j)
	}
	o := solving.Finding{Ending: solving.Found, At: j.Values.With(key, float64(least)), Safe: model.Higher}.Outcome(j)
	if float64(least) > q.Min {
		o.Cheaper = new(j.Values.With(key, float64(least-1)))
	} else if least == 0 {
		o.Headline = "No delay lines are needed for " + j.Goal()
	}
	if float64(proven) > q.Min {
		o.Details = []string{fmt.Sprintf("A trace may lose less with fewer %s; below %d, only some numbers were tried.", q.Many, proven)}
	}
	return o
}

func replayLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	r, err := readReplay(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	least, proven, err := r.fewestLines(ctx, fdl.MaxLines, allowedLosses(j))
	o := countOutcome(j, linesKey, least, proven)
	if least < 0 {
		o.Details = append(o.Details, "Lower the traffic, or solve for the granularity too.")
	}
	return o, err
}

func replayWavelengths(ctx context.Context, j model.Job) (model.Outcome, error) {
	allowed := allowedLosses(j)
	least, proven, err := replay.Least(1, fdl.MaxWavelengths, func(wavelengths int) (bool, int, error) {
		r, err := readReplay(j.Values.With(wavelengthsKey, float64(wavelengths)))
		if err != nil || r.Load > fdl.MaxLoad {
			return false, 0, err
		}
		tally, _, err := r.buffer().Play(ctx, r.packets, allowed)
		return int(tally.Lost) <= allowed, tally.Played, err
	})
	o := countOutcome(j, wavelengthsKey, least, proven)
	if j.Values.Given(loadKey) {
		o.Details = append(o.Details, "The load is per wavelength, so the trace is played faster for each one added. To hold the total fixed, leave the load out or state a throughput.")
	}
	return o, err
}

func replayTraffic(ctx context.Context, j model.Job) (model.Outcome, error) {
	key, allowed := j.Values.TrafficKey(), allowedLosses(j)
	scale := traffic.Stated(j.Values, j.Values.Number(wavelengthsKey)) // stands for a load of 1
	f, err := replay.Edge{
		Key: key, Lo: fdl.MinLoad * scale, Hi: min(fdl.MaxLoad*scale*(1-1e-12), j.Problem.Param(key).Max), Guess: 0.5 * scale, Most: true,
		Evaluate: func(ctx context.Context, v model.Values) (model.Evaluation, error) {
			r, err := readReplay(v)
			if err != nil {
				return model.Evaluation{}, err
			}
			tally, _, err := r.buffer().Play(ctx, r.packets, allowed)
			return replayEvaluation(tally), err
		},
	}.Find(ctx, j)
	if err != nil {
		return model.Outcome{}, err
	}
	o := f.Outcome(j)
	switch f.Ending {
	case solving.NoneMeets:
		o.Details = append(o.Details, "However slowly the trace is played, too many of its packets come at once. Add delay lines or wavelengths.")
	case solving.MetToRangeEnd:
		o.Details = append(o.Details, "The trace is too short to fill this buffer.")
	}
	return o, nil
}

const (
	// The granularities that are tried have two digits, and lie within a hundred times the mean packet either way.
	granularityGrid  = replay.Grid(2)
	granularityReach = 100

	triedGranularities = "The granularities tried are those of two significant digits, from a hundredth of the mean packet to a hundred packets."
)

// granularities lists those to try, rising, up to the coarsest allowed. There is at least one.
func (r replayed) granularities(coarsest float64) (all []float64) {
	last := granularityGrid.Place(min(r.Packet*granularityReach, coarsest, longestTime))
	for place := min(granularityGrid.Place(r.Packet/granularityReach)+1, last); place <= last; place++ {
		all = append(all, granularityGrid.Value(place))
	}
	return all
}

// spreadFirst visits a spread of the values before the rest. A good one is then known early, and the others are given up soon.
func spreadFirst(xs []float64) (ordered []float64) {
	const stride = 16
	for offset := range stride {
		for i := offset; i < len(xs); i += stride {
			ordered = append(ordered, xs[i])
		}
	}
	return ordered
}

// lost returns the packets that the design loses, or any number above most.
func (r replayed) lost(ctx context.Context, most int) (int, error) {
	tally, _, err := r.buffer().Play(ctx, r.packets, most)
	return int(tally.Lost), err
}

// replayGranularity finds the finest granularity that meets the target or, failing that, the finest that loses least.
func replayGranularity(ctx context.Context, j model.Job) (model.Outcome, error) {
	r, err := readReplay(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	if r.Lines == 0 {
		return model.Outcome{}, model.BadInput(linesKey, "must be at least 1 for the granularity to matter")
	}
	enough := allowedLosses(j) // 0 without a target
	best, least := 0.0, replay.Unlimited
	for _, r.Granularity = range spreadFirst(r.granularities(optics.LongestAllowed(j) / float64(r.Lines))) {
		lost, err := r.lost(ctx, least)
		if err != nil {
			return model.Outcome{}, err
		}
		lost = max(lost, enough)
		if lost < least || lost == least && r.Granularity < best {
			best, least = r.Granularity, lost
		}
	}
	o := model.Outcome{Status: model.Met, At: j.Values.With(granularityKey, best), Details: []string{triedGranularities}}
	loss := words.Number(float64(least) / float64(len(r.packets.Times)))
	if _, bounded := j.Target(lossKey); !bounded {
		o.Headline = fmt.Sprintf("A granularity of %s gives the least loss, %s", words.Time(best), loss)
	} else if least > enough {
		o.Status, o.Headline = model.Unreachable, fmt.Sprintf("No granularity meets %s with %s", j.Goal(), linesText(r.Lines))
		o.Details = []string{fmt.Sprintf("The least loss is %s, at a granularity of %s.", loss, words.Time(best)), triedGranularities}
	}
	return o, nil
}

// replayBoth finds the fewest lines at any granularity, and the finest granularity that does with so few.
func replayBoth(ctx context.Context, j model.Job) (model.Outcome, error) {
	r, err := readReplay(j.Values)
	if err != nil {
		return model.Outcome{}, err
	}
	allowed, longest := allowedLosses(j), optics.LongestAllowed(j)
	// Taking lines away may save a few packets by luck, but not half of them.
	hopeless := 2*allowed + 16
	best, fewest := math.Inf(1), fdl.MaxLines
	for _, r.Granularity = range spreadFirst(r.granularities(longest)) {
		r.Lines = int(min(float64(fewest), longest/r.Granularity))
		lost, err := r.lost(ctx, hopeless)
		least := -1
		if err == nil && lost <= hopeless {
			least, _, err = r.fewestLines(ctx, r.Lines, allowed)
		}
		if err != nil {
			return model.Outcome{}, err
		}
		if least >= 0 && (least < fewest || r.Granularity < best) {
			best, fewest = r.Granularity, least
		}
	}
	if math.IsInf(best, 1) {
		best = r.granularities(longest)[0]
		fewest = int(min(fdl.MaxLines, longest/best))
		o := model.Outcome{Status: model.BeyondLimit, At: j.Values.With(linesKey, float64(fewest)).With(granularityKey, best)}
		o.Details = []string{fmt.Sprintf("The target is missed with up to %s at every granularity. Lower the traffic or relax a target.", linesText(fewest)), triedGranularities}
		if fewest < fdl.MaxLines {
			o.Status, o.Headline = model.Unreachable, "No buffer meets both targets"
		}
		return o, nil
	}
	j.Values = j.Values.With(granularityKey, best)
	o := countOutcome(j, linesKey, fewest, 0)
	o.Details = []string{triedGranularities}
	if fewest > 0 {
		o.Headline = fmt.Sprintf("%s with a granularity of %s %s %s", linesText(fewest), words.Time(best), words.Agreeing(fewest, "meets", "meet"), j.Goal())
	}
	return o, nil
}
