package dimensioning

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// duty is what a design is asked to do. Only designs with the same duty are ranked together.
type duty struct{ model, traffic, targets string }

// sameDigits is the number of digits to which two amounts of traffic must agree,
// which forgives the rounding of one that was restated in another way.
const sameDigits = 6

func (c Column) duty() duty {
	j := c.Answer.job
	d := duty{model: j.Problem.Key, targets: fmt.Sprint(j.Targets)}
	summed := j.Problem.Traffic != nil // the amount stands for the keys that state it, and for the bit rate
	if summed && !c.Answer.solvesTraffic() {
		d.traffic = quantity.Text(c.Answer.outcome.At.Offered().Total(), quantity.Number, sameDigits)
	}
	for _, in := range c.inputs {
		q := in.param
		inAmount := summed && (slices.Contains(j.Problem.TrafficKeys(), q.Key) || q.Unit == quantity.BitRate)
		if q.Duty && !inAmount {
			d.traffic += fmt.Sprint(q.Key, in.value())
		}
	}
	return d
}

func (a *Answer) solvesTraffic() bool {
	return slices.ContainsFunc(a.job.Problem.TrafficKeys(), a.job.Solves)
}

// competes reports whether a design may be the best of a row. Hardware counts only where
// it meets the targets, and carries the same traffic as its rivals' does.
func (c Column) competes(r Row) bool {
	switch {
	case c.verified == Refuted:
		return false
	case r.kind == lossRow:
		return true
	case !c.Answer.outcome.Sized():
		return false
	case r.kind == pricedRow || r.kind == partRow || r.kind == costRow:
		return !c.Answer.Misses && !c.Answer.solvesTraffic()
	}
	return !c.Answer.Misses
}

// rank marks the best entries and the differences from the baseline, and sums up.
func (c *Comparison) rank() {
	groups, someAlike := map[duty][]int{}, false // of columns
	for i, column := range c.Columns {
		if column.Answer != nil {
			d := column.duty()
			groups[d], someAlike = append(groups[d], i), someAlike || groups[d] != nil
		}
	}
	baseline := slices.IndexFunc(c.Columns, func(column Column) bool { return column.Baseline })
	c.Summary = ""
	for i := range c.Rows {
		r := &c.Rows[i]
		if r.Input {
			continue
		}
		r.Entries = slices.Clone(r.Entries)
		r.markDifferences(c.Columns, baseline)
		for _, group := range groups {
			rivals := r.markBest(c.Columns, group)
			if r.kind == costRow && len(groups) == 1 {
				c.Summary = c.cheapest(*r, rivals)
			}
		}
	}
	if len(groups) > 1 {
		c.Summary = unlike(slices.Collect(maps.Keys(groups)), someAlike)
	}
}

// markDifferences sets each number against the baseline's, if that is of the same model.
func (r *Row) markDifferences(columns []Column, baseline int) {
	base := r.Entries[baseline]
	if !base.IsNumber || r.kind == headroomRow {
		return
	}
	for i := range r.Entries {
		if e := &r.Entries[i]; e.IsNumber && e.Text != base.Text && columns[i].Answer.job.Problem.Key == columns[baseline].Answer.job.Problem.Key {
			e.Difference = difference(e.Cell, base.Cell)
		}
	}
}

// difference writes counts and decibels by their difference, near values by percentage and
// far ones by ratio.
func difference(c, base Cell) string {
	ratio := c.Value / base.Value
	switch {
	case c.Unit == quantity.Count || c.Unit == quantity.Decibels || base.Value == 0 || c.Value == 0:
		return signed(c.Value-base.Value, func(x float64) string { return quantity.Format(x, c.Unit) })
	case ratio >= 2:
		return "×" + quantity.FormatDigits(ratio, quantity.Number, 2)
	case ratio > 0 && ratio <= 0.1:
		return "×1/" + quantity.FormatDigits(1/ratio, quantity.Number, 2)
	}
	return signed(ratio-1, func(x float64) string { return quantity.FormatDigits(100*x, quantity.Number, 2) + "%" })
}

// markBest marks the best of some like columns, and returns those that competed, the best first.
// Values that read the same, or whose intervals overlap, are tied. If all are, none is the best.
func (r *Row) markBest(columns []Column, group []int) []int {
	var rivals []int
	open := false // an entry that is a bound, unbounded or still to come may beat all the numbers
	for _, i := range group {
		e := &r.Entries[i]
		e.Best, open = false, open || !e.IsNumber && e.Text != ""
		if e.IsNumber && columns[i].competes(*r) {
			rivals = append(rivals, i)
		}
	}
	if r.better == 0 || open || len(rivals) < 2 {
		return rivals
	}
	slices.SortStableFunc(rivals, func(a, b int) int { return int(r.better) * cmp.Compare(r.Entries[b].Value, r.Entries[a].Value) })
	best := r.Entries[rivals[0]]
	tied := slices.DeleteFunc(slices.Clone(rivals), func(i int) bool {
		e := r.Entries[i]
		return e.Text != best.Text && math.Abs(e.Value-best.Value) > e.spread+best.spread
	})
	for _, i := range tied {
		r.Entries[i].Best = len(tied) < len(rivals)
	}
	return rivals
}

// cheapest names the first of the rivals in the row of costs.
func (c *Comparison) cheapest(costs Row, rivals []int) string {
	if len(rivals) == 0 || len(c.Columns) < 2 || slices.ContainsFunc(c.Columns, Column.pending) {
		return ""
	}
	first, cost := c.Columns[rivals[0]], costs.Entries[rivals[0]]
	title, doubt := "Cheapest", ""
	if len(rivals) < len(c.Columns) {
		title = "Cheapest that meets its targets"
	}
	if first.Answer.Accuracy == Approximate && first.verified != Confirmed {
		doubt = " (unconfirmed)"
	}
	text := fmt.Sprintf("%s: %s%s, at %s.", title, first.Name, doubt, cost.Text)
	if len(rivals) == 1 {
		return text
	}
	next, more := c.Columns[rivals[1]].Name, costs.Entries[rivals[1]].Value-cost.Value
	if more == 0 {
		return text + " " + next + " costs the same."
	}
	return fmt.Sprintf("%s Next is %s, for %s more.", text, next, quantity.Format(more, quantity.Number))
}

// unlike says why the designs are not all ranked together.
func unlike(duties []duty, someAlike bool) string {
	var reasons []string
	differ := func(part func(duty) string) bool {
		return slices.ContainsFunc(duties, func(d duty) bool { return part(d) != part(duties[0]) })
	}
	if differ(func(d duty) string { return d.model }) {
		reasons = []string{"model"}
	} else {
		if differ(func(d duty) string { return d.traffic }) {
			reasons = []string{"traffic"}
		}
		if differ(func(d duty) string { return d.targets }) {
			reasons = append(reasons, "targets")
		}
	}
	if someAlike {
		return "The designs differ in " + words.Join(reasons, "and") + ", so each is ranked only with its like."
	}
	return "The designs differ in " + words.Join(reasons, "and") + ", so none is ranked."
}
