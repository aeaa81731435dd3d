// Package link computes the loss on a bufferless burst-switched link that
// on-off sources share, after Zukerman, Wong, Rosberg, Lee and Vu, "On
// Teletraffic Applications to OBS". Equation numbers are that paper's.
//
// Every method skips the states that cannot affect the first twelve digits, so
// the largest link takes milliseconds and none needs cancelling.
package link

import (
	"fmt"
	"math"
)

// Method says what becomes of a burst that finds every channel busy.
type Method int

const (
	// JET dumps the whole burst, and its source stays occupied until the burst
	// ends: the chain (2) to (7), for exponential on and off times.
	JET Method = iota
	// Segmentation dumps the burst only until a channel frees: (1).
	Segmentation
	// Engset drops the burst and frees its source at once.
	Engset
	// Erlang replaces the sources with one Poisson stream.
	Erlang
)

// Limits on the size of a link.
const (
	MaxChannels   = 1_000_000
	MaxSources    = 1_000_000
	MaxJETSources = 20_000
)

// MaxSources returns the most sources that the method accepts.
func (m Method) MaxSources() int {
	if m == JET {
		return MaxJETSources
	}
	return MaxSources
}

// Link is a group of channels and the traffic that contends for them.
type Link struct {
	Method Method
	// Sources (M) is from 1 to Method.MaxSources. Erlang ignores it.
	Sources int
	// Erlangs is the intended traffic M·ρ̂, where ρ̂ is the share of the time
	// that a source sends. It is positive and, except for Erlang, below Sources.
	Erlangs float64
	// Channels (K) is from 1 to MaxChannels.
	Channels int
}

// Result is the steady state of a link.
type Result struct {
	// Loss is the share of the bursts that is lost; for Segmentation, of the data.
	Loss float64
	// Carried is the mean number of busy channels, in erlangs.
	Carried float64
}

// Evaluate returns the steady state, or an error that names the field out of range.
func (l Link) Evaluate() (Result, error) {
	if err := l.validate(); err != nil {
		return Result{}, err
	}
	switch {
	case l.Method == Erlang:
		return l.erlang(), nil
	case l.Channels >= l.Sources:
		return Result{0, l.Erlangs}, nil
	case l.Method == Engset:
		return l.engset(), nil
	case l.Method == Segmentation:
		c := l.contention()
		return Result{c.lost, l.Erlangs * c.served}, nil
	}
	return l.jet(), nil
}

func (l Link) validate() error {
	switch {
	case l.Method < JET || l.Method > Erlang:
		return fmt.Errorf("method %d is unknown", l.Method)
	case l.Channels < 1 || l.Channels > MaxChannels:
		return fmt.Errorf("channels must be from 1 to %d, not %d", MaxChannels, l.Channels)
	case !(l.Erlangs > 0) || math.IsInf(l.Erlangs, 0):
		return fmt.Errorf("erlangs must be positive and finite, not %g", l.Erlangs)
	case l.Method == Erlang:
		return nil
	case l.Sources < 1 || l.Sources > l.Method.MaxSources():
		return fmt.Errorf("sources must be from 1 to %d, not %d", l.Method.MaxSources(), l.Sources)
	case l.Erlangs >= float64(l.Sources):
		return fmt.Errorf("erlangs must be below the number of sources, %d, not %g", l.Sources, l.Erlangs)
	}
	return nil
}

// intensity returns ρ = λ/μ = ρ̂/(1 − ρ̂), the mean on time over the mean off time.
func (l Link) intensity() float64 {
	return l.Erlangs / (float64(l.Sources) - l.Erlangs)
}
