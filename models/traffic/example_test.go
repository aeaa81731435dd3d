package traffic_test

import (
	"fmt"
	"log"

	"optidim/models/traffic"
)

// The traffic at an output of a router with 16 ports of 4 wavelengths, at a load
// of 0.8 in bursts of 4 slots: 64 sources, each active 5% of the time.
func Example() {
	t := traffic.Uniform(16, 4, 0.8, 4)
	if err := t.Validate(); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("mean %.2f, variance %.2f, correlation at lag 1 %.4f\n", t.Mean(), t.Variance(), t.Autocorrelation(1))
	// Output:
	// mean 3.20, variance 3.04, correlation at lag 1 0.7368
}
