// Package loop models a slotted WDM packet router whose outputs share one bank of
// delay lines, which leads from the fabric back into it.
//
// In each slot the packets at the fabric, new ones and those that leave a line, are
// taken oldest first, and those of one slot in a random order that they keep. The
// first n for each output leave. Of the rest, one that has used up its circulations
// is lost. The others fill line 1, then line 2 and so on, and what finds no line is lost.
//
// Graded lines follow Karol, "Shared-memory optical packet (ATM) switch", with a
// simpler rule that does not keep packets in order. Only a router without lines has a formula.
package loop

import (
	"context"
	"errors"
	"fmt"
	"sort"

	"optidim/models/router"
)

// The largest designs accepted.
const (
	MaxChannels     = 1 << 14 // ports times wavelengths
	MaxLines        = 4096
	MaxPlaces       = 1 << 16 // see [Router.Places]
	MaxCirculations = 10_000
)

// Router is a switch with full conversion, and its bank of lines.
type Router struct {
	// Switch gives the ports, the wavelengths and the traffic. An input wavelength is idle or sends to
	// one output, so with bursts its load is at most β/(β + 1).
	Switch router.Switch
	// Lines is the number of delay lines in the bank (M). Each takes a packet on every wavelength in each slot.
	Lines int
	// Equal gives every line a delay of one slot. Otherwise line m delays by m slots.
	Equal bool
	// Circulations is the most passes through the bank that a packet survives, or 0 for no limit.
	Circulations int
	// Slot is the duration of a slot, in the unit of [MeanDelayInTime]. It may be 0.
	Slot float64
}

// Validate reports the first field that is out of range.
func (r Router) Validate() error {
	if err := r.Switch.Validate(); err != nil {
		return err
	}
	input, overbooked := r.Switch.Overbooked()
	switch {
	case overbooked:
		return fmt.Errorf("the load of input %d leaves no slot between its bursts", input+1)
	case r.Switch.NoConversion:
		return errors.New("shared lines need full conversion")
	case r.channels() > MaxChannels:
		return fmt.Errorf("ports times wavelengths must be at most %d", MaxChannels)
	case r.Lines < 0 || r.Lines > r.MostLines():
		return fmt.Errorf("lines must be from 0 to %d", r.MostLines())
	case r.Circulations < 0 || r.Circulations > MaxCirculations:
		return fmt.Errorf("circulations must be from 1 to %d, or 0 for no limit", MaxCirculations)
	}
	return nil
}

func (r Router) channels() int { return r.Switch.Ports * r.Switch.Wavelengths }

// Delay returns the delay in slots of a line, which is counted from 1.
func (r Router) Delay(line int) int {
	if r.Equal {
		return min(line, 1)
	}
	return line
}

// TotalDelay returns the delay in slots of all the lines together.
func (r Router) TotalDelay() int { return r.Lines * (r.Delay(r.Lines) + 1) / 2 }

// Places returns how many packets the lines hold when all are full.
func (r Router) Places() int { return r.Switch.Wavelengths * r.TotalDelay() }

// MostLines returns the most lines that the limits allow, with these wavelengths and this spacing.
func (r Router) MostLines() int {
	return sort.Search(MaxLines, func(lines int) bool {
		r.Lines = lines + 1
		return r.Places() > MaxPlaces
	})
}

// MostPasses bounds the passes of a packet without a limit on circulations. It goes round again only
// when n older packets leave by its output, and those were all in the bank when it first went in.
func (r Router) MostPasses() int { return r.TotalDelay() }

func (r Router) mayUseUpCirculations() bool {
	return r.Circulations > 0 && r.Circulations < r.MostPasses()
}

// load returns the load of an input.
func (r Router) load(input int) float64 { return r.Switch.Load[input%len(r.Switch.Load)] }

// burstiness returns the mean burst of an input, or 0 for independent slots.
func (r Router) burstiness(input int) float64 {
	if len(r.Switch.Burstiness) == 0 {
		return 0
	}
	return r.Switch.Burstiness[input%len(r.Switch.Burstiness)]
}

// share returns the share of an input's traffic that goes to an output.
func (r Router) share(input, output int) float64 {
	if r.Switch.Routing == nil {
		return 1 / float64(r.Switch.Ports)
	}
	return r.Switch.Routing[input][output]
}

// Bufferless is the exact performance of a router without lines.
type Bufferless struct {
	Loss     float64   // of all the packets
	ByOutput []float64 // the loss of the packets for each output
}

// WithoutLines solves a valid router as if it had no lines. The loss then depends
// on one slot alone, in which every source is independent, bursty or not.
func (r Router) WithoutLines(ctx context.Context) (Bufferless, error) {
	s := r.Switch
	s.Burstiness = nil
	kinds, kindOf := s.Outputs()
	losses := make([]float64, len(kinds))
	for k, o := range kinds {
		result, err := o.Evaluate(ctx, 0)
		if err != nil {
			return Bufferless{}, err
		}
		losses[k] = result.Loss
	}
	var b Bufferless
	var offered float64
	for _, k := range kindOf {
		offered += kinds[k].Load()
		b.ByOutput = append(b.ByOutput, losses[k])
	}
	for _, k := range kindOf {
		if losses[k] > 0 {
			b.Loss += losses[k] * (kinds[k].Load() / offered)
		}
	}
	return b, nil
}
