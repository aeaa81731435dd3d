package dimensioning

import (
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

func (in *input) statesTraffic() bool { return slices.Contains(in.problem.TrafficKeys(), in.param.Key) }

// statedInSeveralWays reports whether the designs do not all state their traffic by one key.
func statedInSeveralWays(columns []Column) bool {
	keys := map[model.Key]bool{}
	for _, c := range columns {
		for i := range c.inputs {
			if c.inputs[i].statesTraffic() {
				keys[c.inputs[i].param.Key] = true
			}
		}
	}
	return len(keys) > 1
}

// restateTraffic writes a design's entry for the traffic of a fibre in a measure that all the designs have, beside how it was stated.
func (t *tabulator) restateTraffic(e *Entry, column int) {
	a, stated := t.columns[column].Answer, e.given.phrase()
	if a == nil || e.given.solved {
		e.Cell = Cell{Text: stated}
		return
	}
	offer := a.outcome.At.Offered()
	e.Cell = numberCell(offer.Throughput, quantity.BitRate)
	lacksRate := func(c Column) bool {
		return c.Answer != nil && c.Answer.job.Problem.Traffic != nil && c.Answer.outcome.At.Offered().Throughput == 0
	}
	if slices.ContainsFunc(t.columns, lacksRate) {
		e.Cell = numberCell(offer.Erlangs, quantity.Number)
		e.Text += " erlangs"
	}
	e.restated = inputValue{text: e.Text}
	if !strings.Contains(stated, e.Text) {
		e.Difference = stated
	}
}

// statedAlike returns the columns of whole switches with their traffic restated in one way, so that they can be drawn over it
// on one chart. It returns the columns as they are if they need no restating, or allow none.
func statedAlike(columns []Column) []Column {
	answered := withAnswers(columns)
	if !statedInSeveralWays(answered) || slices.ContainsFunc(answered, func(c Column) bool { return !c.Answer.wholeSwitch }) {
		return columns
	}
	for _, key := range slices.Backward(answered[0].Answer.job.Problem.TrafficKeys()) {
		alike, whole := slices.Clone(columns), true
		for i := 0; i < len(alike) && whole; i++ {
			if a := alike[i].Answer; a != nil {
				alike[i].Answer, whole = a.statedBy(key)
			}
		}
		if whole {
			return alike
		}
	}
	return columns
}

// statedBy returns the answer with the same traffic under another key, if its design has all that this takes.
func (a *Answer) statedBy(key model.Key) (*Answer, bool) {
	if a.outcome.At.TrafficKey() == key {
		return a, true
	}
	p, _ := Lookup(a.Design.Model)
	alternative, way := p.wayOf(key.String())
	if alternative == nil || !a.outcome.Sized() || a.solvesTraffic() {
		return nil, false
	}
	if needs := alternative.Ways[way].needs; needs != (model.Key{}) && !a.outcome.At.Has(needs) {
		return nil, false
	}
	v, err := a.Fixed().Restate(alternative, way, a).readAsAnswered(Modelling)
	restated := *a
	restated.outcome.At = v
	return &restated, err == nil && !v.HasUnreadFile() && v.Applies(key)
}

// sameDigits is the number of digits to which two amounts of traffic must agree,
// which forgives the rounding of one that was restated in another way.
const sameDigits = 6

// The respects in which designs may be asked to do different things.
const (
	inModel   = "model"
	inPorts   = "ports"
	inTraffic = "traffic"
	inTargets = "targets"
	inLoss    = "whose loss they count"
)

// unlike lists the respects in which two designs are asked to do different things. Only like ones are ranked together.
// Designs of different models can be alike only if each counts the hardware of a whole switch.
func (c Column) unlike(other Column) (respects []string) {
	a, b := c.Answer, other.Answer
	mixed := a.job.Problem.Key != b.job.Problem.Key
	ours, theirs := a.outcome.At.Offered(), b.outcome.At.Offered()
	switch {
	case mixed && (!a.wholeSwitch || !b.wholeSwitch):
		return []string{inModel}
	case mixed && ours.Fibres != theirs.Fibres || a.wholeSwitch != b.wholeSwitch:
		return []string{inPorts}
	}
	amount := func(a *Answer, offer model.Offer) string {
		if a.solvesTraffic() {
			return solvedText
		}
		return quantity.Text(offer.Total(), quantity.Number, sameDigits)
	}
	if amount(a, ours) != amount(b, theirs) || ours.Slotted != theirs.Slotted || !c.hasDutyOf(other) || !other.hasDutyOf(c) {
		respects = append(respects, inTraffic)
	}
	if !a.hasTargetsOf(b) || !b.hasTargetsOf(a) {
		respects = append(respects, inTargets)
	}
	if mixed && ours.ByMatrix && theirs.ByMatrix { // one gives the loss of the worst output, and the other that of all the packets
		respects = append(respects, inLoss)
	}
	return respects
}

// hasDutyOf reports whether a design agrees with all that another says of the kind of its traffic. It
// need not say what the other leaves at its default, nor what has no bearing on its own hardware.
func (c Column) hasDutyOf(other Column) bool {
	for i := range other.inputs {
		in := &other.inputs[i]
		q := in.param
		inAmount := in.problem.Traffic != nil && (in.statesTraffic() || q.Unit == quantity.BitRate)
		if !q.Duty || inAmount {
			continue
		}
		at := slices.IndexFunc(c.inputs, func(own input) bool { return own.param.Key == q.Key })
		if at >= 0 && c.inputs[at].value() != in.value() {
			return false
		}
		if at < 0 && in.typed != q.Default && !c.Answer.outcome.At.Ignores(q.Key) {
			return false
		}
	}
	return true
}

// hasTargetsOf reports whether an answer has each target of another, as far as it has the result. One without delay lines has no delay to bound.
func (a *Answer) hasTargetsOf(other *Answer) bool {
	return !slices.ContainsFunc(other.job.Targets, func(t model.Target) bool {
		return a.outcome.Evaluation.Results[t.Key] != 0 && !slices.Contains(a.job.Targets, t) || a.boundsOtherwise(t)
	})
}

// boundsOtherwise reports whether the answer has another target on the same result, or none at all.
func (a *Answer) boundsOtherwise(t model.Target) bool {
	return len(a.job.Targets) == 0 || slices.ContainsFunc(a.job.Targets, func(own model.Target) bool { return own.Key == t.Key && own != t })
}
