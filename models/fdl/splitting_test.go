package fdl

import (
	"math/rand/v2"
	"testing"

	"optidim/models/splitting"
	"optidim/models/splitting/splittingtest"
)

// No formula covers these options, so splitting is set against a plain run, at a loss that both reach.
func TestSplittingAgreesWithAPlainRun(t *testing.T) {
	slotted := design("exponential", 4, 0.6, 0.5, 5).Buffer
	slotted.Slot = 0.25
	uneven := design("trimodal", 3, 0.42, 0, 0).Buffer
	uneven.Delays = []float64{0.5, 2, 2.5, 4, 6}
	for name, c := range map[string]struct {
		Buffer
		filling bool
		sources int
	}{
		"void filling": {Buffer: design("exponential", 2, 0.5, 1, 7).Buffer, filling: true},
		"slotted":      {Buffer: slotted},
		"uneven":       {Buffer: uneven},
		"sources":      {Buffer: design("fixed", 1, 0.6, 0.5, 16).Buffer, sources: 3},
	} {
		start := func(src *rand.PCG) *Simulator {
			a, r := Assumptions{VoidFilling: c.filling}, rand.New(src)
			for range c.sources {
				a.Sources = append(a.Sources, func() (gap, length float64) { return 2 * r.Float64(), 2 * r.Float64() })
			}
			return simulator(t, c.Buffer, a, r.Uint64())
		}
		split := splittingtest.Split(t, splitting.System{Results: 2, WarmUp: 2000, Start: func(src *rand.PCG) splitting.State {
			state, _ := start(src).Splittable()
			return state
		}}, 10_000)
		plain := start(rand.NewPCG(1, 1))
		splittingtest.Agree(t, name, split, func() splitting.Ratio {
			counts := plain.Advance(60_000)
			return splitting.Ratio{Part: float64(counts.Lost), Whole: float64(counts.Offered)}
		})
	}
}
