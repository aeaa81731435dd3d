package dimensioning

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/words"
)

// Slide returns the conclusion, the rows that are not Folded and the costs, together with the Figure.
// Its caption has the inputs that the table leaves out. Its title serves a study that has none.
func (c Comparison) Slide() figure.Figure {
	f := c.Figure
	f.Title, f.Table, f.Stacks = c.title(), &figure.Table{}, c.prices.stacks(c)
	for _, column := range c.Columns {
		f.Table.Columns = append(f.Table.Columns, figure.TableColumn{Name: column.Name, Colour: column.Colour})
	}
	rows, sparseInputs := c.slideRows()
	for _, r := range rows {
		f.Table.Rows = append(f.Table.Rows, r.forSlide())
	}
	var caption []string
	f.Table.Note = c.Summary
	if len(c.likeGroups()) > 1 { // the summary is then a caveat
		f.Table.Note, caption = "", []string{c.Summary}
	}
	f.Table.Note = cmp.Or(f.Table.Note, c.findings())
	caption = slices.Concat(caption, c.sharedInputs(), c.ownInputs(sparseInputs))
	if f.Stacks != nil {
		caption = append(caption, c.prices.sentence())
	}
	if slices.ContainsFunc(rows, Row.hasDifferences) {
		baseline := c.Columns[slices.IndexFunc(c.Columns, func(column Column) bool { return column.Baseline })]
		caption = append(caption, "In brackets are the differences from "+baseline.Name+".")
	}
	f.Caption = strings.Join(slices.Concat(caption, accuracySentences(c.Figure), c.Notes), " ")
	return f
}

func (c Comparison) title() string {
	count := words.Counted(len(c.Columns), "design", "designs")
	if len(c.Columns) == 0 || slices.ContainsFunc(c.Columns, func(o Column) bool { return o.design.Model != c.Columns[0].design.Model }) {
		return count + " compared"
	}
	p, err := Lookup(c.Columns[0].design.Model)
	if err != nil {
		return count + " compared"
	}
	return p.Title + ": " + count + " compared"
}

// findings sums up designs that no cost decides between: the range of what they answer, and which of them fail.
func (c Comparison) findings() string {
	var sentences, failing []string
	holding, targeted := 0, 0
	for _, kind := range []rowKind{solvedRow, lossRow} {
		at := slices.IndexFunc(c.Rows, func(r Row) bool { return r.kind == kind && r.Differs })
		if at >= 0 && sentences == nil {
			sentences = c.rangeOf(c.Rows[at])
		}
	}
	for _, column := range withAnswers(c.Columns) {
		if len(column.Answer.job.Targets) == 0 {
			continue
		}
		targeted++
		switch verdict := column.Answer.Verdict(); {
		case verdict.Fails():
			failing = append(failing, "“"+column.Name+"”")
		case verdict.Holds():
			holding++
		}
	}
	const mostNamed = 3
	switch {
	case len(failing) > mostNamed:
		sentences = append(sentences, fmt.Sprintf("%d of the %d designs miss their targets.", len(failing), len(c.Columns)))
	case failing != nil:
		sentences = append(sentences, words.Join(failing, "and")+words.Agreeing(len(failing), " misses its target.", " miss their targets."))
	case holding == len(c.Columns) && holding > 1:
		sentences = append(sentences, "Every design meets its targets.")
	}
	if open := targeted - holding - len(failing); open > 0 {
		sentences = append(sentences, words.Counted(open, "design is", "designs are")+" unconfirmed.")
	}
	return strings.Join(sentences, " ")
}

// rangeOf gives the least and the greatest entry of a row in a sentence. It gives none
// unless every design that was found has a number there, and all are of one model.
func (c Comparison) rangeOf(r Row) []string {
	var found []int
	for i, column := range c.Columns {
		if column.Answer == nil || !column.Answer.hasDesign() {
			continue
		}
		found = append(found, i)
		refuted := column.Answer.Verdict() == VerdictRefuted
		if !r.Entries[i].IsNumber || refuted || column.design.Model != c.Columns[found[0]].design.Model {
			return nil
		}
	}
	if len(found) < 2 {
		return nil
	}
	byValue := func(i, k int) int { return cmp.Compare(r.Entries[i].Value, r.Entries[k].Value) }
	least, most := slices.MinFunc(found, byValue), slices.MaxFunc(found, byValue)
	if r.Entries[least].Text == r.Entries[most].Text {
		return nil
	}
	quote := func(i int) string { return fmt.Sprintf("%s for “%s”", r.Entries[i].Text, c.Columns[i].Name) }
	return []string{fmt.Sprintf("%s: from %s to %s.", r.Label, quote(least), quote(most))}
}

// slideRows returns the rows of a slide. Of those that are mostly empty, it returns the
// inputs apart, and gathers the others into a row for each subject.
func (c Comparison) slideRows() (rows, sparseInputs []Row) {
	gathered := map[string][]Row{}
	shown := withoutRepeats(slices.DeleteFunc(slices.Clone(c.Rows), func(r Row) bool { return r.Folded || r.blank() }))
	for _, r := range shown {
		if subject := r.subject(); subject != "" && c.mostlyEmpty(r) {
			gathered[subject] = append(gathered[subject], r)
		}
	}
	for _, r := range shown {
		switch like := gathered[r.subject()]; {
		case !c.mostlyEmpty(r):
			rows = append(rows, r)
		case r.kind == inputRow && !slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Judgement == Refuted }):
			sparseInputs = append(sparseInputs, r)
		case len(like) < 2:
			rows = append(rows, r)
		case like[0].Label == r.Label:
			rows = append(rows, gather(r.subject(), like))
		}
	}
	return rows, sparseInputs
}

