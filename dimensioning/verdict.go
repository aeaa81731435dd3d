package dimensioning

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// chanceWidths is how far outside a 95% interval, in half-widths from its
// centre, a right model still falls about once in a thousand runs.
const chanceWidths = 1.8

// contains reports whether the model's value is within the interval, widened by a factor.
func (m Measure) contains(widths float64) bool {
	if m.Bound {
		return m.Model <= m.High
	}
	return math.Abs(m.Model-m.Value) <= widths*max(m.High-m.Value, m.Value-m.Low)+1e-9*m.Value
}

// Interval writes the confidence interval, or the bound.
func (m Measure) Interval() string {
	if m.Bound {
		return "below " + quantity.FormatDigits(m.High, m.Unit, 2)
	}
	digits := 3
	if width := m.High - m.Low; width > 0 { // enough to show how wide it is
		digits = min(max(int(math.Log10(m.High/width))+2, 3), 8)
	}
	return quantity.FormatDigits(m.Low, m.Unit, digits) + " to " + quantity.FormatDigits(m.High, m.Unit, digits)
}

// verification puts into words what has been simulated so far.
func (r *verifier) verification() Verification {
	own := r.points[len(r.points)-1]
	v := Verification{Agrees: true, Measures: own.measures, Figure: r.figure(), values: own.values, xKey: model.NewKey(r.curve.X.Key)}
	compared, inside := 0, 0
	least, most := math.Inf(1), 0.0 // of the simulated value over the model's
	for _, p := range r.points {
		if len(p.measures) == 0 {
			continue
		}
		v.points = append(v.points, p)
		m := p.measures[0]
		if math.IsNaN(m.Model) {
			continue
		}
		v.Agrees = v.Agrees && m.contains(chanceWidths)
		if !p.own && !m.Bound {
			if compared++; m.contains(1) {
				inside++
			}
			least, most = min(least, m.Value/m.Model), max(most, m.Value/m.Model)
		}
	}
	if len(own.measures) == 0 {
		v.Verdict = "Simulating points along the curve"
		return v
	}
	v.Verdict, v.Details = own.verdict(v.Agrees && compared > 0)
	if m := own.measures[0]; !v.Agrees && !m.Bound && m.contains(1) {
		v.Verdict += " at this design, but the two differ elsewhere on its curve"
	}
	if compared > 0 {
		v.Details = append(v.Details, fmt.Sprintf("Along the curve, the model lies inside the 95%% interval at %d of %s.", inside, words.Counted(compared, "point", "points")))
	}
	if inside < compared && !math.IsInf(most, 0) {
		v.Details = append(v.Details, fmt.Sprintf("There the simulation is %s to %s times the model.",
			quantity.FormatDigits(least, quantity.Number, 3), quantity.FormatDigits(most, quantity.Number, 3)))
	}
	stop := "the time allowed ended first, so another run may differ"
	if own.precise {
		stop = "the precision was reached"
	}
	v.Details = append(v.Details, fmt.Sprintf("Simulated %s %s in %d replications with seed %d; %s.",
		roughly(own.observed), own.sim.Whole, replicate.Count, r.plan.Seed, stop))
	v.Details = append(v.Details, own.sim.Notes...)
	return v
}

func (p simulatedPoint) verdict(curveAgrees bool) (verdict string, details []string) {
	m := p.measures[0]
	name := words.InSentence(m.Label)
	analytical := quantity.Format(m.Model, m.Unit)
	switch {
	case m.Bound && m.Model == 0:
		return fmt.Sprintf("The simulation agrees that the %s is 0 or too rare to see: it is %s", name, m.Interval()), nil
	case m.Bound && m.Model > m.High:
		verdict = fmt.Sprintf("The simulated %s is lower than the model's: it is %s", name, m.Interval())
		if departs(p.values) {
			verdict = fmt.Sprintf("Under these assumptions the %s is lower than the model's: it is %s", name, m.Interval())
		}
		return verdict, []string{"The model gives " + analytical + "."}
	case m.Bound:
		verdict = fmt.Sprintf("The %s is too rare to simulate in the time allowed: it is %s", name, m.Interval())
		if curveAgrees {
			verdict += ", and the curve agrees where it can be reached"
		}
		if !math.IsNaN(m.Model) {
			details = append(details, "The model gives "+analytical+".")
		}
		return verdict, details
	case math.IsNaN(m.Model):
		return fmt.Sprintf("The simulated %s is %s", name, m),
			[]string{fmt.Sprintf("Its 95%% interval is %s. No formula covers this design.", m.Interval())}
	}
	details = []string{fmt.Sprintf("The model gives %s; the simulation %s, with a 95%% interval of %s.", analytical, m, m.Interval())}
	gap := gapWords(m.Value / m.Model)
	switch {
	case m.contains(1) && departs(p.values):
		verdict = "Under these assumptions the simulation still agrees with the model"
	case m.contains(1):
		verdict = "The simulation agrees with the model"
	case departs(p.values):
		verdict = fmt.Sprintf("Under these assumptions the %s is %s the model's", name, gap)
	case p.model.Accuracy == Approximate:
		verdict = fmt.Sprintf("The simulated %s is %s the approximation's", name, gap)
	case m.contains(chanceWidths):
		verdict = "The model lies just outside the interval, as it does by chance once in 20 runs"
	default:
		verdict = fmt.Sprintf("The simulation disagrees: its %s is %s the model's", name, gap)
	}
	return verdict, details
}

