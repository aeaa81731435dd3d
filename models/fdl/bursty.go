package fdl

import (
	"context"
	"math"
	"slices"

	"optidim/models/internal/twostage"
)

// With two-stage arrivals the state is the delay aᵢ of an accepted packet and the
// stage of the gap after it. The cut recursion of chain.go does not carry over, so
// the delays are censored from the bottom instead.
//
// The horizon, which is the time until the wavelength frees, jumps up with each accepted
// packet but falls past every delay on its way down. A stay below a_j starts when the
// horizon falls past a_j, and ends with the packet that takes it above a_j again. It is the
// same in every buffer that has the line a_j, so one pass solves every depth. A stay below
// a_{j+1} is a number of stays below a_j and at most one packet of delay a_{j+1}. A buffer
// that ends at a_j alternates between a stay and a time above a_j, in which all is lost.
// Every term is positive.

// negligibleVisits is far below any share of a stay that matters, and far above the slow subnormal numbers.
const negligibleVisits = 1e-200

// bursty is traffic with two-stage arrivals, in continuous time and in mean packets.
type bursty struct {
	*traffic
	twostage.Process
	next    twostage.Matrix // P
	mixing  float64         // κ, the rate at which the stage is forgotten
	inStage [2]float64      // Π, the share of the time in each stage

	past []overshoot // past[k] is the overshoot of the sizes from k on, beyond sizes[k]
}

// isBursty reports whether the arrivals are other than Poisson.
func (b Buffer) isBursty() bool {
	p := twostage.At(b.Arrivals, 1)
	return !p.IsPoisson()
}

func (b Buffer) bursty(t *traffic) *bursty {
	c := &bursty{traffic: t, Process: twostage.At(b.Arrivals, t.rate), past: make([]overshoot, len(t.sizes))}
	switching := c.Switching()
	c.next, c.mixing, c.inStage = c.Transition(), switching[0]+switching[1], twostage.Stationary(switching)
	var sum overshoot
	for k := len(t.sizes) - 1; k >= 0; k-- {
		if k+1 < len(t.sizes) {
			sum = c.longer(sum, t.sizes[k+1]-t.sizes[k])
		}
		sum = sum.plus(t.shares[k], overshoot{kept: 1})
		c.past[k] = sum
	}
	return c
}

// overshoot holds expectations over the time x for which the horizon is above the
// longest delay. Meanwhile the stage moves by Π + e^(−κx)(I − Π).
type overshoot struct {
	kept, mixed float64 // e^(−κx) and 1 − e^(−κx)
	settled     float64 // x − mixed/κ, the time for which the stage is as if drawn from Π
}

func (o overshoot) plus(weight float64, p overshoot) overshoot {
	return overshoot{o.kept + weight*p.kept, o.mixed + weight*p.mixed, o.settled + weight*p.settled}
}

// longer returns the overshoot with x longer by y.
func (c *bursty) longer(o overshoot, y float64) overshoot {
	kept, mixed := math.Exp(-c.mixing*y), -math.Expm1(-c.mixing*y)
	return overshoot{
		kept: o.kept * kept, mixed: o.mixed + o.kept*mixed,
		settled: o.settled + y*(o.mixed+o.kept*meanRise(c.mixing*y)),
	}
}

// beyondDelay returns the overshoot of a packet whose delay is x under the longest.
func (c *bursty) beyondDelay(x float64) overshoot {
	if c.IsExponential() {
		mixed := c.mixing / (1 + c.mixing)
		return overshoot{}.plus(math.Exp(-x), overshoot{kept: 1 / (1 + c.mixing), mixed: mixed, settled: mixed})
	}
	k := c.above(x)
	if k == len(c.sizes) {
		return overshoot{}
	}
	return c.longer(c.past[k], c.sizes[k]-x)
}

// lost returns the arrivals during an overshoot that starts in stage s.
func (c *bursty) lost(o overshoot, s int) float64 {
	return c.Rate[s]*o.mixed/c.mixing + c.rate*o.settled
}

// fate holds the chances of what follows a packet that takes the horizon above a_j,
// by the stage of the gap after it.
type fate struct {
	falls  [2]float64 // the horizon falls back past a_j
	climbs [2]float64 // the next packet comes first, and gets the delay a_{j+1}
	clears float64    // the horizon is above a_{j+1} too
}

