// Package node computes the loss of an optical switch whose output fibres share
// wavelength converters, with or without a delay line buffer at each fibre.
//
// Packets arrive on every wavelength alike and have independent lengths. One that cannot
// stay on its own wavelength needs a converter, and holds it from its arrival for its own length.
package node

import (
	"context"
	"errors"
	"fmt"
	"math"

	"optidim/models/fdl"
	"optidim/models/internal/twostage"
)

// The limits of a Node.
const (
	MaxFibers      = 256
	MaxWavelengths = 256
	MaxConverters  = 100_000
	MaxLines       = 1000
	MinLoad        = 1e-9
	MaxLoad        = 1e3

	// MaxGranularity bounds, both ways, the ratio of the granularity to the mean packet.
	MaxGranularity = 1e3
)

// Node is a switch and the traffic offered to it.
type Node struct {
	Fibers      int     // F, the output fibres
	Wavelengths int     // W, of each fibre
	Erlangs     float64 // λ/μ, offered to each fibre

	// Arrivals is the shape of each fibre's own stream, from package pool. The zero value is Poisson.
	Arrivals twostage.Shape

	// Lengths is the shape of the packet lengths. Nil stands for exponential ones.
	Lengths *fdl.Lengths

	Converters int  // C, the size of a pool
	PerFiber   bool // each fibre has a pool of its own, in place of one for the node

	Lines       int     // N, the delay lines at each fibre
	Granularity float64 // D: the lines delay by D, 2D, …, N·D
	Packet      float64 // the mean packet duration 1/μ, in the unit of D; both matter only with lines

	// PreferConversion moves a packet to the wavelength that frees first, even if a delay would fit on its own.
	PreferConversion bool
}

// Result is the performance of a Node.
type Result struct {
	Loss         float64 // the share of packets lost, which is the sum of the next two
	NoWavelength float64 // lost because no wavelength of the fibre could take them
	NoConverter  float64 // lost because one could, but no converter was free
	Utilization  float64 // the share of the time for which a converter is busy
	MeanDelay    float64 // of an accepted packet
}

// Method is the way in which a Node's loss can be found.
type Method int

// The methods.
const (
	Exact       Method = iota // a Markov chain
	Approximate               // the product form for a pool that several fibres share, or the chain for other than exponential lengths
	Simulation                // no formula applies
)

// ErrNoFormula is the error of evaluating a Node whose Method is Simulation.
var ErrNoFormula = errors.New("no formula covers this node; simulate it")

// maxProductLoad is the highest load of the product form. Beyond it the chance
// that a fibre holds few converters is below the range of a float.
const maxProductLoad = 2

// Method returns the best method for the node.
//
// Without lines, Poisson arrivals and either no conversion or full conversion make Erlang's loss
// system, in which only the mean of the lengths matters. With a pool their shape matters too, and the formulas leave it out.
func (n Node) Method() Method {
	n = n.onePool()
	poisson, exponential := n.isPoisson(), n.lengths().IsExponential()
	switch {
	case n.Lines > 0 && n.Converters == 0 && poisson:
		return Exact
	case n.Lines > 0 || !poisson && !exponential:
		return Simulation
	case n.Converters == 0 || n.convertsAll() || n.Fibers == 1 && exponential:
		return Exact
	case n.Fibers == 1 || poisson && n.load() <= maxProductLoad:
		return Approximate
	}
	return Simulation
}

// Evaluate returns the node's performance by its Method.
func (n Node) Evaluate(ctx context.Context) (result Result, err error) {
	err = n.EvaluatePools(ctx, []int{n.Converters}, func(_ int, r Result) bool {
		result = r
		return true
	})
	return result, err
}

// EvaluatePools is Evaluate for pools of several rising sizes, in about the time of the
// largest. It passes the result for each converters[i] to yield, until that returns false.
func (n Node) EvaluatePools(ctx context.Context, converters []int, yield func(i int, r Result) bool) error {
	var chain *fibreChain
	var product *productForm
	for i, c := range converters {
		n.Converters = c
		if err := errors.Join(n.Validate(), ctx.Err()); err != nil {
			return err
		}
		if i > 0 && c < converters[i-1] {
			return errors.New("the sizes of the pools must rise")
		}
		var r Result
		var err error
		switch pool := n.onePool(); {
		case n.Method() == Simulation:
			err = ErrNoFormula
		case pool.Lines > 0:
			r, err = pool.separateBuffers(ctx)
		case pool.convertsAll():
			r = pool.fullConversion()
		case pool.Fibers == 1 || pool.Converters == 0:
			if chain == nil {
				chain = newFibreChain(pool)
			}
			r, err = chain.solve(ctx, pool.Converters)
		default:
			if product == nil {
				product = newProductForm(pool)
			}
			r = product.solve(pool.Converters)
		}
		r.NoWavelength, r.NoConverter = min(r.NoWavelength, 1), min(r.NoConverter, 1)
		r.Loss, r.Utilization, r.MeanDelay = min(r.NoWavelength+r.NoConverter, 1), min(r.Utilization, 1), r.MeanDelay*n.Packet
		if err != nil || !yield(i, r) {
			return err
		}
	}
	return nil
}

