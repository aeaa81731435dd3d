package dimensioning

import (
	"context"
	"slices"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
	"optidim/dimensioning/quantity"
)

// isAnswersRow reports whether a design of the map has the answer's y, and all else but x.
func (m grid) isAnswersRow(c candidate) bool {
	return m.solved == nil && c.y == m.answer.quoted.Number(m.y.Key)
}

// isRefuted reports whether the evidence on the answer rules a design out, which has no more of x.
func (m grid) isRefuted(c candidate) bool {
	return m.answer.Verdict() == VerdictRefuted && c.verdict == "" && m.isAnswersRow(c) && c.x <= m.answer.quoted.Number(m.x.Key)
}

// verdictOf returns the verdict on a design of the map that meets the targets by its evaluation.
func (m grid) verdictOf(c candidate) Verdict {
	if c.verdict != "" {
		return c.verdict
	}
	if m.isAnswersRow(c) && c.x == m.answer.quoted.Number(m.x.Key) {
		return m.answer.Verdict()
	}
	there := Answer{job: m.job, outcome: model.Outcome{Status: Met, At: c.values, Evaluation: c.evaluation}}
	if there.findRealSystem(context.Background()) != nil { // it takes no time, given the evaluation
		return VerdictUnconfirmed
	}
	return there.Verdict()
}

// ConfirmCheapest returns one of the answer's trade-off maps with its cheapest design sized by simulation,
// if its Verdict is unconfirmed. Where that makes it dearer than another, that one is sized in turn.
func (a *Answer) ConfirmCheapest(ctx context.Context, m TradeoffMap) (_ TradeoffMap, err error) {
	defer parallel.Recover(&err)
	if m.Verdict != VerdictUnconfirmed || m.prices == nil {
		return m, nil
	}
	g, candidates := m.grid, slices.Clone(m.frontier)
	deadline := time.Now().Add(g.job.Effort.MaxTime)
	for len(candidates) > 0 && time.Now().Before(deadline) {
		at := cheapestOf(candidates)
		if candidates[at].verdict != "" || g.verdictOf(candidates[at]).Holds() {
			break
		}
		candidates[at], err = g.bySimulation(ctx, candidates[at], m.prices, time.Until(deadline))
		if err != nil {
			return m, err
		}
		if candidates[at].verdict.Fails() {
			candidates = slices.Delete(candidates, at, at+1)
		}
	}
	m.Figure, m.Frontier = g.figure(), Sheet{}
	g.listFrontier(&m, candidates)
	m.Summary += g.unknownsSentence()
	return m, nil
}

// bySimulation returns a design of the map with the least x that a simulation shows to be enough, and its verdict.
func (m grid) bySimulation(ctx context.Context, c candidate, prices prices, allowed time.Duration) (candidate, error) {
	there := &Answer{Design: m.answer.Fixed(), job: m.job, outcome: model.Outcome{Status: Met, At: c.values, Evaluation: c.evaluation}}
	for _, key := range append([]model.Key{m.x.Key, m.y.Key}, m.solved...) {
		there.Design = there.Design.Set(key.String(), m.job.Problem.Param(key).Text(c.values.Number(key), -1))
	}
	if err := there.findRealSystem(ctx); err != nil {
		return c, err
	}
	d := there.bySimulation()
	d.SolveFor, d.Simulation.MaxTime = []string{m.x.Key.String()}, quantity.Text(max(allowed.Seconds(), 1), quantity.Seconds, 3)
	b, err := Solve(ctx, d)
	c.verdict = VerdictUnconfirmed
	if err != nil {
		return c, model.UnlessRefusal(err)
	}
	switch b.Status {
	case Unreachable:
		c.verdict = VerdictRefuted
	case Met:
		c.x, c.values, c.evaluation, c.verdict = b.quoted.Number(m.x.Key), b.quoted, b.outcome.Evaluation, b.Verdict()
		c.cost, _ = prices.cost(b.parts()...)
	}
	return c, nil
}
