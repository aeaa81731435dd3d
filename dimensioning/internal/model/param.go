package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Shape is the form that a parameter's value takes.
type Shape int

// The shapes, which package dimensioning explains.
const (
	Scalar Shape = iota
	Choice
	List
	Table
	Linked
	Text
	File
)

// Role says which computation reads a parameter.
type Role int

// The roles, which package dimensioning explains.
const (
	Modelling Role = iota
	Simulation
	Generation
)

// Option is something to pick: its key and what it is called.
type Option struct{ Key, Label string }

// Param declares one input of a problem. The fields without a comment are
// explained on the Param of package dimensioning.
type Param struct {
	Key                        Key
	Label, Symbol, Help, Group string
	Role                       Role
	Shape                      Shape
	Unit                       quantity.Unit
	Min, Max                   float64
	OpenMin, OpenMax           bool // the bound itself is refused
	MayList                    bool
	Choices                    []Option
	Grid                       Grid
	Of                         *Problem // of a Linked
	Default, Start, Empty      string
	Log                        bool // charts show it on a logarithmic axis by default
	Advanced                   bool

	// Duty says that it describes what a design must carry, and not its hardware.
	// A comparison ranks designs together only if they agree in all such parameters.
	Duty bool

	// Measured says that, left empty, it is that of the design's trace. See [Param.LeaveToTrace].
	Measured bool

	Volumes bool // its square Table holds traffic from each input to each output, and not shares
	Settles bool // it only says how a file is read, so that no chart varies it

	// RowNames, if set, is the Text parameter that takes the names in its Table's file, when the rows are copied into a design.
	RowNames Key

	// One and Many follow its value in a sentence: "1 delay line", "83 delay lines".
	// A real value takes only Many, as in "9.6 erlangs", and Noun to name it without a value.
	One, Many, Noun string

	// When, if set, says when it applies. It may read other keys, but no two may read each other.
	When func(v Values) bool

	// Relabel, if set, may call a choice by another name in the design v.
	Relabel func(v Values, choice Option) string

	// Implied, if set, gives the value of a Scalar that is left out, or NaN where nothing implies one.
	Implied func(v Values) float64

	// RowLoads, if set, gives the load that the rows of a Table share out among its columns: one for all, or one for each.
	RowLoads func(v Values) []float64

	// Span, if set, gives the default range of a chart or map over it, around the solved design v.
	Span func(v Values) (from, to float64)

	// Points, if set, amends the rising xs of a chart over it, to keep to
	// allowed values or to add cusps. The framework sorts the result.
	Points func(v Values, xs []float64) []float64
}

// Grid describes the table of a parameter of shape Table. Package dimensioning explains its fields.
type Grid struct {
	Square                bool
	RowLabel, ColumnLabel string
	Columns               []string
	RowSum                float64
	Presets               []Preset
}

// Preset fills a table. Package dimensioning explains its fields.
type Preset struct {
	Label, Setting string
	Start, Max     float64
	Fill           func(rows int, setting float64) [][]float64
}

func (q *Param) placeOf(choice string) int {
	return slices.IndexFunc(q.Choices, func(c Option) bool { return c.Key == choice })
}

// Option returns one of the Choices, and panics like [Problem.Param] on any other.
func (q *Param) Option(choice string) Option {
	at := q.placeOf(choice)
	if at < 0 {
		panic(fmt.Sprintf("%s has no choice %q", q.Key, choice))
	}
	return q.Choices[at]
}

// ChoiceKeys lists the Choices as users type them.
func (q *Param) ChoiceKeys() []string {
	var keys []string
	for _, c := range q.Choices {
		if c.Key != "" { // which a list offers for leaving the parameter out
			keys = append(keys, c.Key)
		}
	}
	return keys
}

// Accepts says in words what the parameter takes.
func (q *Param) Accepts() string {
	switch q.Shape {
	case Choice:
		return words.Join(q.ChoiceKeys(), "or")
	case Table:
		return words.Join(append(q.ChoiceKeys(), "a file", `rows of numbers split at ";"`), "or")
	case Linked:
		return fmt.Sprintf(`the keys of %s, as "key=value key=value"`, q.Of.Key)
	case Text:
		return "a name"
	case File:
		return words.Join(append([]string{"the name of a file"}, q.ChoiceKeys()...), "or")
	case List:
		return q.acceptsNumber() + `, as a list split at ";"`
	}
	return q.acceptsNumber()
}

var unitNouns = map[quantity.Unit]string{
	quantity.Number: "a number", quantity.Count: "a whole number", quantity.Seconds: "a time",
	quantity.Bytes: "a size", quantity.BitRate: "a rate", quantity.Metres: "a length",
	quantity.Decibels: "a loss", quantity.DecibelsPerKm: "an attenuation",
}

func (q *Param) acceptsNumber() string {
	from, to := "from ", " to "
	switch {
	case q.OpenMax:
		to = " and below "
		from = "of at least "
	case q.OpenMin:
		to = " and up to "
	}
	if q.OpenMin {
		from = "above "
	}
	return unitNouns[q.Unit] + " " + from + q.Format(q.Min) + to + q.Format(q.Max)
}

// InRange reports whether the parameter takes x.
func (q *Param) InRange(x float64) bool {
	return x >= q.Min && x <= q.Max && (!q.OpenMin || x > q.Min) && (!q.OpenMax || x < q.Max)
}

// Usual returns the number that a form starts from: the Start or the Default of a Scalar, or else 0.
func (q *Param) Usual() float64 {
	x, _ := quantity.Parse(cmp.Or(q.Start, q.Default), q.Unit) // the text is checked when the catalogue is loaded
	return x
}

// OutOfRange refuses x.
func (q *Param) OutOfRange(x float64) *InputError {
	return BadInput(q.Key, "%s is out of range; it takes %s", quantity.FormatDigits(x, q.Unit, 10), q.Accepts())
}

// Format writes x for a sentence.
func (q *Param) Format(x float64) string { return quantity.Format(x, q.Unit) }

// Text writes x for a field.
func (q *Param) Text(x float64, digits int) string { return quantity.Field(x, q.Unit, digits) }

// Name writes "number of delay lines" or "load".
func (q *Param) Name() string {
	if q.One != "" {
		return "number of " + q.Many
	}
	return cmp.Or(q.Noun, words.InSentence(q.Label))
}

// Phrase writes "83 delay lines", "9.6 erlangs" or "a load of 0.5".
func (q *Param) Phrase(x float64) string {
	switch {
	case q.One != "":
		return words.Counted(int(x), q.One, q.Many)
	case q.Many != "":
		return q.Format(x) + " " + q.Many
	}
	return words.WithArticle(q.Label) + " of " + q.Format(x)
}

// Axis describes an axis that carries the parameter.
func (q *Param) Axis(log bool) figure.Axis {
	return figure.Axis{Key: q.Key.name, Label: q.Label, Unit: q.Unit, Log: log}
}

// Spread returns up to n rising values of q from one end to the other.
func (q *Param) Spread(from, to float64, n int, log bool) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		share := float64(i) / float64(n-1)
		x := from + share*(to-from)
		if log {
			x = from * math.Pow(to/from, share)
		}
		if q.Unit == quantity.Count {
			x = math.Round(x)
		}
		// Twelve digits turn 0.30000000000000004 back into 0.3.
		xs[i], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	}
	xs[0], xs[n-1] = from, to
	return slices.Compact(xs)
}
