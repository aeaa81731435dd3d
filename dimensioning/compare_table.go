package dimensioning

import (
	"cmp"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// Row is one line of a comparison, with an entry for each column.
type Row struct {
	Section string // Answer, Inputs, Results or Hardware
	Label   string
	Input   bool // the user gave it
	Differs bool // between the designs
	Folded  bool // it is a detail, or an input that the designs share
	Entries []Entry

	kind   rowKind
	better model.Direction
}

// Entry is one design's value in a Row. Its Text is empty if it has none.
type Entry struct {
	Cell
	Best       bool      // among the designs of the same model, traffic and targets
	Difference string    // from the baseline, such as "+6", "-12%" or "×3.2"
	Judgement  Judgement // of a verdict; Refuted also marks a result that misses its target, and an input that is refused

	// Param is set on an input that the user may edit, and Typed is then its text. [Design.Set] takes its Key.
	Param *Param
	Typed string

	given    *input
	restated inputValue // of the traffic in a measure that all the designs share, if they state it in several ways
	spread   float64    // how far the true value may be from a simulated one
}

// rowKind says what a row is about. Rows stand in this order.
type rowKind int

const (
	outcomeRow rowKind = iota
	verifiedRow
	lossRow // a result that has a target, or the main one
	checkedRow
	targetRow
	trafficRow
	solvedRow
	pricedRow // a part that may have a price
	costRow
	headroomRow
	inputRow // one that differs
	sharedRow
	resultRow
	partRow
)

func (k rowKind) section() string {
	switch k {
	case inputRow, sharedRow:
		return "Inputs"
	case resultRow:
		return "Results"
	case partRow:
		return "Hardware"
	}
	return "Answer"
}

const (
	headroomLabel = "Load headroom"
	pendingText   = "…"
)

// tabulator gathers rows. Designs of different models share a row where its
// label is the same.
type tabulator struct {
	columns []Column
	rows    []Row
	place   map[rowName]int

	trafficVaries bool // the designs state their traffic in more than one way
}

type rowName struct {
	kind  rowKind
	label string
}

func (t *tabulator) put(kind rowKind, label string, column int, e Entry, better model.Direction) {
	at, ok := t.place[rowName{kind, label}]
	if !ok {
		at = len(t.rows)
		t.place[rowName{kind, label}] = at
		t.rows = append(t.rows, Row{Label: label, Input: kind == inputRow, Entries: make([]Entry, len(t.columns)), kind: kind, better: better})
	}
	t.rows[at].Entries[column] = e
}

func tabulate(columns []Column, prices prices) []Row {
	t := tabulator{columns: columns, place: map[rowName]int{}, trafficVaries: statedInSeveralWays(columns)}
	solved := map[model.Key]model.Direction{} // what any design solves for, every design shows
	for _, c := range columns {
		if a := c.Answer; a != nil && a.job.Unknown != nil {
			for _, key := range a.job.Unknown.Keys {
				solved[key] = betterWay(a.job, key)
			}
		}
	}
	for i, c := range columns {
		t.put(outcomeRow, "Verdict", i, c.outcome(), 0)
		t.putInputs(i)
		if c.Answer != nil && c.Answer.hasDesign() {
			t.putSolution(i, solved)
			t.putResults(i)
			t.putEvidence(i)
			t.putParts(i, prices)
			t.putHeadroom(i)
		}
	}
	for i := range t.rows {
		t.rows[i].countAbsentParts(columns)
		t.rows[i].evenPrecision()
		t.rows[i].Differs = t.rows[i].differs(columns)
	}
	for i := range t.rows {
		r := &t.rows[i]
		r.kind = t.prominence(*r)
		r.Section, r.Folded = r.kind.section(), r.kind >= sharedRow
	}
	t.tellTotalsApart()
	slices.SortStableFunc(t.rows, func(a, b Row) int { return cmp.Compare(a.kind, b.kind) })
	return t.rows
}

// betterWay says which way a solved value is preferable: more traffic, less hardware.
func betterWay(j model.Job, key model.Key) model.Direction {
	switch {
	case j.Unknown.Most:
		return model.Higher
	case j.Problem.Param(key).Unit == quantity.Count && key == j.Unknown.Keys[0]:
		return model.Lower
	}
	return 0
}

// outcome says whether the design meets its targets, and how that is known.
func (c Column) outcome() Entry {
	verdict := func(text string, j Judgement) Entry { return Entry{Cell: Cell{Text: text}, Judgement: j} }
	switch refusal := model.Refusal(c.Err); {
	case c.pending() && c.simulated:
		return verdict("simulating…", Untargeted)
	case c.pending():
		return verdict("solving…", Untargeted)
	case refusal != nil && refusal.NotModelled:
		return verdict("not modelled", Refuted)
	case refusal != nil:
		return verdict("check the inputs", Refuted)
	case c.Err != nil:
		return verdict("failed", Refuted)
	}
	a, v := c.Answer, c.Answer.Verdict()
	switch {
	case a.Status == Unreachable:
		return verdict(string(v)+": unreachable", Refuted)
	case a.Status == BeyondLimit:
		return verdict(string(v)+": beyond limit", v.Judgement())
	case len(a.job.Targets) == 0:
		return verdict(string(v)+", no target", Untargeted)
	case v.Holds():
		return verdict("met ("+string(v)+")", Confirmed)
	}
	return verdict(string(v), v.Judgement())
}

// putEvidence adds rows on what simulations have found.
func (t *tabulator) putEvidence(i int) {
	a := t.columns[i].Answer
	if v := a.evidence.Verification; v != nil && len(v.Measures) > 0 {
		t.put(verifiedRow, "Verified", i, Entry{Cell: Cell{Text: v.Summary()}, Judgement: v.Judgement}, 0)
	}
	c := a.evidence.Confirmation
	if c == nil || !a.Doubtful() {
		return
	}
	for _, r := range a.leadingResults() {
		if _, measured := c.measured.Intervals[r.Key]; measured {
			e := Entry{Cell: Cell{Text: a.job.Quote(c.measured, r.Key)}}
			if target, ok := a.job.Target(r.Key); ok && c.measured.Intervals[r.Key].Low > target {
				e.Judgement = Refuted
			}
			t.put(checkedRow, r.Label+" by simulation", i, e, 0)
		}
	}
	if c.Simulated != nil && c.Judgement != Confirmed {
		t.put(checkedRow, "Corrected size", i, Entry{Cell: Cell{Text: c.Simulated.sizeText()}}, 0)
	}
}

func (t *tabulator) putInputs(i int) {
	inputs := t.columns[i].inputs
	if len(inputs) == 0 {
		return // the model is unknown
	}
	t.put(inputRow, "Model", i, Entry{Cell: Cell{Text: inputs[0].problem.Title}}, 0)
	for k := range inputs {
		in := &inputs[k]
		e := Entry{Cell: in.cell, given: in}
		if !in.solved {
			e.Param, e.Typed = describeParam(in.param), in.typed
		}
		if in.refused || refuses(t.columns[i].Err, in.param.Key) {
			e.Judgement = Refuted
		}
		label := in.label
		if t.trafficVaries && in.statesTraffic() {
			label = "Traffic"
			t.restateTraffic(&e, i)
		}
		t.put(inputRow, label, i, e, 0)
	}
}

func (t *tabulator) putSolution(i int, solved map[model.Key]model.Direction) {
	o := t.columns[i].Answer.outcome
	for _, q := range o.At.InUse() {
		if better, ok := solved[q.Key]; ok && q.Shape == Scalar {
			cell := t.columns[i].Answer.Cell(o.At.Problem.Reading(q.Key, o.At.Number(q.Key)))
			t.put(solvedRow, q.Label, i, Entry{Cell: cell}, better)
		}
	}
}

func (t *tabulator) putResults(i int) {
	a := t.columns[i].Answer
	for _, r := range a.Results {
		declared := a.job.Problem.FindResult(r.Key)
		if r.Key == headroomKey {
			t.put(resultRow, r.Label, i, Entry{Cell: numberCell(r.Value, r.Unit)}, model.Higher)
		}
		if declared == nil {
			continue
		}
		e := Entry{Cell: numberCell(r.Value, r.Unit)}
		low, high := a.outcome.Evaluation.Range(declared.Key)
		e.Text, e.spread = a.job.Quote(a.outcome.Evaluation, declared.Key), max(high-r.Value, r.Value-low)
		if a.outcome.Evaluation.Intervals[declared.Key].Bound {
			e.Cell = Cell{Text: e.Text} // a bound must not pass for an estimate
		}
		if target, ok := a.job.Target(declared.Key); ok && low > target {
			e.Judgement = Refuted
		}
		t.put(resultRow, r.Label, i, e, declared.Better)
	}
}

func (t *tabulator) putParts(i int, prices prices) {
	a := t.columns[i].Answer
	parts := a.parts()
	// Parts of one name are summed, so that a bill that lists them apart still makes one row.
	totals := map[string]float64{}
	for _, part := range parts {
		kind := pricedRow
		if part.Price == (model.Key{}) {
			kind = partRow
		}
		totals[part.Name] += part.Amount
		t.put(kind, part.Name, i, Entry{Cell: numberCell(totals[part.Name], part.Unit)}, model.Lower)
	}
	if cost, ok := prices.cost(parts...); ok {
		t.put(costRow, "Cost", i, Entry{Cell: costCell(cost)}, model.Lower)
	}
}

func (t *tabulator) putHeadroom(i int) {
	c, cell := t.columns[i], Cell{}
	switch {
	case len(c.Answer.job.Targets) == 0 || c.Answer.job.Problem.Traffic == nil || c.Answer.Verdict() == VerdictRefuted:
		return
	case c.headroom == nil:
		cell.Text = pendingText
	case math.IsNaN(*c.headroom):
		return
	case math.IsInf(*c.headroom, 1):
		cell.Text = "unbounded"
	case c.Answer.Accuracy == Simulated:
		// The search gives the most traffic that it has shown to meet the targets, and a second may end just short of the first.
		share, hedge := *c.headroom, "about "
		if !c.Answer.Misses && !c.Answer.Design.Replays() {
			hedge = "at least "
		}
		if !c.Answer.Misses {
			share = max(share, 0)
		}
		cell = Cell{Text: hedge + signed(math.Round(share*1000)/1000, words.Percent), IsNumber: true, Value: share}
	default:
		cell = Cell{Text: signed(*c.headroom, words.Percent), IsNumber: true, Value: *c.headroom}
		if offered := c.Answer.outcome.At.Offered().Throughput; offered > 0 && cell.Value != 0 {
			cell.Text += ", " + quantity.FormatDigits(cell.Value*offered, quantity.BitRate, 3)
		}
		if c.Answer.Doubtful() {
			cell.Text += " by formula"
		}
	}
	t.put(headroomRow, headroomLabel, i, Entry{Cell: cell}, model.Higher)
}

func signed(x float64, format func(float64) string) string {
	if x > 0 {
		return "+" + format(x)
	}
	return format(x)
}

// countAbsentParts gives a design 0 of a part that others of its kind have, so that needing none can be the best.
func (r Row) countAbsentParts(columns []Column) {
	if r.kind != pricedRow {
		return
	}
	given := slices.Clone(r.Entries)
	for i, c := range columns {
		if c.Answer == nil || !c.Answer.hasDesign() || given[i].Text != "" {
			continue
		}
		for k, e := range given {
			if e.IsNumber && c.sharesScaleWith(columns[k]) {
				r.Entries[i].Cell = numberCell(0, e.Unit)
				break
			}
		}
	}
}

// differs reports whether the designs have different entries. A design has no say in a
// result before it has an answer, nor in an input that its model lacks.
func (r Row) differs(columns []Column) bool {
	values := map[inputValue]bool{}
	usedBy := map[string]bool{} // the models in which some design uses the input
	for i, e := range r.Entries {
		if in := e.given; in != nil {
			values[cmp.Or(e.restated, in.value())] = true
			// An option of the simulator that is left as it is says nothing against a formula.
			usedBy[in.problem.Key] = usedBy[in.problem.Key] || e.Text != "" && (in.param.Role == Modelling || in.typed != in.param.Default)
		} else if r.Input && e.Text != "" || !r.Input && columns[i].Err == nil {
			values[inputValue{text: e.Text}] = true
		}
	}
	for i, e := range r.Entries {
		if inputs := columns[i].inputs; e.given == nil && len(inputs) > 0 && usedBy[inputs[0].problem.Key] {
			return true
		}
	}
	return len(values) > 1
}

// prominence moves up the results and inputs that decide, and folds what does not.
func (t *tabulator) prominence(r Row) rowKind {
	has := func(holds func(in *input) bool) bool {
		return slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.given != nil && holds(e.given) })
	}
	switch {
	case r.kind == resultRow && slices.ContainsFunc(t.columns, func(c Column) bool { return c.isJudgedBy(r.Label) }):
		return lossRow
	case r.kind == pricedRow && (!r.Differs && len(t.columns) > 1 || t.repeats(r, solvedRow) || t.repeats(r, inputRow)):
		return partRow
	case r.kind != inputRow:
		return r.kind
	case has(func(in *input) bool { return in.target && in.typed != "" }):
		return targetRow
	case has((*input).statesTraffic) && !has(func(in *input) bool { return in.solved }):
		return trafficRow
	case r.Differs || slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Judgement == Refuted }):
		return inputRow
	}
	return sharedRow
}

