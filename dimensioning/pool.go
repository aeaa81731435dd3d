package dimensioning

import (
	"context"
	"math"

	"optidim/dimensioning/quantity"
	"optidim/models/pool"
)

func init() {
	register(&Problem{
		Key: "pool", Title: "Priority pools", rank: 3,
		Summary: "Splits the wavelengths of a fibre into a shared pool and one reserved for high priority.",
		Assumptions: []string{
			"High priority may take any wavelength. Low priority is admitted only while fewer than the shared number are busy, with packets of either class.",
			"The switch is asynchronous, has full wavelength conversion and has no buffer.",
			"Packet lengths are exponential, with one mean for both classes.",
			"The gaps between packets are independent, and exponential or two-stage hyper-exponential. The traffic is bursty, but has no long-range dependence.",
			"Each packet's class is drawn independently.",
		},
		Source: `Øverby and Stol, "Effects of bursty traffic in service differentiated Optical Packet Switched networks"`,

		Params: poolParams(),
		Alternatives: []Alternative{
			{Label: "Stated as", Ways: []Way{
				{Label: "Load", Keys: []string{"load"}, convert: func(v values) map[string]string {
					return poolTexts(map[string]float64{"load": poolErlangs(v) / v.number("wavelengths")})
				}},
				{Label: "Erlangs", Keys: []string{"erlangs"}, convert: func(v values) map[string]string {
					return poolTexts(map[string]float64{"erlangs": poolErlangs(v)})
				}},
			}},
			{Label: "Given by", Ways: []Way{
				{Label: "A fit", Keys: []string{"scv", "fit"}, convert: func(v values) map[string]string {
					arrivals, _ := poolArrivals(v) // a solved design's are sound
					return poolTexts(map[string]float64{"scv": min(arrivals.SCV(), pool.MaxSCV)})
				}},
				{Label: "Two stages", Keys: []string{"h2_probability", "h2_ratio"}},
			}},
		},
		Results: []Result{
			{Key: "loss", Label: "Overall loss", Help: "The share of all packets that is lost.", probability: true, Target: true, log: true, better: lower},
			{Key: "loss_high", Label: "High-priority loss", Help: "The share of the high-priority packets that is lost.", probability: true, Target: true, log: true, better: lower},
			{Key: "loss_low", Label: "Low-priority loss", Help: "The share of the low-priority packets that is lost.", probability: true, Target: true, log: true, better: lower},
			{Key: "reserved", Label: "Reserved pool", Help: "The wavelengths that are kept for high priority.", Unit: quantity.Count},
			{Key: "carried", Label: "Carried erlangs", Help: "The mean number of busy wavelengths."},
			{Key: "efficiency", Label: "Efficiency", Help: "Carried erlangs per wavelength.", better: higher},
		},
		Unknowns:  poolUnknowns(),
		Views:     poolViews(),
		tradeoffs: []tradeoff{{X: "wavelengths", Y: "shared"}},

		example: Design{
			Inputs:   map[string]string{"erlangs": "16", "priority_share": "0.2", "scv": "4", "wavelengths": "36", "shared": "31"},
			SolveFor: []string{"wavelengths", "shared"}, Targets: map[string]string{"loss_high": "1e-6", "loss_low": "0.01"},
		},
		traffic:  []string{"load", "erlangs"},
		together: []resultSet{{"Loss of each class", []string{"loss_high", "loss_low"}}},
		check:    poolCheck, evaluate: poolEvaluate, describe: poolDescribe,
		parts: poolParts, layout: poolLayout, simulate: poolSimulate,
	})
}

