package dimensioning

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

// Costs holds unit prices as typed, by the keys of Prices, in a currency of the
// user's. What has no price is not counted.
type Costs map[string]string

// The things that may have a price.
const (
	perWavelength = "wavelength"
	perConverter  = "converter"
	perGate       = "gate"
	perDelayLine  = "delay_line"
	perFibreKm    = "fiber_km"
)

// Prices describes the fields of Costs.
func Prices() []*Param {
	var all []*Param
	for _, o := range []Option{
		{perWavelength, "Wavelength"}, {perConverter, "Converter"}, {perGate, "Gate"},
		{perDelayLine, "Delay line"}, {perFibreKm, "Fibre, per km"},
	} {
		all = append(all, &Param{Key: o.Key, Label: o.Label, Help: "The price of one, in any currency.", Max: 1e15, Empty: "no price"})
	}
	return all
}

// part is one line of a bill of materials.
type part struct {
	name, detail string
	amount       float64
	unit         quantity.Unit // Count, or Metres for fibre
	price        string        // one of the per… keys, or "" if it has none
}

type prices map[string]float64

func (c Costs) read() (prices, error) {
	read := prices{}
	var keys []string
	var errs []error
	for _, q := range Prices() {
		keys = append(keys, q.Key)
		if strings.TrimSpace(c[q.Key]) != "" {
			x, err := q.parse(c[q.Key])
			read[q.Key], errs = x.number, append(errs, err)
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
func (p prices) cost(parts ...part) (total float64, priced bool) {
	for _, part := range parts {
		price, ok := p[part.price]
		if part.unit == quantity.Metres {
			price /= 1000
		}
		total, priced = total+price*part.amount, priced || ok
	}
	return total, priced
}

func (p *Problem) partsOf(v values, e evaluation) []part {
	if p.parts == nil {
		return nil
	}
	return p.parts(v, e)
}

// sized reports whether the answer is a design that could be built as asked.
func (a *Answer) sized() bool { return a.Status == Met || a.Status == Evaluated }

// Bill returns the bill of materials, with costs where there are prices. It has
// no rows for a problem without hardware or a target out of reach.
func (a *Answer) Bill(costs Costs) (Sheet, error) {
	p, err := costs.read()
	parts := a.job.problem.partsOf(a.outcome.at, a.outcome.evaluation)
	if err != nil || parts == nil || !a.sized() {
		return Sheet{}, err
	}
	total, priced := p.cost(parts...)
	sheet := Sheet{Name: "Bill of materials", Rows: [][]Cell{textCells("Part", "Amount", "Detail")}}
	if priced {
		sheet.Rows[0] = append(sheet.Rows[0], Cell{Text: "Cost"})
	}
	for _, part := range parts {
		row := []Cell{{Text: part.name}, numberCell(part.amount, part.unit), {Text: part.detail}}
		if cost, ok := p.cost(part); ok {
			row = append(row, costCell(cost))
		} else if priced {
			row = append(row, Cell{})
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	if priced {
		sheet.Rows = append(sheet.Rows, append(textCells("Total", "", ""), costCell(total)))
	}
	return sheet, nil
}

// Layout draws the sized hardware, if there is any.
func (a *Answer) Layout() (figure.Figure, bool) {
	if a.job.problem.layout == nil || !a.sized() {
		return figure.Figure{}, false
	}
	return figure.Figure{Schematic: new(a.job.problem.layout(a.outcome.at, a.outcome.evaluation)), Caption: a.solved().caption()}, true
}
