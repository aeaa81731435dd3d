package slotted

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/models/router"
)

// Ways lists the ways to state the traffic. Its erlangs are the packets per slot on the busiest input fibre.
var Ways = offered.Ways{
	offered.ByLoad(Wavelengths, model.Param{
		Max: 1, MayList: true, Start: "0.8",
		Help: `The share of slots in which an input wavelength holds a packet. With a routing matrix, one per input may be listed, split at ";".`,
	}),
	offered.Scaled("Fibre load", model.Param{
		Key: FiberLoad, Label: "Fibre load", Symbol: "nρ", Max: router.MaxWavelengths, Start: "0.8",
		Help: "The packets per slot on an input fibre, shared among its wavelengths.",
	}, func(model.Values) float64 { return 1 }),
	offered.ByThroughput("The traffic of one input fibre, as a bit rate. With demands it is that of the busiest port, and may be left to them.", nil).Implied(Demands, demandedThroughput),
}

// Packets gives the duration of a slot.
var Packets = offered.Packets{Duration: Slot}

// PerFibre reports whether the traffic of a fibre stays the same whatever its wavelengths.
func PerFibre(v model.Values) bool { return !v.Applies(offered.Load) && !v.HasTrace() }

// fibreLoad returns the packets per slot on a fibre. A throughput that fills
// it to within rounding counts as filling it.
func fibreLoad(v model.Values) float64 {
	load := Ways.Erlangs(v)
	if whole := math.Round(load); v.Applies(offered.Throughput) && math.Abs(load-whole) < 1e-14*whole {
		return whole
	}
	return load
}

// FewestWavelengths returns the fewest that hold the traffic of a fibre.
func FewestWavelengths(v model.Values) float64 {
	if !PerFibre(v) {
		return 1
	}
	return max(math.Ceil(fibreLoad(v)), 1)
}

// Traffic is the [model.Traffic] of a slotted switch.
var Traffic model.Traffic = inputTraffic{Ways}

// inputTraffic is the traffic of all the inputs. The ways state that of the busiest.
type inputTraffic struct{ offered.Ways }

func (t inputTraffic) Offered(v model.Values) model.Offer {
	ports, share := float64(Read(v).Ports), stat.Mean(InputShares(v), nil)
	if loads := v.List(offered.Load); len(loads) > 1 {
		v = v.With(offered.Load, stat.Mean(loads, nil))
	}
	return model.Offer{Erlangs: t.Erlangs(v) * share, Throughput: t.Throughput(v) * share, Fibres: ports, Slotted: true, ByMatrix: HasMatrix(v)}
}

// trafficSpan keeps a chart short of full load, where deep buffers are slow
// to solve, unless the design itself is near it.
func trafficSpan(v model.Values) (from, to float64) {
	load, full := Ways.Erlangs(v), v.Number(Wavelengths)
	return min(0.1*full, load/2), max(0.95*full, load)
}
