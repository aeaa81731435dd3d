package assembly

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/assembly"
)

var views = []model.View{
	{Key: "shares", Title: "Padded and timer-closed shares", Sweep: func(model.Values) model.Sweep {
		return model.Sweep{Y: []model.Key{paddedKey, timerClosedKey}, LinearY: true}
	}},
	{Key: "size-density", Title: "Burst size: density", Draw: burstSize.density, Families: true},
	{Key: "size-cdf", Title: "Burst size: CDF", Draw: burstSize.cdf, Families: true},
	{Key: "size-trimodal", Title: "Burst size: CDF with trimodal packets", Draw: burstSize.trimodal, Families: true},
	{Key: "gap-density", Title: "Inter-departure time: density", Draw: burstGap.density, Families: true},
	{Key: "gap-cdf", Title: "Inter-departure time: CDF", Draw: burstGap.cdf, Families: true},
	{Key: "gap-trimodal", Title: "Inter-departure time: CDF with trimodal packets", Draw: burstGap.trimodal, Families: true},
}

// span is the range of a chart over the timer or a size. The shares
// turn within some √n packets of a burst of n, so the range narrows as bursts grow.
func span(key model.Key) func(model.Values) (from, to float64) {
	return func(v model.Values) (from, to float64) {
		x := v.Number(key)
		if x == 0 {
			return 0, 100 * v.Number(assembler.PacketSize)
		}
		reach := 12 / math.Sqrt(x/perPacketOf(v, key))
		if math.IsNaN(reach) {
			reach = 1
		}
		return x * max(1-reach, 0.1), x * min(1+reach, 2)
	}
}

// burstProperty is a property of a burst whose law can be drawn.
type burstProperty struct {
	label string
	unit  quantity.Unit
	law   func(assembly.Design) assembly.Distribution
	of    func(assembly.Burst) float64

	per     float64 // the unit that a density is per
	perName string
}

var (
	burstSize = burstProperty{
		"Burst size", quantity.Bytes, assembly.Design.Size, func(b assembly.Burst) float64 { return b.Size }, 1e3, "kB",
	}
	burstGap = burstProperty{
		"Inter-departure time", quantity.Seconds, assembly.Design.Gap, func(b assembly.Burst) float64 { return b.Gap }, 1e-3, "ms",
	}
)

// Curve draws f over all but 0.02% of the law, with its jumps upright.
func (a burstProperty) curve(ctx context.Context, law assembly.Distribution, f func(float64) float64) (figure.Figure, error) {
	from, to := law.Quantile(1e-4), law.Quantile(1-1e-4)
	margin := (to - from) / 20
	if margin == 0 { // every burst is padded
		margin = to / 20
	}
	from, to = max(from-margin, 0), to+margin

	// The outer points carry the curve across a chart that other curves widen.
	xs := append(floats.Span(make([]float64, 201), from, to), 0, max(from-4*margin, 0), to+4*margin, 10*to)
	floor, _ := law.Atom()
	for _, jump := range []float64{floor, law.Cut()} {
		if jump > 0 && jump >= from && jump <= to {
			xs = append(xs, jump*(1-1e-12), jump)
		}
	}
	// The exponential tail past the cut is a few packets wide, however wide the rest is.
	if cut := law.Cut(); cut < to {
		xs = append(xs, floats.Span(make([]float64, 40), cut, to)...)
	}
	xs = slices.Compact(slices.Sorted(slices.Values(xs)))
	ys := make([]float64, len(xs))
	for i, x := range xs {
		if err := ctx.Err(); err != nil {
			return figure.Figure{}, err
		}
		ys[i] = f(x)
	}
	return figure.Figure{X: figure.Axis{Label: a.label, Unit: a.unit, Min: from, Max: to}, Series: []figure.Series{{X: xs, Y: ys}}}, nil
}

func (a burstProperty) cdf(ctx context.Context, j model.Job) (figure.Figure, error) {
	law := a.law(assembler.Read(j.Values))
	f, err := a.curve(ctx, law, law.CDF)
	f.Y = figure.Axis{Label: "Cumulative probability"}
	return f, err
}

func (a burstProperty) density(ctx context.Context, j model.Job) (figure.Figure, error) {
	law := a.law(assembler.Read(j.Values))
	f, err := a.curve(ctx, law, func(x float64) float64 { return law.Density(x) * a.per })
	if err != nil {
		return f, err
	}
	f.Y = figure.Axis{Label: "Probability density per " + a.perName}
	if at, mass := law.Atom(); mass > 0 && at >= f.X.Min {
		f.Series[0].Name = "Density"
		f.Series = append(f.Series, figure.Series{Name: "Padded share", Style: figure.Stems, X: []float64{at}, Y: []float64{mass}})
		f.Caption = "An arrow is the probability of a burst of exactly the minimum size."
	}
	return f, nil
}

// trimodal sets the bursts of the packet-level assembler on the CDF, as the
// report's figures do.
func (a burstProperty) trimodal(ctx context.Context, j model.Job) (figure.Figure, error) {
	const mostBursts, leastBursts, mostPackets = 20000, 200, 1e7
	d := assembler.Read(j.Values)
	r, err := d.Evaluate()
	if err != nil {
		return figure.Figure{}, err
	}
	sample := make([]float64, int(min(mostBursts, mostPackets/r.PacketsPerBurst)))
	if len(sample) < leastBursts {
		return figure.Figure{}, model.PastLimit(model.ChartSetting, "simulates bursts of up to %d packets, and these hold %s",
			int(mostPackets/leastBursts), words.Number(r.PacketsPerBurst))
	}
	next, err := packetLevel(ctx, d, assembly.Trimodal, rand.NewPCG(1, 1))
	if err != nil {
		return figure.Figure{}, err
	}
	for i := range sample {
		b, err := next()
		if err != nil {
			return figure.Figure{}, err
		}
		sample[i] = a.of(b)
	}
	slices.Sort(sample)
	f, err := a.cdf(ctx, j)
	if err != nil {
		return f, err
	}
	points := figure.Series{Name: "Trimodal, simulated", Style: figure.Points, X: floats.Span(make([]float64, 26), f.X.Min, f.X.Max)}
	for _, x := range points.X {
		points.Y = append(points.Y, stat.CDF(x, stat.Empirical, sample, nil))
	}
	f.Series[0].Name = "Exponential, exact"
	f.Series = append(f.Series, points)
	return f, nil
}
