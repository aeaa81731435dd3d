package router_test

import (
	"context"
	"fmt"
	"log"

	"optidim/models/router"
)

// The shallowest buffer that keeps the loss of bursty traffic within 1e-10.
func Example() {
	s := router.Switch{Ports: 16, Wavelengths: 4, Load: []float64{0.8}, Burstiness: []float64{4}}
	if err := s.Validate(); err != nil {
		log.Fatal(err)
	}
	depth, err := s.Output(0).FewestLines(context.Background(), 1e-10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d lines lose %.3g\n", depth.Lines, depth.Loss)
	// Output:
	// 79 lines lose 8.43e-11
}
