package fdl_test

import (
	"context"
	"fmt"
	"log"

	"optidim/models/fdl"
)

// Without delay lines the loss is Erlang B, ρ/(1 + ρ). Each line lowers it.
func Example() {
	buffer := fdl.Buffer{Load: 0.5, Packet: 1e-6, Granularity: 1e-6}
	for _, lines := range []int{0, 83} {
		buffer.Lines = lines
		r, err := buffer.Evaluate(context.Background(), fdl.Exact)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%d lines lose %.3g\n", buffer.Lines, r.Loss)
	}
	// Output:
	// 0 lines lose 0.333
	// 83 lines lose 8.57e-10
}
