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
	"optidim/models/pool"
)

var _ trace.PacketFitter = player{}

// leastFittedLoad is the lowest load to which a buffer is fitted.
const leastFittedLoad = 1e-9

// ForPackets returns the buffer that an analysis asks for.
func (player) ForPackets(p trace.Packets) (trace.Subject, error) {
	t := p.Trace
	if err := replay.NeedsPackets(t); err != nil {
		return trace.Subject{}, err
	}
	in, size := trace.Inputs{offered.Rate: quantity.Field(p.Rate, quantity.BitRate, 12)}, t.MeanSize()
	if t.Sizes == nil {
		in[lengthsKey], size = "trimodal", offered.InternetMix
	}
	if p.Wavelengths > 1 {
		in[wavelengthsKey] = strconv.Itoa(p.Wavelengths)
	}
	packet := 8 * size / p.Rate
	load := cmp.Or(p.Load, replay.Erlangs(t, packet)/float64(p.Wavelengths))
	if load >= 1 || load < leastFittedLoad {
		return trace.Subject{}, model.BadInput(offered.Rate, "gives the trace a load of %s on %s; check it, or give a load below 1 to stretch the trace to",
			words.Number(load), words.Counted(p.Wavelengths, "wavelength", "wavelengths"))
	}
	if p.Load > 0 {
		in[loadKey] = quantity.Text(load, quantity.Number, -1)
	}
	in[granularityKey] = quantity.Field(cmp.Or(p.Granularity, usualGranularity(packet, load)), quantity.Seconds, 12)
	s := trace.Subject{Replayed: in, Lines: linesKey, Load: load}
	if p.SCV > 0 {
		s.Statistics = trace.Inputs{
			bursty.SCV:         quantity.Text(max(p.SCV, 1), quantity.Number, 4),
			bursty.Persistence: quantity.Text(math.Round(p.Persistence*1e4)/1e4, quantity.Number, 4),
		}
	}
	return s, nil
}

// usualGranularity is the mean packet, or so much less that voids of half a step take at most half of the capacity that the load leaves.
func usualGranularity(packet, load float64) float64 {
	const finest = 0.01 // of a packet, for a load at which nothing is left
	return words.RoundDown(packet*min(1, max((1-load)/load, finest)), 2)
}

// Models offers Poisson and two-stage arrivals, with the trace's own sizes.
func (player) Models(v model.Values) trace.Models {
	t, load, granularity := v.Trace(), traffic.As(v, loadKey), v.Number(granularityKey)
	m := trace.Models{Lines: linesKey, Loss: lossKey, Load: load, Plain: "Poisson", Bursty: twoStages(len(t.Times))}
	if !(granularity > 0) {
		granularity = usualGranularity(packets.Seconds(v), load)
	}
	m.Buffer = trace.Inputs{granularityKey: quantity.Field(granularity, quantity.Seconds, 12)}
	m.Hardware = "an FDL buffer of granularity " + words.Time(granularity)
	if t.Sizes != nil {
		m.Traffic = trace.Inputs{lengthsKey: inputs.RowsText(sizeTable(t.Sizes))}
	}
	return m
}

// twoStages returns the arrivals that may be fitted to a trace of so many packets. No stage outlasts it.
func twoStages(packets int) trace.Family {
	const (
		// The SCV exceeds 1 by the least excess, times a power of the ratio. At the most, bursts are as dense as they get, to 1%.
		leastExcess, mostExcess, excessRatio = 0.001, 100, 1.02

		// Each step of the persistence makes the stages last so many times longer.
		stageRatio = 1.08
	)
	longestStage := min(float64(packets), 1/(1-pool.MaxPersistence))
	return trace.Family{
		Name: "two-stage model", Variant: bursty.Fit,
		Strength: trace.Dial{
			Key: bursty.SCV, Last: int(math.Log(mostExcess/leastExcess) / math.Log(excessRatio)),
			Value: func(step int) float64 { return 1 + words.RoundUp(leastExcess*math.Pow(excessRatio, float64(step)), 3) },
		},
		Memory: trace.Dial{
			Key: bursty.Persistence, Last: int(math.Log(longestStage) / math.Log(stageRatio)),
			Value: func(step int) float64 { return 1 - words.RoundUp(math.Pow(stageRatio, -float64(step)), 2) },
		},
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
