package dimensioning

import (
	"context"
	"errors"
	"slices"
	"strings"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// Shape is the form that a parameter's value takes.
type Shape = model.Shape

// The shapes.
const (
	Scalar = model.Scalar // one number
	Choice = model.Choice // one of Choices
	List   = model.List   // numbers, split at ";"
	Table  = model.Table  // one of Choices, rows split at ";", or the name of a file
	Linked = model.Linked // a design of the problem Model, as "key=value key=value"
	Text   = model.Text   // a name, such as that of a column
	File   = model.File   // one of Choices, or the name of a trace's file
)

// Role says which computation reads a parameter.
type Role = model.Role

// The roles.
const (
	Modelling  = model.Modelling  // all of them
	Simulation = model.Simulation // only a simulation; the Default is the model's own assumption
	Generation = model.Generation // only the trace generator
)

// Option is something to pick. Its fields are:
//
//	Key   string // as it is typed
//	Label string // as it is shown
type Option = model.Option

// Grid describes the table of a parameter of shape Table, for an editor. Its fields are:
//
//	Square                bool     // it has as many columns as rows
//	RowLabel, ColumnLabel string   // of a square one, such as "Input" and "Output"
//	Columns               []string // of any other
//	RowSum                float64  // what each row should sum to, if positive
//	Presets               []Preset
type Grid = model.Grid

// Preset is a way to fill a table, for an editor. Its fields are:
//
//	Label      string
//	Setting    string  // if not empty, the label of a number that it takes
//	Start, Max float64 // of that number, whose least is 0
//	Fill       func(rows int, setting float64) [][]float64
type Preset = model.Preset

// Param describes one input of a problem.
type Param struct {
	Key    string
	Label  string // short enough for a narrow form: about 16 letters
	Symbol string // the paper's
	Help   string // one line
	Group  string // its heading in the form
	Role   Role
	Shape  Shape

	Unit     quantity.Unit
	Min, Max float64 // of each number
	MayList  bool    // a Scalar that also takes a list
	Choices  []Option
	Grid     Grid   // of a Table
	Model    string // of a Linked

	Default string // used when nothing is given
	Start   string // without a Default, what the window first fills in; gives the unit of a bare number
	Empty   string // if set it may be left out, and this says what that means, such as "continuous time"

	Advanced bool // a new user rarely needs it

	openMin, openMax bool // the bound itself is refused
	volumes          bool // its table holds traffic, and not shares
}

func describeParam(q *model.Param) *Param {
	described := &Param{
		Key: q.Key.String(), Label: q.Label, Symbol: q.Symbol, Help: q.Help, Group: q.Group, Role: q.Role, Shape: q.Shape,
		Unit: q.Unit, Min: q.Min, Max: q.Max, MayList: q.MayList, Choices: q.Choices, Grid: q.Grid,
		Default: q.Default, Start: q.Start, Empty: q.Empty, Advanced: q.Advanced, openMin: q.OpenMin, openMax: q.OpenMax, volumes: q.Volumes,
	}
	if q.Of != nil {
		described.Model = q.Of.Key
	}
	return described
}

func describeParams(params []model.Param) []*Param {
	var all []*Param
	for i := range params {
		all = append(all, describeParam(&params[i]))
	}
	return all
}

// parser returns what reads the parameter's text. It goes by the fields, since a caller may make a Param of its own.
func (q *Param) parser() *model.Param {
	parser := &model.Param{
		Key: model.NewKey(q.Key), Shape: q.Shape, Unit: q.Unit, Min: q.Min, Max: q.Max, OpenMin: q.openMin, OpenMax: q.openMax,
		MayList: q.MayList, Choices: q.Choices, Grid: q.Grid, Volumes: q.volumes, Default: q.Default, Of: &model.Problem{Key: q.Model},
	}
	if at := slices.IndexFunc(problems, func(p *Problem) bool { return p.Key == q.Model }); at >= 0 {
		parser.Of = problems[at].declared
	}
	return parser
}

// Accepts says in words what the parameter takes.
func (q *Param) Accepts() string { return q.parser().Accepts() }

// Number reads the text of a Scalar parameter. An empty text is its Default.
func (q *Param) Number(text string) (float64, error) { return inputs.Number(q.parser(), text) }

// value parses a text. It reads the file of a Table, and only looks for that of a trace.
func (q *Param) value(text string) (model.Value, error) {
	if q.Shape == File {
		return inputs.Parse(q.parser(), text)
	}
	return inputs.ParseAndLoad(context.Background(), q.parser(), text, nil)
}

// Check refuses a text that the parameter does not take. See [Faults].
func (q *Param) Check(text string) error {
	if strings.TrimSpace(text) != "" {
		_, err := q.value(text)
		return err
	}
	if q.Default == "" && q.Empty == "" {
		return q.parser().Missing()
	}
	return nil
}

// Rows reads the text of a Table parameter. One of its Choices has no rows.
func (q *Param) Rows(text string) ([][]float64, error) {
	x, err := q.value(text)
	return x.Rows, err
}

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

// PastedRows reads a table of numbers from cells copied out of a spreadsheet.
func PastedRows(text string) ([][]float64, error) {
	g, err := meaning.ParseGrid(text)
	return g.Rows, err
}

// RowsText writes a table as the text of a Table parameter.
func RowsText(rows [][]float64) string { return inputs.RowsText(rows) }
