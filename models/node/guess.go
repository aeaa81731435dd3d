package node

import (
	"context"
	"math"

	"optidim/models/fdl"
	"optidim/models/internal/erlang"
)

// Guess returns a rough loss for any node, and its parts. It may be off by orders of
// magnitude, and serves only to tell a search by simulation where to start.
func (n Node) Guess(ctx context.Context) (r Result, err error) {
	if n.Method() != Simulation {
		return n.Evaluate(ctx)
	}
	if err := n.Validate(); err != nil {
		return r, err
	}
	packet := n.Packet
	if n = n.onePool(); n.Lines > 0 {
		r, err = n.guessBuffered(ctx)
	} else {
		smooth := Node{Fibers: n.Fibers, Wavelengths: n.Wavelengths, Erlangs: min(n.load(), 1) * float64(n.Wavelengths), Converters: n.Converters}
		r, err = smooth.Evaluate(ctx)
		r.NoWavelength = n.fullConversion().NoWavelength
	}
	r.Loss = min(r.NoWavelength+r.NoConverter, 1)
	r.MeanDelay *= packet
	return r, err
}

// guessBuffered takes the arrivals for Poisson, and the pool for Erlang's.
func (n Node) guessBuffered(ctx context.Context) (Result, error) {
	load := n.load()
	all, err := n.buffer(n.Wavelengths, load).Evaluate(ctx, fdl.Exact)
	if err != nil {
		return Result{}, err
	}
	own, err := n.buffer(1, load).Evaluate(ctx, fdl.Exact)
	if err != nil {
		return Result{}, err
	}
	// Beside the share of all packets that ask for a converter, those of the same wavelength are likely to.
	blocked := func(asking float64) float64 { return erlang.B(asking*n.Erlangs*float64(n.Fibers)+load, n.Converters) }
	if n.PreferConversion {
		// A packet asks whenever its wavelength is busy. A refusal loses it only if that is booked beyond the longest delay.
		asking := min(load, 1)
		refused := blocked(asking)
		return Result{NoWavelength: all.Loss, NoConverter: refused * max(asking*math.Exp(-n.maxDelay()), refused*own.Loss), MeanDelay: all.MeanDelay}, nil
	}
	// A packet asks when its wavelength overflows, which the converted packets make more likely.
	crowded, err := n.buffer(1, load*(1+2*own.Loss)).Evaluate(ctx, fdl.Exact)
	return Result{NoWavelength: all.Loss, NoConverter: own.Loss * blocked(crowded.Loss), MeanDelay: own.MeanDelay}, err
}

func (n Node) maxDelay() float64 { return float64(n.Lines) * n.Granularity }
