package dimensioning

import (
	"context"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/parallel"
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
	headroom float64 // NaN if there is none to give, infinite if the target sets no bound
}

// sizing is what a Comparer remembers of one question.
type sizing struct {
	answer *Answer
	err    error

	mu       sync.Mutex
	share    *float64 // the headroom, once it is known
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
// bad input keeps its column, with the error. If the headroom and the figure take
// long, partial, if not nil, first receives the table without them.
func (c *Comparer) Compare(ctx context.Context, designs []Design, costs Costs, settings CompareSettings, partial func(Comparison)) (Comparison, error) {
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
		out.Columns = append(out.Columns, Column{Index: i, Name: d.Name, Colour: d.Colour, headroom: math.NaN()})
	}
	if len(out.Columns) == 0 {
		return out, nil
	}
	out.Columns[baseline].Baseline = true
	err = parallel.Each(ctx, len(out.Columns), func(ctx context.Context, i int) error {
		column := &out.Columns[i]
		column.sizing = c.size(ctx, designs[column.Index])
		column.Answer, column.Err = column.answer, column.err
		return ctx.Err()
	})
	if err != nil {
		return Comparison{}, err
	}
	c.keepOnly(designs)
	if partial != nil {
		early := Comparison{Columns: slices.Clone(out.Columns)}
		shown := make(chan struct{})
		timer := time.AfterFunc(partialEvery, func() {
			defer close(shown)
			early.Rows = tabulate(early.Columns, baseline, prices)
			partial(early)
		})
		defer func() {
			if !timer.Stop() {
				<-shown
			}
		}()
	}
	err = parallel.Each(ctx, len(out.Columns), func(ctx context.Context, i int) error {
		out.Columns[i].headroom = out.Columns[i].spare(ctx)
		return ctx.Err()
	})
	if err != nil {
		return Comparison{}, err
	}
	out.Rows = tabulate(out.Columns, baseline, prices)
	return out, out.draw(ctx, settings)
}

func (d Design) question() string {
	return fmt.Sprintf("%q %q %q %q %#v", d.Model, d.Inputs, d.SolveFor, d.Targets, d.Simulation)
}

func (c *Comparer) size(ctx context.Context, d Design) *sizing {
	question := d.question()
	c.mu.Lock()
	s := c.known[question]
	c.mu.Unlock()
	if s != nil {
		return s
	}
	s = &sizing{}
	s.answer, s.err = Solve(ctx, d)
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

// spare returns the headroom, from memory if it can.
func (s *sizing) spare(ctx context.Context) float64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.share != nil {
		return *s.share
	}
	share := math.NaN()
	if s.answer != nil {
		share = s.answer.headroom(ctx)
	}
	if ctx.Err() == nil {
		s.share = &share
	}
	return share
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
