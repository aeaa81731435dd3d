// Package slotted declares the ports, wavelengths and traffic of a slotted packet switch,
// for every model of one, whatever its buffers.
package slotted

import (
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// The keys of the parameters.
var (
	Ports       = model.NewKey("ports")
	Routing     = model.NewKey("routing")
	Demands     = model.NewKey("demands")
	Wavelengths = model.NewKey("wavelengths")
	FiberLoad   = model.NewKey("fiber_load")
	Burstiness  = model.NewKey("burstiness")
	Slot        = model.NewKey("slot")
)

// Alternatives offers the ways to state the routing, the traffic and the slot.
func Alternatives() []model.Alternative {
	return []model.Alternative{
		{Label: "Routing", Ways: []model.Way{
			{Label: "Uniform", Keys: []model.Key{Ports}, Convert: asPorts},
			{Label: "Matrix", Keys: []model.Key{Routing}, Convert: asMatrix},
			{Label: "Demands", Keys: []model.Key{Demands}, Convert: asDemands},
		}},
		Ways.Alternative(),
		Packets.Alternative(),
	}
}

// SwitchParams declares the ports, in each way, and the wavelengths.
func SwitchParams() []model.Param {
	return slices.Concat([]model.Param{
		{
			Key: Ports, Label: "Ports", Symbol: "N", Group: "Switch", Help: "The number of input fibres, and of output fibres.",
			Unit: quantity.Count, Min: 1, Max: router.MaxPorts, Start: "16", One: "port", Many: "ports",
			Span: func(v model.Values) (float64, float64) { return 2, max(2*v.Number(Ports), 16) },
		},
		{
			Key: Routing, Label: "Routing matrix", Symbol: "d", Group: "Switch", Shape: model.Table,
			Help: "The share of each input's traffic (a row) that goes to each output (a column). A row sums to 1.",
			Max:  1, Start: "0.35 0.45 0.2; 0.333 0.333 0.334; 0.25 0.25 0.5",
			RowLoads: func(v model.Values) []float64 { return Read(v.Without(Routing)).Load },
			Grid: model.Grid{Square: true, RowLabel: "Input", ColumnLabel: "Output", RowSum: 1, Presets: []model.Preset{
				{Label: "Uniform", Fill: func(ports int, _ float64) [][]float64 { return hotSpot(ports, 1/float64(ports)) }},
				{Label: "Hot spot", Setting: "Output 1, times the mean", Start: 1.2, Max: 1000, Fill: func(ports int, times float64) [][]float64 {
					return hotSpot(ports, min(times/float64(ports), 1))
				}},
			}},
		},
	}, demandsParams(), model.MatrixFileParams("Switch", Routing, Demands), []model.Param{
		{
			Key: Wavelengths, Label: "Wavelengths", Symbol: "n", Group: "Switch", Help: "The wavelengths on each fibre.",
			Unit: quantity.Count, Min: 1, Max: router.MaxWavelengths, Default: "1", One: "wavelength", Many: "wavelengths",
			Span: func(v model.Values) (float64, float64) {
				n := v.Number(Wavelengths)
				return FewestWavelengths(v), max(math.Ceil(1.5*n), min(2*n, n+8), 8)
			},
		},
	})
}

// TrafficParams declares the amount of traffic, in each way, its bursts and its slots.
func TrafficParams() []model.Param {
	return slices.Concat(Ways.Params(trafficSpan), []model.Param{
		{
			Key: Burstiness, Label: "Burstiness", Symbol: "β", Group: "Traffic", Duty: true, Min: 1, Max: router.MaxBurstiness,
			MayList: true, Start: "4", Empty: "uncorrelated",
			Help: `The mean length of a burst, in slots. With a routing matrix, one per input may be listed, split at ";".`,
			Span: func(v model.Values) (float64, float64) { return 1, max(2.5*v.Number(Burstiness), 4) },
		},
		Packets.SizeParam(),
		{
			Key: Slot, Label: "Slot", Group: "Traffic", Duty: true, Unit: quantity.Seconds, Min: 1e-12, Max: 1, Start: "1 µs", Empty: "not set", Advanced: true,
			Help: "The duration of a slot, which holds one packet. It gives the delay in time and the length of fibre.",
		},
	})
}
