package node

import (
	"math"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/optics"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/node"
)

// read builds the node. A key that is being solved for gets a value that is sound, and
// that takes a simulation if any usual value would.
func read(v model.Values) node.Node {
	count := func(key model.Key, standIn int) int {
		if math.IsNaN(v.Number(key)) {
			return standIn
		}
		return v.Count(key)
	}
	arrivals, _ := bursty.Read(v) // it fails only for a value out of range
	n := node.Node{
		Fibers: v.Count(fibersKey), Wavelengths: count(wavelengthsKey, node.MaxWavelengths), Arrivals: arrivals,
		Converters: count(convertersKey, 1), PerFiber: v.Is(sharingKey, "fiber"),
		Lines: count(linesKey, 1), Granularity: v.Number(granularityKey), Packet: packets.Seconds(v),
		PreferConversion: v.Is(preferKey, "conversion"),
	}
	if math.IsNaN(n.Granularity) {
		n.Granularity = n.Packet
	}
	shape, _ := lengths.Read(v) // Check has reported any error
	n.Lengths = &shape
	n.Erlangs = traffic.Erlangs(v)
	if math.IsNaN(n.Erlangs) {
		n.Erlangs = float64(n.Wavelengths)
	}
	return n
}

func (formula) Check(v model.Values) error {
	_, err := lengths.Read(v)
	if err != nil {
		return err
	}
	n := read(v)
	bufferless := n
	bufferless.Lines = 0
	switch {
	case bufferless.Validate() != nil:
		return model.BadInput(v.TrafficKey(), "the load per wavelength must be from %s to %s", words.Number(node.MinLoad), words.Number(node.MaxLoad))
	case n.Validate() != nil:
		return model.BadInput(granularityKey, "must be from %s to %s times the mean packet, which lasts %s",
			words.Number(1/node.MaxGranularity), words.Number(node.MaxGranularity), words.Time(n.Packet))
	case n.Method() != node.Simulation:
		return nil
	case n.Lines > 0:
		return model.NoFormula(linesKey, "no formula covers delay lines together with converters or bursty arrivals")
	case bursty.Given(v) && !n.Lengths.IsExponential():
		return model.NoFormula(bursty.SCV, "no formula covers bursty arrivals with other than exponential lengths")
	case bursty.Given(v):
		return model.NoFormula(bursty.SCV, "no formula covers bursty arrivals at a pool that several fibres share")
	}
	return model.NoFormula(v.TrafficKey(), "no formula covers so heavy an overload of a pool that several fibres share")
}

// MostUseful is, for the converters, as many as are never short.
func (formula) MostUseful(v model.Values, key model.Key) float64 {
	if key != convertersKey {
		return math.Inf(1)
	}
	return float64(read(v).AmpleConverters())
}

// pools counts the pools of converters.
func pools(n node.Node) int {
	if n.PerFiber {
		return n.Fibers
	}
	return 1
}

func longestDelay(v model.Values) (float64, error) {
	if !hasLines(v) {
		return 0, model.BadInput(model.TargetOn(optics.LineLoss), "needs delay lines; give some, or leave the target out")
	}
	return float64(v.Count(linesKey)) * v.Number(granularityKey), nil
}

// totalDelay adds up the lines of all the fibres.
func totalDelay(n node.Node) float64 {
	return float64(n.Fibers*n.Lines*(n.Lines+1)/2) * n.Granularity
}
