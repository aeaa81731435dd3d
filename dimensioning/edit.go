package dimensioning

import (
	"slices"
	"strings"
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
	v, _ := d.read(role)
	if v.problem == nil {
		return nil
	}
	p := v.problem
	var fields []Field
	for i := range p.Params {
		q := &p.Params[i]
		if q.Role != role || !v.applies(q.Key) {
			continue
		}
		f := Field{Param: q, Solvable: p.unknown([]string{q.Key}).offered(v), Solved: slices.Contains(d.SolveFor, q.Key)}
		if a, way := p.wayOf(q.Key); a != nil && !slices.ContainsFunc(fields, func(g Field) bool { return g.Alternative == a }) {
			f.Alternative, f.Way = a, way
		}
		fields = append(fields, f)
	}
	return fields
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
	if v.problem == nil {
		return d
	}
	if pair := v.problem.unknown(append(slices.Clone(d.SolveFor), key)); pair.offered(v) {
		d.SolveFor = slices.Clone(pair.Keys)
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
	var converted map[string]string
	if last != nil && to.convert != nil {
		converted = to.convert(last.outcome.at)
	}
	for _, key := range to.Keys {
		q := p.Param(key)
		d.Inputs[key] = q.firstText()
		if text, ok := converted[key]; ok {
			d.Inputs[key] = text
		} else if last != nil && q.Shape == Scalar {
			if x, ok := last.outcome.evaluation.results[key]; ok && q.inRange(x) {
				d.Inputs[key] = q.text(x, 6)
			}
		}
	}
	return d.settled()
}

// firstText is what a form holds before the user types.
func (q *Param) firstText() string {
	if q.Default != "" || q.Empty != "" {
		return q.Default
	}
	return q.Start
}

// settled drops unknowns that no longer apply and fills in fields that newly
// do. It changes the maps of d.
func (d Design) settled() Design {
	v, _ := d.read(Modelling)
	if v.problem == nil {
		return d
	}
	d.SolveFor = slices.DeleteFunc(d.SolveFor, func(key string) bool { return !v.applies(key) })
	if !v.problem.unknown(d.SolveFor).offered(v) {
		d.SolveFor = nil
	}
	for _, role := range []Role{Modelling, Simulation, Generation} {
		v.role = role
		for _, q := range v.problem.Params {
			_, typed := d.Inputs[q.Key]
			needed := q.Default == "" && q.Empty == "" && !slices.Contains(d.SolveFor, q.Key)
			if !typed && needed && v.applies(q.Key) {
				d.Inputs[q.Key] = q.Start
			}
		}
	}
	return d
}

// Link writes the solved design as the text of a Linked parameter.
func (a *Answer) Link() string {
	words := a.Fixed().givenInputs()
	for i, word := range words {
		words[i] = strings.ReplaceAll(word, " ", "")
	}
	return strings.Join(words, " ")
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
	q, x := a.job.problem.Param(key), a.outcome.at.number(key)
	// More digits are taken where six would not do, as for a whole number of odd slots.
	for digits := 6; digits < 15; digits++ {
		near := x
		if a.outcome.safe != 0 {
			near = rounded(x, digits, a.outcome.safe)
		}
		text := q.text(near, digits)
		if read, err := q.parse(text); err == nil && a.outcome.at.with(key, read.number).validate() == nil {
			return text
		}
	}
	return q.text(x, -1)
}
