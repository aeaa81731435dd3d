package study

import (
	"slices"
	"strings"

	"optidim/dimensioning"
)

// planNote starts the paragraph of a study's note that a plan writes.
const planNote = "From the plan. "

// Planned returns the study with the designs of a plan in place of its own, the cheapest first, and with what the plan
// has to say of them in its note. It opens on the comparison. It has no design at all if the plan found none.
func (s Study) Planned(r dimensioning.Requirements, costs dimensioning.Costs, plan dimensioning.Plan) Study {
	r = r.Embedded()
	if s.Title == "" || s.Plan != nil && s.Title == s.Plan.Title() {
		s.Title = r.Title()
	}
	s.Designs, s.Selected, s.Compare.Baseline, s.Costs, s.Plan, s.Tab = nil, 0, 0, costs, &r, "compare"
	var sentences []string
	for _, found := range plan.Architectures {
		if found.Reason != "" {
			sentences = append(sentences, found.Title+": "+found.Reason)
		}
		if found.Design.Model != "" {
			s.Designs = append(s.Designs, found.Design)
		}
	}
	if examples := ExamplePrices(costs); examples != "" {
		sentences = append(sentences, examples)
	}
	paragraphs := slices.DeleteFunc(strings.Split(s.Note, "\n"), func(p string) bool { return strings.HasPrefix(p, planNote) })
	if sentences != nil {
		paragraphs = append(paragraphs, planNote+strings.Join(sentences, " "))
	}
	s.Note = strings.TrimSpace(strings.Join(paragraphs, "\n"))
	return s.Clone()
}

// ExamplePrices says which of the prices are still those of [dimensioning.ExampleCosts], or is empty.
func ExamplePrices(costs dimensioning.Costs) string {
	var kept []string
	for _, q := range dimensioning.Prices() {
		if strings.TrimSpace(costs[q.Key]) == dimensioning.ExampleCosts()[q.Key] {
			kept = append(kept, strings.ReplaceAll(strings.ToLower(q.Label), ",", "")+" "+costs[q.Key])
		}
	}
	if kept == nil {
		return ""
	}
	return "These prices are only examples, relative to a gate: " + strings.Join(kept, ", ") + ". Replace them with your own."
}

// plan checks the keys of the requirements. It returns nil if there are none.
func (doc document) plan(f filePlan) (*dimensioning.Requirements, error) {
	if len(f.Inputs)+len(f.Targets)+len(f.MaxTime) == 0 {
		return nil, nil
	}
	var params, targets []string
	for _, q := range dimensioning.RequirementParams() {
		params = append(params, q.Key)
	}
	for _, r := range dimensioning.RequirementTargets() {
		targets = append(targets, r.Key)
	}
	r := &dimensioning.Requirements{MaxTime: string(f.MaxTime)}
	var err error
	if r.Inputs, err = doc.values(f.Inputs, params, "plan.inputs"); err != nil {
		return nil, err
	}
	r.Targets, err = doc.values(f.Targets, targets, "plan.targets")
	return r, err
}
