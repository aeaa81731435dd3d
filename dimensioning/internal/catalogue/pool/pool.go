// Package pool is the entry of the catalogue for wavelength pools for two classes.
package pool

import (
	"context"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/quantity"
	"optidim/models/pool"
)

// The keys of the parameters.
var (
	loadKey          = offered.Load
	erlangsKey       = offered.Erlangs
	priorityShareKey = model.NewKey("priority_share")
	h2ProbabilityKey = model.NewKey("h2_probability")
	h2RatioKey       = model.NewKey("h2_ratio")
	wavelengthsKey   = model.NewKey("wavelengths")
	sharedKey        = model.NewKey("shared")
)

// The keys of the results.
var (
	lossKey       = model.NewKey("loss")
	lossHighKey   = model.NewKey("loss_high")
	lossLowKey    = model.NewKey("loss_low")
	reservedKey   = model.NewKey("reserved")
	carriedKey    = model.NewKey("carried")
	efficiencyKey = model.NewKey("efficiency")
)

// Problem declares the model.
var Problem = &model.Problem{
	Key: "pool", Title: "Priority pools",
	Summary: "Splits the wavelengths of a fibre into a shared pool and one reserved for high priority.",
	Assumptions: []string{
		"High priority may take any wavelength. Low priority is admitted only while fewer than the shared number are busy, with packets of either class.",
		"The switch is asynchronous, has full wavelength conversion and has no buffer.",
		"Packet lengths are exponential, with one mean for both classes.",
		"The gaps between packets are exponential or two-stage hyper-exponential, and independent unless they have persistence. The traffic is bursty, but has no long-range dependence.",
		"Each packet's class is drawn independently.",
	},
	Question: "How many wavelengths must be reserved for high-priority traffic?",
	Source:   `Øverby and Stol, "Effects of bursty traffic in service differentiated Optical Packet Switched networks"`,

	Params: params(),
	Alternatives: []model.Alternative{
		traffic.Alternative(),
		{Label: "Given by", Ways: []model.Way{
			{Label: "A fit", Keys: []model.Key{bursty.SCV, bursty.Fit}, Convert: func(v model.Values) map[model.Key]string {
				arrivals, _ := readArrivals(v) // a solved design's are sound
				return offered.Converted(v, bursty.SCV, min(arrivals.SCV(), pool.MaxSCV))
			}},
			{Label: "Two stages", Keys: []model.Key{h2ProbabilityKey, h2RatioKey}},
		}},
	},
	Results: []model.Result{
		{Key: lossKey, Label: "Overall loss", Help: "The share of all packets that is lost.", Probability: true, Target: true, Log: true, Better: model.Lower},
		{Key: lossHighKey, Label: "High-priority loss", Help: "The share of the high-priority packets that is lost.", Probability: true, Target: true, Log: true, Better: model.Lower},
		{Key: lossLowKey, Label: "Low-priority loss", Help: "The share of the low-priority packets that is lost.", Probability: true, Target: true, Log: true, Better: model.Lower},
		{Key: reservedKey, Label: "Reserved pool", Help: "The wavelengths that are kept for high priority.", Unit: quantity.Count},
		{Key: carriedKey, Label: "Carried erlangs", Help: "The mean number of busy wavelengths."},
		{Key: efficiencyKey, Label: "Efficiency", Help: "Carried erlangs per wavelength.", Better: model.Higher},
		offered.CarriedResult,
	},
	Unknowns:  unknowns(),
	Views:     views,
	Tradeoffs: []model.Tradeoff{{X: wavelengthsKey, Y: sharedKey}},

	Example: model.Example{
		Inputs:   map[model.Key]string{erlangsKey: "16", priorityShareKey: "0.2", bursty.SCV: "4", wavelengthsKey: "36", sharedKey: "31"},
		SolveFor: []model.Key{wavelengthsKey, sharedKey}, Targets: map[model.Key]string{lossHighKey: "1e-6", lossLowKey: "0.01"},
	},
	Together: []model.ResultSet{{Label: "Loss of each class", Keys: []model.Key{lossHighKey, lossLowKey}}},

	Evaluator: formula{}, Traffic: traffic, Derive: traffic.Derive(lossKey),
	Parts: parts, Layout: layout, Simulate: simulate,
}

// formula is the model's Evaluator: the chain of the busy wavelengths.
type formula struct{}

var _ model.Describer = formula{}

// traffic lists the ways to state the traffic of both classes.
var traffic = offered.Ways{
	offered.ByLoad(wavelengthsKey, model.Param{
		Symbol: "A", Max: 1000, OpenMin: true, Start: "0.4", Help: "The traffic of both classes per wavelength.",
		Span: func(v model.Values) (from, to float64) {
			return min(0.1, v.Number(loadKey)/2), max(1, 1.2*v.Number(loadKey))
		},
	}),
	offered.ByErlangs(model.Param{Max: 1e7, Start: "16", Help: "The traffic of both classes together."}),
	offered.ByThroughput("The traffic of both classes together, as a bit rate.", nil),
}

