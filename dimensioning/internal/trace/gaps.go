package trace

import (
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/quantity"
)

const (
	// leastGaps is the fewest from which a burstiness is estimated.
	leastGaps = 100

	// The persistence is matched over runs of so many gaps, about what fills a buffer.
	// Shorter ones are taken where the trace would have too few runs to give a variance within 7%.
	longestRun, leastRuns = 100, 400

	// mostPersistence makes bursts ten times as long as a run, past which runs cannot tell them apart.
	mostPersistence = 0.999
)

// gapFit describes the gaps between packets as the FDL buffer's two-stage arrivals do.
type gapFit struct{ scv, persistence float64 }

// fitGaps matches the variance of single gaps, and that of runs of them.
func fitGaps(times []float64) gapFit {
	gaps := len(times) - 1
	run := min(max(gaps/leastRuns, 2), longestRun)
	fit := gapFit{scv: dispersion(times, 1)}
	if fit.scv <= 1 {
		return fit
	}
	// Gaps k apart have the correlation γᵏ(1 − 1/scv)/2.
	measured := dispersion(times, run)
	b, _ := search.Crossing(search.Range{Hi: mostPersistence, Guess: 0.5}, func(persistence float64) (float64, error) {
		modelled := fit.scv
		for k := 1; k < run; k++ {
			modelled += (fit.scv - 1) * (1 - float64(k)/float64(run)) * math.Pow(persistence, float64(k))
		}
		return modelled - measured, nil
	})
	if !math.IsNaN(b.Below) {
		fit.persistence = b.Below
	}
	return fit
}

// dispersion returns the variance of the sum of so many gaps in a row, over that of as many Poisson gaps.
func dispersion(times []float64, run int) float64 {
	gap := times[len(times)-1] / float64(len(times)-1)
	var squares float64
	for i, time := range times[run:] {
		deviation := (time-times[i])/gap - float64(run)
		squares += deviation * deviation
	}
	return squares / float64(len(times)-run) / float64(run)
}

func (f gapFit) results() []model.Reading {
	return []model.Reading{
		{Key: "scv", Label: "Burstiness (SCV)", Unit: quantity.Number, Value: f.scv},
		{Key: "persistence", Label: "Persistence", Unit: quantity.Number, Value: f.persistence},
	}
}
