package fdl

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/fdl"
)

// withTrace declares the replay.
var withTrace = &model.Replay{
	Keys: slices.Concat(traffic.Keys(), model.KeysOf(model.SizesFileParams()), []model.Key{
		offered.Rate, offered.PacketSize, packetKey, lengthsKey, assemblerKey,
		linesKey, maxDelayKey, delaysKey, granularityKey, wavelengthsKey, optics.Attenuation,
	}),
	Otherwise: func(v model.Values) string {
		if bursty.Given(v) {
			return "Bursty"
		}
		return "Poisson"
	},
	Amend: func(param func(model.Key) *model.Param) {
		traffic.FromTrace(param, measuredErlangs)
		offered.SizeFromTrace(param(offered.PacketSize), lengths.MeanSize)
		param(packetKey).Start = param(packetKey).Default
		param(packetKey).LeaveToTrace(measuredDuration)
		param(lengthsKey).When = replay.LacksSizes
		param(granularityKey).Points = nil
	},
	Evaluator: player{},
	Traffic:   traffic,
	Unknowns: slices.Concat([]model.Unknown{
		{Keys: []model.Key{linesKey}, Spends: true, Solve: replayLines},
		{Keys: []model.Key{granularityKey}, TargetOptional: true, When: isSizedByLines, Spends: true, Solve: replayGranularity},
		{Keys: []model.Key{linesKey, granularityKey}, Spends: true, Solve: replayBoth},
	}, traffic.Unknowns(replayTraffic), []model.Unknown{
		{Keys: []model.Key{wavelengthsKey}, Solve: replayWavelengths},
	}),
	Tradeoffs: []model.Tradeoff{{X: linesKey, Y: granularityKey}, {X: linesKey, Y: wavelengthsKey}},
}

// player plays a trace through the buffer.
type player struct{}

var _ interface {
	model.Curver
	model.Describer
} = player{}

func isSizedByLines(v model.Values) bool { return v.Applies(linesKey) }

// measuredDuration is that of the trace's mean packet. It is NaN without a bit rate.
func measuredDuration(v model.Values) float64 {
	if !v.Has(offered.Rate) {
		return math.NaN()
	}
	return 8 * v.Problem.Param(offered.PacketSize).Implied(v) / v.Number(offered.Rate)
}

// measuredErlangs is NaN without a bit rate.
func measuredErlangs(v model.Values) float64 {
	return replay.Erlangs(v.Trace(), cmp.Or(packets.Seconds(v), math.NaN()))
}

// replayed is a design with the packets of its trace, whose lengths are in seconds.
type replayed struct {
	design
	packets replay.Packets
	wire    meaning.Wire
}

func readReplay(v model.Values) (r replayed, err error) {
	r.design, err = readBuffer(v)
	if err == nil && replay.LacksSizes(v) {
		r.Lengths, err = lengths.Read(v)
	}
	if err != nil {
		return r, err
	}
	if math.IsNaN(v.Number(wavelengthsKey)) {
		r.Load = fdl.MinLoad // as for any load that depends on an unknown
	}
	stretch := 1.0
	if v.Given(v.TrafficKey()) {
		stretch = measuredErlangs(v) / (r.Load * float64(r.Wavelengths))
	}
	r.wire = meaning.Wire{Rate: v.Number(offered.Rate), Packet: r.Packet / stretch}
	r.packets = replay.PacketsOf(replay.OnWire(v.Trace(), r.wire), r.Lengths, r.Packet)
	r.packets.Stretch = stretch
	return r, nil
}

func (r replayed) buffer() replay.Buffer {
	b := replay.Buffer{Wavelengths: r.Wavelengths, Step: r.Granularity, Longest: r.MaxDelay(), Delays: r.Delays}
	if r.ideal {
		b.Step = 0
	}
	return b
}

func (player) Check(v model.Values) error {
	if err := replay.NeedsPackets(v.Trace()); err != nil {
		return err
	}
	if !v.Has(offered.Rate) {
		return model.BadInput(offered.Rate, "is needed with a trace, to turn its sizes into durations; it takes %s", v.Problem.Param(offered.Rate).Accepts())
	}
	r, err := readReplay(v)
	if err != nil {
		return err
	}
	if !v.Given(v.TrafficKey()) && (r.Load < fdl.MinLoad || r.Load > fdl.MaxLoad) {
		return model.BadInput(offered.Rate, "gives the trace a load of %s; check it and the unit of the times, or give a load", words.Number(r.Load))
	}
	return r.refusal(v, r.Validate())
}

func (player) Evaluate(ctx context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	r, err := readReplay(v)
	if err != nil {
		return model.Evaluation{}, err
	}
	tally, lostTime, err := r.buffer().Play(ctx, r.packets, replay.Unlimited)
	e := replayEvaluation(tally)
	e.Results[offered.Carried] = traffic.Throughput(v) * (1 - lostTime/(tally.Offered*r.Packet)) // long packets may be lost more often than short
	if !r.ideal {
		maps.Copy(e.Results, r.fibreLengths())
	}
	if want == nil {
		e.Notes = append(v.Trace().ClockNotes(r.wire), r.packets.Notes(v.Trace(), r.Packet*v.Number(offered.Rate)/8, v.InSentence(lengthsKey))...)
	}
	return e, err
}

func replayEvaluation(t replay.Tally) model.Evaluation {
	return replay.Evaluation(t.Offered, "packets", map[model.Key]float64{lossKey: t.Loss(), meanDelayKey: t.MeanDelay()})
}

// Curve gives the loss against the lines, playing again only the parts of the trace that fill them.
func (player) Curve(ctx context.Context, v model.Values, key model.Key, xs []float64, want model.Wanted, emit func(int, model.Evaluation)) (bool, error) {
	r, err := readReplay(v)
	if err != nil || key != linesKey || want == nil || slices.ContainsFunc(want, func(key model.Key) bool { return key != lossKey && key != meanDelayKey }) {
		return false, err
	}
	depths, err := replay.NewDepths(ctx, r.buffer(), r.packets)
	for i := 0; i < len(xs) && err == nil; i++ {
		var tally replay.Tally
		tally, err = depths.Play(ctx, int(xs[i]), replay.Unlimited)
		if err == nil {
			emit(i, replayEvaluation(tally))
		}
	}
	return true, err
}

// idleLoad is so low that the trace was probably taken on a slower link.
const idleLoad = 0.01

// Describe says what the trace brings, and from what size it loses nothing.
func (player) Describe(ctx context.Context, j model.Job, o *model.Outcome) error {
	r, err := readReplay(o.At)
	if err != nil {
		return err
	}
	sentence := fmt.Sprintf("At %s, a load of %s, %s",
		quantity.Format(traffic.Throughput(o.At), quantity.BitRate), words.Number(r.Load), replay.Loses(o.Evaluation.Results[lossKey], o.Evaluation.Counted))
	if !r.ideal && r.Delays == nil {
		depths, err := replay.NewDepths(ctx, r.buffer(), r.packets)
		if err != nil {
			return err
		}
		sentence += "; " + replay.LosesNothingFrom(depths.Lossless)
	}
	o.Details = append(o.Details, sentence+".")
	if r.Load < idleLoad && !o.At.Given(o.At.TrafficKey()) {
		o.Details = append(o.Details, "The output is next to idle: check the bit rate, or state more traffic to play the trace faster.")
	}
	if j.Unknown != nil && o.Sized() && r.MaxDelay() > r.minDelay() {
		o.Details = append(o.Details, r.fibreSentence())
	}
	return nil
}
