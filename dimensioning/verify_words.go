package dimensioning

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/simulation"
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
		return "below " + quantity.FormatDigits(words.RoundUp(m.High, 2), m.Unit, 2)
	}
	digits := 3
	if width := m.High - m.Low; width > 0 { // enough to show how wide it is
		digits = min(max(int(math.Log10(m.High/width))+2, 3), 8)
	}
	return quantity.FormatDigits(m.Low, m.Unit, digits) + " to " + quantity.FormatDigits(m.High, m.Unit, digits)
}

// verification puts into words what has been simulated so far.
func (r *verifier) verification() Verification {
	v := Verification{Agrees: true, Figure: r.figure(), own: *r.own, xKey: model.NewKey(r.curve.X.Key)}
	v.Measures = measuresOf(r.job, r.own.Simulator.Results, r.own.Measured, r.own.Formula)
	judged := r.judgedMeasures(r.own)
	if len(judged) == 0 {
		v.Verdict = "The simulation has seen too little to say"
		v.Judgement = judge(r.job, model.Evaluation{})
		return v
	}
	var along []Measure
	for _, p := range r.points {
		if p.Measured.Results != nil {
			v.points, along = append(v.points, *p), append(along, r.judgedMeasures(p)...)
		}
	}
	contradicts := func(m Measure) bool { return !math.IsNaN(m.Model) && !m.contains(chanceWidths) }
	v.Agrees = !slices.ContainsFunc(slices.Concat(judged, along), contradicts)
	along = slices.DeleteFunc(along, func(m Measure) bool { return m.Bound || math.IsNaN(m.Model) })

	for _, m := range judged {
		verdict, details := againstModel(r.own, m, v.Agrees && len(along) > 0)
		if !v.Agrees && len(judged) == 1 && !m.Bound && m.contains(1) {
			verdict += " at this design, but the two differ elsewhere on its curve"
		}
		if len(judged) > 1 {
			details = nil // the table has the figures
			if !strings.Contains(verdict, words.InSentence(m.Label)) {
				verdict += " on the " + words.InSentence(m.Label)
			}
		}
		if len(r.job.Targets) == 0 {
			v.Verdict, v.Details = verdict, details
		} else {
			v.Details = slices.Concat(v.Details, []string{verdict + "."}, details)
		}
	}
	if len(r.job.Targets) > 0 {
		v.Judgement, v.Verdict = r.againstTargets()
	}
	v.Details = slices.Concat(v.Details, alongCurve(along), r.own.Notes(r.settings.Seed))
	return v
}

func (r *verifier) judgedMeasures(p *simulation.Point) []Measure {
	return slices.DeleteFunc(measuresOf(r.job, r.judged, p.Measured, p.Formula), func(m Measure) bool {
		return !slices.Contains(r.judged, model.NewKey(m.Key))
	})
}

// againstTargets says whether the simulation shows that the design meets its targets.
func (r *verifier) againstTargets() (Judgement, string) {
	j := r.job
	e, err := r.own.Evaluation(j)
	judgement, subject := judge(j, e), "The design"
	if r.own.Values.Departs() {
		subject = "Under these assumptions the design"
	}
	switch {
	case err != nil:
		return Unsettled, "The simulation has seen too little to tell whether the design meets " + j.Goal()
	case judgement == Confirmed:
		return judgement, fmt.Sprintf("%s meets %s in simulation, with %s", subject, j.Goal(), j.Achieved(e))
	case judgement == Refuted:
		j.Targets = slices.DeleteFunc(slices.Clone(j.Targets), func(t model.Target) bool {
			low, _ := e.Range(t.Key)
			return low <= t.Value
		})
		return judgement, fmt.Sprintf("%s misses %s in simulation, with %s", subject, j.Goal(), j.Achieved(e))
	}
	return judgement, unsettledText(j, e, subject, r.own.Precise)
}

// undecided splits a job into one with the targets that e leaves open, and one with those that it meets.
func undecided(j model.Job, e model.Evaluation) (open, met model.Job) {
	open, met = j, j
	open.Targets, met.Targets = nil, nil
	for _, t := range j.Targets {
		_, measured := e.Results[t.Key]
		if _, high := e.Range(t.Key); measured && high <= t.Value {
			met.Targets = append(met.Targets, t)
		} else {
			open.Targets = append(open.Targets, t)
		}
	}
	if open.Targets == nil {
		return j, open
	}
	return open, met
}

