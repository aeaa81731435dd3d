package router

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/models/router"
)

// trafficWays lists the ways to state the traffic. Its erlangs are the packets per slot on the busiest input fibre.
var trafficWays = offered.Ways{
	offered.ByLoad(wavelengthsKey, model.Param{
		Max: 1, MayList: true, Start: "0.8",
		Help: `The share of slots in which an input wavelength holds a packet. With a routing matrix, one per input may be listed, split at ";".`,
	}),
	offered.Scaled("Fibre load", model.Param{
		Key: fiberLoadKey, Label: "Fibre load", Symbol: "nρ", Max: router.MaxWavelengths, Start: "0.8",
		Help: "The packets per slot on an input fibre, shared among its wavelengths.",
	}, func(model.Values) float64 { return 1 }),
	offered.ByThroughput("The traffic of one input fibre, as a bit rate. With demands it is that of the busiest port, and may be left to them.", nil).Implied(demandsKey, demandedThroughput),
}

// packets gives the duration of a slot.
var packets = offered.Packets{Duration: slotKey}

// perFibre reports whether the traffic of a fibre stays the same whatever its wavelengths.
func perFibre(v model.Values) bool { return !v.Applies(loadKey) && !v.HasTrace() }

// fibreLoad returns the packets per slot on a fibre. A throughput that fills
// it to within rounding counts as filling it.
func fibreLoad(v model.Values) float64 {
	load := trafficWays.Erlangs(v)
	if whole := math.Round(load); v.Applies(offered.Throughput) && math.Abs(load-whole) < 1e-14*whole {
		return whole
	}
	return load
}

// fewestWavelengths returns the fewest that hold the traffic of a fibre.
func fewestWavelengths(v model.Values) float64 {
	if !perFibre(v) {
		return 1
	}
	return max(math.Ceil(fibreLoad(v)), 1)
}

// inputTraffic is the traffic of all the inputs. The ways state that of the busiest.
type inputTraffic struct{ offered.Ways }

func (t inputTraffic) Offered(v model.Values) model.Offer {
	ports, share := float64(readSwitch(v).Ports), stat.Mean(inputShares(v), nil)
	if loads := v.List(loadKey); len(loads) > 1 {
		v = v.With(loadKey, stat.Mean(loads, nil))
	}
	return model.Offer{Erlangs: t.Erlangs(v) * share, Throughput: t.Throughput(v) * share, Fibres: ports}
}

// derive gives the traffic carried where all outputs lose alike. Otherwise it takes the loss of each, which only the formulas give.
func derive(v model.Values, results map[model.Key]float64) {
	if !hasMatrix(v) {
		trafficWays.Derive(lossKey)(v, results)
	}
}

// trafficSpan keeps a chart short of full load, where deep buffers are slow
// to solve, unless the design itself is near it.
func trafficSpan(v model.Values) (from, to float64) {
	load, full := trafficWays.Erlangs(v), v.Number(wavelengthsKey)
	return min(0.1*full, load/2), max(0.95*full, load)
}

// longestDelay is the delay of the last line of the deepest buffer.
func longestDelay(v model.Values) (float64, error) {
	slot := packets.Seconds(v)
	if slot == 0 {
		return 0, model.BadInput(slotKey, "is needed for a target on the line loss, since it gives the lengths of the lines; give it, or a bit rate and a packet size")
	}
	return slot * v.Number(linesKey), nil
}
