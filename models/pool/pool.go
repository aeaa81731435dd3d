// Package pool computes the loss of two classes of packets on a bufferless
// fibre that reserves some wavelengths for the higher class, after Øverby and
// Stol, "Effects of bursty traffic in service differentiated Optical Packet
// Switched networks". Equation numbers are that paper's.
package pool

import (
	"fmt"

	"optidim/models/internal/twostage"
)

// Limits on the size of a pool and on its traffic.
const (
	MaxWavelengths = 10_000
	MinErlangs     = 1e-120
	maxErlangs     = 1e100
)

// Pool is an output fibre and its traffic. Packet lengths are exponential.
type Pool struct {
	// Wavelengths (N) is from 1 to MaxWavelengths. High priority may take any.
	Wavelengths int
	// Shared (n) is from 0 to Wavelengths. Low priority is admitted while fewer
	// than this many wavelengths are busy, with packets of either class.
	Shared int
	// Erlangs (λ/μ) is the traffic of both classes, from MinErlangs to maxErlangs.
	Erlangs float64
	// PriorityShare (S₀) is the share of the packets with high priority, from 0 to 1.
	PriorityShare float64
	Arrivals      Arrivals
}

// Result is the steady state of a pool, as arriving packets see it.
type Result struct {
	// LossHigh and LossLow are the shares that each class loses (12). For a class
	// with no traffic, it is the chance that a lone packet would be lost.
	LossHigh, LossLow float64
	// Loss is the share of all packets that is lost (13).
	Loss float64
	// Carried is the mean number of busy wavelengths, in erlangs.
	Carried float64
}

// Evaluate returns the steady state, or an error that names the field out of range.
func (p Pool) Evaluate() (Result, error) {
	if err := p.validate(); err != nil {
		return Result{}, err
	}
	solve, arrivals := p.independent, twostage.At(p.Arrivals, p.Erlangs)
	if arrivals.Persistence > 0 && !arrivals.IsPoisson() {
		solve = p.persistent
	}
	full, reserved, open := solve(arrivals)
	total := full + reserved + open
	return Result{
		LossHigh: full / total,
		LossLow:  (full + reserved) / total,
		Loss:     (full + (1-p.PriorityShare)*reserved) / total,
		Carried:  p.Erlangs * (open + p.PriorityShare*reserved) / total,
	}, nil
}

// independent solves the paper's chain. It weighs the arrivals that find the fibre
// full, only reserved wavelengths free, and a shared one free.
//
// The state is k busy wavelengths and the stage s of the gap in progress. Every
// arrival draws the stage afresh, so with μ = 1 and q the share of the arrivals
// that level k admits,
//
//	(k + θₛ)·π(k, s) = (k + 1)·π(k+1, s) + aₛ·R,   q·Σ θₛ·π(k, s) = (k + 1)·Σ π(k+1, s)
//
// where R is the rate of the arrivals that leave k busy. The second equation
// fixes R, and one pass from k = N down solves the chain without a subtraction.
func (p Pool) independent(arrivals twostage.Process) (full, reserved, open float64) {
	a, theta := arrivals.Probability, arrivals.Rate
	full = 1 // the three are shares of the arrivals at the levels solved so far
	n := float64(p.Wavelengths)
	x0, x1 := a[0]/(n+theta[0]), a[1]/(n+theta[1]) // π(k, s), scaled to those arrivals
	scale := 1 / (theta[0]*x0 + theta[1]*x1)
	x0, x1 = x0*scale, x1*scale

	for level := p.Wavelengths - 1; level >= 0 && x0+x1 > smallestNormal; level-- {
		k, q := float64(level), 1.0
		if level >= p.Shared {
			q = p.PriorityShare
		}
		stay0, stay1 := 1/(k+theta[0]), 1/(k+theta[1])
		x0, x1 = (k+1)*x0*stay0, (k+1)*x1*stay1
		// R = redraws/rise. Everything else is multiplied by rise instead, as q may be 0.
		redraws := x0*(k+(1-q)*theta[0]) + x1*(k+(1-q)*theta[1])
		rise := q * (a[0]*theta[0]*stay0 + a[1]*theta[1]*stay1)
		x0, x1 = x0*rise+redraws*a[0]*stay0, x1*rise+redraws*a[1]*stay1

		here := theta[0]*x0 + theta[1]*x1
		scale = 1 / (here + rise)
		x0, x1 = x0*scale, x1*scale
		above := rise * scale
		full, reserved, open = flush(full*above), flush(reserved*above), open*above
		if level >= p.Shared {
			reserved += here * scale
		} else {
			open += here * scale
		}
	}
	return full, reserved, open
}

const smallestNormal = 0x1p-1022

// flush turns a subnormal number, which is slow and has few digits, into 0.
func flush(x float64) float64 {
	if x < smallestNormal {
		return 0
	}
	return x
}

func (p Pool) validate() error {
	switch {
	case p.Wavelengths < 1 || p.Wavelengths > MaxWavelengths:
		return fmt.Errorf("wavelengths must be from 1 to %d, not %d", MaxWavelengths, p.Wavelengths)
	case p.Shared < 0 || p.Shared > p.Wavelengths:
		return fmt.Errorf("shared must be from 0 to the %d wavelengths, not %d", p.Wavelengths, p.Shared)
	case !(p.Erlangs >= MinErlangs && p.Erlangs <= maxErlangs):
		return fmt.Errorf("erlangs must be from %g to %g, not %g", MinErlangs, maxErlangs, p.Erlangs)
	case !(p.PriorityShare >= 0 && p.PriorityShare <= 1):
		return fmt.Errorf("the priority share must be from 0 to 1, not %g", p.PriorityShare)
	}
	return nil
}
