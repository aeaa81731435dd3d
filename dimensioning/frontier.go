package dimensioning

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/internal/search"
	"optidim/dimensioning/internal/simulation"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// candidate is the least x that meets the targets at one y of a trade-off map.
type candidate struct {
	x, y       float64
	values     model.Values
	evaluation model.Evaluation
	cost       float64
	priced     bool
	verdict    Verdict // empty until a simulation has sized it, or failed to
}

// addFrontier marks and lists the minimal designs, and the cheapest.
func (m grid) addFrontier(ctx context.Context, out *TradeoffMap, prices prices) error {
	if len(m.job.Targets) == 0 {
		out.Summary = "Enter a target to see which designs meet it."
		return nil
	}
	replayed := m.answer.outcome.Evaluation.Counted
	if _, tooRare := m.job.TooRare(replayed); tooRare {
		out.Summary = fmt.Sprintf("A trace of %s cannot show which designs meet %s. Relax the target.", replayed, m.job.Goal())
		out.Figure.Map.Contour = 0
		return nil
	}
	candidates := make([]candidate, len(m.curves))
	err := parallel.Each(ctx, len(m.curves), func(ctx context.Context, row int) (err error) {
		candidates[row], err = m.least(ctx, row, prices)
		return err
	})
	if err != nil {
		return err
	}
	m.listFrontier(out, candidates)
	return nil
}

// listFrontier marks and lists those of the candidates that are minimal.
func (m grid) listFrontier(out *TradeoffMap, candidates []candidate) {
	// The rows rise in y, so a design is minimal if it needs less x than all before it.
	var frontier []candidate
	for _, c := range candidates {
		if c.evaluation.Results != nil && !m.isRefuted(c) && (frontier == nil || m.demand || c.x < frontier[len(frontier)-1].x) {
			frontier = append(frontier, c)
		}
	}
	out.grid, out.frontier, out.Verdict = m, frontier, ""
	if frontier == nil && slices.ContainsFunc(m.curves, func(c sweptCurve) bool { return m.firstMet(c) >= 0 }) {
		out.Summary = fmt.Sprintf("The least %s that meets %s lies left of this map, if there is one.", m.x.Name(), m.job.Goal())
		return
	}
	if frontier == nil {
		out.Summary = fmt.Sprintf("No design on this map meets %s. Widen its ranges or relax the target.", m.job.Goal())
		return
	}
	for _, c := range frontier {
		out.Figure.Marks = append(out.Figure.Marks, figure.Mark{X: c.x, Y: c.y, Shape: figure.Ring, Label: "Minimal designs", Colour: figure.Neutral})
	}
	out.Frontier = m.frontierSheet(frontier)
	out.Summary = fmt.Sprintf("In this range, %s %s with nothing to spare.", words.Counted(len(frontier), "design meets", "designs meet"), m.job.Goal())
	if m.demand {
		out.Summary = fmt.Sprintf("The rings mark the least %s that meets %s at each %s.", m.x.Name(), m.job.Goal(), m.y.Name())
	}
	if m.job.Problem.Parts == nil {
		return
	}
	if !frontier[0].priced {
		out.Summary += " Enter unit costs to find the cheapest."
		return
	}
	best := frontier[cheapestOf(frontier)]
	out.Verdict = m.verdictOf(best)
	shown := ""
	if out.Verdict == VerdictConfirmed || out.Verdict == VerdictUnconfirmed {
		shown = " (" + string(out.Verdict) + ")"
	}
	out.Figure.Marks = append(out.Figure.Marks, figure.Mark{X: best.x, Y: best.y, Shape: figure.Star, Label: "Cheapest" + shown, Colour: 1})
	out.Summary += fmt.Sprintf(" The cheapest%s has %s and %s, and costs %s.", shown, m.x.Phrase(best.x), m.y.Phrase(best.y), costCell(best.cost).Text)
}

func cheapestOf(candidates []candidate) (at int) {
	for i, c := range candidates {
		if c.cost < candidates[at].cost {
			at = i
		}
	}
	return at
}

// simulatesAny reports whether a cell in the map's last column takes a simulation.
func (m grid) simulatesAny() bool {
	return slices.ContainsFunc(m.curves, func(c sweptCurve) bool { return m.job.Simulates(c.values.With(m.x.Key, c.xs[len(c.xs)-1])) })
}

