package dimensioning

import (
	"encoding/json"
	"math"
	"slices"

	"optidim/dimensioning/internal/model"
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
	Outputs  []map[string]float64  `json:"outputs,omitempty"`
	Accuracy string                `json:"accuracy"`
	Answer   string                `json:"answer"`
	Notes    []string              `json:"notes"`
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
		Accuracy: a.Accuracy.String(), Answer: a.Headline, Notes: append([]string{}, slices.Concat(a.Details, a.Notes)...),
	}
	for _, t := range j.Targets {
		doc.Targets[t.Key.String()] = t.Value
	}
	if a.Status != Evaluated {
		doc.Status = a.Status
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
	return json.Marshal(doc)
}
