package model

import (
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Status says how a question came out.
type Status string

// The statuses, which package dimensioning explains.
const (
	Evaluated   Status = "evaluated"
	Met         Status = "met"
	Unreachable Status = "unreachable"
	BeyondLimit Status = "beyond_limit"
)

// Outcome is what a solver found.
type Outcome struct {
	Status Status
	At     Values // with the unknowns filled in: the answer, or else the best that was found

	// Evaluation is that of At, with every result. The framework computes it when its Results are nil.
	Evaluation Evaluation

	// Safe is the way in which a solved real value may be rounded and still meet
	// the target. Leave it 0 for an optimum.
	Safe Direction

	Headline string // the framework writes a plain one if this is empty
	Details  []string

	// Cheaper is the design one step cheaper, which misses the target. The framework
	// writes the first detail from its targeted results, which a solver that has
	// them may put in CheaperEvaluation.
	Cheaper           *Values
	CheaperEvaluation Evaluation

	Feasible *Interval // the range of one key that meets the targets; charts shade it

	// Instead lists inputs to change together so that an unreachable target can be met. The
	// first is the one that matters. The framework offers that before the remedies that it finds.
	Instead []Input
}

// Input is a value for a parameter.
type Input struct {
	Key   Key
	Value float64
}

// Sized reports whether the outcome is a design that could be built as asked.
func (o Outcome) Sized() bool { return o.Status == Met || o.Status == Evaluated }

// QuotedDigits is how many digits of a solved value a sentence gives.
const QuotedDigits = 4

// Quoted returns a solved value for a sentence, rounded so that it still meets the target.
func (o Outcome) Quoted(key Key) float64 {
	if o.At.Problem.Param(key).Unit == quantity.Count {
		return o.At.Number(key)
	}
	return o.Safe.Round(o.At.Number(key), QuotedDigits)
}

// Interval is a range of one parameter.
type Interval struct {
	Key      Key
	From, To float64
}

// Direction is down or up, or neither when 0.
type Direction int

// The directions.
const (
	Lower  Direction = -1
	Higher Direction = 1
)

// Round cuts x to some significant digits in this direction. Without one it returns x.
func (d Direction) Round(x float64, digits int) float64 {
	switch d {
	case Lower:
		return words.RoundDown(x, digits)
	case Higher:
		return words.RoundUp(x, digits)
	}
	return x
}
