package export

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/study"
)

// studyResults is all that a study yields.
type studyResults struct {
	study      study.Study
	comparison dimensioning.Comparison // of the designs that are not hidden
	designs    []designResults
}

// designResults is all that one design yields, for the files and the report's template.
// What does not apply to it is left empty.
type designResults struct {
	Outcome
	Design dimensioning.Design
	Inputs [][]dimensioning.Cell // a label and a value each

	Chart, Tradeoff, Layout *figure.Figure
	Summary                 string // of the trade-off
	Bill, Outputs, Frontier dimensioning.Sheet
	Verified                *dimensioning.Verification
}

// Checks says how far the designs of a study are checked by simulation.
type Checks struct {
	Evidence map[int]dimensioning.Evidence // by the place of a design in the study
	Cheapest bool                          // the cheapest design of each trade-off map is to be confirmed
}

// Headline writes an answer's sentence with how it is known, as in "83 delay lines meet a loss of 1×10⁻⁹ (exact)."
// The verdict is added where the accuracy does not imply it.
func Headline(a *dimensioning.Answer) string {
	known := a.AccuracyLabel()
	switch v := a.Verdict(); {
	case v == dimensioning.VerdictRefuted:
		known = string(v)
	case v == dimensioning.VerdictConfirmed && a.Doubtful():
		known += ", " + string(v)
	}
	return fmt.Sprintf("%s (%s).", a.Headline, known)
}

// compute solves and draws every design. The fault of one is kept with it.
func compute(ctx context.Context, s study.Study, checks Checks) (*studyResults, error) {
	all := &studyResults{study: s, designs: make([]designResults, len(s.Designs))}
	var err error
	if all.comparison, err = new(dimensioning.Comparer).Compare(ctx, s.Designs, s.Costs, s.Compare, nil); err != nil {
		return nil, err
	}
	// A comparison leaves out hidden designs, so a second one solves just those.
	inverse := slices.Clone(s.Designs)
	for i := range inverse {
		inverse[i].Hidden = !inverse[i].Hidden
	}
	hidden, err := new(dimensioning.Comparer).Compare(ctx, inverse, s.Costs, dimensioning.CompareSettings{}, nil)
	if err != nil {
		return nil, err
	}
	all.comparison.AddEvidence(checks.Evidence)
	hidden.AddEvidence(checks.Evidence)
	for _, c := range []dimensioning.Comparison{all.comparison, hidden} {
		for i, column := range c.Columns {
			d := s.Designs[column.Index]
			f := designResults{Outcome: Outcome{Name: d.Name, Err: column.Err}, Design: d, Inputs: inputsOf(c, i)}
			f.Verified = checks.Evidence[column.Index].Verification
			if column.Answer != nil {
				f.Answer = new(*column.Answer) // designs that ask the same share an answer, but not a colour
				f.Answer.Design = d
				f.Err = f.draw(ctx, s.Costs, checks)
			}
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			all.designs[column.Index] = f
		}
	}
	return all, nil
}

func inputsOf(c dimensioning.Comparison, column int) [][]dimensioning.Cell {
	var rows [][]dimensioning.Cell
	for _, r := range c.Rows {
		if cell := r.Entries[column].Cell; r.Input && cell.Text != "" {
			rows = append(rows, append(texts(r.Label), cell))
		}
	}
	return rows
}

// draw makes the charts and tables of a solved design, as many as it can.
func (f *designResults) draw(ctx context.Context, costs dimensioning.Costs, checks Checks) error {
	a := f.Answer
	var errs []error
	if chart, err := a.Figure(ctx, f.Design.Chart, nil); err == nil {
		f.Chart = &chart
	} else {
		errs = append(errs, fmt.Errorf("no chart: %w", err))
	}
	m, err := a.Tradeoff(ctx, f.Design.Tradeoff, costs, nil)
	if err == nil && checks.Cheapest {
		m, err = a.ConfirmCheapest(ctx, m)
	}
	if err == nil {
		f.Tradeoff, f.Summary, f.Frontier = &m.Figure, m.Summary, m.Frontier
	} else if !errors.Is(err, dimensioning.ErrNoTradeoff) {
		errs = append(errs, fmt.Errorf("no trade-off map: %w", err))
	}
	if layout, ok := a.Layout(); ok {
		f.Layout = &layout
	}
	f.Outputs = a.OutputSheet()
	f.Bill, err = a.Bill(costs)
	return errors.Join(append(errs, err)...)
}

// comparisonChart returns nil unless there are curves of several designs.
func (all *studyResults) comparisonChart() *figure.Figure {
	f := &all.comparison.Figure
	if len(all.comparison.Columns) < 2 || len(f.Series)+len(f.Panels) == 0 {
		return nil
	}
	return f
}

// answerSheet holds the inputs, the answer and the results of a solved design.
func (f *designResults) answerSheet() dimensioning.Sheet {
	a := f.Answer
	if a == nil {
		return dimensioning.Sheet{}
	}
	rows := [][]dimensioning.Cell{
		texts("Section", "Quantity", "Value", "Unit"),
		texts("Answer", "Design", f.Name, ""), texts("Answer", "Outcome", a.Headline, ""),
		texts("Answer", "Accuracy", a.AccuracyLabel(), ""), texts("Answer", "Verdict", string(a.Verdict()), ""),
	}
	add := func(section, label string, c dimensioning.Cell) {
		unit := ""
		if c.IsNumber {
			unit = c.Unit.Symbol()
		}
		rows = append(rows, []dimensioning.Cell{{Text: section}, {Text: label}, c, {Text: unit}})
	}
	for _, r := range a.Solution {
		add("Answer", r.Label, a.Cell(r))
	}
	for _, w := range a.Warnings {
		add("Answer", "Warning", dimensioning.Cell{Text: w.Text})
	}
	for _, note := range a.Information() {
		add("Answer", "Note", dimensioning.Cell{Text: note})
	}
	for _, input := range f.Inputs {
		add("Inputs", input[0].Text, input[1])
	}
	for _, r := range a.Results {
		add(resultsTitle(a), r.Label, a.Cell(r))
	}
	return dimensioning.Sheet{Name: "Answer", Rows: rows}
}

// resultsTitle keeps the results of a failed search from passing for an answer.
func resultsTitle(a *dimensioning.Answer) string {
	if a.Status == dimensioning.Unreachable || a.Status == dimensioning.BeyondLimit {
		return "Best found"
	}
	return "Results"
}
