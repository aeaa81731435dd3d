package dimensioning

import (
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Warning is a note without which a reader may be misled, or build the wrong thing.
type Warning struct {
	Text string // whole sentences, which name no key

	// Action labels the edit that deals with it, such as "Use the exact method". It is empty if there is none.
	Action string

	Inputs       map[string]string // the texts that the edit sets, by key
	BySimulation bool              // the edit has the design answered by simulation

	moreTime bool
}

// String is the Text for the commands, followed by how the edit is given there.
func (w Warning) String() string {
	var args []string
	for _, key := range slices.Sorted(maps.Keys(w.Inputs)) {
		arg := key + "=" + strings.ReplaceAll(w.Inputs[key], " ", "")
		if result, ok := strings.CutPrefix(arg, TargetKey("")); ok {
			arg = "--target " + result
		}
		args = append(args, arg)
	}
	if w.BySimulation {
		args = append(args, "--by simulation")
	}
	if w.moreTime {
		args = append(args, "a longer --max-time")
	}
	if args == nil {
		return w.Text
	}
	return w.Text + " To deal with it, give " + words.Join(args, "and") + "."
}

// Apply returns a design with the warning's edit.
func (w Warning) Apply(d Design) Design {
	d = d.Clone()
	d.Simulation.Always = d.Simulation.Always || w.BySimulation
	if effort, err := d.Simulation.read(SimulationParams()); w.moreTime && err == nil {
		d.Simulation.MaxTime = quantity.Field(2*effort.MaxTime.Seconds(), quantity.Seconds, 6)
	}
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
			w.Action, w.Inputs, w.BySimulation, w.moreTime = n.Edit.Label, n.Edit.Inputs, n.Edit.BySimulation, n.Edit.MoreTime
		}
		warnings = append(warnings, w)
	}
	return warnings
}

// printed writes notes as the commands print them.
func printed(notes []note.Note) []string {
	texts := note.Texts(notes)
	for i := range notes {
		for _, w := range warningsOf(notes[i : i+1]) {
			texts[i] = w.String()
		}
	}
	return texts
}

func (a *Answer) addNotes(notes []note.Note) {
	a.Notes, a.Warnings = append(a.Notes, printed(notes)...), append(a.Warnings, warningsOf(notes)...)
}

func (a *Answer) dropWarnings(drop func(Warning) bool) {
	for _, w := range a.Warnings {
		if drop(w) {
			a.Notes = slices.DeleteFunc(slices.Clone(a.Notes), func(text string) bool { return text == w.String() })
		}
	}
	a.Warnings = slices.DeleteFunc(slices.Clone(a.Warnings), drop)
}

// Information returns those of the Notes that are not Warnings.
func (a *Answer) Information() []string {
	return slices.DeleteFunc(slices.Clone(a.Notes), func(text string) bool {
		return slices.ContainsFunc(a.Warnings, func(w Warning) bool { return w.String() == text })
	})
}

// impracticalParts warns of what nobody would build in a design that is sized.
func (a *Answer) impracticalParts() (warnings []note.Note) {
	if !a.outcome.Sized() {
		return nil
	}
	for _, part := range a.parts() {
		if part.Impractical.Text != "" {
			warnings = append(warnings, part.Impractical)
		}
	}
	return warnings
}
