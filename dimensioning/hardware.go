package dimensioning

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// Costs holds unit prices as typed, by the keys of Prices, in a currency of the
// user's. What has no price is not counted.
type Costs map[string]string

var priceParams = []model.Param{
	priceParam(model.PerWavelength, "Wavelength"), priceParam(model.PerConverter, "Converter"), priceParam(model.PerGate, "Gate"),
	priceParam(model.PerDelayLine, "Delay line"), priceParam(model.PerFibreKm, "Fibre, per km"),
}

func priceParam(key model.Key, label string) model.Param {
	noun := strings.ToLower(label)
	if key == model.PerFibreKm {
		noun = "kilometre of fibre"
	}
	return model.Param{Key: key, Label: label, Noun: noun, Help: "The price of one, in any currency.", Max: 1e15, Empty: "no price"}
}

// Prices describes the fields of Costs.
func Prices() []*Param { return describeParams(priceParams) }

type prices map[model.Key]float64

func (c Costs) read() (prices, error) {
	read := prices{}
	var keys []string
	var errs []error
	for _, q := range Prices() {
		keys = append(keys, q.Key)
		if strings.TrimSpace(c[q.Key]) != "" {
			x, err := q.Number(c[q.Key])
			read[model.NewKey(q.Key)], errs = x, append(errs, err)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(c)) {
		if !slices.Contains(keys, key) {
			errs = append(errs, badInput("costs", "%s", Misspelt(key, keys)))
		}
	}
	return read, errors.Join(errs...)
}

// Check refuses prices that are not numbers. See [Faults].
func (c Costs) Check() error {
	_, err := c.read()
	return err
}

// cost prices the parts, and reports whether any has a price.
func (p prices) cost(parts ...model.Part) (total float64, priced bool) {
	for _, part := range parts {
		price, ok := p[part.Price]
		if part.Unit == quantity.Metres {
			price /= 1000
		}
		total, priced = total+price*part.Amount, priced || ok
	}
	return total, priced
}

func partsOf(p *model.Problem, v model.Values, e model.Evaluation) []model.Part {
	if p.Parts == nil {
		return nil
	}
	return p.Parts(v, e)
}

// Bill returns the bill of materials, with costs where there are prices. It has
// no rows for a problem without hardware or a target out of reach.
func (a *Answer) Bill(costs Costs) (Sheet, error) {
	p, err := costs.read()
	parts := a.parts()
	if err != nil || parts == nil || !a.outcome.Sized() {
		return Sheet{}, err
	}
	total, priced := p.cost(parts...)
	sheet := Sheet{Name: "Bill of materials", Rows: [][]Cell{textCells("Part", "Amount", "Detail")}}
	if priced {
		sheet.Rows[0] = append(sheet.Rows[0], Cell{Text: "Cost"})
	}
	amounts := make([]float64, len(parts))
	for i, part := range parts {
		amounts[i], _ = p.cost(part)
	}
	written := costCells(append(amounts, total)...)
	for i, part := range parts {
		row := []Cell{{Text: part.Name}, numberCell(part.Amount, part.Unit), {Text: part.Detail}}
		if _, ok := p.cost(part); ok {
			row = append(row, written[i])
		} else if priced {
			row = append(row, Cell{})
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	if priced {
		sheet.Rows = append(sheet.Rows, append(textCells("Total", "", ""), written[len(parts)]))
	}
	return sheet, nil
}

// Layout draws the sized hardware, if there is any.
func (a *Answer) Layout() (figure.Figure, bool) {
	if a.job.Problem.Layout == nil || !a.outcome.Sized() {
		return figure.Figure{}, false
	}
	return figure.Figure{Schematic: new(a.job.Problem.Layout(a.quoted, a.outcome.Evaluation)), Caption: caption(a.asQuoted())}, true
}

// parts lists the hardware of the design that was found, or of the best one.
func (a *Answer) parts() []model.Part {
	return partsOf(a.job.Problem, a.outcome.At, a.outcome.Evaluation)
}
