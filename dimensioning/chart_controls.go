package dimensioning

import (
	"cmp"
	"slices"
	"strings"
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
	out := Controls{Views: []Option{{"", "Sweep"}}}
	for _, view := range j.problem.Views {
		if _, err := j.view(view.Key); err == nil {
			out.Views = append(out.Views, Option{view.Key, view.Title})
		}
	}
	view, _ := j.view(c.View)
	swept := view == nil || view.draw == nil
	if view != nil && swept {
		c = view.preset(j.values, c)
	}
	if swept {
		c = j.withDefaults(c, a)
		c.SolveFor = strings.Join(c.unknowns(j.problem), ",")
		out.X = j.options(j.values.sweeps)
		out.Y, out.SolveFor = a.yOptions(c.X)
		if q := j.problem.Param(c.X); q != nil {
			from, to := j.values.span(q, c.XScale.log(q.log))
			out.From, out.To = q.format(from), q.format(to)
		}
	}
	if swept || view.families {
		out.Curves = j.options(func(q *Param) bool {
			return j.values.varies(q) && (!swept || q.Key != c.X && !slices.Contains(c.unknowns(j.problem), q.Key))
		})
	}
	for _, f := range c.Curves {
		out.Suggested = append(out.Suggested, strings.Join(j.values.suggest(j.problem.Param(f.Key)), "; "))
	}
	out.Chart = c
	return out
}

func (j job) options(keep func(*Param) bool) []Option {
	var options []Option
	for i := range j.problem.Params {
		if q := &j.problem.Params[i]; keep(q) {
			options = append(options, Option{q.Key, q.Label})
		}
	}
	return options
}

// yOptions lists what the y axis can show over x, and what can be solved for at each point.
func (a *Answer) yOptions(x string) (ys, unknowns []Option) {
	j := a.solved()
	for _, t := range j.problem.together {
		ys = append(ys, Option{strings.Join(t.keys, ","), t.label})
	}
	for _, r := range a.Results {
		ys = append(ys, Option{r.Key, r.Label})
	}
	for _, u := range j.problem.Unknowns {
		if _, err := j.solving(u.Keys...); err != nil || slices.Contains(u.Keys, x) {
			continue
		}
		var labels []string
		for _, key := range u.Keys {
			labels = append(labels, inSentence(j.problem.Param(key).Label))
		}
		label := capitalised(joinWords(labels, "and"))
		unknowns = append(unknowns, Option{strings.Join(u.Keys, ","), label})
		if len(u.Keys) == 1 && !offers(ys, u.Keys[0]) && j.problem.result(u.Keys[0]) == nil {
			ys = append(ys, Option{u.Keys[0], label + ", solved"})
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
	view, err := j.view(c.View)
	if err != nil {
		c.View, c.From, c.To = "", "", ""
	}
	drawn := view != nil && view.draw != nil
	if c.X != "" && !j.values.sweeps(j.problem.Param(c.X)) && !drawn {
		c.X, c.From, c.To, c.XScale = "", "", "", Automatic
	}
	x := j.withDefaults(c, a).X
	ys, unknowns := a.yOptions(x)
	if !offers(unknowns, c.SolveFor) {
		c.SolveFor = ""
	}
	solved := splitKeys(c.SolveFor)
	for _, y := range splitKeys(c.Y) {
		if isResult := j.problem.result(y) != nil; !slices.Contains(solved, y) && (!offers(ys, y) || !isResult && solved != nil) {
			c.Y, c.YScale = "", Automatic
		}
	}
	c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), func(f Family) bool {
		return !j.values.varies(j.problem.Param(f.Key)) || !drawn && (f.Key == x || slices.Contains(c.unknowns(j.problem), f.Key))
	})
	return c
}

// withDefaults names the axes: the answer's unknown against what has a target.
func (j job) withDefaults(c Chart, a *Answer) Chart {
	p := j.problem
	var xs []string
	if a != nil && a.job.unknown != nil {
		xs = slices.Clone(a.job.unknown.Keys)
		if f := a.outcome.feasible; f != nil {
			xs = slices.Insert(xs, 0, f.key)
		}
	}
	xs = slices.Concat(xs, p.example.SolveFor, p.traffic)
	for _, o := range j.options(j.values.sweeps) {
		xs = append(xs, o.Key)
	}
	taken := append(c.familyKeys(), c.unknowns(p)...)
	if at := slices.IndexFunc(xs, func(key string) bool { return j.values.sweeps(p.Param(key)) && !slices.Contains(taken, key) }); at >= 0 {
		c.X = cmp.Or(c.X, xs[at])
	}
	if solved := splitKeys(c.SolveFor); solved != nil {
		c.Y = cmp.Or(c.Y, solved[0])
	}
	if len(p.together) > 0 && (len(j.targets) == 0 || slices.Contains(p.together[0].keys, j.targets[len(j.targets)-1].key)) {
		c.Y = cmp.Or(c.Y, strings.Join(p.together[0].keys, ","))
	}
	if len(j.targets) > 0 {
		c.Y = cmp.Or(c.Y, j.targets[0].key)
	}
	if a != nil {
		c.Y = cmp.Or(c.Y, a.Results[0].Key)
	}
	c.Y = cmp.Or(c.Y, p.Results[0].Key)
	return c
}

// Adopt returns the design with a point of its chart as inputs: the value x of
// the parameter key, and the inputs of the curve that it lies on.
func (a *Answer) Adopt(d Design, key string, x float64, inputs map[string]string) Design {
	q := a.job.problem.Param(key)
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
	return d.Set(key, q.text(x, 12))
}
