package lengths

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"optidim/models/assembly"
)

func TestBurstSizesKeepTheirMassAndMean(t *testing.T) {
	for _, policy := range []assembly.Policy{assembly.Time, assembly.Volume, assembly.Hybrid} {
		for _, packets := range []float64{0.01, 1, 50, 3000, 1e6} {
			for _, floor := range []float64{0, 0.9, 5} {
				d := assembly.Design{Policy: policy, PacketRate: 1, PacketSize: 500, Timer: packets, Threshold: 510 * packets, MinSize: floor * 500 * packets}
				want, err := d.Evaluate()
				if err != nil {
					t.Fatal(err)
				}
				sizes, weights := discretise(d.Size())
				if mass, mean := floats.Sum(weights), floats.Dot(sizes, weights); !(math.Abs(mass-1) <= 1e-6 && math.Abs(mean/want.MeanSize-1) <= 1e-6) {
					t.Errorf("%+v: the mass is %v and the mean %v, want %v", d, mass, mean, want.MeanSize)
				}
			}
		}
	}
}
