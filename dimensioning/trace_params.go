package dimensioning

import "optidim/dimensioning/quantity"

var (
	tracePorts = Param{
		Key: "ports", Label: "Ports", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "no fit",
		Help: "The ports of the router at one of whose outputs the trace was taken; needed to fit a design.",
	}
	traceWavelengths = Param{
		Key: "wavelengths", Label: "Wavelengths", Unit: quantity.Count, Min: 1, Max: 1024, Empty: "1",
		Help: "The wavelengths on each of its fibres.",
	}
	traceSlot = Param{
		Key: "slot", Label: "Slot", Unit: quantity.Seconds, Min: 1e-12, Max: 1e6, Empty: "counts",
		Help: "Give the length of a slot if the file holds a timestamp for each packet, and not the arrivals in each slot.",
	}
)

// TraceParams describes the fields of TraceOptions, for a form.
func TraceParams() []*Param {
	return []*Param{
		&tracePorts, &traceWavelengths, &traceSlot,
		{Key: "column", Label: "Column", Unit: quantity.Count, Min: 1, Max: 1000, Empty: "auto", Help: "The place or the name of the column to read, where the file leaves it in doubt."},
		{Key: "time_unit", Label: "Timestamps in", Shape: Choice, Help: "The unit of the timestamps.", Choices: []Option{
			{"", "the heading's unit, or s"}, {"s", "s"}, {"ms", "ms"}, {"us", "µs"}, {"ns", "ns"}, {"ps", "ps"},
		}},
	}
}

// NewTraceOptions takes the options from texts by the keys of TraceParams.
func NewTraceOptions(texts map[string]string) TraceOptions {
	return TraceOptions{
		Ports: texts["ports"], Wavelengths: texts["wavelengths"], Slot: texts["slot"],
		Column: texts["column"], TimeUnit: texts["time_unit"],
	}
}