func trafficSpan(v model.Values) (from, to float64) {
	return traffic.Erlangs(v) / 2, 1.5 * traffic.Erlangs(v)
}

// leastTraffic is the lowest value of the traffic's key that stands for enough erlangs on any fibre.
func leastTraffic(v model.Values) float64 {
	const inside = 1 + 1e-12
	if v.Applies(offered.Throughput) {
		return traffic.Stated(v, inside*pool.MinErlangs)
	}
	return pool.MinErlangs
}

func params() []model.Param {
	return slices.Concat(traffic.Params(trafficSpan), []model.Param{
		{
			Key: priorityShareKey, Label: "Priority share", Symbol: "S₀", Group: "Traffic", Duty: true, Max: 1, Start: "0.2",
			Help: "The share of the packets that has high priority.",
		},
	}, bursty.Params([]model.Param{
		{
			Key: h2ProbabilityKey, Label: "Stage probability", Symbol: "a", Group: bursty.Group, Duty: true, Max: 1, Start: "0.2",
			Help: "The chance that a gap is drawn from the first stage.",
		},
		{
			Key: h2RatioKey, Label: "Stage rate ratio", Symbol: "θ₀/θ₁", Group: bursty.Group, Duty: true, Min: 1 / pool.MaxRatio, Max: pool.MaxRatio, Start: "50", Log: true,
			Help: "The rate of the first stage over that of the second; both are scaled to the traffic.",
		},
	}...), []model.Param{
		{
			Key: wavelengthsKey, Label: "Wavelengths", Symbol: "N", Group: "Fibre", Unit: quantity.Count, Min: 1, Max: pool.MaxWavelengths,
			Start: "36", One: "wavelength", Many: "wavelengths", Span: wavelengthsSpan,
			Help: "All the wavelengths of the fibre, shared and reserved.",
		},
		{
			Key: sharedKey, Label: "Shared pool", Symbol: "n", Group: "Fibre", Unit: quantity.Count, Max: pool.MaxWavelengths,
			Start: "31", One: "shared", Many: "shared", Span: sharedSpan,
			Help: "Low priority is admitted while fewer than this many wavelengths are busy.",
		},
	})
}

func readArrivals(v model.Values) (pool.Arrivals, error) {
	if v.Applies(bursty.SCV) {
		return bursty.Read(v)
	}
	arrivals, err := pool.Stages(v.Number(h2ProbabilityKey), v.Number(h2RatioKey))
	if err != nil {
		return arrivals, err
	}
	return arrivals.WithPersistence(v.Number(bursty.Persistence))
}

func read(v model.Values) (pool.Pool, error) {
	arrivals, err := readArrivals(v)
	return pool.Pool{
		Wavelengths: v.Count(wavelengthsKey), Shared: v.Count(sharedKey), Erlangs: traffic.Erlangs(v),
		PriorityShare: v.Number(priorityShareKey), Arrivals: arrivals,
	}, err
}

func (formula) Check(v model.Values) error {
	if v.Number(sharedKey) > v.Number(wavelengthsKey) {
		return model.BadInput(sharedKey, "%d is more than the fibre has; it takes a whole number from 0 to %d", v.Count(sharedKey), v.Count(wavelengthsKey))
	}
	if key := v.TrafficKey(); v.Number(key) < leastTraffic(v) {
		return model.BadInput(key, "is too small to compute with; it takes at least %s", v.Problem.Param(key).Format(leastTraffic(v)))
	}
	return nil
}

func (formula) Evaluate(_ context.Context, v model.Values, want model.Wanted) (model.Evaluation, error) {
	p, err := read(v)
	if err != nil {
		return model.Evaluation{}, err
	}
	r, err := p.Evaluate()
	if err != nil {
		return model.Evaluation{}, err
	}
	e := model.Evaluation{Results: map[model.Key]float64{
		lossKey: r.Loss, lossHighKey: r.LossHigh, lossLowKey: r.LossLow,
		reservedKey: float64(p.Wavelengths - p.Shared), carriedKey: r.Carried, efficiencyKey: r.Carried / float64(p.Wavelengths),
	}}
	if want != nil {
		return e, nil
	}
	e.Notes = bursty.Notes(v)
	if p.PriorityShare == math.Floor(p.PriorityShare) {
		e.Notes = append(e.Notes, note.Info("One class has no traffic. Its loss is the chance that a lone packet of it would be lost."))
	}
	return e, nil
}
