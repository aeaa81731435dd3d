package reference

// chain is a Markov chain on the states 0, 1, 2, …, given by its rates or by its
// probabilities. Every state must lead to state 0.
type chain struct {
	rates []map[int]number // by the state left, then the state entered
	into  [][]int          // the states from which each is entered
}

func newChain(states int) chain {
	return chain{tabulate(states, func(int) map[int]number { return map[int]number{} }), make([][]int, states)}
}

// move adds to the rate between two states. A rate of 0 may name a state that does not exist.
func (c chain) move(from, to int, rate number) {
	if from == to || rate.Sign() == 0 {
		return
	}
	total, known := c.rates[from][to]
	if !known {
		total = blank()
		c.rates[from][to] = total
		c.into[to] = append(c.into[to], from)
	}
	total.Add(total, rate)
}

// stationary returns the stationary law, and uses up the chain. It is Gaussian elimination
// from the last state to the first, with each pivot taken as the sum of its row.
func (c chain) stationary() []number {
	states := len(c.rates)
	pivots, product := make([]number, states), blank()
	for k := states - 1; k > 0; k-- {
		down := map[int]number{}
		pivots[k] = blank()
		for to, rate := range c.rates[k] {
			if to < k {
				down[to] = rate
				pivots[k].Add(pivots[k], rate)
				delete(c.rates[k], to)
			}
		}
		for _, from := range c.into[k] {
			if from < k {
				share := quo(c.rates[from][k], pivots[k])
				for to, rate := range down {
					c.move(from, to, product.Mul(share, rate))
				}
			}
		}
	}
	weights := []number{one}
	for k := 1; k < states; k++ {
		inflow := blank()
		for _, from := range c.into[k] {
			if from < k {
				inflow.Add(inflow, product.Mul(weights[from], c.rates[from][k]))
			}
		}
		weights = append(weights, quo(inflow, pivots[k]))
	}
	total := sum(weights)
	return tabulate(states, func(k int) number { return quo(weights[k], total) })
}
