package dimensioning

import (
	"cmp"
	"slices"
	"strings"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// input is a field or a target of a design, read so that it can be set beside those of others.
type input struct {
	problem *model.Problem
	param   *model.Param
	label   string
	typed   string
	choice  string // the key of the choice made, if any
	cell    Cell   // without a Text if the input is left out

	target, solved, refused bool
}

const solvedText = "solved"

// inputs lists the fields that apply to the design, and then its targets. It needs no
// answer, and a value that is refused stands as it was typed.
func (d Design) inputs() []input {
	v, readErr := d.readAsAnswered(Modelling)
	p := v.Problem
	if p == nil {
		return nil
	}
	var all []input
	for i := range p.Params {
		q := &p.Params[i]
		if !v.Applies(q.Key) || q.Key == model.TraceDigest {
			continue
		}
		in := input{problem: p, param: q, label: q.Label, typed: cmp.Or(strings.TrimSpace(d.Inputs[q.Key.String()]), q.Default)}
		switch {
		case slices.Contains(d.SolveFor, q.Key.String()):
			in.solved, in.cell.Text = true, solvedText
		case refuses(readErr, q.Key):
			in.refused, in.cell.Text = true, cmp.Or(in.typed, "missing")
		case q.Measured && !v.Given(q.Key):
			in.cell.Text = q.Empty
		case v.Has(q.Key):
			in.choice = v.Get(q.Key).Choice
			in.cell = Cell{Text: v.Display(q.Key), IsNumber: q.Shape == Scalar && len(v.List(q.Key)) == 1, Value: v.Number(q.Key), Unit: q.Unit}
		}
		all = append(all, in)
	}
	for _, name := range p.TargetNames() {
		r := p.FindResult(name)
		in := input{problem: p, param: r.TargetParam(), label: "Target " + p.InSentence(r.Label), typed: strings.TrimSpace(d.Targets[name]), target: true}
		if x, err := inputs.Number(in.param, in.typed); in.typed != "" && err == nil {
			in.cell = numberCell(x, r.Unit)
		} else if in.typed != "" {
			in.refused, in.cell.Text = true, in.typed
		}
		all = append(all, in)
	}
	return all
}

// refuses reports whether err finds fault with a key.
func refuses(err error, key model.Key) bool {
	return slices.ContainsFunc(Faults(err), func(f *InputError) bool { return f.Key == key.String() })
}

// inputValue is equal for two inputs that mean the same.
type inputValue struct {
	text   string
	number float64
}

func (in input) value() inputValue {
	switch {
	case in.cell.IsNumber:
		return inputValue{number: in.cell.Value, text: in.cell.Text}
	case in.solved || in.cell.Text == "":
		return inputValue{text: in.cell.Text}
	case in.choice != "": // its label may depend on the other inputs
		return inputValue{text: in.choice}
	}
	return inputValue{text: strings.ToLower(strings.ReplaceAll(in.typed, " ", ""))} // a cell only sums up a table or a long list
}

// phrase writes "8 wavelengths", "load 0.5" or "method heuristic".
func (in input) phrase() string {
	q, label := in.param, in.problem.InSentence(in.label)
	switch {
	case in.solved:
		return label + " " + solvedText
	case in.cell.Text == "":
		return "no " + label
	case in.cell.IsNumber && q.One != "":
		return q.Phrase(in.cell.Value)
	case in.cell.IsNumber && q.Many != "":
		return in.cell.Text + " " + q.Many
	}
	return label + " " + words.InSentence(in.cell.Text, in.problem.ProperNames...)
}
