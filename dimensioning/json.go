package dimensioning

import (
	"encoding/json"
	"maps"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/simulation"
)

// document is the JSON of an answer. Numbers are in seconds, bytes, bit/s and metres.
type document struct {
	Model    string                `json:"model"`
	Inputs   model.Values          `json:"inputs"`
	Targets  map[string]float64    `json:"targets,omitempty"`
	Status   Status                `json:"status,omitempty"`
	Solution map[string]float64    `json:"solution,omitempty"`
	Best     map[string]float64    `json:"best,omitempty"`
	Cheaper  map[string]float64    `json:"cheaper,omitempty"`
	Range    map[string][2]float64 `json:"range,omitempty"`
	Results  map[string]float64    `json:"results"`
	intervalsDocument
	Underflows []string             `json:"underflows,omitempty"`
	Outputs    []map[string]float64 `json:"outputs,omitempty"`
	Ports      []string             `json:"port_names,omitempty"` // of the Outputs, in order
	Accuracy   string               `json:"accuracy"`
	Verdict    Verdict              `json:"verdict"`
	Reason     string               `json:"reason,omitempty"`
	Corrected  map[string]float64   `json:"corrected,omitempty"` // the solution by simulation, of a design that it does not confirm
	Answer     string               `json:"answer"`
	Notes      []string             `json:"notes"`
	Warnings   []string             `json:"warnings"` // those of the Notes that must be seen
}

func byKey(readings []Reading) map[string]float64 {
	numbers := make(map[string]float64, len(readings))
	for _, r := range readings {
		numbers[r.Key] = r.Value
	}
	return numbers
}

// MarshalJSON writes the answer as the commands print it.
func (a *Answer) MarshalJSON() ([]byte, error) {
	j, o := a.job, a.outcome
	doc := document{
		Model: j.Problem.Key, Inputs: j.Values, Targets: map[string]float64{}, Solution: byKey(a.Solution), Results: byKey(a.Results),
		intervalsDocument: intervalsOf(o.Evaluation), Underflows: model.Names(o.Evaluation.Underflows),
		Accuracy: a.Accuracy.String(), Answer: a.Headline, Notes: append([]string{}, slices.Concat(a.Details, a.Notes)...),
	}
	for _, t := range j.Targets {
		doc.Targets[t.Key.String()] = t.Value
	}
	doc.Verdict, doc.Reason, doc.Warnings = a.Verdict(), a.Reason(), []string{}
	for _, w := range a.Warnings {
		doc.Warnings = append(doc.Warnings, w.String())
	}
	if doc.Verdict == VerdictRefuted {
		doc.Status = Status(VerdictRefuted)
	} else if a.Status != Evaluated {
		doc.Status = a.Status
	}
	if c := a.evidence.Confirmation; c != nil && c.Simulated != nil && c.Judgement != Confirmed {
		doc.Corrected = byKey(c.Simulated.Solution)
	}
	if !a.outcome.Sized() {
		doc.Best = byKey(solution(j, o.At))
	}
	if o.CheaperEvaluation.Results != nil {
		doc.Cheaper = byKey(solution(j, *o.Cheaper))
		for _, t := range j.Targets {
			doc.Cheaper[t.Key.String()] = o.CheaperEvaluation.Results[t.Key]
		}
	}
	if f := o.Feasible; f != nil && !math.IsInf(f.To, 0) {
		doc.Range = map[string][2]float64{f.Key.String(): {f.From, f.To}}
	}
	for _, output := range a.Outputs {
		doc.Outputs = append(doc.Outputs, byKey(output))
	}
	doc.Ports = outputNames(j.Values)
	return json.Marshal(doc)
}

// intervalsDocument gives the 95% intervals of simulated results. One that is too
// rare to estimate is given as its upper bound, and named in Bounds.
type intervalsDocument struct {
	Intervals map[string][2]float64 `json:"intervals,omitempty"`
	Bounds    []string              `json:"upper_bounds,omitempty"`
}

func intervalsOf(e model.Evaluation) intervalsDocument {
	doc := intervalsDocument{Intervals: map[string][2]float64{}}
	for key, c := range e.Intervals {
		doc.Intervals[key.String()] = [2]float64{c.Low, c.High}
		if c.Bound {
			doc.Bounds = append(doc.Bounds, key.String())
		}
	}
	slices.Sort(doc.Bounds)
	return doc
}

// simulatedDocument is the JSON of one simulated design.
type simulatedDocument struct {
	At      map[string]float64 `json:"at,omitempty"`
	Results map[string]float64 `json:"results"`
	intervalsDocument
	Analytical map[string]float64 `json:"analytical,omitempty"`
	Precise    bool               `json:"precise"`
}

func pointDocument(p simulation.Point) simulatedDocument {
	analytical := byName(p.Formula.Results)
	doc := simulatedDocument{Results: byName(p.Measured.Results), intervalsDocument: intervalsOf(p.Measured), Analytical: analytical, Precise: p.Precise}
	maps.DeleteFunc(analytical, func(key string, _ float64) bool {
		_, measured := doc.Results[key]
		return !measured
	})
	return doc
}

// MarshalJSON writes the verification as the commands print it.
func (v Verification) MarshalJSON() ([]byte, error) {
	doc := struct {
		Model  string       `json:"model"`
		Inputs model.Values `json:"inputs"`
		simulatedDocument
		Curve     []simulatedDocument `json:"curve,omitempty"`
		Judgement Judgement           `json:"judgement,omitempty"`
		Agrees    bool                `json:"agrees"`
		Accuracy  string              `json:"accuracy"`
		Answer    string              `json:"answer"`
		Notes     []string            `json:"notes"`
	}{
		Model: v.own.Values.Problem.Key, Inputs: v.own.Values, simulatedDocument: pointDocument(v.own),
		Judgement: v.Judgement, Agrees: v.Agrees, Accuracy: Simulated.String(), Answer: v.Verdict, Notes: slices.Clone(v.Details),
	}
	for _, p := range v.points {
		point := pointDocument(p)
		point.At = map[string]float64{v.xKey.String(): p.Values.Number(v.xKey)}
		doc.Curve = append(doc.Curve, point)
	}
	return json.Marshal(doc)
}
