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

// An Output starts with the thesis's method, which follows only the number of active sources.
// Where the inputs differ, that can ask for far too few lines. Unaggregated gives the exact method.
func Example_exactMethod() {
	s := router.Switch{Ports: 3, Wavelengths: 1, Load: []float64{0.6}, Burstiness: []float64{2, 2, 20}}
	if err := s.Validate(); err != nil {
		log.Fatal(err)
	}
	thesis, err := s.Output(0).FewestLines(context.Background(), 1e-9)
	if err != nil {
		log.Fatal(err)
	}
	exact, err := s.Output(0).Unaggregated().FewestLines(context.Background(), 1e-9)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the thesis's method: %d lines\n", thesis.Lines)
	// Past the work limit the answer is an approximation that errs towards more lines.
	fmt.Printf("the exact method: %d lines, approximate: %t\n", exact.Lines, exact.Approximate)
	// Output:
	// the thesis's method: 55 lines
	// the exact method: 195 lines, approximate: false
}
