package dimensioning

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
)

// Chart holds the settings of a design's chart, as typed. An empty one takes
// its default.
type Chart struct {
	View     string // the key of one of the problem's Views, or "" for a sweep
	X        string // the parameter that is swept
	From, To string
	Points   int

	// Y is a result, several split at ",", or a parameter to solve for at each point.
	Y string

	// SolveFor names what is solved anew at each point, as "KEY[,KEY]".
	SolveFor string

	Curves         []Family // at most two, which are combined
	XScale, YScale Scale
}

// Family is a curve for each of some values of one parameter.
type Family struct {
	Key    string
	Values string // split at ";"; "none" leaves an optional parameter out; empty picks some
}

// Scale is the kind of an axis.
type Scale string

// The scales.
const (
	Automatic   Scale = ""
	Linear      Scale = "linear"
	Logarithmic Scale = "log"
)

func (s Scale) log(byDefault bool) bool { return s == Logarithmic || s == Automatic && byDefault }

// Figure draws the design's chart with the given settings, passing over those
// that no longer apply to it. While a slow sweep runs, partial, if not nil,
// receives the figure so far.
func (a *Answer) Figure(ctx context.Context, c Chart, partial func(figure.Figure)) (figure.Figure, error) {
	f, err := a.solved().draw(ctx, a.fitted(c), a, partial)
	if c.View != "" && len(f.Series) == 1 && len(f.Marks) == 0 {
		f.Series[0].Colour = a.Design.Colour // a lone curve stands for the design
	}
	return f, err
}

// Sweep draws d.Chart, refusing any setting that does not apply. The parameters
// that it varies need no value in the design. If the design has unknowns, they
// are solved for at each point, unless x is one of them or is left out.
func Sweep(ctx context.Context, d Design) (figure.Figure, error) {
	d = d.Clone()
	c := d.Chart
	p, err := Lookup(d.Model)
	if err != nil {
		return figure.Figure{}, err
	}
	c.X, c.View = plainKey(c.X), strings.ToLower(c.View)
	varied := []Family{{c.X, c.From}}
	for i, f := range c.Curves {
		c.Curves[i].Key = plainKey(f.Key)
		varied = append(varied, c.Curves[i])
	}
	once := c.SolveFor == "" && (c.X == "" || slices.Contains(d.SolveFor, c.X)) // a chart of the solved design
	if once {
		varied = varied[1:]
	} else if len(d.SolveFor) > 0 {
		c.SolveFor = cmp.Or(c.SolveFor, strings.Join(d.SolveFor, ","))
		c.Y = cmp.Or(c.Y, d.SolveFor[0])
	}
	for _, f := range varied {
		q := p.Param(f.Key)
		if q == nil {
			return figure.Figure{}, p.unknownKey(f.Key)
		}
		if _, given := d.Inputs[f.Key]; !given && !slices.Contains(d.SolveFor, f.Key) {
			d.Inputs[f.Key] = q.standIn(f.Values)
		}
	}
	if once {
		a, err := Solve(ctx, d)
		if err != nil {
			return figure.Figure{}, err
		}
		return a.solved().draw(ctx, c, a, nil)
	}
	d.SolveFor = c.unknowns(p)
	// Each point is checked on its own, so only the reading of the inputs must succeed here.
	v, err := d.read(Modelling)
	if err != nil {
		return figure.Figure{}, err
	}
	targets, err := d.readTargets(p)
	if err != nil {
		return figure.Figure{}, err
	}
	return job{problem: p, values: v, targets: targets}.draw(ctx, c, nil, nil)
}

// standIn picks a valid text for a parameter that a sweep will vary.
func (q *Param) standIn(values string) string {
	first, _, _ := strings.Cut(values, ";")
	if _, err := q.parse(first); err == nil {
		return first
	}
	return cmp.Or(q.Default, q.Start)
}

// unknowns lists what a sweep solves for at each point.
func (c Chart) unknowns(p *Problem) []string {
	if y := plainKey(c.Y); c.SolveFor == "" && p.result(y) == nil && p.Param(y) != nil {
		return []string{y}
	}
	return splitKeys(c.SolveFor)
}

// draw makes the chart of j. The answer a, if not nil, is marked on it.
func (j job) draw(ctx context.Context, c Chart, a *Answer, partial func(figure.Figure)) (figure.Figure, error) {
	view, err := j.view(c.View)
	if err != nil {
		return figure.Figure{}, err
	}
	if view != nil && view.draw != nil {
		return j.drawView(ctx, view, c)
	}
	if view != nil {
		c = view.preset(j.values, c)
	}
	s, err := j.newSweep(c, a)
	if err != nil {
		return figure.Figure{}, err
	}
	return s.run(ctx, partial)
}

// view finds a view that applies. The plain sweep, "", is nil.
func (j job) view(key string) (*View, error) {
	if key == "" {
		return nil, nil
	}
	var keys []string
	for i, view := range j.problem.Views {
		applies := view.when == nil || view.when(j.values)
		if view.Key == key && !applies {
			return nil, badInput("chart", "%s does not apply to these inputs", key)
		}
		if view.Key == key {
			return &j.problem.Views[i], nil
		}
		keys = append(keys, view.Key)
	}
	if keys == nil {
		return nil, badInput("chart", "%s has no named charts", j.problem.Key)
	}
	return nil, badInput("chart", "%s", Misspelt(key, keys))
}
