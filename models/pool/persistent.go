package pool

import "optidim/models/internal/twostage"

// persistent is [Pool.independent] for correlated gaps, at several times its cost.
//
// It censors the levels from the top. A stay at or above level k starts in some stage
// and ends with a departure to k − 1. All that the lower levels need of it is the stage
// in which it ends, and the arrivals of each kind that it sees.
func (p Pool) persistent(arrivals twostage.Process) (full, reserved, open float64) {
	const findsFull, findsReserved, findsOpen = 0, 1, 2
	theta, next := arrivals.Rate, arrivals.Transition()
	var (
		ends twostage.Matrix // from the stage at the start of a stay to that at its end
		seen [3][2]float64   // by kind, and by the stage at the start
		one  = 1.0           // what one arrival counts in seen, which is kept from overflowing
	)
	for level := p.Wavelengths; ; level-- {
		kind, admitted := findsOpen, 1.0
		if level == p.Wavelengths {
			kind, admitted = findsFull, 0
		} else if level >= p.Shared {
			kind, admitted = findsReserved, p.PriorityShare
		}

		// An admitted arrival starts a stay one level up. From here on, seen is per unit of time at this level.
		back := next.Times(ends)
		var across [2]float64
		for s := range across {
			across[s] = theta[s] * (admitted*back[s][1-s] + (1-admitted)*next[s][1-s])
		}
		for i := range seen {
			above := next.Apply(seen[i])
			seen[i] = [2]float64{theta[0] * admitted * above[0], theta[1] * admitted * above[1]}
		}
		seen[kind][0] += theta[0] * one
		seen[kind][1] += theta[1] * one

		if level == 0 {
			share := twostage.Stationary(across)
			mean := func(x [2]float64) float64 { return share[0]*x[0] + share[1]*x[1] }
			return mean(seen[findsFull]), mean(seen[findsReserved]), mean(seen[findsOpen])
		}
		k := float64(level)
		times := twostage.Visits(across, [2]float64{k, k})
		ends = times.Times(twostage.Matrix{{k, 0}, {0, k}})
		largest := 1.0
		for i := range seen {
			seen[i] = times.Apply(seen[i])
			largest = max(largest, seen[i][0], seen[i][1])
		}
		for i := range seen {
			seen[i] = [2]float64{flush(seen[i][0] / largest), flush(seen[i][1] / largest)}
		}
		one = flush(one / largest)
	}
}
