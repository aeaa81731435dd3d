package loop

import "math"

// Guess is a rough estimate, to steer a search. It is no result to size by.
type Guess struct {
	NoLine, Spent float64 // the loss to each cause
	MeanDelay     float64 // in slots
}

// Loss is the sum of the causes.
func (g Guess) Loss() float64 { return min(g.NoLine+g.Spent, 1) }

// Guess estimates the performance of a valid router at once.
func (r Router) Guess() Guess {
	feeds, n := r.feeds(), float64(r.Switch.Wavelengths)
	var offered, backlog float64
	for _, f := range feeds {
		offered += f.mean
		backlog += f.overflow(n) / -math.Expm1(-f.decay(n)*math.Sqrt(f.slotVariance+1))
	}
	var g Guess
	for _, f := range feeds {
		if f.mean == 0 {
			continue
		}
		share, decay := f.overflow(n)/offered, f.decay(n)
		room := float64(r.Places())
		room *= room / (room + 3*backlog + 1e-9) / math.Sqrt(float64(max(r.Delay(r.Lines), 1))/2+0.5)
		g.NoLine += share * math.Exp(-decay*room)
		if r.Circulations > 0 && r.Circulations < r.MostPasses() {
			g.Spent += share * math.Exp(-decay*n*float64(r.Circulations)*math.Sqrt(float64(r.Delay(r.Lines))))
		}
	}
	g.MeanDelay = backlog / max(offered, 1e-300) * float64(r.Lines) / float64(r.Lines+1)
	return g
}

// overflow estimates the packets of one slot that exceed n, taking them to be Poisson's.
func (f feed) overflow(n float64) (excess float64) {
	if f.mean == 0 {
		return 0
	}
	for k := n + 1; k < max(n, f.mean)+10*math.Sqrt(f.mean)+10; k++ {
		logFactorial, _ := math.Lgamma(k + 1)
		excess += (k - n) * math.Exp(k*math.Log(f.mean)-f.mean-logFactorial)
	}
	return excess
}

// decay estimates by how much each place lowers the logarithm of the loss of an output with a buffer of its own.
func (f feed) decay(n float64) float64 {
	if f.mean == 0 {
		return 1
	}
	return max(math.Log(n/f.mean)*2*f.mean/max(f.variance, f.mean/10), 1e-3)
}