// withoutRepeats merges the row of an input into that of its solved values. In the window it stands apart to be edited.
func withoutRepeats(rows []Row) (kept []Row) {
	for _, r := range rows {
		at := slices.IndexFunc(kept, func(solved Row) bool { return solved.kind == solvedRow && solved.Label == r.Label })
		if at < 0 || r.kind != inputRow {
			kept = append(kept, r)
			continue
		}
		entries := slices.Clone(kept[at].Entries)
		for i, e := range r.Entries {
			if entries[i].Text == "" && e.Text != solvedText {
				entries[i] = e
			}
		}
		kept[at].Entries = entries
	}
	return kept
}

// subject labels the row that gathers this one and its like, if there is such a row.
func (r Row) subject() string {
	return map[rowKind]string{
		lossRow: "Results", checkedRow: "By simulation", targetRow: "Targets", trafficRow: "Traffic as stated",
		solvedRow: "Solved for", pricedRow: "Hardware",
	}[r.kind]
}

// mostlyEmpty reports whether fewer than half of the designs that could have an entry in a row have one.
func (c Comparison) mostlyEmpty(r Row) bool {
	filled, possible := 0, 0
	for i, e := range r.Entries {
		if e.Text != "" {
			filled++
		}
		if a := c.Columns[i].Answer; r.Input || a != nil && a.hasDesign() {
			possible++
		}
	}
	return 2*filled < possible
}

// gather makes one row of several. Each of its entries names what it lists, a line for each.
func gather(label string, rows []Row) Row {
	all := Row{Label: label, Entries: make([]Entry, len(rows[0].Entries)), kind: rows[0].kind}
	for _, r := range rows {
		for i, e := range r.Entries {
			if e.Text == "" {
				continue
			}
			into := &all.Entries[i]
			into.Text = strings.TrimSpace(into.Text + "\n" + strings.TrimPrefix(words.InSentence(r.Label), "target ") + ": " + e.Text)
			if e.Judgement == Refuted {
				into.Judgement = Refuted
			}
		}
	}
	return all
}

func (r Row) hasDifferences() bool {
	return slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Difference != "" })
}

// worthStating reports whether a footnote should give an input: not if it is an advanced one at its default.
func (e Entry) worthStating() bool {
	in := e.given
	return e.Param != nil && e.Text != "" && (!in.param.Advanced || in.typed != in.param.Default)
}

// sharedInputs writes the folded inputs, in a sentence for each model, or in one if they are the same in all.
func (c Comparison) sharedInputs() (sentences []string) {
	var common []string
	own := map[string][]string{} // by model
	for _, r := range c.Rows {
		phrases := map[string]string{}
		for i, e := range r.Entries {
			if r.Folded && e.worthStating() {
				phrases[c.Columns[i].design.Model] = e.given.phrase()
			}
		}
		if len(phrases) == 0 {
			continue
		}
		first := phrases[c.Columns[0].design.Model]
		if len(phrases) > 1 && !slices.ContainsFunc(c.Columns, func(o Column) bool { return phrases[o.design.Model] != first }) {
			common = append(common, first)
			continue
		}
		for key, phrase := range phrases {
			own[key] = append(own[key], phrase)
		}
	}
	if common != nil {
		sentences = append(sentences, "All: "+strings.Join(common, ", ")+".")
	}
	for _, p := range Problems() {
		if own[p.Key] != nil {
			sentences = append(sentences, p.Title+": "+strings.Join(own[p.Key], ", ")+".")
		}
	}
	return sentences
}

// ownInputs writes some rows of inputs in a sentence for each design that has any.
func (c Comparison) ownInputs(rows []Row) (sentences []string) {
	for i, column := range c.Columns {
		var phrases []string
		for _, r := range rows {
			if e := r.Entries[i]; e.worthStating() {
				phrases = append(phrases, e.given.phrase())
			}
		}
		if phrases != nil {
			sentences = append(sentences, column.Name+": "+strings.Join(phrases, ", ")+".")
		}
	}
	return sentences
}

func (r Row) forSlide() figure.TableRow {
	row := figure.TableRow{Label: r.Label, Shaded: r.Input && r.Differs}
	for _, e := range r.Entries {
		cell := figure.TableCell{Text: e.Text}
		if e.Difference != "" {
			cell.Aside = "(" + e.Difference + ")"
		}
		switch {
		case e.Judgement == Refuted:
			cell.Tone = figure.Bad
		case e.Judgement == Unsettled:
			cell.Tone = figure.Doubtful
		case e.Best, e.Judgement == Confirmed && r.kind == verifiedRow:
			cell.Tone = figure.Good
		}
		row.Cells = append(row.Cells, cell)
	}
	return row
}