// unsettledText says which targets a simulation leaves open, and why.
func unsettledText(j model.Job, e model.Evaluation, subject string, precise bool) string {
	open, met := undecided(j, e)
	text := fmt.Sprintf("The simulation does not show whether the design meets %s, since it only finds %s", open.Goal(), open.Achieved(e))
	switch {
	case slices.ContainsFunc(open.Targets, func(t model.Target) bool { return !hasKey(e.Results, t.Key) }):
		text = "The simulation does not measure all that the design has a target for"
	case precise && !slices.ContainsFunc(open.Targets, func(t model.Target) bool { return e.Intervals[t.Key].Bound }):
		text = fmt.Sprintf("%s is too close to %s for this precision to tell, with %s", subject, open.Goal(), open.Achieved(e))
	}
	if met.Targets != nil {
		text += ". Its " + met.Achieved(e) + words.Agreeing(len(met.Targets), " meets its target", " meet their targets")
	}
	return text
}

func hasKey(results map[model.Key]float64, key model.Key) bool {
	_, found := results[key]
	return found
}

// alongCurve says how the model fares at the points along its curve.
func alongCurve(measures []Measure) []string {
	if len(measures) == 0 {
		return nil
	}
	inside, least, most := 0, math.Inf(1), 0.0 // the last two of the simulated value over the model's
	for _, m := range measures {
		if m.contains(1) {
			inside++
		}
		least, most = min(least, m.Value/m.Model), max(most, m.Value/m.Model)
	}
	details := []string{fmt.Sprintf("Along the curve, the model lies inside the 95%% interval at %d of %s.", inside, words.Counted(len(measures), "point", "points"))}
	if inside < len(measures) && !math.IsInf(most, 0) {
		details = append(details, fmt.Sprintf("There the simulation is %s to %s times the model.",
			quantity.FormatDigits(least, quantity.Number, 3), quantity.FormatDigits(most, quantity.Number, 3)))
	}
	return details
}

// againstModel sets one simulated result beside the formula's.
func againstModel(p *simulation.Point, m Measure, curveAgrees bool) (verdict string, details []string) {
	name := words.InSentence(m.Label)
	analytical := quantity.Format(m.Model, m.Unit)
	switch {
	case m.Bound && m.Model == 0:
		return fmt.Sprintf("The simulation agrees that the %s is 0 or too rare to see: it is %s", name, m.Interval()), nil
	case m.Bound && m.Model > m.High:
		verdict = fmt.Sprintf("The simulated %s is lower than the model's: it is %s", name, m.Interval())
		if p.Values.Departs() {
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
			[]string{fmt.Sprintf("Its 95%% interval is %s. No formula gives a value to set beside it.", m.Interval())}
	}
	details = []string{fmt.Sprintf("The model gives %s; the simulation %s, with a 95%% interval of %s.", analytical, m, m.Interval())}
	gap := gapWords(m.Value / m.Model)
	switch {
	case m.contains(1) && p.Values.Departs():
		verdict = "Under these assumptions the simulation still agrees with the model"
	case m.contains(1):
		verdict = "The simulation agrees with the model"
	case p.Values.Departs():
		verdict = fmt.Sprintf("Under these assumptions the %s is %s the model's", name, gap)
	case p.Formula.Accuracy == Approximate:
		verdict = fmt.Sprintf("The simulated %s is %s the approximation's", name, gap)
	case m.contains(chanceWidths):
		verdict = "The model lies just outside the interval, as it does by chance once in 20 runs"
	default:
		verdict = fmt.Sprintf("The simulation disagrees: its %s is %s the model's", name, gap)
	}
	return verdict, details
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

// Summary writes the verification for a cell of a table, as "confirmed: 8.6×10⁻¹⁰ ± 4.7%".
func (v Verification) Summary() string {
	if len(v.Measures) == 0 {
		return ""
	}
	text := model.Job{Problem: v.own.Values.Problem}.Quote(v.own.Measured, model.NewKey(v.Measures[0].Key))
	if v.Judgement == Untargeted {
		return text
	}
	return string(v.Judgement) + ": " + text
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
