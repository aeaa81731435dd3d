package assembly

import (
	"math"

	"optidim/models/internal/root"
)

// Distribution is the exact law of a burst's size or of the gap between bursts.
//
// The two have one form, with the roles of time and size exchanged: a sum of
// exponential steps, one more than a Poisson count, which ends early with the
// step that passes a cut. Sizes are also raised to a floor, which puts an
// atom there.
type Distribution struct {
	step  float64 // the mean step, 1/μ or 1/λ
	count float64 // the mean of the Poisson count; may be infinite
	cut   float64 // L_Th or T_Th; may be infinite
	floor float64 // L_min or 0
	atCut comparison
}

// Size returns the law of burst sizes after padding: (3.5), (3.9) and (3.20).
func (d Design) Size() Distribution {
	x, y := d.counts()
	return Distribution{step: d.PacketSize, count: x, cut: d.threshold(), floor: d.MinSize, atCut: compare(y, x)}
}

// Gap returns the law of inter-departure times: (3.6), (3.7) and (3.30).
func (d Design) Gap() Distribution {
	x, y := d.counts()
	return Distribution{step: 1 / d.PacketRate, count: y, cut: d.timer(), atCut: compare(x, y)}
}

// at returns P(V ≤ v), P(V > v) and the density of the continuous part.
func (d Distribution) at(v float64) (cdf, survival, density float64) {
	switch {
	case v < d.floor:
		return 0, 1, 0
	case math.IsInf(v, 1):
		return 1, 0, 0
	case v < d.cut:
		c := compare(v/d.step, d.count)
		return c.above, c.notAbove, c.tie / d.step
	}
	past := (v - d.cut) / d.step
	survival = d.atCut.notAbove * math.Exp(-past)
	return min(d.atCut.above-d.atCut.notAbove*math.Expm1(-past), 1), survival, survival / d.step
}

// CDF returns P(V ≤ v), the atom included.
func (d Distribution) CDF(v float64) float64 {
	cdf, _, _ := d.at(v)
	return cdf
}

// Survival returns P(V > v), to full relative accuracy.
func (d Distribution) Survival(v float64) float64 {
	_, survival, _ := d.at(v)
	return survival
}

// Density returns the density at v of the continuous part, whose integral is
// 1 less the mass of the atom. At a jump it is the value to the right.
func (d Distribution) Density(v float64) float64 {
	_, _, density := d.at(v)
	return density
}

// Atom returns the one value that has a probability of its own, the minimum
// size, and that probability. The mass is 0 for gaps and without padding.
func (d Distribution) Atom() (value, mass float64) {
	return d.floor, d.CDF(d.floor)
}

// Cut returns the threshold or timer, where the density jumps and beyond which
// it is exponential. It is infinite if the policy has none.
func (d Distribution) Cut() float64 { return d.cut }

// Quantile returns the least v with CDF(v) ≥ p, for 0 < p < 1.
func (d Distribution) Quantile(p float64) float64 {
	if d.CDF(d.floor) >= p {
		return d.floor
	}
	if !math.IsInf(d.cut, 1) && p >= d.atCut.above {
		return d.cut + d.step*max(0, math.Log(d.atCut.notAbove)-math.Log1p(-p))
	}
	// The sum of the steps exceeds this with a probability far below the rounding of p.
	highest := d.step * (d.count + 15*math.Sqrt(d.count) + 60)
	return root.Find(func(v float64) float64 { return d.CDF(v) - p }, d.floor, min(d.cut, highest), 1e-13)
}
