package dimensioning

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"sync"

	"optidim/dimensioning/internal/parallel"
)

// Plan is the cheapest design of each architecture for some Requirements, and which of them to build.
type Plan struct {
	Architectures []Planned // those that are found so far, the cheapest first, and last those that are out of reach

	Cheapest string // the Key of the one to build; empty if none meets the targets
	Summary  string // the recommendation, in sentences
	Settled  bool   // no search was cut short
}

// Planned is the cheapest design that was found of one architecture.
type Planned struct {
	Key, Title string

	// Status is Met or Unreachable or, if the time ended before the search could say which, BeyondLimit.
	Status  Status
	Verdict Verdict
	Reason  string // a sentence on why it is not Met, or not Settled
	Settled bool   // its search ran to the end

	// Design is the cheapest or, if none meets the targets, the nearest. Its Model is empty if every design was refused.
	Design   Design
	Answer   *Answer // with the Evidence; nil until the design has been evaluated
	Evidence Evidence

	Sizes    string // of the design, as in "8 wavelengths, 6 delay lines, granularity 40 ns"
	Cost     float64
	CostText string
	Parts    map[string]float64 // of the whole switch, by the keys of Prices
}

// PlanSwitch finds, for each architecture of the catalogue, the cheapest switch that meets the requirements, and confirms it
// by simulation unless it is exact. Partial, if not nil, receives the plan whenever it has moved on. When the
// time allowed ends, the plan has the best that was found. So it has, beside the error, when the context ends.
func PlanSwitch(ctx context.Context, r Requirements, costs Costs, partial func(Plan)) (_ Plan, err error) {
	defer parallel.Recover(&err)
	v, allowed, err := r.load(ctx)
	if err := errors.Join(err, costs.CheckForPlan()); err != nil {
		return Plan{}, err
	}
	prices, _ := costs.read()
	timed, cancel := context.WithTimeout(ctx, allowed)
	defer cancel()
	p := &planner{prices: prices, partial: partial}
	for _, o := range architectures(isSlotted(v)) {
		p.searches = append(p.searches, &architectureSearch{offer: o, requirements: r, values: v, prices: prices})
	}
	err = p.run(timed)
	if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		err = nil
	}
	for _, s := range p.searches {
		if _, started := p.found[s]; started {
			err = cmp.Or(err, s.windUp(ctx))
			p.found[s] = s.planned()
		}
	}
	return p.plan(true), cmp.Or(ctx.Err(), err)
}

// CheckForPlan is Check, but also refuses costs by which every design would be free.
func (c Costs) CheckForPlan() error {
	prices, err := c.read()
	if err == nil && !slices.ContainsFunc(slices.Collect(maps.Values(prices)), func(price float64) bool { return price > 0 }) {
		return badInput("costs", "a plan needs a price above 0 on at least one part")
	}
	return err
}

// planner is one run of PlanSwitch.
type planner struct {
	prices   prices
	partial  func(Plan)
	searches []*architectureSearch

	mu    sync.Mutex
	found map[*architectureSearch]Planned
}

// run estimates every architecture at once. Then, the cheapest first, it confirms a design of
// each, and last looks for cheaper ones. Simulations take every core, and so go one by one.
func (p *planner) run(ctx context.Context) error {
	p.found = map[*architectureSearch]Planned{}
	err := parallel.Each(ctx, len(p.searches), func(ctx context.Context, i int) error {
		return p.step(ctx, p.searches[i], p.searches[i].estimate)
	})
	if err != nil {
		return err
	}
	for _, step := range []func(*architectureSearch, context.Context) error{(*architectureSearch).confirm, (*architectureSearch).improve} {
		slices.SortStableFunc(p.searches, func(a, b *architectureSearch) int { return comparePlanned(p.found[a], p.found[b]) })
		for _, s := range p.searches {
			if err := p.step(ctx, s, func(ctx context.Context) error { return step(s, ctx) }); err != nil {
				return err
			}
		}
	}
	return nil
}

// step takes a search further, and reports what it has found.
func (p *planner) step(ctx context.Context, s *architectureSearch, do func(context.Context) error) error {
	err := do(ctx)
	if err == nil {
		err = s.evaluate(ctx)
	}
	if err != nil {
		return err
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	before, now := p.found[s], s.planned()
	p.found[s] = now
	if p.partial != nil && (before.Answer != now.Answer || before.Status != now.Status) {
		p.partial(p.plan(false))
	}
	return nil
}

func comparePlanned(a, b Planned) int {
	rank := map[Status]int{Met: 0, BeyondLimit: 1, Unreachable: 2}
	return cmp.Or(cmp.Compare(rank[a.Status], rank[b.Status]), cmp.Compare(a.Cost, b.Cost))
}

// plan gathers what has been found. Once it is over, it lists every architecture, and says which searches were cut short.
func (p *planner) plan(over bool) Plan {
	plan := Plan{Settled: true}
	for _, s := range p.searches {
		found, started := p.found[s]
		if !started {
			found = Planned{Key: s.Key, Title: s.Title, Status: BeyondLimit, Verdict: VerdictUnconfirmed}
		}
		plan.Settled = plan.Settled && found.Settled
		switch {
		case !over || found.Settled:
		case found.Status == Met:
			found.Design.Name += " (best found)"
			found.Reason = "Its search could not be finished, so this is only the best that was found."
		default:
			found.Status, found.Reason = BeyondLimit, "No design was settled in the time allowed."
		}
		if over || found.Answer != nil {
			plan.Architectures = append(plan.Architectures, found)
		}
	}
	slices.SortStableFunc(plan.Architectures, comparePlanned)
	var rivals []rival
	var unreachable, open []string
	for _, found := range plan.Architectures {
		switch found.Status {
		case Met:
			rivals = append(rivals, rival{found.Title, found.Answer})
		case Unreachable:
			unreachable = append(unreachable, found.Title)
		}
		if !found.Settled {
			open = append(open, found.Title)
		}
	}
	plan.Summary = "No architecture meets the targets within the limits."
	if rivals != nil {
		plan.Cheapest, plan.Summary = plan.Architectures[0].Key, p.prices.recommend(rivals, unreachable)
	} else if !plan.Settled {
		plan.Summary = "No architecture has been shown to meet the targets."
	}
	if over && open != nil {
		plan.Summary += " The search was cut short for " + quotedNames(open) + "."
	}
	return plan
}

// MarshalJSON writes the plan as the commands print it.
func (p Plan) MarshalJSON() ([]byte, error) {
	type architecture struct {
		Title   string             `json:"title"`
		Status  Status             `json:"status"`
		Verdict Verdict            `json:"verdict"`
		Settled bool               `json:"settled"`
		Reason  string             `json:"reason,omitempty"`
		Cost    *float64           `json:"cost,omitempty"`
		Parts   map[string]float64 `json:"parts,omitempty"`
		Answer  *Answer            `json:"answer,omitempty"`
	}
	doc := struct {
		Cheapest      string                  `json:"cheapest"`
		Answer        string                  `json:"answer"`
		Settled       bool                    `json:"settled"`
		Architectures map[string]architecture `json:"architectures"`
	}{p.Cheapest, p.Summary, p.Settled, map[string]architecture{}}
	for _, found := range p.Architectures {
		a := architecture{Title: found.Title, Status: found.Status, Verdict: found.Verdict, Settled: found.Settled, Reason: found.Reason, Answer: found.Answer}
		if found.Status == Met {
			a.Cost, a.Parts = &found.Cost, found.Parts
		}
		doc.Architectures[found.Key] = a
	}
	return json.Marshal(doc)
}
