package dimensioning

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/memo"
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
	Rows    []Row  // those that decide, then the inputs that differ, then the Folded ones
	Summary string // which design is the cheapest, or why some are not ranked; may be empty
	Figure  figure.Figure
	Notes   []string // what the figure leaves out

	X, Y []Option // the choices for the figure's axes

	prices prices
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
	unjudged *Answer       // the Answer before any evidence
	headroom *float64      // nil until it is known; NaN if there is none to give, infinite if the target sets no bound
	plot     figure.Figure // as far as it has got
	plotErr  error
}

// errPending is the error of a column in a partial comparison that has no answer yet.
var errPending = errors.New("it is still being solved")

// sizing is what a Comparer remembers of one question.
type sizing struct {
	design    Design
	inputs    []input
	simulated bool

	solution memo.Cache[struct{}, *Answer]
	spare    memo.Cache[struct{}, float64]
	curve    memo.Cache[curveRequest, figure.Figure]
}

func newSizing(ctx context.Context, d Design) *sizing {
	v, _ := d.load(ctx, Modelling) // which inputs apply depends on what a trace holds
	s := &sizing{design: d.Clone(), inputs: d.inputs(), simulated: d.simulates(v)}
	s.solution.Keeps, s.curve.Keeps = memo.All[*Answer], memo.All[figure.Figure]
	return s
}

// Comparer compares designs, and remembers the last comparison so that an edit
// costs only the design that changed. Its zero value is ready, and it is safe
// for concurrent use.
type Comparer struct {
	mu    sync.Mutex
	known map[string]*sizing
}

// Compare solves and tabulates the designs that are not hidden. A design with
// bad input keeps its column, with the error. While the work takes long, partial,
// if not nil, receives the comparison so far: first the answers, then the curves
// and the headroom. A design that is not yet solved has an error there.
func (c *Comparer) Compare(ctx context.Context, designs []Design, costs Costs, settings CompareSettings, partial func(Comparison)) (Comparison, error) {
	return c.compare(ctx, designs, costs, &comparing{settings: settings}, partial)
}

// Outline is Compare without the curves and the headroom that take simulations, for when other work needs the cores.
func (c *Comparer) Outline(ctx context.Context, designs []Design, costs Costs, settings CompareSettings, partial func(Comparison)) (Comparison, error) {
	return c.compare(ctx, designs, costs, &comparing{settings: settings, outline: true}, partial)
}

func (c *Comparer) compare(ctx context.Context, designs []Design, costs Costs, r *comparing, partial func(Comparison)) (_ Comparison, err error) {
	defer parallel.Recover(&err)
	if r.prices, err = costs.read(); err != nil {
		return Comparison{}, err
	}
	sizings, err := c.recall(ctx, designs)
	if err != nil {
		return Comparison{}, err
	}
	baseline := 0
	for i, s := range sizings {
		if d := designs[i]; !d.Hidden {
			if i == r.settings.Baseline {
				baseline = len(r.columns)
			}
			r.columns = append(r.columns, Column{Index: i, Name: d.Name, Colour: d.Colour, Err: errPending, sizing: s})
		}
	}
	if len(r.columns) == 0 {
		return Comparison{}, nil
	}
	r.columns[baseline].Baseline = true
	if partial != nil {
		stop := r.report(partial)
		defer func() { err = cmp.Or(stop(), err) }()
	}
	// All that formulas give comes before the first simulation, which takes seconds and every core.
	for _, simulated := range []bool{false, true} {
		if err := r.work(ctx, simulated); err != nil {
			return Comparison{}, err
		}
	}
	return r.comparison(), nil
}

// question is the same text for designs that have the same answer.
func (d Design) question() string {
	var files string
	if p, err := Lookup(d.Model); err == nil {
		files = inputs.Stamp(p.declared, d.Inputs)
	}
	return fmt.Sprintf("%q %q %q %q %#v %s", d.Model, d.Inputs, d.SolveFor, d.Targets, d.Simulation, files)
}

// recall returns what is known of each design, and forgets all others.
func (c *Comparer) recall(ctx context.Context, designs []Design) ([]*sizing, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	kept, sizings := make(map[string]*sizing, len(designs)), make([]*sizing, len(designs))
	for i, d := range designs {
		question := d.question()
		if kept[question] == nil {
			kept[question] = c.known[question]
		}
		if kept[question] == nil && !d.Hidden {
			kept[question] = newSizing(ctx, d)
		}
		sizings[i] = kept[question]
	}
	if ctx.Err() == nil {
		c.known = kept
	}
	return sizings, ctx.Err()
}

// comparing is one run of Compare.
type comparing struct {
	prices   prices
	settings CompareSettings
	outline  bool

	mu      sync.Mutex
	columns []Column
	changed bool // since the last report
}

