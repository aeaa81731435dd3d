package dimensioning

import (
	"maps"
	"slices"

	"optidim/dimensioning/internal/note"
)

// Warning is a note without which a reader may be misled, or build the wrong thing.
type Warning struct {
	Text string // whole sentences, which name no key

	// Action labels the edit that deals with it, such as "Use the exact method". It is empty if there is none.
	Action string

	Inputs       map[string]string // the texts that the edit sets, by key
	BySimulation bool              // the edit has the design answered by simulation
}

// Apply returns a design with the warning's edit.
func (w Warning) Apply(d Design) Design {
	d = d.Clone()
	d.Simulation.Always = d.Simulation.Always || w.BySimulation
	for _, key := range slices.Sorted(maps.Keys(w.Inputs)) {
		d = d.Set(key, w.Inputs[key])
	}
	return d
}

// warningsOf picks the warnings out of some notes.
func warningsOf(notes []note.Note) []Warning {
	var warnings []Warning
	for _, n := range notes {
		if !n.Warning {
			continue
		}
		w := Warning{Text: n.Text}
		if n.Edit != nil {
			w.Action, w.Inputs, w.BySimulation = n.Edit.Label, n.Edit.Inputs, n.Edit.BySimulation
		}
		warnings = append(warnings, w)
	}
	return warnings
}
