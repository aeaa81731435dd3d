package loop

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/models/loop"
)

// StandIn keeps the design, since none with a formula is much alike.
func (formula) StandIn(v model.Values) (model.Values, model.Evaluator) { return v, guess{} }

// guess estimates any router, well enough to steer a search.
type guess struct{}

func (guess) Check(v model.Values) error { return checkDesign(v) }

func (guess) Evaluate(_ context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
	const hopeful = 1.0 / 3 // a first trial with too little hardware is quicker than one with too much
	g := read(v).Guess()
	results := map[model.Key]float64{lossKey: hopeful * g.Loss(), meanDelaySlotsKey: g.MeanDelay}
	if slot := slotted.Packets.Seconds(v); slot > 0 {
		results[meanDelayKey] = g.MeanDelay * slot
	}
	return model.Evaluation{Results: results}, nil
}

// The searches below find the first guess of a search by simulation. Those of the
// wavelengths and the traffic also answer for a router without lines.

func solveLines(ctx context.Context, j model.Job) (model.Outcome, error) {
	most := min(float64(read(j.Values).MostLines()), formula{}.MostUseful(j.Values, linesKey))
	return solving.Bisect(ctx, j, solving.Monotone{Hi: most})
}

func solveCirculations(ctx context.Context, j model.Job) (model.Outcome, error) {
	return solving.Bisect(ctx, j, solving.Monotone{Hi: formula{}.MostUseful(j.Values, circulationsKey), Bounded: true})
}

func solveWavelengths(ctx context.Context, j model.Job) (model.Outcome, error) {
	fewest, most := slotted.FewestWavelengths(j.Values), j.Problem.Param(slotted.Wavelengths).Max
	for ; fewest < most; fewest++ { // a fibre's traffic may need more, to leave a slot between bursts
		if _, overbooked := slotted.Read(j.Values.With(slotted.Wavelengths, fewest)).Overbooked(); !overbooked {
			break
		}
	}
	return solving.Bisect(ctx, j, solving.Monotone{Lo: fewest})
}

func solveTraffic(ctx context.Context, j model.Job) (model.Outcome, error) {
	highest := slotted.Ways.Stated(j.Values, highestLoad(j.Values)*j.Values.Number(slotted.Wavelengths))
	return solving.Bisect(ctx, j, solving.Monotone{Hi: highest, Guess: highest / 2, Bounded: true})
}

// MostUseful is, for the circulations, as many as no packet exceeds. Under a limit on them it is, for
// the lines, as many as take every packet of that many slots.
func (formula) MostUseful(v model.Values, key model.Key) float64 {
	r := read(v)
	switch {
	case key == circulationsKey:
		return float64(min(max(r.MostPasses(), 1), loop.MaxCirculations))
	case key == linesKey && r.Circulations > 0 && r.Circulations*r.Switch.Ports <= r.MostLines():
		return float64(r.Circulations * r.Switch.Ports)
	}
	return math.Inf(1)
}

// DescribeSaturated says which of the two limits stands in the way.
func (formula) DescribeSaturated(_ context.Context, j model.Job, o *model.Outcome) error {
	achieved := j.Achieved(o.Evaluation)
	if j.Solves(circulationsKey) {
		o.Headline = "Even without a limit on circulations the design misses " + j.Goal()
		o.Details = []string{fmt.Sprintf("The bank is too small: %s. Add delay lines or wavelengths.", achieved)}
		return nil
	}
	o.Headline = fmt.Sprintf("No number of delay lines meets %s with %s", j.Goal(), j.Problem.Param(circulationsKey).Phrase(o.At.Number(circulationsKey)))
	o.Details = []string{fmt.Sprintf("Packets use up their circulations even when lines are plentiful: %s. Allow more circulations, or add wavelengths.", achieved)}
	return nil
}
