package assembly

import (
	"math/rand/v2"
	"testing"

	"optidim/models/splitting"
	"optidim/models/splitting/splittingtest"
)

// No formula covers trimodal packets, so the tilt is set against a plain run, at a share that both reach.
func TestTiltedAgreesWithAPlainRun(t *testing.T) {
	d := Design{Policy: Hybrid, PacketRate: 10, PacketSize: 1, Timer: 1, Threshold: 9, MinSize: 1.5}
	a, err := NewAssembler(d, Trimodal, rand.NewPCG(1, 1))
	if err != nil {
		t.Fatal(err)
	}
	advance := a.Tilted()
	splittingtest.Agree(t, "padded", func() splitting.Ratio {
		c, padded := advance(20_000)
		return splitting.Ratio{Part: padded, Whole: float64(c.Bursts)}
	}, func() splitting.Ratio {
		c := a.Advance(200_000)
		return splitting.Ratio{Part: float64(c.Padded), Whole: float64(c.Bursts)}
	})
}

func TestNoTiltWherePaddingIsCommonOrImpossible(t *testing.T) {
	for _, d := range []Design{
		{Policy: Time, PacketRate: 10, PacketSize: 1, Timer: 1},
		{Policy: Time, PacketRate: 10, PacketSize: 1, Timer: 1, MinSize: 0.08}, // under the smallest packet
		{Policy: Time, PacketRate: 10, PacketSize: 1, Timer: 1, MinSize: 20},
		{Policy: Volume, PacketRate: 10, PacketSize: 1, Threshold: 5, MinSize: 4},
	} {
		if a, err := NewAssembler(d, Trimodal, rand.NewPCG(1, 1)); err != nil || a.Tilted() != nil {
			t.Errorf("%+v is tilted, or refused: %v", d, err)
		}
	}
}
