package router

import "optidim/models/internal/root"

// WholeSwitchLoss estimates at once what an output loses when every input wavelength sends to one output
// at a time, as in [Scenario.WholeSwitch], from its result under the model's independent outputs.
// The switch must not be [Switch.Overbooked]. The estimate is a guide, and no result to size by.
//
// A wavelength that ends a burst is free for the next, so an output's traffic comes in longer runs than the
// model's. That slows the decay of the loss, and each position is taken to be worth that much less.
func (s Switch) WholeSwitchLoss(output int, r Result) float64 {
	const nearlyFull, widestChange, tolerance = 0.999, 20, 1e-6
	q := newQueue(s.Output(output))
	if !q.bursty || r.Loss == 0 || q.Load() > nearlyFull || q.decay > maxTilt {
		return r.Loss
	}
	feeds := Scenario{Switch: s, Observed: output, WholeSwitch: true}.feeds()
	decay := root.Find(func(theta float64) float64 {
		return longRunGrowth(feeds, theta)/theta - float64(q.servers)
	}, q.decay/widestChange, q.decay, tolerance)
	return q.lostAt(q.width(r.Loss*q.mean)-(1-decay/q.decay)*q.positions(r.Lines)) / q.mean
}