// followFrontier stands in for a map whose cells would each take a simulation. It solves
// for x at a few values of y, and shows each design as it is found.
func (m grid) followFrontier(ctx context.Context, prices prices, partial func(figure.Figure)) (TradeoffMap, error) {
	j, ys := m.job, evenly(m.yValue, simulatedPoints)
	var found []candidate
	var unsettled []string // the values of y at which the search ended without an answer
	drawn := func() TradeoffMap {
		f := figure.Figure{X: m.x.Axis(false), Y: m.y.Axis(false), Caption: caption(j, m.x.Key, m.y.Key) + " Each design is sized by simulation."}
		f.Y.Min, f.Y.Max = ys[0], ys[len(ys)-1]
		line := figure.Series{Name: "Fewest that meet " + targetWord(j), Colour: m.answer.Design.Colour}
		for _, c := range found {
			line.X, line.Y = append(line.X, c.x), append(line.Y, c.y)
		}
		f.Series = []figure.Series{line}
		out := TradeoffMap{Figure: f}
		m.listFrontier(&out, found)
		if unsettled != nil && found == nil {
			out.Summary = "No design has been shown to meet " + j.Goal() + "."
		}
		out.Summary += m.unknownsSentence()
		if unsettled != nil {
			out.Summary += fmt.Sprintf(" Nothing was settled for %s within the time allowed and the limits.", words.Join(unsettled, "or"))
		}
		return out
	}
	if len(j.Targets) == 0 {
		return TradeoffMap{}, badInput(TargetKey(m.ys[0].String()), "is needed, since a map by simulation shows only the designs that just meet it")
	}
	budget := newTimeBudget(j, len(ys))
	for _, y := range ys {
		row := budget.next()
		row.Values, row.Brief = j.Values.With(m.y.Key, y), true
		row, err := row.Solving(m.x.Key)
		var o model.Outcome
		if err == nil {
			o, err = row.Solve(ctx, nil)
		}
		if err := m.forgive(err); err != nil {
			return TradeoffMap{}, err
		}
		if errors.Is(err, simulation.ErrNoTime) || err == nil && o.Status == BeyondLimit {
			unsettled = append(unsettled, shortPhrase(m.y, y))
		}
		if err != nil || o.Status != Met {
			continue
		}
		c := candidate{x: o.Quoted(m.x.Key), y: y, values: o.At, evaluation: o.Evaluation}
		c.cost, c.priced = prices.cost(partsOf(j.Problem, o.At, o.Evaluation)...)
		found = append(found, c)
		if partial != nil {
			partial(drawn().Figure)
		}
	}
	return drawn(), nil
}

// firstMet returns the place in a row of the first cell that meets the targets, or -1.
func (m grid) firstMet(c sweptCurve) int {
	return slices.IndexFunc(c.points, func(e model.Evaluation) bool { return e.Results != nil && m.job.Meets(e) })
}

// least finds a row's candidate, looking between the cells where they are more
// than one apart. Its evaluation is empty if no cell of the row meets the targets,
// or if x is a real value and the row starts above the least.
func (m grid) least(ctx context.Context, row int, prices prices) (candidate, error) {
	c, j := m.curves[row], m.job
	at, whole := m.firstMet(c), m.x.Unit == quantity.Count
	if at < 0 || at == 0 && !whole {
		return candidate{}, nil
	}
	between := search.Range{Lo: m.x.Min, Hi: c.xs[at], Guess: c.xs[at], Whole: whole}
	if at > 0 {
		between.Lo = c.xs[at-1]
	}
	b, err := search.Crossing(between, func(x float64) (float64, error) {
		if x == c.xs[at] {
			return 1, nil
		}
		if at > 0 && x == between.Lo {
			return -1, nil
		}
		e, err := j.Evaluate(ctx, c.values.With(m.x.Key, x), m.ys)
		if err == nil && j.Meets(e) {
			return 1, nil
		}
		return -1, m.forgive(err)
	})
	if err != nil {
		return candidate{}, err
	}
	found := candidate{x: b.Above, y: m.yValue[row]}
	if !whole {
		found.x = min(rounded(m.x, found.x, model.Higher, fewestDigits), c.xs[at])
	}
	v := c.values.With(m.x.Key, found.x)
	found.values = v
	want := model.Wanted(m.ys)
	if len(prices) > 0 {
		want = nil
	}
	if found.evaluation, err = j.Evaluate(ctx, v, want); err != nil {
		return candidate{}, m.forgive(err)
	}
	if len(prices) > 0 {
		found.cost, found.priced = prices.cost(partsOf(j.Problem, v, found.evaluation)...)
	}
	return found, nil
}

// frontierSheet gives each design's place on the map, its targeted results, what else was solved for, and its cost.
func (m grid) frontierSheet(frontier []candidate) Sheet {
	p, priced := m.job.Problem, frontier[0].priced
	heading := textCells(m.x.Label, m.y.Label)
	for _, key := range slices.Concat(m.ys, m.solved) {
		heading = append(heading, Cell{Text: p.Reading(key, 0).Label})
	}
	if priced {
		heading = append(heading, Cell{Text: "Cost"})
	}
	sheet := Sheet{Name: "Minimal designs", Rows: [][]Cell{heading}}
	var costs []float64
	for _, c := range frontier {
		costs = append(costs, c.cost)
	}
	written := costCells(costs...)
	for i, c := range frontier {
		row := []Cell{numberCell(c.x, m.x.Unit), numberCell(c.y, m.y.Unit)}
		for _, key := range m.ys {
			row = append(row, numberCell(c.evaluation.Results[key], p.Result(key).Unit))
		}
		for _, key := range m.solved {
			row = append(row, numberCell(c.values.Number(key), p.Param(key).Unit))
		}
		if priced {
			row = append(row, written[i])
		}
		sheet.Rows = append(sheet.Rows, row)
	}
	return sheet
}
