package node

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"optidim/models/internal/root"
)

// productForm approximates a pool that several fibres share. Each fibre holds converters as if
// there were no end of them, the fibres are independent, and their joint law is cut to the pool.
type productForm struct {
	fibres     int
	erlangs    float64
	held, full []float64 // the chance that a fibre holds j converters, and that it also has every wavelength busy

	// The convolutions serve every pool near the mean of their tilt. A pool far below the
	// traffic needs a tilt below 1, which weighs j converters by tiltʲ, to stay within floats.
	tilt        float64
	tiltedFull  []float64
	others, all law // of the converters that all the fibres but one hold, and that all of them hold
}

func newProductForm(n Node) *productForm {
	p := &productForm{fibres: n.Fibers, erlangs: n.Erlangs}
	p.held, p.full = unlimitedFibre(n.Wavelengths, n.Erlangs)
	return p
}

// unlimitedFibre returns the chance that a fibre with Poisson arrivals and unlimited
// converters holds j of them, and the chance that it also has every wavelength busy.
//
// The number i of busy wavelengths is then Erlang's, which looks the same backwards in time.
// Going back from now, each fall from i takes away one of the packets at random, and that
// one had been converted with the chance (i − 1)/W. So the law of the converted among m
// marked packets follows from that among m − 1 by one tridiagonal solve, of O(W³) in all.
func unlimitedFibre(wavelengths int, erlangs float64) (held, full []float64) {
	w := wavelengths
	among := make([][]float64, w+1) // by the number of unmarked packets beside the m
	for d := range among {
		among[d] = append(make([]float64, 0, w-d+1), 1)
	}
	held, back := make([]float64, w+1), make([]float64, w+1)
	held[0] = 1
	weight := 1.0 // Erlang's for m busy wavelengths
	for m := 1; m <= w; m++ {
		var leak float64 // the chance that, from one more unmarked packet, a marked one goes first
		for d := w - m; d >= 0; d-- {
			marked, taken := float64(m), float64(m+d-1)/float64(w)
			pivot := marked + float64(d) + erlangs*leak
			stays, converts := marked/pivot*(1-taken), marked/pivot*taken
			law := among[d][:m+1]
			for j := m; j > 0; j-- {
				law[j] = stays*law[j] + converts*law[j-1]
			}
			law[0] *= stays
			if d < w-m {
				floats.AddScaled(law, erlangs/pivot, among[d+1])
			}
			among[d], back[d], leak = law, float64(d)/pivot, (marked+erlangs*leak)/pivot
		}
		for d := 1; d <= w-m; d++ {
			floats.AddScaled(among[d], back[d], among[d-1])
		}
		weight *= erlangs / float64(m)
		floats.AddScaled(held[:m+1], weight, among[0])
	}
	total := floats.Sum(held)
	floats.Scale(1/total, held)
	floats.Scale(weight/total, among[0])
	return held, among[0]
}

const (
	// negligible is the chance at which a law is cut off. The product of two is still a normal float.
	negligible = 1e-150

	// wellInside is the least chance of a full pool that leaves what was cut off below it without effect.
	wellInside = 1e-30
)

func (p *productForm) solve(converters int) Result {
	pastMean := p.tilt == 1 && float64(converters) >= float64(p.fibres)*mean(p.held)
	if !pastMean && p.all.at(converters) < wellInside {
		p.convolve(converters)
	}
	// The sums run over the states that fit the pool, with the tilt taken out again.
	var total, busy, othersFit, full float64
	for n := min(p.all.first, p.others.first); n <= converters; n++ {
		total, busy = p.tilt*total+p.all.at(n), p.tilt*busy+float64(n)*p.all.at(n)
		othersFit = p.tilt*othersFit + p.others.at(n)
		if j := converters - n; j < len(p.tiltedFull) {
			full += p.tiltedFull[j] * othersFit
		}
	}
	// A full pool is asked for another converter as often as one more, if it had it, would be given back.
	refused := float64(converters+1) * p.all.at(converters+1) / p.tilt
	offered := float64(p.fibres) * p.erlangs
	return Result{NoWavelength: full / total, NoConverter: refused / total / offered, Utilization: busy / total / float64(converters)}
}

// convolve prepares the laws for a pool of this size.
func (p *productForm) convolve(converters int) {
	const lowestLogTilt, tolerance = -100, 1e-3
	logTilt := root.Find(func(logTilt float64) float64 {
		held, _ := p.tilted(logTilt)
		return float64(p.fibres)*mean(held) - float64(converters)
	}, lowestLogTilt, 0, tolerance)
	held, full := p.tilted(logTilt)
	one := law{chance: held}.trimmed()
	p.tilt, p.tiltedFull, p.others = math.Exp(logTilt), full, one.power(p.fibres-1)
	p.all = p.others.plus(one)
}

func (p *productForm) tilted(logTilt float64) (held, full []float64) {
	held, full = make([]float64, len(p.held)), make([]float64, len(p.held))
	for j, chance := range p.held {
		held[j] = math.Log(chance) + float64(j)*logTilt
	}
	logTotal := floats.LogSumExp(held)
	for j := range held {
		held[j], full[j] = math.Exp(held[j]-logTotal), math.Exp(math.Log(p.full[j])+float64(j)*logTilt-logTotal)
	}
	return held, full
}

func mean(chance []float64) (sum float64) {
	for j, p := range chance {
		sum += float64(j) * p
	}
	return sum
}

// law is the distribution of a count, without its negligible tails.
type law struct {
	first  int
	chance []float64 // of first, first + 1, …
}

func (l law) at(n int) float64 {
	if n < l.first || n >= l.first+len(l.chance) {
		return 0
	}
	return l.chance[n-l.first]
}

func (l law) trimmed() law {
	for l.chance[0] < negligible {
		l.first, l.chance = l.first+1, l.chance[1:]
	}
	for l.chance[len(l.chance)-1] < negligible {
		l.chance = l.chance[:len(l.chance)-1]
	}
	return l
}

// plus returns the law of the sum of two independent counts.
func (l law) plus(other law) law {
	sum := law{l.first + other.first, make([]float64, len(l.chance)+len(other.chance)-1)}
	for i, p := range other.chance {
		floats.AddScaled(sum.chance[i:i+len(l.chance)], p, l.chance)
	}
	return sum.trimmed()
}

// power returns the law of the sum of n ≥ 1 such counts.
func (l law) power(n int) law {
	sum := l
	for bit := bits.Len(uint(n)) - 2; bit >= 0; bit-- {
		if sum = sum.plus(sum); n>>bit&1 == 1 {
			sum = sum.plus(l)
		}
	}
	return sum
}