func poolParams() []Param {
	return []Param{
		{
			Key: "load", Label: "Load", Symbol: "A", Group: "Traffic", Max: 1000, openMin: true, Start: "0.4",
			Help: "The traffic of both classes per wavelength.",
			span: func(v values) (from, to float64) { return min(0.1, v.number("load")/2), max(1, 1.2*v.number("load")) },
		},
		{
			Key: "erlangs", Label: "Traffic in erlangs", Symbol: "λ/μ", Group: "Traffic", Max: 1e7, openMin: true, Start: "16",
			Help: "The traffic of both classes together.",
			span: func(v values) (from, to float64) { return v.number("erlangs") / 2, 1.5 * v.number("erlangs") },
		},
		{
			Key: "priority_share", Label: "Priority share", Symbol: "S₀", Group: "Traffic", Max: 1, Start: "0.2",
			Help: "The share of the packets that has high priority.",
		},
		{
			Key: "scv", Label: "Burstiness (SCV)", Symbol: "c²", Group: "Arrivals", Min: 1, Max: pool.MaxSCV, Default: "1",
			Help: "The squared coefficient of variation of the gaps between packets; 1 is Poisson.",
			span: func(v values) (from, to float64) { return 1, max(10, 2*v.number("scv")) },
		},
		{
			Key: "fit", Label: "Fit", Group: "Arrivals", Shape: Choice, Choices: []Option{{"balanced", "Balanced means"}, {"gamma", "Gamma"}}, Default: "balanced",
			Help: "How two stages are fitted to the burstiness. The gamma fit has shorter gaps within a burst, and usually loses more.",
		},
		{
			Key: "h2_probability", Label: "Stage probability", Symbol: "a", Group: "Arrivals", Max: 1, Start: "0.2",
			Help: "The chance that a gap is drawn from the first stage.",
		},
		{
			Key: "h2_ratio", Label: "Stage rate ratio", Symbol: "θ₀/θ₁", Group: "Arrivals", Min: 1 / pool.MaxRatio, Max: pool.MaxRatio, Start: "50", log: true,
			Help: "The rate of the first stage over that of the second; both are scaled to the traffic.",
		},
		{
			Key: "wavelengths", Label: "Wavelengths", Symbol: "N", Group: "Fibre", Unit: quantity.Count, Min: 1, Max: pool.MaxWavelengths,
			Start: "36", one: "wavelength", many: "wavelengths", span: poolWavelengthsSpan,
			Help: "All the wavelengths of the fibre, shared and reserved.",
		},
		{
			Key: "shared", Label: "Shared pool", Symbol: "n", Group: "Fibre", Unit: quantity.Count, Max: pool.MaxWavelengths,
			Start: "31", one: "shared", many: "shared", span: poolSharedSpan,
			Help: "Low priority is admitted while fewer than this many wavelengths are busy.",
		},
	}
}

func poolTexts(numbers map[string]float64) map[string]string {
	texts := map[string]string{}
	for key, x := range numbers {
		texts[key] = quantity.Text(x, quantity.Number, 10)
	}
	return texts
}

// poolErlangs returns the traffic, or NaN while it depends on an unknown.
func poolErlangs(v values) float64 {
	if v.applies("load") {
		return v.number("load") * v.number("wavelengths")
	}
	return v.number("erlangs")
}

func poolArrivals(v values) (pool.Arrivals, error) {
	switch v.choice("fit") {
	case "balanced":
		return pool.BalancedFit(v.number("scv"))
	case "gamma":
		return pool.GammaFit(v.number("scv"))
	}
	return pool.Stages(v.number("h2_probability"), v.number("h2_ratio"))
}

func poolOf(v values) (pool.Pool, error) {
	arrivals, err := poolArrivals(v)
	return pool.Pool{
		Wavelengths: v.count("wavelengths"), Shared: v.count("shared"), Erlangs: poolErlangs(v),
		PriorityShare: v.number("priority_share"), Arrivals: arrivals,
	}, err
}

func poolCheck(v values) error {
	if v.number("shared") > v.number("wavelengths") {
		return badInput("shared", "%d is more than the fibre has; it takes a whole number from 0 to %d", v.count("shared"), v.count("wavelengths"))
	}
	if key := v.trafficKey(); v.number(key) < pool.MinErlangs {
		return badInput(key, "is too small to compute with; it takes at least %s", formatNumber(pool.MinErlangs))
	}
	return nil
}

func poolEvaluate(_ context.Context, v values, want wanted) (evaluation, error) {
	p, err := poolOf(v)
	if err != nil {
		return evaluation{}, err
	}
	r, err := p.Evaluate()
	if err != nil {
		return evaluation{}, err
	}
	e := evaluation{results: map[string]float64{
		"loss": r.Loss, "loss_high": r.LossHigh, "loss_low": r.LossLow,
		"reserved": float64(p.Wavelengths - p.Shared), "carried": r.Carried, "efficiency": r.Carried / float64(p.Wavelengths),
	}}
	if want == nil && p.PriorityShare == math.Floor(p.PriorityShare) {
		e.notes = []string{"One class has no traffic. Its loss is the chance that a lone packet of it would be lost."}
	}
	return e, nil
}