// work solves either the designs that formulas cover or the simulated ones, and then finds their curves and headroom.
func (r *comparing) work(ctx context.Context, simulated bool) error {
	wanted := func(c Column) bool { return c.simulated == simulated }
	if !slices.ContainsFunc(r.columns, wanted) {
		return nil
	}
	err := r.each(ctx, wanted, func(ctx context.Context, i int, c Column) {
		a, err := c.solution.Get(ctx, struct{}{}, func() (*Answer, error) { return Solve(ctx, c.design) })
		r.update(ctx, i, func(c *Column) { c.Answer, c.unjudged, c.Err = a, a, err })
	})
	if err != nil || simulated && r.outline {
		return err
	}
	// Every curve is planned again, since the new answers may widen an axis that they share.
	alike := statedAlike(r.columns)
	requests := planCurves(alike, r.settings)
	err = r.each(ctx, func(c Column) bool { return c.Answer != nil }, func(ctx context.Context, i int, c Column) {
		f, err := c.curve.Get(ctx, requests[i], func() (figure.Figure, error) {
			return requests[i].draw(ctx, alike[i].Answer, func(sofar figure.Figure) { r.update(ctx, i, func(c *Column) { c.plot = sofar }) })
		})
		r.update(ctx, i, func(c *Column) { c.plot, c.plotErr = f, err })
	})
	if err != nil {
		return err
	}
	return r.each(ctx, wanted, func(ctx context.Context, i int, c Column) {
		share := math.NaN()
		if c.Answer != nil {
			share, _ = c.spare.Get(ctx, struct{}{}, func() (float64, error) { return c.Answer.headroom(ctx), nil })
		}
		r.update(ctx, i, func(c *Column) { c.headroom = &share })
	})
}

// each runs a step for some of the columns: at once for those that formulas cover, and then
// one by one for the simulated, which would otherwise eat into each other's time allowed.
func (r *comparing) each(ctx context.Context, wanted func(Column) bool, step func(ctx context.Context, i int, c Column)) error {
	columns := slices.Clone(r.columns)
	run := func(ctx context.Context, i int, simulated bool) error {
		if c := columns[i]; wanted(c) && c.simulated == simulated {
			step(ctx, i, c)
		}
		return ctx.Err()
	}
	err := parallel.Each(ctx, len(columns), func(ctx context.Context, i int) error { return run(ctx, i, false) })
	for i := 0; i < len(columns) && err == nil; i++ {
		err = parallel.Each(ctx, 1, func(ctx context.Context, _ int) error { return run(ctx, i, true) })
	}
	return err
}

// update changes a column, unless the work that led to the change was cancelled.
func (r *comparing) update(ctx context.Context, i int, change func(*Column)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if ctx.Err() == nil {
		change(&r.columns[i])
		r.changed = true
	}
}

// patience is how long a partial comparison is held back for answers that are missing,
// so that a table is not emptied only to be filled a moment later.
const patience = 500 * time.Millisecond

// report hands over the comparison whenever it has moved on, until stop is called.
func (r *comparing) report(partial func(Comparison)) (stop func() error) {
	const columnsPerReport = 25 // a wider table takes longer to show, and so is shown less often
	every := partialEvery * time.Duration(1+len(r.columns)/columnsPerReport)
	r.changed = true
	start, ticker, stopped := time.Now(), time.NewTicker(every), make(chan struct{})
	isDue := func() bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		due := r.changed && (time.Since(start) > patience || !slices.ContainsFunc(r.columns, Column.pending))
		r.changed = r.changed && !due
		return due
	}
	var reporter errgroup.Group
	reporter.Go(func() (err error) {
		defer parallel.Recover(&err)
		for {
			select {
			case <-stopped:
				return nil
			case <-ticker.C:
				if isDue() {
					partial(r.comparison())
				}
			}
		}
	})
	return func() error {
		ticker.Stop()
		close(stopped)
		return reporter.Wait()
	}
}

func (c Column) pending() bool { return errors.Is(c.Err, errPending) }

// comparison tabulates and draws what is known so far.
func (r *comparing) comparison() Comparison {
	r.mu.Lock()
	c := Comparison{Columns: slices.Clone(r.columns), prices: r.prices}
	r.mu.Unlock()
	c.tabulate()
	c.draw(r.settings)
	return c
}

func (c *Comparison) tabulate() {
	c.Rows = tabulate(c.Columns, c.prices)
	c.rank()
}

// AddEvidence judges the designs by what simulations have found, given by the index of each
// design that has any. A design that is refuted is not ranked.
func (c *Comparison) AddEvidence(evidence map[int]Evidence) {
	c.Columns = slices.Clone(c.Columns)
	changed := false
	for i, column := range c.Columns {
		if e, found := evidence[column.Index]; found && column.unjudged != nil {
			c.Columns[i].Answer, changed = column.unjudged.With(e), true
		}
	}
	if changed {
		c.tabulate()
	}
}

// AddVerifications is AddEvidence for what Verify found.
func (c *Comparison) AddVerifications(verified map[int]Verification) {
	evidence := map[int]Evidence{}
	for i, v := range verified {
		evidence[i] = Evidence{Verification: &v}
	}
	c.AddEvidence(evidence)
}
