package slotted

import (
	"fmt"
	"strconv"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

var portNamesKey = model.NewKey("port_names")

// PortNames returns the names that were typed for the ports, or else those in the file of demands, or nil.
func PortNames(v model.Values) []string {
	if v.Has(portNamesKey) {
		return inputs.SplitNames(v.Get(portNamesKey).Text)
	}
	if file := v.Get(Demands).Table; file != nil {
		return file.Names
	}
	return nil
}

// PortName returns the name of a port, which is counted from 0, or else its number.
func PortName(v model.Values, port int) string {
	if names := PortNames(v); port < len(names) {
		return names[port]
	}
	return strconv.Itoa(port + 1)
}

// OutputsText writes "Output 2" or "Outputs 1 and 3", by their names if they have any.
func OutputsText(v model.Values, outputs []int) string {
	return numbered("Output", outputs, func(port int) string { return PortName(v, port) })
}

// numbered writes "Output 2", "Outputs 1 and 3" or "Outputs 1, 2, 3, 4, 5 and 7 more"
// from indices that start at 0.
func numbered(noun string, indices []int, name func(int) string) string {
	const most = 6
	var names []string
	for _, i := range indices[:min(len(indices), most)] {
		names = append(names, name(i))
	}
	if len(indices) > most {
		names[most-1] = fmt.Sprintf("%d more", len(indices)-most+1)
	}
	return words.Agreeing(len(indices), noun, noun+"s") + " " + words.Join(names, "and")
}
