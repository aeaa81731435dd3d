package node_test

import (
	"context"
	"fmt"
	"log"

	"optidim/models/node"
)

// A fibre of 32 wavelengths needs far fewer converters than wavelengths.
func Example() {
	n := node.Node{Fibers: 1, Wavelengths: 32, Erlangs: 9.6, Converters: 19}
	r, err := n.Evaluate(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("loss %.3g, of which %.3g for want of a converter\n", r.Loss, r.NoConverter)
	// Output:
	// loss 8.32e-07, of which 8.29e-07 for want of a converter
}
