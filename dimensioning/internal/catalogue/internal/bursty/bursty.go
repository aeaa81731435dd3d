// Package bursty declares two-stage arrivals, for every model that takes them.
package bursty

import (
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/models/pool"
)

// The keys of the parameters.
var (
	SCV         = model.NewKey("scv")
	Fit         = model.NewKey("fit")
	Persistence = model.NewKey("persistence")
)

// Group is their heading in the form.
const Group = "Arrivals"

// Params declares the parameters. A model that has other ways to give the stages puts their parameters in between.
func Params(between ...model.Param) []model.Param {
	params := append([]model.Param{
		{
			Key: SCV, Label: "Burstiness (SCV)", Symbol: "c²", Group: Group, Duty: true, Min: 1, Max: pool.MaxSCV, Default: "1",
			Help: "How uneven the gaps between packets are: their variance over their squared mean. At 1 packets come at random (Poisson); above it, in bursts with pauses between.",
			Span: func(v model.Values) (from, to float64) { return 1, max(10, 2*v.Number(SCV)) },
		},
		{
			Key: Fit, Label: "Fit", Group: Group, Duty: true, Shape: model.Choice, Default: "balanced", Advanced: true,
			Help:    "How short and long gaps are mixed to give the burstiness. The gamma fit has shorter gaps within a burst, and usually loses more.",
			Choices: []model.Option{{Key: "balanced", Label: "Balanced means"}, {Key: "gamma", Label: "Gamma"}},
		},
	}, between...)
	return append(params, model.Param{
		Key: Persistence, Label: "Persistence", Symbol: "γ", Group: Group, Duty: true, Max: pool.MaxPersistence, Default: "0", Advanced: true,
		Help: "How long bursts and pauses last: the chance that a gap is of the same kind, short or long, as the last. At 0.9 they last ten times as long as at 0. It needs a burstiness above 1.",
		Span: func(v model.Values) (from, to float64) { return 0, max(0.95, v.Number(Persistence)) },
	})
}

// Given reports whether the arrivals are other than Poisson.
func Given(v model.Values) bool { return v.Number(SCV) > 1 }

// Read returns the arrivals.
func Read(v model.Values) (pool.Arrivals, error) {
	fit := pool.BalancedFit
	if v.Is(Fit, "gamma") {
		fit = pool.GammaFit
	}
	arrivals, err := fit(v.Number(SCV))
	if err != nil {
		return arrivals, err
	}
	return arrivals.WithPersistence(v.Number(Persistence))
}

// Poisson returns the design with Poisson arrivals.
func Poisson(v model.Values) model.Values { return v.With(SCV, 1) }

// Notes warns of a persistence that changes nothing.
func Notes(v model.Values) []note.Note {
	if v.Has(SCV) && !Given(v) && v.Number(Persistence) > 0 {
		return []note.Note{note.Warn("The persistence has no effect at a burstiness of 1, where all gaps are of one kind.")}
	}
	return nil
}