// fateOf takes a packet whose delay is x under a_j, and xNext under a_{j+1}.
func (c *bursty) fateOf(x, xNext float64) fate {
	var f fate
	if c.IsExponential() {
		step := xNext - x
		f.clears = math.Exp(-step)
		for s, theta := range c.Rate {
			f.falls[s] = -math.Expm1(-(1+theta)*step) / (1 + theta)
			// P(T < B ≤ step), in a form that does not cancel.
			f.climbs[s] = theta / (1 + theta) * step * (-math.Expm1(-step)*meanShare(step) + f.clears*meanRise(theta*step))
		}
		return f
	}
	k := c.above(x)
	for ; k < len(c.sizes) && c.sizes[k] <= xNext; k++ {
		for s, theta := range c.Rate {
			f.falls[s] += c.shares[k] * math.Exp(-theta*(c.sizes[k]-x))
			f.climbs[s] += c.shares[k] * -math.Expm1(-theta*(c.sizes[k]-x))
		}
	}
	f.clears = c.tail[k]
	return f
}

// stay describes a stay below a_j. Its rows go by the stage in which it starts.
type stay struct {
	// visits[m] counts the packets of delay a_{j−m}, by the stage after them, for as far
	// down as a packet reaches a_j. Exponential lengths forget where they started, so there
	// one element stands for all the packets that do.
	visits []twostage.Matrix

	logAccepted [2]float64 // of all its packets
	meanDelay   [2]float64
}

// firstStay is below a₀ = 0: the next packet takes the direct path, and ends it.
func (c *bursty) firstStay() stay { return stay{visits: []twostage.Matrix{c.next}} }

// deepen turns a stay below a_j into one below the next delay, which is step longer.
// fates goes with the visits.
func (c *bursty) deepen(y *stay, fates []fate, step, delay float64) {
	var across, leak [2]float64
	var climbs twostage.Matrix
	for m := range y.visits {
		v, f := &y.visits[m], &fates[m]
		leak[0] += (v[0][0] + v[0][1]) * f.clears
		leak[1] += (v[1][0] + v[1][1]) * f.clears
		if f.climbs == [2]float64{} && f.falls == [2]float64{} {
			continue // No size ends within this step, as is usual with a few sizes.
		}
		for s := range 2 {
			across[s] += v[s][1-s] * f.falls[1-s]
			climbs[s][0] += v[s][0] * f.climbs[0]
			climbs[s][1] += v[s][1] * f.climbs[1]
		}
	}
	for s := range leak {
		leak[s] += climbs[s][0] + climbs[s][1]
	}
	stays := twostage.Visits(across, leak) // below a_j, once the horizon has fallen that far
	climbs = stays.Times(climbs)

	before, heavier := *y, max(y.logAccepted[0], y.logAccepted[1])
	accepted := [2]float64{math.Exp(y.logAccepted[0] - heavier), math.Exp(y.logAccepted[1] - heavier)}
	var newest twostage.Matrix // by the stage before the packet
	for s, theta := range c.Rate {
		below := [2]float64{stays[s][0] * accepted[0], stays[s][1] * accepted[1]}
		logBelow := heavier + math.Log(below[0]+below[1]) - theta*step
		quiet := math.Exp(-theta * step)
		stays[s] = [2]float64{quiet * stays[s][0], quiet * stays[s][1]}
		newest[s] = [2]float64{quiet * climbs[s][0], quiet * climbs[s][1]}
		newest[s][s] -= math.Expm1(-theta * step)

		logNewest := math.Log(newest[s][0] + newest[s][1])
		y.logAccepted[s] = logAdd(logBelow, logNewest)
		y.meanDelay[s] = delay * math.Exp(logNewest-y.logAccepted[s])
		if sum := below[0] + below[1]; sum > 0 {
			y.meanDelay[s] += math.Exp(logBelow-y.logAccepted[s]) * (below[0]*before.meanDelay[0] + below[1]*before.meanDelay[1]) / sum
		}
	}
	y.push(newest.Times(c.next), stays, fates, c.IsExponential())
}

