package dimensioning

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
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
	f, err := drawChart(ctx, a.asQuoted(), a.fitted(c), a, partial)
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
	described, err := Lookup(d.Model)
	if err != nil {
		return figure.Figure{}, err
	}
	p := described.declared
	c.X, c.View = model.PlainName(c.X), strings.ToLower(c.View)
	varied := []Family{{c.X, c.From}}
	for i, f := range c.Curves {
		c.Curves[i].Key = model.PlainName(f.Key)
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
		q := p.FindParam(f.Key)
		if q == nil {
			return figure.Figure{}, p.NoSuchParam(f.Key)
		}
		if _, given := d.Inputs[f.Key]; !given && !slices.Contains(d.SolveFor, f.Key) {
			d.Inputs[f.Key] = standIn(q, f.Values)
		}
	}
	if once {
		a, err := Solve(ctx, d)
		if err != nil {
			return figure.Figure{}, err
		}
		return drawChart(ctx, a.solved(), c, a, nil)
	}
	d.SolveFor = model.Names(c.unknowns(p))
	// Each point is checked on its own, so only the reading of the inputs must succeed here.
	j, err := d.loadJob(ctx, Modelling)
	if err != nil {
		return figure.Figure{}, err
	}
	return drawChart(ctx, j, c, nil, nil)
}

// standIn picks a valid text for a parameter that a sweep will vary.
func standIn(q *model.Param, values string) string {
	first, _, _ := strings.Cut(values, ";")
	if _, err := inputs.Parse(q, first); err == nil {
		return first
	}
	return cmp.Or(q.Default, q.Start)
}

// unknowns lists what a sweep solves for at each point.
func (c Chart) unknowns(p *model.Problem) []model.Key {
	if y := model.PlainName(c.Y); c.SolveFor == "" && p.FindResult(y) == nil && p.FindParam(y) != nil {
		return keysOf(y)
	}
	return splitKeys(c.SolveFor)
}

// drawChart makes the chart of j. The answer a, if not nil, is marked on it.
func drawChart(ctx context.Context, j model.Job, c Chart, a *Answer, partial func(figure.Figure)) (_ figure.Figure, err error) {
	defer parallel.Recover(&err)
	view, err := findView(j, c.View)
	if err != nil {
		return figure.Figure{}, err
	}
	if view != nil && view.Draw != nil {
		return drawView(ctx, j.WithoutSimulation(), view, c)
	}
	if view != nil {
		c = c.within(view, j.Values)
	}
	s, err := newSweep(ctx, j, c, a)
	if err != nil {
		return figure.Figure{}, err
	}
	return s.run(ctx, partial)
}

// within returns the settings with those that a view fixes, less any that were meant for other axes.
func (c Chart) within(view *model.View, v model.Values) Chart {
	s := view.Sweep(v)
	if x := s.X.String(); x != "" {
		if c.X != "" && c.X != x {
			c.From, c.To, c.XScale = "", "", Automatic
		}
		c.X = x
		if s.To > 0 && c.From == "" && c.To == "" {
			c.From, c.To = v.Problem.Param(s.X).Text(s.From, -1), v.Problem.Param(s.X).Text(s.To, -1)
		}
		c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), func(f Family) bool { return f.Key == x || f.Key == s.SolveFor.String() })
	}
	if s.Y != nil {
		c.Y, c.SolveFor = joinKeys(s.Y), s.SolveFor.String()
	}
	if s.LinearY {
		c.YScale = cmp.Or(c.YScale, Linear)
	}
	switch fixed := (Family{Key: s.Curves.String()}); {
	case s.Dashed:
		own := slices.DeleteFunc(slices.Clone(c.Curves), func(f Family) bool { return f.Key == fixed.Key })
		c.Curves = slices.Concat(own[max(len(own)-1, 0):], []Family{fixed})
	case fixed.Key != "" && !slices.Contains(c.familyKeys(), s.Curves):
		c.Curves = append([]Family{fixed}, c.Curves[:min(len(c.Curves), 1)]...)
	}
	return c
}

// findView finds a view that applies. The plain sweep, "", is nil.
func findView(j model.Job, key string) (*model.View, error) {
	if key == "" {
		return nil, nil
	}
	var keys []string
	for i, view := range j.Problem.Views {
		applies := view.When == nil || view.When(j.Values)
		if view.Key == key && !applies {
			return nil, badInput("chart", "%s does not apply to these inputs", key)
		}
		if view.Key == key {
			return &j.Problem.Views[i], nil
		}
		keys = append(keys, view.Key)
	}
	if keys == nil {
		return nil, badInput("chart", "%s has no named charts", j.Problem.Key)
	}
	return nil, badInput("chart", "%s", Misspelt(key, keys))
}
