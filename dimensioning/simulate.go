package dimensioning

import (
	"math/rand/v2"

	"optidim/dimensioning/internal/replicate"
)

// simulator is how a problem offers its simulation to Verify.
type simulator struct {
	// results names what a tally holds, in order. The run goes on until the
	// first, and any that has a target, is precise. Times are in seconds.
	results []string

	// start makes one independent replication. It is called from many goroutines.
	start func(src *rand.PCG) replicate.Replication

	warmUp int // steps to discard; several times the system's memory
	stride int // steps that take about a millisecond, and never over 20

	// cluster is a cautious guess at how many packets one episode of loss takes
	// with it. It widens the bound given when next to none are seen; 0 means 1.
	cluster float64

	whole string   // what the first result is a share of, such as "packets"
	notes []string // what the simulation assumes, where that is not the model's
}
