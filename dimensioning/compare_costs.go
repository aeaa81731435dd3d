package dimensioning

import (
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// pricedParts names what each price is paid for.
var pricedParts = map[model.Key]string{
	model.PerWavelength: "Wavelengths", model.PerConverter: "Converters", model.PerGate: "Gates",
	model.PerDelayLine: "Delay lines", model.PerFibreKm: "Fibre",
}

// CostFigure draws a bar for each design that has a cost, stacked by part, in the order of the
// Columns. It takes the costs that were compared, and reports whether there is any bar.
func (c Comparison) CostFigure(costs Costs) (figure.Figure, bool) {
	prices, err := costs.read()
	if err != nil {
		return figure.Figure{}, false
	}
	stacks := prices.stacks(c)
	if stacks == nil {
		return figure.Figure{}, false
	}
	return figure.Figure{Stacks: stacks, Caption: prices.sentence()}, true
}

// stacks returns the bars of the designs, or nil if nothing in them costs anything.
func (p prices) stacks(c Comparison) *figure.Stacks {
	stacks := &figure.Stacks{Kind: "Design", Axis: figure.Axis{Label: "Cost"}}
	var bills [][]model.Part
	var totals []float64
	for i, column := range c.Columns {
		a := column.Answer
		if a == nil || !a.hasDesign() {
			continue
		}
		parts := a.parts()
		if total, priced := p.cost(parts...); priced {
			bar := figure.Stack{Name: column.Name, Colour: column.Colour}
			bar.Remark, bar.Tone = c.standing(i)
			stacks.Bars, bills, totals = append(stacks.Bars, bar), append(bills, parts), append(totals, total)
		}
	}
	for shade, q := range priceParams {
		amounts := make([]float64, len(bills))
		for i, parts := range bills {
			amounts[i], _ = prices{q.Key: p[q.Key]}.cost(parts...)
		}
		if !slices.ContainsFunc(amounts, func(x float64) bool { return x > 0 }) {
			continue
		}
		stacks.Parts = append(stacks.Parts, figure.StackPart{Name: pricedParts[q.Key], Shade: shade})
		for i, amount := range amounts {
			stacks.Bars[i].Amounts = append(stacks.Bars[i].Amounts, amount)
		}
	}
	if stacks.Parts == nil {
		return nil
	}
	for i, cell := range costCells(totals...) {
		stacks.Bars[i].Total = cell.Text
	}
	return stacks
}

// standing says whether the design of a column is a candidate, and whether it is the cheapest.
func (c Comparison) standing(column int) (remark string, tone figure.Tone) {
	verdict := c.Columns[column].Answer.Verdict()
	cheapest := slices.ContainsFunc(c.Rows, func(r Row) bool { return r.kind == costRow && r.Entries[column].Best })
	switch {
	case verdict.Fails():
		return "misses its target", figure.Bad
	case !verdict.Holds() && cheapest:
		return "cheapest, " + string(verdict), figure.Doubtful
	case !verdict.Holds():
		return string(verdict), figure.Doubtful
	case cheapest:
		return "cheapest", figure.Good
	}
	return "", figure.Plain
}

// sentence lists the prices.
func (p prices) sentence() string {
	var phrases []string
	for _, q := range priceParams {
		if price, ok := p[q.Key]; ok {
			name := strings.ReplaceAll(strings.ToLower(q.Label), ",", "")
			phrases = append(phrases, name+" "+quantity.FormatDigits(price, quantity.Number, -1))
		}
	}
	if examples, _ := ExampleCosts().read(); maps.Equal(p, examples) {
		return "Example prices, relative to a gate: " + strings.Join(phrases, ", ") + "."
	}
	return "Prices: " + strings.Join(phrases, ", ") + "."
}
