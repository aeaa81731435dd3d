package dimensioning

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

func (a *Answer) solvesTraffic() bool {
	return slices.ContainsFunc(a.job.Problem.TrafficKeys(), a.job.Solves)
}

// competes reports whether a design may be the best of a row. Hardware counts only where
// it meets the targets, and carries the same traffic as its rivals' does.
func (c Column) competes(r Row) bool {
	switch {
	case c.Answer.Verdict() == VerdictRefuted:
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
	groups := c.likeGroups()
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
		c.Summary = c.whyApart(groups)
	}
}

// markDifferences sets each number against the baseline's, if that counts the same things.
func (r *Row) markDifferences(columns []Column, baseline int) {
	base := r.Entries[baseline]
	if !base.IsNumber || r.kind == headroomRow {
		return
	}
	for i := range r.Entries {
		if e := &r.Entries[i]; e.IsNumber && e.Text != base.Text && columns[i].sharesScaleWith(columns[baseline]) {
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
	if first.Answer.wholeSwitch {
		return c.recommend(rivals)
	}
	title, doubt := "Cheapest", ""
	if len(rivals) < len(c.Columns) {
		title = "Cheapest that meets its targets"
	}
	if !first.Answer.Verdict().Holds() {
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

// likeGroups gathers the columns that have an answer into groups of like designs.
func (c *Comparison) likeGroups() (groups [][]int) {
	for i, column := range c.Columns {
		if column.Answer == nil {
			continue
		}
		// It must be like every member, since one may leave open what two others disagree on.
		at := slices.IndexFunc(groups, func(group []int) bool {
			return !slices.ContainsFunc(group, func(k int) bool { return column.unlike(c.Columns[k]) != nil })
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], i)
	}
	return groups
}

// whyApart says why the designs are not all ranked together.
func (c *Comparison) whyApart(groups [][]int) string {
	var found []string
	for _, group := range groups[1:] {
		for _, k := range groups[0] {
			found = append(found, c.Columns[group[0]].unlike(c.Columns[k])...)
		}
	}
	respects := slices.DeleteFunc([]string{inModel, inPorts, inTraffic, inTargets, inLoss}, func(r string) bool { return !slices.Contains(found, r) })
	if respects[0] == inModel {
		respects = respects[:1]
	}
	if slices.ContainsFunc(groups, func(group []int) bool { return len(group) > 1 }) {
		return "The designs differ in " + words.Join(respects, "and") + ", so each is ranked only with its like."
	}
	return "The designs differ in " + words.Join(respects, "and") + ", so none is ranked."
}

func (c Column) sharesScaleWith(other Column) bool {
	return c.Answer.job.Problem.Key == other.Answer.job.Problem.Key || c.Answer.wholeSwitch && other.Answer.wholeSwitch
}

// recommend is cheapest for whole switches.
func (c *Comparison) recommend(ranked []int) string {
	var rivals []rival
	for _, i := range ranked {
		rivals = append(rivals, rival{c.Columns[i].Name, c.Columns[i].Answer})
	}
	var missing []string
	for _, column := range c.Columns {
		if column.Answer != nil && column.Answer.Verdict().Fails() {
			missing = append(missing, column.Name)
		}
	}
	return c.prices.recommend(rivals, missing)
}
