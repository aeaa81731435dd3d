package trace

import (
	"math"
	"slices"
	"strconv"

	"optidim/dimensioning/internal/catalogue/fdl"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const (
	// leastGaps is the fewest from which a burstiness is fitted.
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

// sizeTable groups the sizes into few enough rows for a command line. Each row has its group's mean, and so the whole keeps the trace's.
func sizeTable(sizes []float32) [][]float64 {
	const groups = 16
	var bytes, packets [groups + 1]float64
	perByte := groups / float64(slices.Max(sizes))
	for _, size := range sizes {
		at := int(float64(size) * perByte)
		bytes[at], packets[at] = bytes[at]+float64(size), packets[at]+1
	}
	var rows [][]float64
	for at, n := range packets {
		if n > 0 {
			mean, _ := strconv.ParseFloat(strconv.FormatFloat(bytes[at]/n, 'g', 5, 64), 64) // it is a number
			rows = append(rows, []float64{mean, n})
		}
	}
	return rows
}

// bufferContest sets the trace against Poisson arrivals, and against the fitted ones, in an FDL buffer. It also returns the load.
func (s settings) bufferContest(t *Trace, gaps gapFit) (contest, float64, error) {
	if err := replay.NeedsPackets(t); err != nil {
		return contest{}, 0, err
	}
	shared := map[string]string{"rate": quantity.Field(s.rate, quantity.BitRate, 12), "lengths": "trimodal"}
	size := 485.6 // that of the Internet mix
	if t.Sizes != nil {
		size, shared["lengths"] = t.MeanSize(), model.RowsText(sizeTable(t.Sizes))
	}
	if s.wavelengths > 1 {
		shared["wavelengths"] = strconv.Itoa(s.wavelengths)
	}
	packet, load := 8*size/s.rate, s.load
	if load > 0 {
		shared["load"] = quantity.Text(load, quantity.Number, -1)
	} else if load = replay.Erlangs(t, packet) / float64(s.wavelengths); load >= 1 || load < loadParam.Min {
		return contest{}, 0, model.BadInput(rateParam.Key, "gives the trace a load of %s on %s; check it, or give a load below 1 to stretch the trace to",
			words.Number(load), words.Counted(s.wavelengths, "wavelength", "wavelengths"))
	}
	// Voids of half a step then take at most half of the capacity that the load leaves.
	granularity := s.granularity
	if granularity == 0 {
		granularity = words.RoundDown(packet*min(1, (1-load)/load), 2)
	}
	shared["granularity"] = quantity.Field(granularity, quantity.Seconds, 12)

	c := contest{problem: fdl.Problem, hardware: "an FDL buffer of granularity " + words.Time(granularity), replayed: with(shared, s.replayInputs)}
	if t.Sizes != nil {
		delete(c.replayed, "lengths")
	}
	poisson := with(shared, map[string]string{"load": quantity.Text(load, quantity.Number, 5)})
	c.models = []candidate{{name: "Poisson fit", inputs: poisson}}
	if gaps.scv > 1 {
		c.models = append(c.models, candidate{name: "bursty fit", inputs: with(poisson, map[string]string{
			"scv": quantity.Text(gaps.scv, quantity.Number, 4), "persistence": quantity.Text(math.Round(gaps.persistence*1e4)/1e4, quantity.Number, 4),
		})})
	}
	return c, load, nil
}
