package traffic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// VariancePlot is the variance of the traffic averaged over blocks of m slots,
// (2.8), as a share of the variance of single slots.
type VariancePlot struct {
	Blocks    []int
	Variances []float64
}

// Blocks returns block sizes from 1 to largest ≥ 1, about eight to a decade.
func Blocks(largest int) []int {
	steps := max(1, math.Round(8*math.Log10(float64(largest))))
	var blocks []int
	for i := 0.0; i <= steps; i++ {
		blocks = append(blocks, int(math.Round(math.Pow(float64(largest), i/steps))))
	}
	return slices.Compact(blocks)
}

// Hurst estimates H = 1 − γ/2 by fitting m^(−γ), the law (2.9) of self-similar
// traffic, to the plot by least squares on logarithmic axes. It is held within
// [0, 1]. Blocks whose variance is 0, as in periodic traffic, are left out,
// and H is 0 if that leaves nothing to fit.
//
// H is 0.5 for uncorrelated traffic. A higher value does not prove long-range
// dependence: any correlation that lasts for part of the range raises it.
func (p VariancePlot) Hurst() float64 {
	var x, y []float64
	for i, v := range p.Variances {
		if v > 0 && p.Blocks[i] > 1 {
			x, y = append(x, math.Log(float64(p.Blocks[i]))), append(y, math.Log(v))
		}
	}
	if x == nil {
		return 0
	}
	_, slope := stat.LinearRegression(x, y, nil, true)
	return min(max(1+slope/2, 0), 1)
}

// FractionalNoise returns the autocorrelation of fractional Gaussian noise,
// ½[(k+1)^2H − 2k^2H + (k−1)^2H], at lag k ≥ 0. It is (2.5), which is printed
// without the ½.
func FractionalNoise(hurst float64, lag int) float64 {
	k, power := float64(lag), 2*hurst
	switch lag {
	case 0:
		return 1
	case 1:
		return math.Pow(2, power-1) - 1
	}
	return math.Pow(k, power) * (math.Expm1(power*math.Log1p(1/k)) + math.Expm1(power*math.Log1p(-1/k))) / 2
}
