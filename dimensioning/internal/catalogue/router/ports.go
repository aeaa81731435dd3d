package router

import (
	"strconv"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
)

var portNamesKey = model.NewKey("port_names")

// OutputNames returns the names that were typed for the ports, or else those in the file of demands, or nil.
func (formula) OutputNames(v model.Values) []string {
	if v.Has(portNamesKey) {
		return inputs.SplitNames(v.Get(portNamesKey).Text)
	}
	if file := v.Get(demandsKey).Table; file != nil {
		return file.Names
	}
	return nil
}

// portName returns the name of a port, which is counted from 0, or else its number.
func portName(v model.Values, port int) string {
	if names := (formula{}).OutputNames(v); port < len(names) {
		return names[port]
	}
	return strconv.Itoa(port + 1)
}

// outputsText writes "Output 2" or "Outputs 1 and 3", by their names if they have any.
func outputsText(v model.Values, outputs []int) string {
	return numbered("Output", outputs, func(port int) string { return portName(v, port) })
}
