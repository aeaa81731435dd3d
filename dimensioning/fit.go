package dimensioning

import (
	"context"
	"maps"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/trace"
	"optidim/dimensioning/internal/words"
)

// HasModels reports whether the answer is that of a replay which [Answer.Models] can set beside models.
func (a *Answer) HasModels() bool {
	// Without a solution, only the buffer may be unknown: the traffic and the wavelengths must not be.
	return trace.CanFit(a.job.Values) && (a.hasDesign() || a.job.Unknown.Spends)
}

// Models returns a replayed design, the same with the model that is fitted to its trace, and the same without bursts:
// "Replayed", "Fitted" and "Poisson" or "Uncorrelated". All have the same traffic. They solve for the delay lines if the
// design does, and keep the rest of its solution. The sentences say how far the fit holds or, if it is left out, why.
func (a *Answer) Models(ctx context.Context) (designs []Design, sentences string, err error) {
	if !a.HasModels() {
		return nil, "", badInput(traceKey, "is needed, in a solved design of a model that can be fitted to one")
	}
	p, err := Lookup(a.Design.Model)
	if err != nil {
		return nil, "", err
	}
	fixed, at := a.Design, a.job.Values
	if a.hasDesign() {
		fixed, at = a.Fixed(), a.quoted
	}
	texts := trace.Inputs{}
	for key, text := range fixed.Inputs {
		texts[model.NewKey(key)] = text
	}
	found, err := trace.FitTo(ctx, p.declared, texts, at)
	if err != nil {
		return nil, "", err
	}
	// A fit holds for one buffer, so only the lines stay unknown.
	asked := func(name string, d Design) Design {
		d = d.Clone()
		d.Name, d.AutoName, d.Hidden, d.SolveFor = name, "", false, nil
		for key, text := range found.Buffer {
			if a.job.Solves(key) {
				d.Inputs[key.String()] = text
			}
		}
		if a.job.Solves(found.Lines) {
			d.SolveFor = []string{found.Lines.String()}
		}
		return d
	}
	modelled := func(name string, in trace.Inputs) Design {
		return asked(name, Design{Model: fixed.Model, Inputs: byName(in), Targets: fixed.Targets})
	}
	replayed, plain := asked("Replayed", fixed), modelled(words.Capitalised(found.PlainName), found.Plain)
	if slices.Equal(replayed.SolveFor, a.Design.SolveFor) {
		replayed.Inputs = maps.Clone(a.Design.Inputs) // so that it is the very question that was asked
	}
	if err := plain.Check(); err != nil {
		return nil, "", err
	}
	designs = []Design{replayed}
	if found.Fitted != nil {
		designs = append(designs, modelled("Fitted", found.Fitted).withVerdict(found.Verdict))
	}
	return append(designs, plain), found.Verdict.Note.Text, nil
}

// withVerdict returns a fitted design whose answers warn how far the fit holds, until its values are changed.
func (d Design) withVerdict(v trace.Verdict) Design {
	key := v.Key.String()
	d.origins = map[string]origin{key: {d.Inputs[key], []note.Note{note.Warn("%s", v.Note.Text)}}}
	return d
}
