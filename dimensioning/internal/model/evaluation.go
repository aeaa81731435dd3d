package model

import (
	"fmt"
	"slices"

	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Wanted lists the results that a caller will read. Nil means all, with notes.
type Wanted []Key

// Has reports whether the caller will read a result.
func (w Wanted) Has(key Key) bool { return w == nil || slices.Contains(w, key) }

// Evaluation is what a model says of one design.
type Evaluation struct {
	Results  map[Key]float64
	Outputs  []map[Key]float64 // per output of a switch, by the key of a result or a parameter
	Accuracy Accuracy
	Notes    []note.Note

	// Jumpy says that the results repeat, but may jump by some percent between designs that hardly differ.
	Jumpy bool

	Counted    Counted            // zero unless the results are a trace's
	Intervals  map[Key]Confidence // of the results that were simulated
	Underflows []Key              // the results that are too small to hold; the framework lists them
}

// Confidence is the 95% interval of a simulated result.
type Confidence struct {
	Low, High float64
	Bound     bool // too rare to estimate: only High is known, and the result is High
}

// Range returns the least and the most that a result may be.
func (e Evaluation) Range(key Key) (low, high float64) {
	if c, simulated := e.Intervals[key]; simulated {
		return c.Low, c.High
	}
	return e.Results[key], e.Results[key]
}

// Accuracy says how far a result can be trusted under the model's assumptions.
type Accuracy int

// The accuracies.
const (
	Exact Accuracy = iota
	Approximate
	Simulated
	Replayed // package dimensioning calls it Simulated too, as it did in its first release
)

func (a Accuracy) String() string {
	return [...]string{"exact", "approximate", "simulated", "replayed"}[a]
}

// IsObserved reports whether results were counted in a simulation or a replay, and not computed by a formula.
func (a Accuracy) IsObserved() bool { return a == Simulated || a == Replayed }

// Counted says what the shares of a replay were counted over, as in 40000 packets.
type Counted struct {
	Count float64
	Whole string
}

func (c Counted) String() string { return fmt.Sprintf("%.0f %s", c.Count, c.Whole) }

// LeastShown returns the least that a result can be shown to be, which for a share is one in the count.
func (c Counted) LeastShown(r *Result) float64 {
	if c.Count == 0 || !r.Probability {
		return 0
	}
	return 1 / c.Count
}

// Reading is a number with its name and unit.
type Reading struct {
	Key, Label string
	Unit       quantity.Unit
	Value      float64
	Underflow  bool
}

func (r Reading) String() string {
	if r.Underflow {
		return underflowText
	}
	return quantity.Format(r.Value, r.Unit)
}

// Whole stands for the design as a whole, where a function takes one of its outputs.
const Whole = -1

// underflowText is how an underflow reads. The solvers keep their digits down to this value.
var underflowText = "below " + words.Number(leastTarget)

// Underflows reports whether a result of a design, or of one of its outputs, is 0 only because it is too small to hold.
func (v Values) Underflows(e Evaluation, key Key, output int) bool {
	numbers := e.Results
	if output != Whole {
		numbers = e.Outputs[output]
	}
	x, known := numbers[key]
	r := v.Problem.FindResult(key.name)
	if !known || x != 0 || r == nil || !r.Probability && !r.Log || e.Accuracy.IsObserved() {
		return false
	}
	knower, ok := v.Problem.Evaluator.(ZeroKnower)
	return !ok || !knower.IsZero(v, key, output)
}
