package dimensioning

import (
	"context"
	"fmt"
	"math"
	"sync"

	"optidim/dimensioning/figure"
)

// CompareSettings says how a study's designs are compared.
type CompareSettings struct {
	Baseline int    // the index of the design that differences are taken from
	Panels   bool   // a panel for each design, instead of one chart
	X, Y     string // the axes; empty for the default
}

// Comparison sets the visible designs of a study side by side.
type Comparison struct {
	Columns []Column
	Rows    []Row
	Figure  figure.Figure
	Notes   []string // what the figure leaves out

	X, Y []Option // the choices for the figure's axes
}

// Column is one design in a comparison. It has either an Answer or an Err.
type Column struct {
	Index    int // among the designs that were given
	Name     string
	Colour   int
	Baseline bool
	Answer   *Answer
	Err      error

	*sizing
}

// sizing is what a Comparer remembers of one question.
type sizing struct {
	answer   *Answer
	err      error
	headroom float64 // NaN if there is none to give, infinite if the target sets no bound

	mu       sync.Mutex
	chart    curveRequest
	curve    figure.Figure
	curveErr error
}

// Comparer compares designs, and remembers the last comparison so that an edit
// costs only the design that changed. Its zero value is ready, and it is safe
// for concurrent use.
type Comparer struct {
	mu    sync.Mutex
	known map[string]*sizing
}

// Compare solves and tabulates the designs that are not hidden. A design with
// bad input keeps its column, with the error.
func (c *Comparer) Compare(ctx context.Context, designs []Design, costs Costs, settings CompareSettings) (Comparison, error) {
	prices, err := costs.read()
	if err != nil {
		return Comparison{}, err
	}
	var out Comparison
	baseline := 0
	for i, d := range designs {
		if d.Hidden {
			continue
		}
		if i == settings.Baseline {
			baseline = len(out.Columns)
		}
		out.Columns = append(out.Columns, Column{Index: i, Name: d.Name, Colour: d.Colour})
	}
	if len(out.Columns) == 0 {
		return out, nil
	}
	out.Columns[baseline].Baseline = true
	err = inParallel(ctx, len(out.Columns), func(ctx context.Context, i int) error {
		column := &out.Columns[i]
		column.sizing = c.size(ctx, designs[column.Index])
		column.Answer, column.Err = column.answer, column.err
		return ctx.Err()
	})
	if err != nil {
		return Comparison{}, err
	}
	c.keepOnly(designs)
	out.Rows = tabulate(out.Columns, baseline, prices)
	return out, out.draw(ctx, settings)
}

func (d Design) question() string {
	return fmt.Sprintf("%q %q %q %q", d.Model, d.Inputs, d.SolveFor, d.Targets)
}

func (c *Comparer) size(ctx context.Context, d Design) *sizing {
	question := d.question()
	c.mu.Lock()
	s := c.known[question]
	c.mu.Unlock()
	if s != nil {
		return s
	}
	s = &sizing{headroom: math.NaN()}
	if s.answer, s.err = Solve(ctx, d); s.err == nil {
		s.headroom = s.answer.headroom(ctx)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.known == nil {
		c.known = map[string]*sizing{}
	}
	if ctx.Err() == nil {
		c.known[question] = s
	}
	return s
}

func (c *Comparer) keepOnly(designs []Design) {
	c.mu.Lock()
	defer c.mu.Unlock()
	kept := make(map[string]*sizing, len(designs))
	for _, d := range designs {
		if question := d.question(); c.known[question] != nil {
			kept[question] = c.known[question]
		}
	}
	c.known = kept
}

// headroom is the share by which the load may grow before a target is missed.
// It is negative for a design that already misses one.
func (a *Answer) headroom(ctx context.Context) float64 {
	j := a.solved()
	j.brief = true
	for _, key := range j.problem.traffic {
		now, loads := j.values.number(key), j.values.list(key)
		raising, err := j.solving(key)
		if !a.sized() || !j.values.has(key) || err != nil || now <= 0 {
			continue
		}
		var o outcome
		if len(loads) > 1 {
			o, err = raising.bisect(ctx, monotone{guess: now, bounded: true, set: func(x float64) values {
				scaled := make([]float64, len(loads))
				for i, load := range loads {
					scaled[i] = load * x / now
				}
				return j.values.withValue(key, value{number: x, list: scaled})
			}})
		} else {
			o, err = raising.solve(ctx, j.targeted())
		}
		if err != nil || o.status == Unreachable || o.safe == higher {
			break // also where more load only helps, as it does against padding
		}
		if o.status == BeyondLimit && o.at.number(key) < 0.999*j.problem.Param(key).Max {
			break // the search ran into the limit on work, and so does not know
		}
		if o.status == BeyondLimit {
			return math.Inf(1)
		}
		share := o.at.number(key)/now - 1
		if math.Abs(share) < 1e-6 {
			return 0
		}
		return share
	}
	return math.NaN()
}
