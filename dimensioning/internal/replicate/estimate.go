package replicate

import (
	"math"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// Estimate is a result with its 95% confidence interval.
type Estimate struct {
	Value, Low, High float64
	Whole            float64 // how much was observed, such as packets offered

	// Rare says that too few replications saw anything for an interval of the
	// usual kind. High is then an upper bound, and Low is 0.
	Rare bool
}

// estimate pools the replications into one ratio. Its interval is Student's,
// from the residuals Part − Value·Whole, and is laid out on a logarithmic scale.
// The replications of a rare event are skewed: a run that has missed the largest
// episodes is both too low and too sure, so the interval must reach further up than down.
func estimate(runs []Ratio, cluster float64) Estimate {
	var sum Ratio
	n, seen := float64(len(runs)), 0.0
	for _, r := range runs {
		sum.Add(r.Part, r.Whole)
		if r.Part != 0 {
			seen++
		}
	}
	if sum.Whole == 0 {
		return Estimate{High: 1, Rare: true}
	}
	e := Estimate{Value: sum.Part / sum.Whole, Whole: sum.Whole}
	if seen < 0.75*n {
		// Losses come in episodes, so the bound counts episodes and not packets:
		// the Clopper-Pearson bound on the share of replications that see one,
		// as a Poisson mean, times the size of an episode.
		episodes := -n * math.Log1p(-mathext.InvRegIncBeta(seen+1, n-seen, 0.95))
		e.Rare, e.High = true, episodes*max(cluster, sum.Part/max(seen, 1))/sum.Whole
		return e
	}
	var squares float64
	for _, r := range runs {
		// As shares, since the square of a weighted loss may be below the range of a float.
		residual := r.Part/sum.Part - r.Whole/sum.Whole
		squares += residual * residual
	}
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(0.975) * math.Sqrt(squares*n/(n-1))
	e.Low, e.High = e.Value*math.Exp(-half), e.Value*math.Exp(half)
	return e
}
