package trace

import (
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// The keys that an error may name.
var (
	fileKey        = model.NewKey("file")
	portsKey       = model.NewKey("ports")
	wavelengthsKey = model.NewKey("wavelengths")
	slotKey        = model.NewKey("slot")
	columnKey      = model.NewKey("column")
	timeUnitKey    = model.NewKey("time_unit")
)

var (
	portsParam = model.Param{
		Key: portsKey, Label: "Ports", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "no fit",
		Help: "The ports of the router at one of whose outputs the trace was taken; needed to fit a design.",
	}
	wavelengthsParam = model.Param{
		Key: wavelengthsKey, Label: "Wavelengths", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "1",
		Help: "The wavelengths on each of its fibres.",
	}
	slotParam = model.Param{
		Key: slotKey, Label: "Slot", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Empty: "counts",
		Help: "Give the length of a slot if the file holds a timestamp for each packet, and not the arrivals in each slot.",
	}
)

// Params describes the fields of Options.
var Params = []model.Param{
	portsParam, wavelengthsParam, slotParam,
	{Key: columnKey, Label: "Column", Unit: quantity.Count, Min: 1, Max: 1000, Empty: "auto", Help: "The place or the name of the column to read, where the file leaves it in doubt."},
	{Key: timeUnitKey, Label: "Timestamps in", Shape: model.Choice, Help: "The unit of the timestamps.", Choices: []model.Option{
		{Label: "the heading's unit, or s"}, {Key: "s", Label: "s"}, {Key: "ms", Label: "ms"}, {Key: "us", Label: "µs"}, {Key: "ns", Label: "ns"}, {Key: "ps", Label: "ps"},
	}},
}