// push puts the newest visits first, and multiplies the others by the stays that they are part of.
func (y *stay) push(newest, stays twostage.Matrix, fates []fate, memoryless bool) {
	if memoryless {
		older := stays.Times(y.visits[0])
		for s := range 2 {
			y.visits[0][s] = [2]float64{newest[s][0] + fates[0].clears*older[s][0], newest[s][1] + fates[0].clears*older[s][1]}
		}
		return
	}
	y.visits = append(y.visits, twostage.Matrix{})
	for m := len(y.visits) - 1; m > 0; m-- {
		// This is stays.Times, in place. It is most of the work, and copying matrices would triple it.
		from, to := &y.visits[m-1], &y.visits[m]
		to[0][0], to[0][1] = stays[0][0]*from[0][0]+stays[0][1]*from[1][0], stays[0][0]*from[0][1]+stays[0][1]*from[1][1]
		to[1][0], to[1][1] = stays[1][0]*from[0][0]+stays[1][1]*from[1][0], stays[1][0]*from[0][1]+stays[1][1]*from[1][1]
	}
	y.visits[0] = newest
	for m := len(y.visits) - 1; m > 0; m-- {
		if v := y.visits[m]; fates[m-1].clears > 0 && v[0][0]+v[0][1]+v[1][0]+v[1][1] > negligibleVisits {
			break
		}
		y.visits = y.visits[:m]
	}
}

// close returns the outcome of the buffer that ends at the stay's delay. overshoots goes with the visits.
func (c *bursty) close(y *stay, overshoots []overshoot) outcome {
	var across, lost [2]float64
	for s := range 2 {
		var by [2]overshoot // the stage in which it starts
		for m, v := range y.visits {
			by[0], by[1] = by[0].plus(v[s][0], overshoots[m]), by[1].plus(v[s][1], overshoots[m])
		}
		across[s] = by[1-s].kept + c.inStage[1-s]*(by[0].mixed+by[1].mixed)
		lost[s] = c.lost(by[0], 0) + c.lost(by[1], 1)
	}
	share := twostage.Stationary(across)
	first, second := math.Log(share[0])+y.logAccepted[0], math.Log(share[1])+y.logAccepted[1]
	logAccepted := logAdd(first, second)
	return outcome{
		logLost: math.Log(share[0]*lost[0]+share[1]*lost[1]) - logAccepted,
		delay:   math.Exp(first-logAccepted)*y.meanDelay[0] + math.Exp(second-logAccepted)*y.meanDelay[1],
	}
}

// equidistant solves each of a rising list of numbers of lines in one pass.
func (c *bursty) equidistant(ctx context.Context, lines []int, d float64) ([]outcome, error) {
	var fates []fate
	var overshoots []overshoot
	outcomes := make([]outcome, 0, len(lines))
	y := c.firstStay()
	for j := 0; ; j++ {
		if m := float64(len(fates)); len(fates) < len(y.visits) {
			fates, overshoots = append(fates, c.fateOf(m*d, (m+1)*d)), append(overshoots, c.beyondDelay(m*d))
		}
		for lines[len(outcomes)] == j {
			if outcomes = append(outcomes, c.close(&y, overshoots)); len(outcomes) == len(lines) {
				return outcomes, nil
			}
		}
		if j%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		c.deepen(&y, fates, d, float64(j+1)*d)
	}
}

// uneven solves any set of delays a₁ to a_N.
func (c *bursty) uneven(ctx context.Context, delays []float64) (outcome, error) {
	a := slices.Insert(slices.Clone(delays), 0, 0)
	for i := range a {
		a[i] = c.time(a[i])
	}
	var fates []fate
	y, n := c.firstStay(), len(delays)
	for j := range n {
		if err := ctx.Err(); err != nil {
			return outcome{}, err
		}
		fates = fates[:0]
		for m := range y.visits {
			fates = append(fates, c.fateOf(a[j]-a[j-m], a[j+1]-a[j-m]))
		}
		c.deepen(&y, fates, a[j+1]-a[j], a[j+1])
	}
	overshoots := make([]overshoot, len(y.visits))
	for m := range overshoots {
		overshoots[m] = c.beyondDelay(a[n] - a[n-m])
	}
	return c.close(&y, overshoots), nil
}
