package assembly

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

// withTrace declares the replay. The rate is needed only for a load, which stretches time.
var withTrace = &model.Replay{
	Keys:      []model.Key{assembler.Policy, assembler.Rate, assembler.Load, assembler.PacketSize, assembler.Timer, assembler.Threshold, assembler.MinSize},
	Otherwise: func(model.Values) string { return "Poisson" },
	Amend: func(param func(model.Key) *model.Param) {
		offered.SizeFromTrace(param(assembler.PacketSize), func(model.Values) float64 { return offered.InternetMix })
		param(assembler.Rate).Empty = "not set"
		param(assembler.Load).LeaveToTrace(measuredLoad)
		for _, key := range []model.Key{assembler.Timer, assembler.Threshold, assembler.MinSize} {
			param(key).Span = nil
		}
	},
	Evaluator: player{},
	Unknowns: []model.Unknown{
		{Keys: []model.Key{assembler.Timer}, Solve: replayTrigger},
		{Keys: []model.Key{assembler.Threshold}, Solve: replayTrigger},
		{Keys: []model.Key{assembler.MinSize}, Most: true, Solve: solveMinSize}, // it does not change how bursts are cut, so bisection holds
		{Keys: []model.Key{assembler.Load}, Solve: replayLoad},
	},
	Views:     views[:1],
	Tradeoffs: tradeoffs,
}

// player assembles the packets of a trace.
type player struct{}

// Describe says what the bursts are like, as the formula does.
func (player) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	return formula{}.Describe(ctx, j, o)
}

// measuredLoad is NaN without a rate.
func measuredLoad(v model.Values) float64 {
	if t := v.Trace(); t != nil && t.Times != nil && v.Has(assembler.Rate) {
		return replay.Erlangs(t, 8*v.Number(assembler.PacketSize)/v.Number(assembler.Rate))
	}
	return math.NaN()
}

func (player) Check(v model.Values) error {
	if v.Given(assembler.Load) && !v.Has(assembler.Rate) {
		return model.BadInput(assembler.Rate, "is needed to stretch a trace to a load; it takes %s", v.Problem.Param(assembler.Rate).Accepts())
	}
	return replay.NeedsPackets(v.Trace())
}

// stretchOf returns by how much the design's load draws out the times of its trace.
func stretchOf(v model.Values) float64 {
	if v.Given(assembler.Load) {
		return measuredLoad(v) / v.Number(assembler.Load)
	}
	return 1
}

// wireOf returns the link that the design's packets come on, which is not known without a rate.
func wireOf(v model.Values) meaning.Wire {
	if !v.Has(assembler.Rate) {
		return meaning.Wire{}
	}
	rate := v.Number(assembler.Rate)
	return meaning.Wire{Rate: rate, Packet: 8 * v.Number(assembler.PacketSize) / rate / stretchOf(v)}
}

// replayedPackets returns those of the design's trace, with their lengths in bytes.
func replayedPackets(v model.Values) replay.Packets {
	p := replay.PacketsOf(replay.OnWire(v.Trace(), wireOf(v)), fdl.Exponential(), v.Number(assembler.PacketSize))
	p.Stretch = stretchOf(v)
	return p
}

func (player) Evaluate(ctx context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	p := replayedPackets(v)
	c, err := replay.Assemble(ctx, assembler.Read(v), p)
	if err == nil && c.Bursts == 0 {
		key := assembler.Timer
		if !v.Applies(key) {
			key = assembler.Threshold
		}
		err = model.PastLimit(key, "is so large that the trace ends before its first burst; lower it, or use a longer trace")
	}
	e := replay.Evaluation(float64(c.Bursts), "bursts", map[model.Key]float64{})
	for _, r := range results {
		part, whole := totalsOf(c, float64(c.Padded), r.Key)
		e.Results[r.Key] = part / whole
	}
	if want == nil {
		e.Notes = append(v.Trace().ClockNotes(wireOf(v)), p.Notes(v.Trace(), v.Number(assembler.PacketSize), "exponential")...)
		e.Notes = append(e.Notes, note.Info("The trace makes %s.", words.Counted(int(c.Bursts), "burst", "bursts")))
	}
	return e, err
}

// findEdge searches one key for the job's targets. Where no burst closes, the wait has no end and nothing is padded.
func findEdge(ctx context.Context, j model.Job, edge replay.Edge) (model.Outcome, error) {
	q := j.Problem.Param(edge.Key)
	edge.Lo, edge.Hi = max(edge.Lo, q.Min)*(1-1e-12), min(cmp.Or(edge.Hi, q.Max), q.Max)
	edge.Evaluate = func(ctx context.Context, v model.Values) (model.Evaluation, error) {
		e, err := player{}.Evaluate(ctx, v, j.Targeted())
		if model.IsPastLimit(err) {
			return model.Evaluation{Results: map[model.Key]float64{meanDelayKey: math.Inf(1)}}, nil
		}
		return e, err
	}
	f, err := edge.Find(ctx, j)
	if err != nil {
		return model.Outcome{}, err
	}
	if f.Ending == solving.MetToRangeEnd { // the range is all that the trace can tell of
		f.Ending = solving.AllMeet
	}
	return f.Outcome(j), nil
}

// replayTrigger finds, as solveTrigger does, the least timer or threshold that keeps padding down, or else the most that the delay allows.
func replayTrigger(ctx context.Context, j model.Job) (model.Outcome, error) {
	if err := needsMinSize(j); err != nil {
		return model.Outcome{}, err
	}
	v, key := j.Values, j.Unknown.Keys[0]
	p := replayedPackets(v)
	packets, perPacket := float64(len(p.Times)), v.Number(assembler.PacketSize)
	if key == assembler.Timer {
		perPacket = v.Trace().Span() * p.Stretch / packets
	}
	// The search ends at half the trace, so that some burst closes.
	edge := replay.Edge{Key: key, Hi: perPacket * packets / 2, Guess: perPacket * max(1, v.Number(assembler.MinSize)/v.Number(assembler.PacketSize)), Most: !targetsPadding(j)}
	if edge.Most {
		return findEdge(ctx, j, edge)
	}
	padding := j
	padding.Targets = slices.DeleteFunc(slices.Clone(j.Targets), func(t model.Target) bool { return t.Key == meanDelayKey })
	o, err := findEdge(ctx, padding, edge)
	if err != nil || o.Status != model.Met {
		return o, err
	}
	o.Evaluation, err = j.Evaluate(ctx, o.At, nil)
	if err == nil && !j.Meets(o.Evaluation) {
		o.Status, o.Headline = model.Unreachable, ""
		o.Details = []string{fmt.Sprintf("The targets conflict: it takes %s for %s, and the mean delay is then %s. Relax one of them.",
			j.Problem.Param(key).Phrase(o.At.Number(key)), padding.Goal(), quantity.Format(o.Evaluation.Results[meanDelayKey], quantity.Seconds))}
	}
	return o, err
}

func replayLoad(ctx context.Context, j model.Job) (model.Outcome, error) {
	if err := needsMinSize(j); err != nil {
		return model.Outcome{}, err
	}
	// The timer must not outlast half the trace, so that some burst closes.
	fastest := measuredLoad(j.Values) * j.Values.Trace().Span() / (2 * j.Values.Number(assembler.Timer))
	o, err := findEdge(ctx, j, replay.Edge{Key: assembler.Load, Hi: fastest, Guess: 0.5})
	if o.Status == model.Met && o.Headline == "" {
		o.Headline = fmt.Sprintf("A load of at least %s meets %s", words.Number(o.At.Number(assembler.Load)), j.Goal())
	}
	return o, err
}