// isJudgedBy reports whether a label is that of one of the design's leading results.
func (c Column) isJudgedBy(label string) bool {
	return c.Answer != nil && slices.ContainsFunc(c.Answer.leadingResults(), func(r *model.Result) bool { return r.Label == label })
}

// leadingResults lists the results that have a target or, if none has, those that a chart shows by default.
func (a *Answer) leadingResults() []*model.Result {
	keys := []model.Key(a.job.Targeted())
	if len(keys) == 0 {
		keys = splitKeys(withDefaultAxes(a.solved(), Chart{}, a).Y)
	}
	var results []*model.Result
	for _, key := range keys {
		if r := a.job.Problem.FindResult(key.String()); r != nil {
			results = append(results, r)
		}
	}
	return results
}

// repeats reports whether a row of another kind has the same label and says the same.
func (t *tabulator) repeats(r Row, kind rowKind) bool {
	at, ok := t.place[rowName{kind, r.Label}]
	return ok && slices.EqualFunc(r.Entries, t.rows[at].Entries, func(a, b Entry) bool { return a.Text == b.Text || a.Text == "" })
}

// tellTotalsApart relabels a part whose amount would pass for the input of the same name,
// as a router's wavelengths on all its fibres would.
func (t *tabulator) tellTotalsApart() {
	for i, r := range t.rows {
		if _, twice := t.place[rowName{inputRow, r.Label}]; twice && r.kind == pricedRow {
			t.rows[i].Label += " in all"
		}
	}
}

// blank reports whether no design has anything in the row, as for an input that all leave out.
func (r Row) blank() bool {
	return !slices.ContainsFunc(r.Entries, func(e Entry) bool { return e.Text != "" })
}

// Sheet returns the table for export, with a column for the base unit of each row.
func (c Comparison) Sheet() Sheet {
	heading := textCells("Section", "Quantity", "Unit")
	for _, column := range c.Columns {
		heading = append(heading, Cell{Text: column.Name})
	}
	sheet := Sheet{Name: "Comparison", Rows: [][]Cell{heading}}
	for _, r := range slices.DeleteFunc(slices.Clone(c.Rows), Row.blank) {
		row := textCells(r.Section, r.Label, "")
		for _, e := range r.Entries {
			if e.IsNumber {
				row[2].Text = e.Unit.Symbol()
			}
			row = append(row, e.Cell)
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
