package router

import (
	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
)

var _ model.Measurer = player{}

// Measure gives the packets that the trace brings in a slot as the traffic of each fibre.
func (player) Measure(v model.Values) map[model.Key]string {
	t := v.Trace()
	return offered.Converted(v, slotted.FiberLoad, (float64(len(t.Times))+floats.Sum(t.Counts))/slotsOf(v))
}