// roughly writes a large number to two digits, as "7.3 million".
func roughly(n float64) string {
	suffix := ""
	if n >= 1e9 {
		n, suffix = n/1e9, " billion"
	} else if n >= 1e6 {
		n, suffix = n/1e6, " million"
	}
	return quantity.FormatDigits(n, quantity.Number, 2) + suffix
}

func gapWords(ratio float64) string {
	switch {
	case math.IsInf(ratio, 0):
		return "above"
	case ratio >= 2:
		return quantity.FormatDigits(ratio, quantity.Number, 2) + " times"
	case ratio <= 0.1:
		return quantity.FormatDigits(1/ratio, quantity.Number, 2) + " times below"
	case ratio > 1:
		return quantity.FormatDigits(100*(ratio-1), quantity.Number, 2) + "% above"
	}
	return quantity.FormatDigits(100*(1-ratio), quantity.Number, 2) + "% below"
}

// Sheet tabulates the Measures beside the model's values.
func (v Verification) Sheet() Sheet {
	sheet := Sheet{Name: "Simulation", Rows: [][]Cell{textCells("Result", "Model", "Simulation", "95% interval")}}
	for _, m := range v.Measures {
		row := textCells(m.Label, "none", "too rare", m.Interval())
		if !math.IsNaN(m.Model) {
			row[1] = numberCell(m.Model, m.Unit)
		}
		if !m.Bound {
			row[2] = numberCell(m.Value, m.Unit)
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}

// simulatedDocument is the JSON of one simulated design. A result that is too
// rare to estimate is given as its upper bound, and named in Bounds.
type simulatedDocument struct {
	At         map[string]float64    `json:"at,omitempty"`
	Results    map[string]float64    `json:"results"`
	Intervals  map[string][2]float64 `json:"intervals"`
	Bounds     []string              `json:"upper_bounds,omitempty"`
	Analytical map[string]float64    `json:"analytical,omitempty"`
	Precise    bool                  `json:"precise"`
}

func (p simulatedPoint) document() simulatedDocument {
	doc := simulatedDocument{Results: map[string]float64{}, Intervals: map[string][2]float64{}, Analytical: map[string]float64{}, Precise: p.precise}
	for _, m := range p.measures {
		doc.Results[m.Key], doc.Intervals[m.Key] = m.Value, [2]float64{m.Low, m.High}
		if m.Bound {
			doc.Bounds = append(doc.Bounds, m.Key)
		}
		if !math.IsNaN(m.Model) {
			doc.Analytical[m.Key] = m.Model
		}
	}
	return doc
}

// MarshalJSON writes the verification as the commands print it.
func (v Verification) MarshalJSON() ([]byte, error) {
	doc := struct {
		Model  string       `json:"model"`
		Inputs model.Values `json:"inputs"`
		simulatedDocument
		Curve    []simulatedDocument `json:"curve,omitempty"`
		Agrees   bool                `json:"agrees"`
		Accuracy string              `json:"accuracy"`
		Answer   string              `json:"answer"`
		Notes    []string            `json:"notes"`
	}{Model: v.values.Problem.Key, Inputs: v.values, Agrees: v.Agrees, Accuracy: Simulated.String(), Answer: v.Verdict, Notes: slices.Clone(v.Details)}
	for _, p := range v.points {
		if p.own {
			doc.simulatedDocument = p.document()
			continue
		}
		point := p.document()
		point.At = map[string]float64{v.xKey.String(): p.values.Number(v.xKey)}
		doc.Curve = append(doc.Curve, point)
	}
	return json.Marshal(doc)
}
