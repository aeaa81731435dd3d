package link_test

import (
	"fmt"
	"log"

	"optidim/models/link"
)

// A JET link that 256 sources share, each of them sending 15% of the time.
func Example() {
	l := link.Link{Method: link.JET, Sources: 256, Erlangs: 256 * 0.15, Channels: 76}
	r, err := l.Evaluate()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("loss %.3g, %.1f erlangs carried\n", r.Loss, r.Carried)
	// Output:
	// loss 8.87e-10, 38.4 erlangs carried
}
