package dimensioning

import (
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
)

// Field is a parameter that applies to a design, as a form shows it.
type Field struct {
	Param    *Param
	Solvable bool // it may be marked as an unknown
	Solved   bool // it is so marked

	// Alternative is set on the first field of the way in use, which is Way.
	Alternative *Alternative
	Way         int
}

// Fields lists, in the order of the form, the parameters of exactly this role
// that apply to the design.
func (d Design) Fields(role Role) []Field {
	p, err := Lookup(d.Model)
	if err != nil {
		return nil
	}
	v, _ := d.read(role)
	var fields []Field
	for i := range p.Params {
		q := &p.Params[i]
		if q.Role != role || !applies(v, q.Key) {
			continue
		}
		if choices := v.Choices(model.NewKey(q.Key)); !slices.Equal(choices, q.Choices) {
			q = new(*q)
			q.Choices = choices
		}
		f := Field{Param: q, Solvable: v.Problem.FindUnknown(q.Key).Offered(v), Solved: slices.Contains(d.SolveFor, q.Key)}
		if a, way := p.wayOf(q.Key); a != nil && !slices.ContainsFunc(fields, func(g Field) bool { return g.Alternative == a }) {
			f.Alternative, f.Way = a, way
		}
		fields = append(fields, f)
	}
	return fields
}

// applies reports whether a typed name is that of a parameter which applies.
func applies(v model.Values, name string) bool {
	q := v.Problem.FindParam(name)
	return q != nil && v.Applies(q.Key)
}

func (p *Problem) wayOf(key string) (*Alternative, int) {
	for i, a := range p.Alternatives {
		for way := range a.Ways {
			if slices.Contains(a.Ways[way].Keys, key) {
				return &p.Alternatives[i], way
			}
		}
	}
	return nil, 0
}

// Set gives an input a text, and stops solving for it.
func (d Design) Set(key, text string) Design {
	d = d.Clone()
	d.Inputs[key] = text
	return d.Unmark(key)
}

// Mark makes key an unknown: along with the present one where the problem
// allows the pair, and otherwise in its place.
func (d Design) Mark(key string) Design {
	d = d.Clone()
	v, _ := d.read(Modelling)
	if v.Problem == nil {
		return d
	}
	if pair := v.Problem.FindUnknown(append(slices.Clone(d.SolveFor), key)...); pair.Offered(v) {
		d.SolveFor = model.Names(pair.Keys)
	} else {
		d.SolveFor = []string{key}
	}
	return d.settled()
}

// Unmark makes an unknown an input again, with the text that it last had.
func (d Design) Unmark(key string) Design {
	d = d.Clone()
	d.SolveFor = slices.DeleteFunc(d.SolveFor, func(k string) bool { return k == key })
	return d.settled()
}

// Restate switches an alternative to another way. The new fields start from the
// design's last answer, which may be nil.
func (d Design) Restate(a *Alternative, way int, last *Answer) Design {
	d = d.Clone()
	for _, w := range a.Ways {
		for _, key := range w.Keys {
			delete(d.Inputs, key)
		}
		d.SolveFor = slices.DeleteFunc(d.SolveFor, func(key string) bool { return slices.Contains(w.Keys, key) })
	}
	p, err := Lookup(d.Model)
	if err != nil {
		return d
	}
	to := a.Ways[way]
	var converted map[model.Key]string
	if last != nil && to.convert != nil {
		converted = to.convert(last.outcome.At)
	}
	for _, key := range to.Keys {
		q := p.declared.FindParam(key)
		d.Inputs[key] = firstText(q)
		if text, ok := converted[q.Key]; ok {
			d.Inputs[key] = text
		} else if last != nil && q.Shape == Scalar {
			if x, ok := last.outcome.Evaluation.Results[q.Key]; ok && q.InRange(x) {
				d.Inputs[key] = q.Text(x, 6)
			}
		}
	}
	return d.settled()
}

// firstText is what a form holds before the user types.
func firstText(q *model.Param) string {
	if q.Default != "" || q.Empty != "" {
		return q.Default
	}
	return q.Start
}

// settled drops unknowns that no longer apply and fills in fields that newly
// do. It changes the maps of d.
func (d Design) settled() Design {
	v, _ := d.read(Modelling)
	if v.Problem == nil {
		return d
	}
	d.SolveFor = slices.DeleteFunc(d.SolveFor, func(key string) bool { return !applies(v, key) })
	if !v.Problem.FindUnknown(d.SolveFor...).Offered(v) {
		d.SolveFor = nil
	}
	for _, role := range []Role{Modelling, Simulation, Generation} {
		v.Role = role
		for _, q := range v.Problem.Params {
			_, typed := d.Inputs[q.Key.String()]
			needed := q.Default == "" && q.Empty == "" && !slices.Contains(d.SolveFor, q.Key.String())
			if !typed && needed && v.Applies(q.Key) {
				d.Inputs[q.Key.String()] = q.Start
			}
		}
	}
	return d
}

// Link writes the solved design as the text of a Linked parameter.
func (a *Answer) Link() string {
	args := a.Fixed().givenInputs(Modelling)
	for i, word := range args {
		args[i] = strings.ReplaceAll(word, " ", "")
	}
	return strings.Join(args, " ")
}

// Fixed returns the design with its solved values as plain inputs.
func (a *Answer) Fixed() Design {
	d := a.Design.Clone()
	for _, key := range d.SolveFor {
		d.Inputs[key] = a.SolvedText(key)
	}
	d.SolveFor = nil
	return d.settled()
}

// SolvedText writes a solved value for a field, rounded so that it still meets
// the target.
func (a *Answer) SolvedText(key string) string {
	q := a.job.Problem.Param(model.NewKey(key))
	x := a.outcome.At.Number(q.Key)
	// More digits are taken where six would not do, as for a whole number of odd slots.
	for digits := 6; digits < 15; digits++ {
		text := q.Text(a.outcome.Safe.Round(x, digits), digits)
		if read, err := q.Parse(text); err == nil && a.outcome.At.With(q.Key, read.Number).Validate() == nil {
			return text
		}
	}
	return q.Text(x, -1)
}
