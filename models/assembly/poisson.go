package assembly

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// window returns the counts outside which a Poisson law has a mass below 1e-18.
func window(mean float64) (lo, hi float64) {
	reach := 9 * math.Sqrt(mean)
	return max(0, math.Floor(mean-reach)), math.Ceil(mean + reach + 25)
}

// poissonMass is P(N = k). It loses digits at large means, so the sums below
// only start from it, and then divide by their own totals.
func poissonMass(mean, k float64) float64 {
	if k == 0 {
		return math.Exp(-mean)
	}
	return distuv.Poisson{Lambda: mean}.Prob(k)
}

// comparison describes Y − X for independent Poisson counts Y and X.
type comparison struct {
	above    float64 // P(Y > X)
	notAbove float64 // P(Y ≤ X)
	tie      float64 // P(Y = X)
	excess   float64 // E[(Y − X − 1)⁺]
}

// compare compares counts of means y and x, of which one may be infinite.
// It sums whichever tail is small, and takes the complement of that alone.
func compare(y, x float64) comparison {
	if y <= x {
		return upperTail(y, x)
	}
	if y < 8 {
		// Ties can be nearly certain here, which leaves both tails small.
		c, swapped := differenceSums(y, x, 1), differenceSums(x, y, 1)
		c.notAbove = min(swapped.above+c.tie, 1)
		return c
	}
	swapped := upperTail(x, y)
	notAbove := swapped.above + swapped.tie
	return comparison{
		above:    1 - notAbove,
		notAbove: notAbove,
		tie:      swapped.tie,
		excess:   y - x - 1 + swapped.excess + swapped.above + notAbove,
	}
}

// upperTail is compare for y ≤ x. With m = √(xy), r = √(y/x) and π the Poisson
// law of mean m,
//
//	P(X = i)·P(Y = j) = e^(−(√x − √y)²) · π(i)·π(j)·r^(j−i),
//
// so however rare Y > X is, its terms lie within the window of m, and only the
// first factor is small.
func upperTail(y, x float64) comparison {
	switch {
	case math.IsInf(x, 1):
		return comparison{notAbove: 1}
	case y == 0:
		return comparison{notAbove: 1, tie: math.Exp(-x)}
	}
	rootX, rootY := math.Sqrt(x), math.Sqrt(y)
	apart := (x - y) / (rootX + rootY)
	if apart*apart > 700 { // the first factor underflows
		return comparison{notAbove: 1}
	}
	scale := math.Exp(-apart * apart)
	c := differenceSums(rootX*rootY, rootX*rootY, rootY/rootX)
	return comparison{above: scale * c.above, notAbove: 1 - scale*c.above, tie: scale * c.tie, excess: scale * c.excess}
}

// differenceSums sums above, tie and excess, each term weighted by r^(Y−X), in one
// pass without subtraction. The windows of y and x must overlap.
func differenceSums(y, x, r float64) comparison {
	lo, _ := window(min(x, y))
	_, hi := window(max(x, y))
	px, py := poissonMass(x, lo), poissonMass(y, lo)
	var c comparison
	var totalX, totalY float64
	// The sums over i < j of P(X = i)·r^(j−i), and of that times j − i − 1.
	var behind, gap float64
	for j := lo; j <= hi; j++ {
		c.above += py * behind
		c.tie += py * px
		c.excess += py * gap
		totalX += px
		totalY += py
		behind, gap = r*(behind+px), r*(gap+behind)
		px *= x / (j + 1)
		py *= y / (j + 1)
	}
	total := totalX * totalY
	return comparison{above: c.above / total, tie: c.tie / total, excess: c.excess / total}
}

// minMoments returns E[M] and E[M(M+1)/2] for the smaller M of two
// independent Poisson counts. One mean may be infinite.
func minMoments(x, y float64) (mean, triangular float64) {
	x, y = min(x, y), max(x, y)
	lo, hiX := window(x)
	loY, hi := window(y)
	if math.IsInf(y, 1) || loY > hiX {
		return x, x * (x + 2) / 2
	}
	px, py := poissonMass(x, lo), poissonMass(y, lo)
	var totalX, totalY float64
	var meanX, meanY, triangularX, triangularY float64 // partial moments up to j
	for j := lo; j <= hi; j++ {
		t := j * (j + 1) / 2
		meanY += j * py
		triangularY += t * py
		// Either X = j and Y ≤ j, or Y = j and X < j.
		mean += px*meanY + py*meanX
		triangular += px*triangularY + py*triangularX
		meanX += j * px
		triangularX += t * px
		totalX += px
		totalY += py
		px *= x / (j + 1)
		py *= y / (j + 1)
	}
	return mean / (totalX * totalY), triangular / (totalX * totalY)
}
