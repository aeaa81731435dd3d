package study

import (
	"strings"

	"optidim/dimensioning"
)

// OfPlan returns the study of a plan, which opens on the comparison. It has a design for each architecture
// that has one, the cheapest first, and so none at all if the plan found none.
func OfPlan(r dimensioning.Requirements, costs dimensioning.Costs, plan dimensioning.Plan) Study {
	r = r.Embedded()
	s := Study{Title: r.Title(), Costs: costs, Plan: &r, Tab: "compare"}
	var notes []string
	for _, found := range plan.Architectures {
		if found.Reason != "" {
			notes = append(notes, found.Title+": "+found.Reason)
		}
		if found.Design.Model != "" {
			s.Designs = append(s.Designs, found.Design)
		}
	}
	if examples := ExamplePrices(costs); examples != "" {
		notes = append(notes, examples)
	}
	s.Note = strings.Join(notes, " ")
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
