package app

import (
	"optidim/dimensioning"
	"optidim/widgets"
)

// answerBy is the field that chooses between the formulas and the simulator.
var answerBy = &dimensioning.Param{
	Key: "by", Label: "Answer by", Group: "Simulation", Shape: dimensioning.Choice, Default: "formula", Advanced: true,
	Help:    "A formula is instant. A simulation takes seconds, settles an approximate answer and takes more options. A design without a formula is always simulated.",
	Choices: []dimensioning.Option{{Key: "formula", Label: "Formula, if any"}, {Key: "simulation", Label: "Simulation"}},
}

// simulationSetting is a field that edits a design's SimulationSettings.
type simulationSetting struct {
	param *dimensioning.Param
	text  *string
}

func simulationSettings(s *dimensioning.SimulationSettings) []simulationSetting {
	seed, precision, maxTime := dimensioning.SimulationParams()
	return []simulationSetting{{precision, &s.Precision}, {maxTime, &s.MaxTime}, {seed, &s.Seed}}
}

// simulationFields lists the choice to simulate and, if the design is simulated, what that takes.
func simulationFields(d dimensioning.Design) []widgets.FormField {
	if d.Replays() {
		return nil
	}
	fields := []widgets.FormField{{Field: dimensioning.Field{Param: answerBy}}}
	if d.Simulation.Always {
		fields[0].Text = answerBy.Choices[1].Key
	}
	if !d.Simulated() {
		return fields
	}
	fields = append(fields, formFields(d, dimensioning.Simulation)...)
	for _, s := range simulationSettings(&d.Simulation) {
		s.param.Advanced = true
		s.param.Empty = s.param.Default // an empty field shows its default, greyed
		fields = append(fields, widgets.FormField{Field: dimensioning.Field{Param: s.param}, Text: *s.text})
	}
	for i := range fields {
		fields[i].Param = new(*fields[i].Param)
		fields[i].Param.Group = answerBy.Group
	}
	return fields
}

// withSimulationSetting returns the settings with a field changed, and whether key is one of theirs.
func withSimulationSetting(s dimensioning.SimulationSettings, key, text string) (dimensioning.SimulationSettings, bool) {
	if key == answerBy.Key {
		s.Always = text == answerBy.Choices[1].Key
		return s, true
	}
	for _, setting := range simulationSettings(&s) {
		if setting.param.Key == key {
			*setting.text = text
			return s, true
		}
	}
	return s, false
}
