package fdl

import "math"

// dense solves the chain from its definition, with a full transition matrix and
// plain GTH elimination. It shares no code with the solver. Times are in mean
// packets or in slots, and a holds a₀ = 0 to a_N.
type dense struct {
	a []float64
	// jump returns P(next = j | horizon h), and lost the packets lost meanwhile.
	jump func(h float64, j int) float64
	lost func(h float64) float64
}

func denseContinuous(a []float64, lambda float64) dense {
	tau := a[len(a)-1]
	return dense{
		a: a,
		jump: func(h float64, j int) float64 {
			h = min(h, tau)
			from := max(0, h-a[j])
			if j == 0 {
				return math.Exp(-lambda * from)
			}
			return math.Exp(-lambda*from) * -math.Expm1(-lambda*(max(0, h-a[j-1])-from))
		},
		lost: func(h float64) float64 { return lambda * max(0, h-tau) },
	}
}

func denseSlotted(a []float64, p float64) dense {
	tau := a[len(a)-1]
	return dense{
		a: a,
		jump: func(h float64, j int) float64 {
			// Walk the slots after the packet: the first arrival that can be delayed enough is accepted.
			var sum float64
			none := 1.0
			for wait := min(h-1, tau); wait > 0; wait-- {
				if j > 0 && wait > a[j-1] && wait <= a[j] {
					sum += none * p
				}
				none *= 1 - p
			}
			if j == 0 {
				return none
			}
			return sum
		},
		lost: func(h float64) float64 { return p * max(0, h-1-tau) },
	}
}

func (c dense) solve(sizes, shares []float64) (loss, delay float64) {
	n := len(c.a)
	p := make([][]float64, n)
	lost := make([]float64, n)
	for i := range p {
		p[i] = make([]float64, n)
		for k, size := range sizes {
			lost[i] += shares[k] * c.lost(c.a[i]+size)
			for j := range n {
				p[i][j] += shares[k] * c.jump(c.a[i]+size, j)
			}
		}
	}
	for k := n - 1; k > 0; k-- {
		var down float64
		for j := range k {
			down += p[k][j]
		}
		for i := range k {
			p[i][k] /= down
			for j := range k {
				p[i][j] += p[i][k] * p[k][j]
			}
		}
	}
	pi := make([]float64, n)
	pi[0] = 1
	var total, l float64
	for j := range n {
		for i := range j {
			pi[j] += pi[i] * p[i][j]
		}
		total += pi[j]
		l += pi[j] * lost[j]
		delay += pi[j] * c.a[j]
	}
	return l / (total + l), delay / total
}
