// Package twostage is the bursty arrival process of the models: the hyper-exponential
// gaps of Øverby and Stol, "Effects of bursty traffic in service differentiated Optical
// Packet Switched networks", with a persistence that correlates them.
//
// A gap in stage s is exponential with the rate θₛ. After each arrival the stage is
// kept with the probability γ, and otherwise drawn afresh.
package twostage

import "fmt"

// MaxPersistence is the highest γ: a stage then lasts for a million packets or more.
const MaxPersistence = 1 - 1e-6

// Shape is a process whose gaps have the mean 1. The zero value is the Poisson process.
// The models export it, so what only they need are functions and not methods.
type Shape struct {
	probability [2]float64 // a and 1 − a
	rate        [2]float64 // θ₀/λ and θ₁/λ
	persistence float64
}

// New returns independent gaps of the given stages, whose mean must be 1.
func New(probability, rate [2]float64) Shape { return Shape{probability: probability, rate: rate} }

// WithPersistence returns the same gaps with the persistence γ, from 0 to 0.999999.
// Their correlation at the lag k is then γᵏ(1 − 1/c²)/2.
func (h Shape) WithPersistence(gamma float64) (Shape, error) {
	if !(gamma >= 0 && gamma <= MaxPersistence) {
		return h, fmt.Errorf("the persistence must be from 0 to %g, not %g", MaxPersistence, gamma)
	}
	h.persistence = gamma
	return h, nil
}

// SCV returns c², the variance of a gap over its squared mean.
func (h Shape) SCV() float64 {
	p := At(h, 1)
	spread := 1/p.Rate[0] - 1/p.Rate[1]
	return 1 + 2*p.Probability[0]*p.Probability[1]*spread*spread
}

// Dispersion returns the variance of the number of arrivals in a long time over
// its mean. It is 1 for the Poisson process, and c² without persistence.
func (h Shape) Dispersion() float64 { return 1 + (h.SCV()-1)/(1-h.persistence) }

// Process is a Shape at some mean rate.
type Process struct {
	Probability [2]float64 // of each stage, over all gaps
	Rate        [2]float64 // θ
	Persistence float64    // γ
}

// At returns the process of mean rate λ.
func At(h Shape, lambda float64) Process {
	if h.rate == [2]float64{} {
		return Process{Probability: [2]float64{1, 0}, Rate: [2]float64{lambda, lambda}}
	}
	return Process{h.probability, [2]float64{lambda * h.rate[0], lambda * h.rate[1]}, h.persistence}
}

// IsPoisson reports whether all gaps have the one law, whatever the persistence.
func (p *Process) IsPoisson() bool {
	return p.Rate[0] == p.Rate[1] || p.Probability[0] == 0 || p.Probability[1] == 0
}

// Fast returns the stage of the shorter gaps.
func (p *Process) Fast() int {
	if p.Rate[1] > p.Rate[0] {
		return 1
	}
	return 0
}

// Transition returns P, the chance of each stage after an arrival that ends a gap of each.
func (p *Process) Transition() Matrix {
	a, keep := p.Probability, p.Persistence
	return Matrix{{keep + (1-keep)*a[0], (1 - keep) * a[1]}, {(1 - keep) * a[0], keep + (1-keep)*a[1]}}
}

// Switching returns the rate in time at which each stage gives way to the other.
func (p *Process) Switching() [2]float64 {
	next := p.Transition()
	return [2]float64{p.Rate[0] * next[0][1], p.Rate[1] * next[1][0]}
}
