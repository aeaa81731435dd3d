package dimensioning

import (
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
)

// Field is a parameter that applies to a design, as a form shows it.
type Field struct {
	Param    *Param
	Solvable bool // it may be marked as an unknown
	Solved   bool // it is so marked

	// Implied is the value that the field stands for while it is empty, if the other inputs decide that.
	Implied string

	// Alternative is set on the first field of the way in use, which is Way.
	Alternative *Alternative
	Way         int
}

// Fields lists, in the order of the form, the parameters of exactly this role
// that apply to the design. It reads no file: what one implies is there once the design has been solved.
func (d Design) Fields(role Role) []Field {
	p, err := Lookup(d.Model)
	if err != nil {
		return nil
	}
	v, _ := d.read(role)
	var fields []Field
	for i := range p.Params {
		q := &p.Params[i]
		if q.Role != role || !applies(v, q.Key) || q.Key == traceDigestKey {
			continue
		}
		if choices := v.Choices(model.NewKey(q.Key)); !slices.Equal(choices, q.Choices) {
			q = new(*q)
			q.Choices = choices
		}
		declared := v.Problem.FindParam(q.Key)
		if declared.Empty != q.Empty { // a trace may supply it
			q = new(*q)
			q.Default, q.Empty = declared.Default, declared.Empty
		}
		f := Field{Param: q, Solvable: v.Problem.FindUnknown(q.Key).Offered(v), Solved: slices.Contains(d.SolveFor, q.Key)}
		f.Implied = impliedText(v, declared)
		if a, way := p.wayOf(q.Key); a != nil && v.Offers(a.Label) && !slices.ContainsFunc(fields, func(g Field) bool { return g.Alternative == a }) {
			f.Alternative, f.Way = a, way
		}
		fields = append(fields, f)
	}
	return fields
}

// impliedText writes what a field stands for while it is empty, or "" if the other inputs do not decide that.
func impliedText(v model.Values, q *model.Param) string {
	if q.Implied == nil || v.HasUnreadFile() || math.IsNaN(q.Implied(v)) {
		return ""
	}
	return q.Format(q.Implied(v))
}

// applies reports whether a typed name is that of a parameter which applies.
func applies(v model.Values, name string) bool {
	q := v.Problem.FindParam(name)
	return q != nil && v.Applies(q.Key)
}

// RowLoads returns the load that the rows of a Table parameter share out among its
// columns, one for all rows or one for each. It is nil if there is none, or none is known.
func (d Design) RowLoads(key string) []float64 {
	v, _ := d.read(Modelling) // a faulty table leaves the loads as they are
	if v.Problem == nil || !applies(v, key) || v.Problem.FindParam(key).RowLoads == nil {
		return nil
	}
	if loads := v.Problem.FindParam(key).RowLoads(v); !slices.ContainsFunc(loads, math.IsNaN) {
		return loads
	}
	return nil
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

// Set gives an input a text, and stops solving for it. It replaces any other way of
// stating the same thing. A [TargetKey] sets that target.
func (d Design) Set(key, text string) Design {
	d = d.using(key)
	if result, ok := strings.CutPrefix(key, TargetKey("")); ok {
		d.Targets[result] = text
		return d
	}
	if key == traceKey {
		d = d.withTrace(text)
	}
	d.Inputs[key] = text
	return d.Unmark(key)
}

// using returns a copy that is ready to take key. The other ways of stating the same
// thing are gone, and a way that is in use only for want of key stays in use.
func (d Design) using(key string) Design {
	d = d.Clone()
	p, err := Lookup(d.Model)
	if err != nil {
		return d
	}
	for _, f := range d.Fields(Modelling) {
		_, typed := d.Inputs[f.Param.Key]
		if f.Alternative != nil && !typed && !f.Solved && slices.ContainsFunc(f.Alternative.Ways, func(w Way) bool { return w.needs.String() == key }) {
			d.Inputs[f.Param.Key] = f.Param.Default
		}
	}
	if a, way := p.wayOf(key); a != nil {
		d = d.without(slices.Delete(slices.Clone(a.Ways), way, way+1))
	}
	return d
}

// without drops the inputs and unknowns of some ways. It changes the maps of d.
func (d Design) without(ways []Way) Design {
	for _, w := range ways {
		for _, key := range w.Keys {
			delete(d.Inputs, key)
		}
		d.SolveFor = slices.DeleteFunc(d.SolveFor, func(key string) bool { return slices.Contains(w.Keys, key) })
	}
	return d
}

// Mark makes key an unknown: along with the present one where the problem
// allows the pair, and otherwise in its place.
func (d Design) Mark(key string) Design {
	d = d.using(key)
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
	p, err := Lookup(d.Model)
	if err != nil {
		return d.Clone().without(a.Ways)
	}
	to := a.Ways[way]
	if slices.ContainsFunc(to.Keys, func(key string) bool { return p.Param(key) == nil }) {
		return d.Clone() // the alternative is another model's
	}
	needed := p.declared.FindParam(to.needs.String())
	if needed != nil && strings.TrimSpace(d.Inputs[needed.Key.String()]) == "" {
		d = d.Set(needed.Key.String(), needed.Start)
	}
	d = d.Clone().without(a.Ways)
	var converted map[model.Key]string
	if last != nil && to.convert != nil {
		at := last.outcome.At
		if needed != nil && !at.Has(needed.Key) {
			at = at.With(needed.Key, needed.Usual())
		}
		converted = to.convert(at)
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
			if !typed && needed && v.Applies(q.Key) && !v.IsImplied(q.Key) {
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
