// Package traffic describes slotted packet traffic by its marginal distribution,
// autocorrelation and variance plot: exactly for on-off sources, and by
// estimation for a measured trace.
//
// Equation numbers are those of J. J. Constantino Prado, "Optical router model
// under correlated and non-uniform traffic".
package traffic

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// MaxSources is the most sources that an [OnOff] may hold.
const MaxSources = 1 << 22

// Sources are independent two-state sources of one kind. Each sends a packet
// in every slot in which it is active.
type Sources struct {
	// Count is how many there are, at least 1.
	Count int
	// Activity is the share of slots in which each is active, in [0, 1].
	Activity float64
	// Burstiness is β, the mean run of active slots. It is 0 for slots that
	// are independent, and otherwise at least minBurstiness.
	Burstiness float64
}

// minBurstiness is the least β at which neither R_HL nor R_LH exceeds 1.
func minBurstiness(activity float64) float64 { return max(1, activity/(1-activity)) }

// switching returns R_HL and R_LH of (3.3).
func (s Sources) switching() (off, on float64) {
	if s.Burstiness == 0 {
		return 1 - s.Activity, s.Activity
	}
	return 1 / s.Burstiness, min(1, s.Activity/(1-s.Activity)/s.Burstiness)
}

func (s Sources) variance() float64 { return float64(s.Count) * s.Activity * (1 - s.Activity) }

// OnOff is the traffic that reaches one output: the sum of its sources.
type OnOff []Sources

// Uniform is the traffic at an output of a router with N ports of n
// wavelengths, each at load ρ: nN sources of activity ρ/N.
func Uniform(ports, wavelengths int, load, burstiness float64) OnOff {
	return OnOff{{Count: ports * wavelengths, Activity: load / float64(ports), Burstiness: burstiness}}
}

// Validate reports what is out of range. The other methods require valid traffic.
func (t OnOff) Validate() error {
	for _, s := range t {
		switch {
		case s.Count < 1 || s.Count > MaxSources || t.Count() > MaxSources:
			return fmt.Errorf("traffic: there must be 1 to %d sources", MaxSources)
		case !(s.Activity >= 0 && s.Activity <= 1):
			return fmt.Errorf("traffic: the activity must be between 0 and 1, not %g", s.Activity)
		case s.Burstiness != 0 && !(s.Burstiness >= minBurstiness(s.Activity)*(1-1e-12) && s.Burstiness <= 1e15):
			return fmt.Errorf("traffic: the burstiness must be between %g and 1e15, not %g", minBurstiness(s.Activity), s.Burstiness)
		}
	}
	if t.Variance() == 0 {
		return errors.New("traffic: every slot is the same, so there is nothing to analyse")
	}
	return nil
}

// Count returns the number of sources, the most packets that a slot can bring.
func (t OnOff) Count() (n int) {
	for _, s := range t {
		n += s.Count
	}
	return n
}

// Mean returns the mean arrivals in a slot.
func (t OnOff) Mean() (mean float64) {
	for _, s := range t {
		mean += float64(s.Count) * s.Activity
	}
	return mean
}

// Variance returns the variance of the arrivals in a slot.
func (t OnOff) Variance() (variance float64) {
	for _, s := range t {
		variance += s.variance()
	}
	return variance
}

// Marginal returns the probabilities of 0, 1, … arrivals in a slot, (3.6) and
// (3.8), as far as they exceed about 1e-30. It does not depend on burstiness.
func (t OnOff) Marginal() []float64 {
	sum := []float64{1}
	for _, s := range t {
		next := make([]float64, min(len(sum)-1+s.Count, poissonBound(t.Mean()))+1)
		for k := range min(s.Count, poissonBound(float64(s.Count)*s.Activity)) + 1 {
			n := min(len(sum), len(next)-k)
			floats.AddScaled(next[k:k+n], binomialMass(s.Count, s.Activity, k), sum[:n])
		}
		sum = next
	}
	return sum
}

// poissonBound is a count beyond which a Poisson law, and so any sum of Bernoulli
// variables with its mean, has a mass below about 1e-30.
func poissonBound(mean float64) int { return int(mean + 12*math.Sqrt(mean) + 30) }

func binomialMass(n int, p float64, k int) float64 {
	if p == 0 || p == 1 {
		if float64(k) == p*float64(n) {
			return 1
		}
		return 0
	}
	return distuv.Binomial{N: float64(n), P: p}.Prob(float64(k))
}

// PoissonDistance returns Δ of (3.14): the sum of the squared differences
// between a marginal distribution and the Poisson law of the given mean, which
// must be positive.
func PoissonDistance(marginal []float64, mean float64) (distance float64) {
	for k := range max(len(marginal), poissonBound(mean)) {
		difference := distuv.Poisson{Lambda: mean}.Prob(float64(k))
		if k < len(marginal) {
			difference -= marginal[k]
		}
		distance += difference * difference
	}
	return distance
}

// weighted averages f over the sources by their variances. f is given
// R_HL + R_LH, the share of its correlation that a source loses in a slot.
func (t OnOff) weighted(f func(decay float64) float64) (sum float64) {
	for _, s := range t {
		if v := s.variance(); v > 0 {
			off, on := s.switching()
			sum += v * f(off+on)
		}
	}
	return sum / t.Variance()
}

// decayed is 1 − (1 − decay)^k.
func decayed(decay, k float64) float64 {
	if decay < 0.5 {
		return -math.Expm1(k * math.Log1p(-decay))
	}
	return 1 - math.Pow(1-decay, k)
}

// Autocorrelation returns r(lag) of (3.11), which for sources of one kind is
// (1 − R_HL − R_LH)^lag.
func (t OnOff) Autocorrelation(lag int) float64 {
	return t.weighted(func(decay float64) float64 { return math.Pow(1-decay, float64(lag)) })
}

// CorrelationSum returns r(1) + … + r(lags), as in figure 3.14.
func (t OnOff) CorrelationSum(lags int) float64 {
	return t.weighted(func(decay float64) float64 { return (1 - decay) * decayed(decay, float64(lags)) / decay })
}

// Memory returns the lag by which the slowest source has lost all but 1/e of
// its correlation, roughly: 1/(R_HL + R_LH).
func (t OnOff) Memory() (slots float64) {
	for _, s := range t {
		if s.variance() > 0 {
			off, on := s.switching()
			slots = max(slots, 1/(off+on))
		}
	}
	return slots
}

// VariancePlot returns NV(m) of (3.13) at each block size m ≥ 1.
func (t OnOff) VariancePlot(blocks []int) VariancePlot {
	plot := VariancePlot{Blocks: blocks, Variances: make([]float64, len(blocks))}
	for i, block := range blocks {
		m := float64(block)
		plot.Variances[i] = t.weighted(func(decay float64) float64 {
			return max(0, 1+2*(1-decay)*(m*decay-decayed(decay, m))/(m*decay*decay)) / m
		})
	}
	return plot
}