// Validate says which field is out of range, if any.
func (n Node) Validate() error {
	const slack = 1 + 1e-9 // a ratio on its bound may be rounded past it
	switch load, step := n.load(), n.Granularity/n.Packet; {
	case n.Fibers < 1 || n.Fibers > MaxFibers:
		return fmt.Errorf("the fibres must be from 1 to %d, not %d", MaxFibers, n.Fibers)
	case n.Wavelengths < 1 || n.Wavelengths > MaxWavelengths:
		return fmt.Errorf("the wavelengths must be from 1 to %d, not %d", MaxWavelengths, n.Wavelengths)
	case !(load >= MinLoad/slack && load <= MaxLoad*slack):
		return fmt.Errorf("the load per wavelength must be from %g to %g, not %g", MinLoad, MaxLoad, load)
	case n.Converters < 0 || n.Converters > MaxConverters:
		return fmt.Errorf("the converters must be from 0 to %d, not %d", MaxConverters, n.Converters)
	case n.Lines < 0 || n.Lines > MaxLines:
		return fmt.Errorf("the delay lines must be from 0 to %d, not %d", MaxLines, n.Lines)
	case n.Lines > 0 && !(n.Packet > 0 && step >= 1/MaxGranularity/slack && step <= MaxGranularity*slack):
		return fmt.Errorf("the granularity must be from %g to %g mean packets, not %g", 1/MaxGranularity, MaxGranularity, step)
	}
	return nil
}

// AmpleConverters returns a size of pool past which more converters gain nothing.
//
// Without lines that is one for each channel. With them, more packets may be arriving at
// once than there are channels, so it is at least ten standard deviations above the traffic.
func (n Node) AmpleConverters() int {
	const deviations, spare = 10, 20 // the spare ones serve where the traffic is too light for a normal law
	n = n.onePool()
	channels := n.Fibers * n.Wavelengths
	if n.Lines == 0 {
		return channels
	}
	arrivals := twostage.At(n.Arrivals, n.Erlangs)
	peak := float64(n.Fibers) * arrivals.Rate[arrivals.Fast()]
	return min(max(channels, int(peak+deviations*math.Sqrt(peak))+spare), MaxConverters)
}

// onePool returns the part of the node that one pool serves, with the converters that it can use,
// and with the mean packet as its unit of time. The solvers and the simulators take this form.
func (n Node) onePool() Node {
	n.Granularity, n.Packet = n.Granularity/n.Packet, 1
	if n.Lines == 0 {
		n.Granularity = 1 // it does not matter, and may have been left out
	}
	if n.PerFiber {
		n.Fibers = 1
	}
	if n.Wavelengths == 1 {
		n.Converters = 0
	}
	return n
}

// convertsAll reports whether a pool without lines never lacks a converter.
func (n Node) convertsAll() bool {
	return n.Converters >= n.Fibers*n.Wavelengths || n.Wavelengths == 1
}

// utilization returns that of the pool if this share of the packets is converted.
func (n Node) utilization(converted float64) float64 {
	return converted * float64(n.Fibers) * n.Erlangs / float64(max(n.Converters, 1))
}

func (n Node) load() float64 { return n.Erlangs / float64(n.Wavelengths) }

func (n Node) lengths() fdl.Lengths {
	if n.Lengths == nil {
		return fdl.Exponential()
	}
	return *n.Lengths
}

func (n Node) isPoisson() bool {
	arrivals := twostage.At(n.Arrivals, 1)
	return arrivals.IsPoisson()
}

// buffer returns so many wavelengths at a load, with the node's lines and full conversion.
func (n Node) buffer(wavelengths int, load float64) fdl.Buffer {
	return fdl.Buffer{
		Load: min(max(load, fdl.MinLoad), fdl.MaxLoad), Packet: 1, Lengths: n.lengths(),
		Lines: n.Lines, Granularity: n.Granularity, Wavelengths: wavelengths,
	}
}

// separateBuffers solves a node with lines and no converters. Poisson arrivals make each
// wavelength an independent buffer, so a packet finds them all full with the loss to the power W.
func (n Node) separateBuffers(ctx context.Context) (Result, error) {
	r, err := n.buffer(1, n.load()).Evaluate(ctx, fdl.Exact)
	if err != nil || r.Loss == 0 {
		return Result{MeanDelay: r.MeanDelay}, err
	}
	othersFull := float64(n.Wavelengths-1) * r.LogLoss
	return Result{NoWavelength: r.Loss * math.Exp(othersFull), NoConverter: r.Loss * math.Abs(math.Expm1(othersFull)), MeanDelay: r.MeanDelay}, nil
}
