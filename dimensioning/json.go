package dimensioning

import (
	"encoding/json"
	"math"
	"slices"
)

// document is the JSON of an answer. Numbers are in seconds, bytes, bit/s and metres.
type document struct {
	Model    string                `json:"model"`
	Inputs   values                `json:"inputs"`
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
		Model: j.problem.Key, Inputs: j.values, Targets: map[string]float64{}, Solution: byKey(a.Solution), Results: byKey(a.Results),
		Accuracy: a.Accuracy.String(), Answer: a.Headline, Notes: append([]string{}, slices.Concat(a.Details, a.Notes)...),
	}
	for _, t := range j.targets {
		doc.Targets[t.key] = t.value
	}
	if a.Status != Evaluated {
		doc.Status = a.Status
	}
	if !a.sized() {
		doc.Best = byKey(j.solution(o.at))
	}
	if o.cheaperEvaluation.results != nil {
		doc.Cheaper = byKey(j.solution(*o.cheaper))
		for _, t := range j.targets {
			doc.Cheaper[t.key] = o.cheaperEvaluation.results[t.key]
		}
	}
	if f := o.feasible; f != nil && !math.IsInf(f.to, 0) {
		doc.Range = map[string][2]float64{f.key: {f.from, f.to}}
	}
	for _, output := range a.Outputs {
		doc.Outputs = append(doc.Outputs, byKey(output))
	}
	return json.Marshal(doc)
}

// MarshalJSON writes the known values that are in use, by key.
func (v values) MarshalJSON() ([]byte, error) {
	known := map[string]value{}
	for _, q := range v.inUse() {
		x := v.get(q.Key)
		if q.Shape == Scalar && len(x.list) == 1 {
			x.list = nil
		}
		if !math.IsNaN(x.number) {
			known[q.Key] = x
		}
	}
	return json.Marshal(known)
}

// MarshalJSON writes whichever form the value has.
func (x value) MarshalJSON() ([]byte, error) {
	switch {
	case x.choice != "":
		return json.Marshal(x.choice)
	case x.rows != nil:
		return json.Marshal(x.rows)
	case x.linked != nil:
		return json.Marshal(x.linked)
	case x.list != nil:
		return json.Marshal(x.list)
	}
	return json.Marshal(x.number)
}
