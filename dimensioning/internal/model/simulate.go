package model

import (
	"context"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/replicate"
)

// Simulator is how a problem offers its simulation.
type Simulator struct {
	// Results names what a tally holds, in order. The first is the main one. Times are in seconds.
	Results []Key

	// Start makes one independent replication. It is called from many goroutines.
	Start func(src *rand.PCG) replicate.Replication

	WarmUp int // steps to discard; several times the system's memory
	Stride int // steps that take about a millisecond, and never over 20

	// Cluster is a cautious guess at how many packets one episode of loss takes
	// with it. It widens the bound given when next to none are seen; 0 means 1.
	Cluster float64

	// Rare, if set, returns a simulator of the same Results that favours the rare events
	// behind the judged ones, which may also turn out not to be rare. Its pilot runs
	// heed ctx and depend on the seed alone. Where no method suits, it is nil and
	// WhyNotRare says why, in a sentence.
	Rare       func(ctx context.Context, judged []Key, seed uint64) (Simulator, error)
	WhyNotRare string
	Method     string // of a simulator that Rare returned, such as "splitting"

	Given map[Key]float64 // the results that follow from the inputs alone, such as counts of hardware
	Whole string          // what the first result is a share of, such as "packets"
	Notes []string        // what the simulation assumes, where that is not the model's
}

// Departs reports whether a simulation is asked to leave the model's assumptions.
func (v Values) Departs() bool {
	return slices.ContainsFunc(v.InUse(), func(q *Param) bool {
		return q.Role == Simulation && q.Shape == Choice && !v.Is(q.Key, q.Default)
	})
}
