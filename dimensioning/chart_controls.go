package dimensioning

import (
	"cmp"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// Controls is what a user may choose for the chart of an answer.
type Controls struct {
	// Chart holds the settings in force, with the axes and what is solved for spelt out.
	Chart Chart

	From, To  string   // the range of x when none is typed
	Suggested []string // the values of each family when none are typed

	// The options are empty where the view does not take them.
	Views, X, Y, SolveFor, Curves []Option
}

// Controls lists the choices for the answer's chart under settings c.
func (a *Answer) Controls(c Chart) Controls {
	j, c := a.solved(), a.fitted(c)
	out := Controls{Views: []Option{{Key: "", Label: "Sweep"}}}
	for _, view := range j.Problem.Views {
		if _, err := findView(j, view.Key); err == nil {
			out.Views = append(out.Views, Option{Key: view.Key, Label: view.Title})
		}
	}
	view, _ := findView(j, c.View)
	swept := view == nil || view.Draw == nil
	if view != nil && swept {
		c = c.within(view, j.Values)
	}
	if swept {
		c = withDefaultAxes(j, c, a)
		c.SolveFor = joinKeys(c.unknowns(j.Problem))
		out.X = paramOptions(j, canSweep)
		out.Y, out.SolveFor = a.yOptions(c.X)
		if q := j.Problem.FindParam(c.X); q != nil {
			from, to := defaultSpan(j.Values, q, c.XScale.log(q.Log))
			out.From, out.To = q.Format(from), q.Format(to)
		}
	}
	if swept || view.Families {
		out.Curves = paramOptions(j, func(v model.Values, q *model.Param) bool {
			return canVary(v, q) && (!swept || q.Key.String() != c.X && !slices.Contains(c.unknowns(j.Problem), q.Key))
		})
	}
	for _, f := range c.Curves {
		out.Suggested = append(out.Suggested, strings.Join(suggestValues(j.Values, j.Problem.FindParam(f.Key)), "; "))
	}
	out.Chart = c
	return out
}

func paramOptions(j model.Job, keep func(model.Values, *model.Param) bool) []Option {
	var options []Option
	for i := range j.Problem.Params {
		if q := &j.Problem.Params[i]; keep(j.Values, q) {
			options = append(options, Option{Key: q.Key.String(), Label: q.Label})
		}
	}
	return options
}

// yOptions lists what the y axis can show over x, and what can be solved for at each point.
func (a *Answer) yOptions(x string) (ys, unknowns []Option) {
	j := a.solved()
	for _, t := range j.Problem.Together {
		ys = append(ys, Option{Key: joinKeys(t.Keys), Label: t.Label})
	}
	for _, r := range a.Results {
		if r.Key != headroomKey {
			ys = append(ys, Option{Key: r.Key, Label: r.Label})
		}
	}
	for _, u := range j.Problem.Unknowns {
		if _, err := j.Solving(u.Keys...); err != nil || slices.Contains(u.Keys, model.NewKey(x)) {
			continue
		}
		label := words.Capitalised(labelsOf(j.Problem, u.Keys))
		unknowns = append(unknowns, Option{Key: joinKeys(u.Keys), Label: label})
		if name := u.Keys[0].String(); len(u.Keys) == 1 && !offers(ys, name) && j.Problem.FindResult(name) == nil {
			ys = append(ys, Option{Key: name, Label: label + ", solved"})
		}
	}
	return ys, unknowns
}

func offers(options []Option, key string) bool {
	return slices.ContainsFunc(options, func(o Option) bool { return o.Key == key })
}

// fitted drops the settings that do not apply to the answer, as happens when
// its design was edited after they were chosen.
func (a *Answer) fitted(c Chart) Chart {
	j := a.solved()
	view, err := findView(j, c.View)
	if err != nil {
		c.View, c.From, c.To = "", "", ""
	}
	drawn := view != nil && view.Draw != nil
	if c.X != "" && !canSweep(j.Values, j.Problem.FindParam(c.X)) && !drawn {
		c.X, c.From, c.To, c.XScale = "", "", "", Automatic
	}
	x := withDefaultAxes(j, c, a).X
	ys, unknowns := a.yOptions(x)
	if !offers(unknowns, c.SolveFor) {
		c.SolveFor = ""
	}
	solved := splitKeys(c.SolveFor)
	for _, y := range splitKeys(c.Y) {
		if isResult := j.Problem.FindResult(y.String()) != nil; !slices.Contains(solved, y) && (!offers(ys, y.String()) || !isResult && solved != nil) {
			c.Y, c.YScale = "", Automatic
		}
	}
	c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), func(f Family) bool {
		return !canVary(j.Values, j.Problem.FindParam(f.Key)) || !drawn && (f.Key == x || slices.Contains(c.unknowns(j.Problem), model.NewKey(f.Key)))
	})
	return c
}

// withDefaultAxes names the axes: the answer's unknown against what has a target.
func withDefaultAxes(j model.Job, c Chart, a *Answer) Chart {
	p := j.Problem
	var xs []model.Key
	if a != nil && a.job.Unknown != nil {
		xs = slices.Clone(a.job.Unknown.Keys)
		if f := a.outcome.Feasible; f != nil {
			xs = slices.Insert(xs, 0, f.Key)
		}
	}
	xs = slices.Concat(xs, p.Example.SolveFor, p.TrafficKeys())
	for _, o := range paramOptions(j, canSweep) {
		xs = append(xs, model.NewKey(o.Key))
	}
	taken := append(c.familyKeys(), c.unknowns(p)...)
	if at := slices.IndexFunc(xs, func(key model.Key) bool { return canSweep(j.Values, p.Param(key)) && !slices.Contains(taken, key) }); at >= 0 {
		c.X = cmp.Or(c.X, xs[at].String())
	}
	if solved := splitKeys(c.SolveFor); solved != nil {
		c.Y = cmp.Or(c.Y, solved[0].String())
	}
	if len(p.Together) > 0 && (len(j.Targets) == 0 || slices.Contains(p.Together[0].Keys, j.Targets[len(j.Targets)-1].Key)) {
		c.Y = cmp.Or(c.Y, joinKeys(p.Together[0].Keys))
	}
	if len(j.Targets) > 0 {
		c.Y = cmp.Or(c.Y, j.Targets[0].Key.String())
	}
	if a != nil {
		c.Y = cmp.Or(c.Y, a.Results[0].Key)
	}
	c.Y = cmp.Or(c.Y, p.Results[0].Key.String())
	return c
}

// Adopt returns the design with a point of its chart as inputs: the value x of
// the parameter key, and the inputs of the curve that it lies on.
func (a *Answer) Adopt(d Design, key string, x float64, inputs map[string]string) Design {
	q := a.job.Problem.FindParam(key)
	if q == nil {
		return d
	}
	if slices.Contains(d.SolveFor, key) && len(d.SolveFor) > 1 {
		for _, other := range d.SolveFor {
			d = d.Set(other, a.SolvedText(other))
		}
	}
	for other, text := range inputs {
		d = d.Set(other, text)
	}
	return d.Set(key, q.Text(x, 12))
}
