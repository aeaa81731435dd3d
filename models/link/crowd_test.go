package link

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"optidim/models/splitting"
	"optidim/models/splitting/splittingtest"
)

// No formula covers JET with these periods, so the samples are set against a plain run, at a loss that both reach.
func TestCrowdedAgreesWithAPlainRun(t *testing.T) {
	for periods, l := range map[Periods]Link{
		Fixed:    {Sources: 4, Erlangs: 0.3, Channels: 2},
		Gaussian: {Sources: 14, Erlangs: 7, Channels: 11},
	} {
		sim, err := NewSimulator(l, periods, rand.NewPCG(1, 1))
		if err != nil {
			t.Fatal(err)
		}
		sample := sim.Crowded()
		if sample == nil {
			t.Fatalf("%+v has no importance sampling", l)
		}
		splittingtest.Agree(t, fmt.Sprint(l), func() (r splitting.Ratio) {
			for range 1000 {
				loss, _ := sample()
				r.Add(loss, 1)
			}
			return r
		}, func() splitting.Ratio {
			c := sim.Advance(60_000)
			return splitting.Ratio{Part: c.Lost, Whole: c.Offered}
		})
	}
}
