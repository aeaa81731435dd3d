package model

import (
	"strconv"
	"strings"
)

// PortNames is the key of the Text parameter that names the ports of a switch.
var PortNames = NewKey("port_names")

// NamesText writes the names of ports as the text of that parameter.
func NamesText(names []string) string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.Join(names, "\n"), ";", ","), "\n", "; ")
}

// OutputNames returns the names that were typed for the ports, or else those in the file of a table in use, or nil.
func (v Values) OutputNames() []string {
	if v.Problem.FindParam(PortNames.name) == nil {
		return nil
	}
	if v.Has(PortNames) {
		names := strings.Split(strings.TrimRight(v.Get(PortNames).Text, "; "), ";")
		for i, name := range names {
			names[i] = strings.TrimSpace(name)
		}
		return names
	}
	for _, q := range v.InUse() {
		if file := v.Get(q.Key).File; file != nil && file.Names != nil {
			return file.Names
		}
	}
	return nil
}

// OutputName returns the name of an output, which is counted from 0, or else its number.
func (v Values) OutputName(output int) string {
	if names := v.OutputNames(); output < len(names) {
		return names[output]
	}
	return strconv.Itoa(output + 1)
}
