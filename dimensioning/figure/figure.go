// Package figure describes charts as plain data, apart from how they are drawn.
// All values are in base units; a value that does not exist is NaN.
package figure

import "optidim/dimensioning/quantity"

// Figure is one chart. It shows Panels if it has any, else its Schematic or its
// Stacks if it has either, else its Map, Series, Bands, Rules and Marks on two axes.
type Figure struct {
	Title   string // optional
	Caption string // the fixed parameters, printed under an exported chart
	X, Y    Axis

	Series []Series
	Rules  []Rule
	Bands  []Band
	Marks  []Mark
	Map    *Map

	Panels    []Figure // side by side, sharing the Y axis of this figure
	Schematic *Schematic
	Stacks    *Stacks
	Table     *Table // makes the figure a slide, which shows its Stacks as well as its curves
}

// Axis is one dimension of a chart.
type Axis struct {
	Key        string        // the parameter or result on it, if any
	Label      string        // without the unit
	Unit       quantity.Unit // a Count gets whole ticks
	Log        bool
	Min, Max   float64  // the range shown; when Min >= Max it follows the data
	Floor      float64  // a logarithmic range that follows the data stops here, if positive
	Categories []string // names for the positions 0, 1, 2, …
}

// Style says how a series is drawn.
type Style int

// The styles.
const (
	Line   Style = iota // joined points, broken at NaN
	Points              // separate markers, with error bars if Low and High are set
	Bars                // from the bottom of the chart; several series stand side by side
	Stems               // an arrow up to each point, for a probability atom
)

// Series is one curve.
type Series struct {
	Name      string // for the legend; may be empty when it is the only one
	Style     Style
	X, Y      []float64
	Low, High []float64 // an interval per point; a NaN Y with a High is an upper bound
	Colour    int       // index into the palette, which repeats
	Dash      int       // index into the dash patterns; 0 is solid

	// Inputs holds the values, as typed, that set this curve apart from its
	// design. A click on the curve adopts them along with the point's X.
	Inputs map[string]string
}

// Neutral is the Colour of something that belongs to no series.
const Neutral = -1

// Rule is a labelled dashed line across the chart, such as the target.
type Rule struct {
	Value    float64
	Vertical bool
	Label    string
	Colour   int
}

// Band shades a range of X, such as the values that meet the target.
type Band struct {
	From, To float64
	Label    string
}

// Shape is the symbol of a Mark.
type Shape int

// The shapes.
const (
	Dot     Shape = iota // the design
	Diamond              // a landmark on a curve
	Star                 // the best choice
	Ring                 // a candidate
)

// Mark is a single point. Marks with one Label share a legend entry.
type Mark struct {
	X, Y   float64
	Shape  Shape
	Label  string
	Colour int
}

// Map is a heat map: Z[j][i] is the value at X[i], Y[j]. X and Y rise.
type Map struct {
	X, Y    []float64
	Z       [][]float64
	Axis    Axis    // of the colour scale
	Contour float64 // the level that is outlined, if positive
	Label   string  // of the contour
}

// Stacks is a chart of horizontal bars, each the sum of the same parts.
type Stacks struct {
	Kind  string // what a bar stands for, such as "Design"
	Axis  Axis   // of the amounts, from 0
	Parts []StackPart
	Bars  []Stack // from the top down
}

// StackPart is one of the things that the bars add up.
type StackPart struct {
	Name  string
	Shade int // index into the shades, which are not the colours of the series
}

// Stack is one bar. One whose Tone is Bad is drawn faint.
type Stack struct {
	Name    string
	Colour  int       // of the dot beside the name
	Amounts []float64 // of each part; none is negative
	Total   string    // their sum, as it is written after the bar
	Remark  string    // follows the total, and says what the Tone means
	Tone    Tone
}

// Sum returns the length of the bar.
func (s Stack) Sum() (sum float64) {
	for _, amount := range s.Amounts {
		sum += amount
	}
	return sum
}

// Schematic is a drawing of hardware, read from left to right: the boxes of
// Before, then the parallel Lines or the Pools of a fibre, then After.
type Schematic struct {
	Before, After []string // the text of each box; may hold line breaks
	Lines         []DelayLine
	Pools         []Pool

	// Around, if set, is further boxes between those of Before and After. The
	// Lines then form a loop, from the last of them back to the first.
	Around []string
}

// DelayLine is one of a set of parallel paths. A long set is drawn with its
// middle left out.
type DelayLine struct {
	Label string  // such as "3: 3 µs, 612.7 m"
	Delay float64 // in any unit; sets the size of the coil, and 0 is the direct path
}

// Pool is a group of wavelengths.
type Pool struct {
	Label       string // such as "31 shared"
	Wavelengths int
}

// Table sets the numbers of some designs side by side.
type Table struct {
	Note    string // what follows from them
	Columns []TableColumn
	Rows    []TableRow
}

// TableColumn heads the cells of one design.
type TableColumn struct {
	Name   string
	Colour int
}

// TableRow has a cell for each column.
type TableRow struct {
	Label  string
	Shaded bool
	Cells  []TableCell
}

// TableCell is a Text, and an Aside in grey beside it.
type TableCell struct {
	Text, Aside string
	Tone        Tone
}

// Tone says what a cell means for its design.
type Tone int

// The tones.
const (
	Plain Tone = iota
	Good
	Doubtful
	Bad
)
