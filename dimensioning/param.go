package dimensioning

import (
	"errors"
	"fmt"
	"strings"

	"optidim/dimensioning/quantity"
)

// Shape is the form that a parameter's value takes.
type Shape int

// The shapes.
const (
	Scalar Shape = iota // one number
	Choice              // one of Choices
	List                // numbers, split at ";"
	Table               // one of Choices, rows split at ";", or the name of a file
	Linked              // a design of the problem Model, as "key=value key=value"
)

// Role says which computation reads a parameter.
type Role int

// The roles.
const (
	Modelling  Role = iota // all of them
	Simulation             // only a simulation; the Default is the model's own assumption
	Generation             // only the trace generator
)

// Option is something to pick: its key and what it is called.
type Option struct{ Key, Label string }

// Param declares one input of a problem.
type Param struct {
	Key    string
	Label  string // short enough for a narrow form: about 16 letters
	Symbol string // the paper's
	Help   string // one line
	Group  string // its heading in the form
	Role   Role
	Shape  Shape

	Unit             quantity.Unit
	Min, Max         float64 // of each number
	openMin, openMax bool    // the bound itself is refused
	MayList          bool    // a Scalar that also takes a list
	Choices          []Option
	Grid             Grid   // of a Table
	Model            string // of a Linked

	Default string // used when nothing is given
	Start   string // without a Default, what the window first fills in; gives the unit of a bare number
	Empty   string // if set it may be left out, and this says what that means, such as "continuous time"

	// one and many name a count in a sentence: "delay line", "delay lines".
	one, many string

	// when, if set, says when it applies. It may read other keys, but no two may read each other.
	when func(v values) bool

	// span, if set, gives the default range of a chart or map over it, around the solved design v.
	span func(v values) (from, to float64)

	// points, if set, amends the rising xs of a chart over it, to keep to
	// allowed values or to add cusps. The frame sorts the result.
	points func(v values, xs []float64) []float64

	log bool // charts show it on a logarithmic axis by default
}

// Grid describes the table of a parameter of shape Table.
type Grid struct {
	Square                bool
	RowLabel, ColumnLabel string   // such as "Input" and "Output"
	Columns               []string // the fixed columns of a table that is not square
	RowSum                float64  // what each row should sum to, if positive
	Presets               []Preset
}

// Preset fills a table of a given number of rows.
type Preset struct {
	Label string
	// Setting, if not empty, labels a number from 0 to Max that the preset takes, first Start.
	Setting    string
	Start, Max float64
	Fill       func(rows int, setting float64) [][]float64
}

// Accepts says in words what the parameter takes.
func (q *Param) Accepts() string {
	choices := make([]string, len(q.Choices))
	for i, c := range q.Choices {
		choices[i] = c.Key
	}
	switch q.Shape {
	case Choice:
		return joinWords(choices, "or")
	case Table:
		return joinWords(append(choices, "a file", `rows of numbers split at ";"`), "or")
	case Linked:
		return fmt.Sprintf("the keys of %s, as 'key=value key=value'", q.Model)
	case List:
		return q.acceptsNumber() + `, as a list split at ";"`
	}
	return q.acceptsNumber()
}

var unitNouns = map[quantity.Unit]string{
	quantity.Number: "a number", quantity.Count: "a whole number", quantity.Seconds: "a time",
	quantity.Bytes: "a size", quantity.BitRate: "a rate", quantity.Metres: "a length",
}

func (q *Param) acceptsNumber() string {
	from, to := "from ", " to "
	switch {
	case q.openMax:
		to = " and below "
		from = "of at least "
	case q.openMin:
		to = " and up to "
	}
	if q.openMin {
		from = "above "
	}
	return unitNouns[q.Unit] + " " + from + q.format(q.Min) + to + q.format(q.Max)
}

func (q *Param) inRange(x float64) bool {
	return x >= q.Min && x <= q.Max && (!q.openMin || x > q.Min) && (!q.openMax || x < q.Max)
}

func (q *Param) outOfRange(x float64) *InputError {
	return badInput(q.Key, "%s is out of range; it takes %s", quantity.FormatDigits(x, q.Unit, 10), q.Accepts())
}

func (q *Param) format(x float64) string { return quantity.Format(x, q.Unit) }

// text writes x for a field.
func (q *Param) text(x float64, digits int) string { return quantity.Field(x, q.Unit, digits) }

func (q *Param) reading(x float64) Reading { return Reading{q.Key, q.Label, q.Unit, x} }

// BareUnit returns the unit that the window gives to a number typed without one.
func (q *Param) BareUnit() string {
	first, _, _ := strings.Cut(q.Default+q.Start, ";")
	x, err := quantity.Parse(first, q.Unit)
	if err != nil || x == 0 {
		x = map[quantity.Unit]float64{quantity.Seconds: 1e-6, quantity.Bytes: 1e3, quantity.BitRate: 1e9, quantity.Metres: 1}[q.Unit]
	}
	_, symbol := quantity.Scale(x, q.Unit)
	return symbol
}

// Complete adds BareUnit to each number in text that lacks its unit.
func (q *Param) Complete(text string) string {
	items := strings.Split(text, ";")
	for i, item := range items {
		if _, err := quantity.Parse(item, q.Unit); errors.Is(err, quantity.ErrNoUnit) {
			items[i] = strings.TrimRight(item, " ") + " " + q.BareUnit()
		}
	}
	return strings.Join(items, ";")
}
