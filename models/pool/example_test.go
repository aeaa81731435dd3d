package pool_test

import (
	"fmt"
	"log"

	"optidim/models/pool"
)

// Of two wavelengths, one is reserved for the half of the packets with high
// priority. With Poisson arrivals, 0, 1 and 2 are busy in the ratio 4 : 4 : 1.
func Example() {
	p := pool.Pool{Wavelengths: 2, Shared: 1, Erlangs: 1, PriorityShare: 0.5}
	r, err := p.Evaluate()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("high priority loses %.4f, low priority %.4f\n", r.LossHigh, r.LossLow)
	// Output:
	// high priority loses 0.1111, low priority 0.5556
}
