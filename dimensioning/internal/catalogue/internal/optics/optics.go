// Package optics declares what delay lines cost in optical power, for every model that has them.
package optics

import (
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/quantity"
)

// The keys of the parameter and of the result.
var (
	Attenuation = model.NewKey("attenuation")
	LineLoss    = model.NewKey("line_loss")
)

// AttenuationParam declares the attenuation. When, if not nil, says that the design's fibre has known lengths.
func AttenuationParam(group string, when func(v model.Values) bool) model.Param {
	return model.Param{
		Key: Attenuation, Label: "Attenuation", Group: group, Unit: quantity.DecibelsPerKm, Max: 1e4, Default: "0.2 dB/km",
		Help: "What the fibre of the delay lines loses of the light. It gives the line loss.", Advanced: true, When: when,
	}
}

// LineLossResult declares the line loss. Longest gives the delay of a design's longest
// line, or says why it is not known. The unknowns that change it must be marked Spends.
func LineLossResult(longest func(v model.Values) (float64, error)) model.Result {
	return model.Result{
		Key: LineLoss, Label: "Line loss", Help: "The attenuation of the longest delay line.", Unit: quantity.Decibels, Target: true, Better: model.Lower,
		Budget: func(v model.Values) (float64, error) {
			delay, err := longest(v)
			return lineLoss(v, delay), err
		},
	}
}

func lineLoss(v model.Values, delay float64) float64 {
	return v.Number(Attenuation) * quantity.FibreLength(delay) / 1000
}

// LongestAllowed returns the longest delay within a solver's budget of line loss. Without one it is infinite.
func LongestAllowed(j model.Job) float64 {
	const inside = 1 - 1e-12 // so that rounding does not take the line over the budget
	at := slices.IndexFunc(j.Budgets, func(t model.Target) bool { return t.Key == LineLoss })
	if at < 0 {
		return math.Inf(1)
	}
	return inside * j.Budgets[at].Value / lineLoss(j.Values, 1)
}

// Parts lists for a bill of materials what a buffer of so many lines loses of the light.
// The delay of the longest is 0 if it is not known.
func Parts(v model.Values, lines int, longest float64) []model.Part {
	if lines == 0 {
		return nil
	}
	parts := []model.Part{{
		Name: "Splitting loss", Amount: 10 * math.Log10(float64(lines+1)), Unit: quantity.Decibels,
		Detail: fmt.Sprintf("of an ideal 1:%d splitter, without the combiner", lines+1),
	}}
	if lines > practicalLines {
		parts[0].Impractical = note.Warn("A buffer of %d delay lines is hardly buildable: its splitter alone loses %s. As a rule of thumb, keep to %d.",
			lines, quantity.FormatDigits(parts[0].Amount, quantity.Decibels, 2), practicalLines)
	}
	if longest == 0 {
		return parts
	}
	line := model.Part{Name: "Line loss", Amount: lineLoss(v, longest), Unit: quantity.Decibels, Detail: "of the longest line, at " + v.Display(Attenuation)}
	if line.Amount > practicalLineLoss {
		most := quantity.Field(practicalLineLoss, quantity.Decibels, 3)
		line.Impractical = note.Warn("The longest delay line loses %s of the light. As a rule of thumb, one amplifier makes up %s.",
			quantity.FormatDigits(line.Amount, quantity.Decibels, 3), most).Setting("Allow "+most, model.TargetOn(LineLoss).String(), most)
	}
	return append(parts, line)
}

// The rules of thumb for what can be built.
const (
	// practicalLines makes a splitter and a combiner lose 36 dB together, about what two amplifiers make up.
	practicalLines = 64

	// practicalLineLoss, in decibels, is the gain of one amplifier, and 100 km of the usual fibre.
	practicalLineLoss = 20
)
