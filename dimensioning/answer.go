package dimensioning

import (
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
)

// Status says how a question came out.
type Status = model.Status

// The statuses.
const (
	Evaluated   = model.Evaluated   // there was no unknown
	Met         = model.Met         // the solution meets every target
	Unreachable = model.Unreachable // no value does
	BeyondLimit = model.BeyondLimit // the answer lies past what the solver accepts
)

// Accuracy says how far a result can be trusted under the model's assumptions.
// Its String is its name in lower case.
type Accuracy = model.Accuracy

// The accuracies.
const (
	Exact       = model.Exact
	Approximate = model.Approximate
	Simulated   = model.Simulated
)

// Reading is a number with its name and unit. Its String is the value with its unit. Its fields are:
//
//	Key       string        // of its result or parameter, such as "loss"
//	Label     string        // for a reader
//	Unit      quantity.Unit
//	Value     float64       // in seconds, bytes, bit/s or metres
//	Underflow bool          // Value is 0 only because it is too small to hold
type Reading = model.Reading

// Answer is a solved design. When the target is out of reach, it has no
// Solution, and its Results are those of the best design that was found.
type Answer struct {
	Design   Design
	Status   Status
	Accuracy Accuracy // Simulated for a replay too; see [Answer.AccuracyLabel]
	Misses   bool     // the results miss a target or, if simulated, are not shown to meet it

	Headline string    // the answer in one sentence, without a full stop
	Details  []string  // sentences that back it up, or say what to change
	Notes    []string  // the Warnings as they are printed, and information
	Warnings []Warning // those of the Notes that must be seen

	Solution []Reading
	Results  []Reading
	Outputs  [][]Reading // per output of a switch, when they differ
	Measures []Measure   // the intervals of the Results that were simulated

	job     model.Job
	outcome model.Outcome
	quoted  model.Values // outcome.At, rounded as it is shown

	real     *model.RealSystem // what the design is judged as, if not its model
	evidence Evidence

	wholeSwitch bool // its bill includes the gates of a fabric
}

func newAnswer(d Design, j model.Job, o model.Outcome) *Answer {
	e := o.Evaluation
	a := &Answer{
		Design: d.Clone(), Status: o.Status, Accuracy: e.Accuracy, Misses: !j.Meets(e),
		Headline: o.Headline, Details: o.Details,
		Results: readings(o.At, e, model.Whole), job: j, outcome: o, quoted: o.At,
	}
	if e.Accuracy == model.Replayed {
		a.Accuracy = Simulated
	}
	a.wholeSwitch = slices.ContainsFunc(a.parts(), func(p model.Part) bool { return p.Price == model.PerGate })
	a.addNotes(slices.Concat(e.Notes, d.filesRead(j.Values), a.impracticalParts()))
	var simulated []model.Key
	for _, r := range j.Problem.Results {
		simulated = append(simulated, r.Key)
	}
	a.Measures = measuresOf(j, simulated, e, model.Evaluation{})
	if o.Status == Met {
		a.Solution = solution(j, o.At)
	}
	for output := range e.Outputs {
		a.Outputs = append(a.Outputs, readings(o.At, e, output))
	}
	return a
}

func solution(j model.Job, v model.Values) []Reading {
	if j.Unknown == nil {
		return nil
	}
	var readings []Reading
	for _, key := range j.Unknown.Keys {
		readings = append(readings, j.Problem.Reading(key, v.Number(key)))
	}
	return readings
}

// readings labels the finite numbers of an output, or of the whole design: parameters first, then results in their order.
func readings(v model.Values, e model.Evaluation, output int) []Reading {
	p, numbers := v.Problem, e.Results
	if output != model.Whole {
		numbers = e.Outputs[output]
	}
	var all []Reading
	add := func(key model.Key) {
		if x, ok := numbers[key]; ok && !math.IsNaN(x) && !math.IsInf(x, 0) {
			r := p.Reading(key, x)
			r.Underflow = v.Underflows(e, key, output)
			all = append(all, r)
		}
	}
	for _, q := range p.Params {
		if p.FindResult(q.Key.String()) == nil {
			add(q.Key)
		}
	}
	for _, r := range p.Results {
		add(r.Key)
	}
	return all
}

// solved returns the job of evaluating the design that was found.
func (a *Answer) solved() model.Job {
	j := a.job
	j.Values, j.Unknown = a.outcome.At, nil
	return j
}

// hasDesign reports whether the results are those of a design that was given or found, and not of the best of a failed search.
func (a *Answer) hasDesign() bool { return a.outcome.Sized() || a.job.Unknown == nil }
