package fdl

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replay"
	"optidim/dimensioning/internal/trace"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

var _ trace.PacketFitter = player{}

// leastFittedLoad is the lowest load to which a buffer is fitted.
const leastFittedLoad = 1e-9

// FitPackets sets the trace against Poisson arrivals, and against the fitted ones.
func (player) FitPackets(p trace.Packets) (trace.Contest, error) {
	t := p.Trace
	if err := replay.NeedsPackets(t); err != nil {
		return trace.Contest{}, err
	}
	shared := trace.Inputs{offered.Rate: quantity.Field(p.Rate, quantity.BitRate, 12), lengthsKey: "trimodal"}
	size := offered.InternetMix
	if t.Sizes != nil {
		size, shared[lengthsKey] = t.MeanSize(), inputs.RowsText(sizeTable(t.Sizes))
	}
	if p.Wavelengths > 1 {
		shared[wavelengthsKey] = strconv.Itoa(p.Wavelengths)
	}
	packet := 8 * size / p.Rate
	load := cmp.Or(p.Load, replay.Erlangs(t, packet)/float64(p.Wavelengths))
	if load >= 1 || load < leastFittedLoad {
		return trace.Contest{}, model.BadInput(offered.Rate, "gives the trace a load of %s on %s; check it, or give a load below 1 to stretch the trace to",
			words.Number(load), words.Counted(p.Wavelengths, "wavelength", "wavelengths"))
	}
	if p.Load > 0 {
		shared[loadKey] = quantity.Text(load, quantity.Number, -1)
	}
	// Voids of half a step then take at most half of the capacity that the load leaves.
	granularity := cmp.Or(p.Granularity, words.RoundDown(packet*min(1, (1-load)/load), 2))
	shared[granularityKey] = quantity.Field(granularity, quantity.Seconds, 12)

	poisson := shared.With(trace.Inputs{loadKey: quantity.Text(load, quantity.Number, 5)})
	if t.Sizes != nil {
		delete(shared, lengthsKey)
	}
	c := trace.Contest{
		Lines: linesKey, Loss: lossKey, Hardware: "an FDL buffer of granularity " + words.Time(granularity), Load: load,
		Replayed: shared, Models: []trace.Candidate{{Name: "Poisson fit", Inputs: poisson}},
	}
	if p.SCV > 1 {
		c.Models = append(c.Models, trace.Candidate{Name: "bursty fit", Inputs: poisson.With(trace.Inputs{
			bursty.SCV:         quantity.Text(p.SCV, quantity.Number, 4),
			bursty.Persistence: quantity.Text(math.Round(p.Persistence*1e4)/1e4, quantity.Number, 4),
		})})
	}
	return c, nil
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
