package assembly_test

import (
	"fmt"
	"log"

	"optidim/models/assembly"
)

// A timer of 1 ms gathers the packet that starts it and, on average, 50 more.
func Example() {
	d := assembly.Design{Policy: assembly.Time, PacketRate: 50_000, PacketSize: 500, Timer: 1e-3}
	r, err := d.Evaluate()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f packets, %.0f bytes, every %.2f ms\n", r.PacketsPerBurst, r.MeanSize, 1000*r.MeanGap)
	// Output:
	// 51 packets, 25500 bytes, every 1.02 ms
}
