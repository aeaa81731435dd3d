package dimensioning

import (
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
	Entries []Entry

	better model.Direction
}

// Entry is one design's value in a Row. Its Text is empty if it has none.
type Entry struct {
	Cell
	Best       bool
	Difference string // from the baseline, such as "+6", "-12%" or "×3.2"
}

const (
	sectionAnswer   = "Answer"
	sectionInputs   = "Inputs"
	sectionResults  = "Results"
	sectionHardware = "Hardware"

	headroomLabel = "Load headroom"
)

// tabulator gathers rows. Designs of different models share a row where its
// label is the same.
type tabulator struct {
	rows    []Row
	place   map[[2]string]int
	columns int
}

func (t *tabulator) put(section, label string, column int, cell Cell, better model.Direction) {
	at, ok := t.place[[2]string{section, label}]
	if !ok {
		at = len(t.rows)
		t.place[[2]string{section, label}] = at
		t.rows = append(t.rows, Row{Section: section, Label: label, Input: section == sectionInputs, Entries: make([]Entry, t.columns), better: better})
	}
	t.rows[at].Entries[column].Cell = cell
}

func tabulate(columns []Column, baseline int, prices prices) []Row {
	t := tabulator{place: map[[2]string]int{}, columns: len(columns)}
	solved := map[model.Key]model.Direction{} // what any design solves for, every design shows
	for i, c := range columns {
		t.put(sectionAnswer, "Target", i, Cell{Text: c.outcomeText()}, 0)
		if a := c.Answer; a != nil && a.job.Unknown != nil {
			for _, key := range a.job.Unknown.Keys {
				solved[key] = betterWay(a.job, key)
			}
		}
	}
	for i, c := range columns {
		if c.Answer != nil {
			t.putInputs(i, c.Answer)
			t.putFindings(i, c.Answer, solved)
		}
	}
	for i, c := range columns {
		if cell, ok := headroomCell(c.headroom); ok {
			t.put(sectionAnswer, headroomLabel, i, cell, model.Higher)
		}
		if a := c.Answer; a != nil && a.outcome.Sized() {
			if cost, ok := prices.cost(partsOf(a.job.Problem, a.outcome.At, a.outcome.Evaluation)...); ok {
				t.put(sectionAnswer, "Cost", i, costCell(cost), model.Lower)
			}
		}
	}
	order := []string{sectionAnswer, sectionInputs, sectionResults, sectionHardware}
	slices.SortStableFunc(t.rows, func(a, b Row) int { return slices.Index(order, a.Section) - slices.Index(order, b.Section) })
	for i := range t.rows {
		t.rows[i].annotate(columns, baseline)
	}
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

func (c Column) outcomeText() string {
	if c.Err != nil {
		if f := model.Refusal(c.Err); f != nil {
			return "check " + f.Key
		}
		return "failed"
	}
	a, text := c.Answer, "met"
	switch {
	case a.Status == Unreachable:
		text = "unreachable"
	case a.Status == BeyondLimit:
		text = "beyond limit"
	case a.Misses && !a.job.Misses(a.outcome.Evaluation):
		text = "too close to tell"
	case a.Misses:
		text = "missed"
	case len(a.job.Targets) == 0:
		text = "none"
	}
	return text + map[Accuracy]string{Approximate: " (approx.)", Simulated: " (simulated)"}[a.Accuracy]
}

func headroomCell(share float64) (Cell, bool) {
	if math.IsInf(share, 1) {
		return Cell{Text: "unbounded"}, true
	}
	return Cell{Text: signed(share, words.Percent), IsNumber: true, Value: share}, !math.IsNaN(share)
}

func signed(x float64, format func(float64) string) string {
	if x > 0 {
		return "+" + format(x)
	}
	return format(x)
}

func (t *tabulator) putInputs(i int, a *Answer) {
	v := a.job.Values
	t.put(sectionInputs, "Model", i, Cell{Text: v.Problem.Title}, 0)
	for _, q := range v.InUse() {
		cell := Cell{Text: "solved"}
		if x := v.Number(q.Key); !math.IsNaN(x) {
			cell = Cell{Text: v.Display(q.Key), IsNumber: q.Shape == Scalar && len(v.List(q.Key)) == 1, Value: x, Unit: q.Unit}
		}
		t.put(sectionInputs, q.Label, i, cell, 0)
	}
	for _, target := range a.job.Targets {
		r := v.Problem.Result(target.Key)
		t.put(sectionInputs, "Target "+words.InSentence(r.Label), i, numberCell(target.Value, r.Unit), 0)
	}
}

func (t *tabulator) putFindings(i int, a *Answer, solved map[model.Key]model.Direction) {
	if !a.outcome.Sized() {
		return
	}
	p, v := a.job.Problem, a.outcome.At
	for _, q := range v.InUse() {
		if better, ok := solved[q.Key]; ok && q.Shape == Scalar {
			t.put(sectionAnswer, q.Label, i, numberCell(v.Number(q.Key), q.Unit), better)
		}
	}
	for _, r := range a.Results {
		if declared := p.FindResult(r.Key); declared != nil {
			t.put(sectionResults, r.Label, i, numberCell(r.Value, r.Unit), declared.Better)
		} else if r.Key == headroomKey {
			t.put(sectionResults, r.Label, i, numberCell(r.Value, r.Unit), model.Higher)
		}
	}
	// Parts of one name are summed, so that a bill that lists them apart still makes one row.
	totals := map[string]float64{}
	for _, part := range partsOf(p, v, a.outcome.Evaluation) {
		totals[part.Name] += part.Amount
		t.put(sectionHardware, part.Name, i, numberCell(totals[part.Name], part.Unit), model.Lower)
	}
}

// annotate marks what differs, the best entries, and differences from the baseline.
// A design with bad input has no values, and so differs in none.
func (r *Row) annotate(columns []Column, baseline int) {
	if columns[baseline].Err != nil {
		baseline = max(slices.IndexFunc(columns, func(c Column) bool { return c.Err == nil }), 0)
	}
	base := r.Entries[baseline].Cell
	best, worst := math.Inf(-1), math.Inf(1)
	for i := range r.Entries {
		e := &r.Entries[i]
		same := e.Text == base.Text && (!r.Input || e.Value == base.Value)
		r.Differs = r.Differs || !same && columns[i].Err == nil
		if !e.IsNumber {
			continue
		}
		best, worst = max(best, float64(r.better)*e.Value), min(worst, float64(r.better)*e.Value)
		if base.IsNumber && !same && !r.Input && r.Label != headroomLabel {
			e.Difference = difference(e.Cell, base)
		}
	}
	for i := range r.Entries {
		e := &r.Entries[i]
		e.Best = e.IsNumber && r.Differs && worst < best && float64(r.better)*e.Value >= best-1e-9*math.Abs(best)
	}
}

// difference writes counts by their difference, near values by percentage and
// far ones by ratio.
func difference(c, base Cell) string {
	ratio := c.Value / base.Value
	switch {
	case c.Unit == quantity.Count || base.Value == 0 || c.Value == 0:
		return signed(c.Value-base.Value, func(x float64) string { return quantity.Format(x, c.Unit) })
	case ratio >= 2:
		return "×" + quantity.FormatDigits(ratio, quantity.Number, 2)
	case ratio > 0 && ratio <= 0.1:
		return "×1/" + quantity.FormatDigits(1/ratio, quantity.Number, 2)
	}
	return signed(ratio-1, func(x float64) string { return quantity.FormatDigits(100*x, quantity.Number, 2) + "%" })
}

// AddVerifications adds a row on what Verify found, given by the index of each design that has a result.
func (c *Comparison) AddVerifications(verified map[int]Verification) {
	row := Row{Section: sectionAnswer, Label: "Verified", Entries: make([]Entry, len(c.Columns))}
	for i, column := range c.Columns {
		if v, ok := verified[column.Index]; ok && len(v.Measures) > 0 {
			row.Entries[i].Text = v.Summary()
		}
		row.Differs = row.Differs || row.Entries[i].Text != ""
	}
	if row.Differs && len(c.Rows) > 0 {
		c.Rows = slices.Insert(slices.Clone(c.Rows), 1, row)
	}
}

// Sheet returns the table for export, with a column for the base unit of each row.
func (c Comparison) Sheet() Sheet {
	heading := textCells("Section", "Quantity", "Unit")
	for _, column := range c.Columns {
		heading = append(heading, Cell{Text: column.Name})
	}
	sheet := Sheet{Name: "Comparison", Rows: [][]Cell{heading}}
	for _, r := range c.Rows {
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
