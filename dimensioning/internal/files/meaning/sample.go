package meaning

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/traffic"
)

// Sample stands in place of a path for the built-in trace.
const Sample = "sample"

// SampleTrace generates the built-in trace, always the same. On-off sources with bursts of
// three time scales, as real traffic has many, send packets of the Internet mix at about 40 Gb/s.
func SampleTrace(format TraceFormat) (*Trace, error) {
	if format.choosesLink() {
		return nil, format.refuse("the sample")
	}
	const packets, slot = 200_000, 70e-9
	sizes := [...]float32{40, 40, 40, 40, 40, 552, 552, 552, 1500, 1500}
	sources := traffic.OnOff{{Count: 2, Activity: 0.2, Burstiness: 5}, {Count: 1, Activity: 0.2, Burstiness: 25}, {Count: 1, Activity: 0.12, Burstiness: 125}}
	src := rand.NewPCG(1, 2)
	g, err := traffic.NewGenerator(sources, traffic.Unshaped, src)
	if err != nil {
		return nil, err
	}
	t, rng := &Trace{start: instant{unit: 1}}, rand.New(src)
	for k := 0.0; len(t.Times) < packets; k++ {
		for range min(g.Next(), packets-len(t.Times)) {
			size := sizes[rng.IntN(len(sizes))]
			t.Times, t.Sizes, t.bytes = append(t.Times, (k+rng.Float64())*slot), append(t.Sizes, size), t.bytes+float64(size)
		}
	}
	slices.Sort(t.Times)
	for i := packets - 1; i >= 0; i-- {
		t.Times[i] -= t.Times[0]
	}
	t.Name = Sample
	if err := t.cut(format.MTU); err != nil {
		return nil, err
	}
	t.Summary = fmt.Sprintf("The sample is generated, not measured: %d packets over %s, with a mean size of %s, "+
		"from on-off sources with bursts of three time scales.",
		len(t.Times), words.Time(t.Span()), quantity.Format(t.MeanSize(), quantity.Bytes))
	if format.leavesOutSizes() {
		t.Sizes, t.bytes = nil, 0
	}
	return t, nil
}
