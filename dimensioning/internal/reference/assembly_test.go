package reference

import "math"

// assembly sums the laws of three Poisson counts: the packets that arrive before the timer
// ends, those that fit under the threshold, and those that fit in the minimum size.
func assembly(d design) results {
	size := d.number("packet_size", "")
	rate := quo(mul(d.number("rate", ""), d.number("load", "")), mul(whole(8), size))
	var timed, fitting number // the means of the counts; nil for one without end
	policy := d.text("policy", "")
	if policy != "volume" {
		timed = mul(rate, d.number("timer", ""))
	}
	if policy != "time" {
		fitting = quo(d.number("threshold", ""), size)
	}
	needed := quo(d.number("min_size", "0"), size)
	if fitting != nil && needed.Cmp(fitting) > 0 {
		d.refuse("min_size")
	}
	terms := max(termsFor(timed), termsFor(fitting), termsFor(needed))
	x, y, least := poisson(timed, terms), poisson(fitting, terms), poisson(needed, terms)
	series := func(term func(k int) number) number { return sum(tabulate(terms, term)) }
	holds := func(k int) number { return mul(x.atLeast[k], y.atLeast[k]) } // a burst has over k packets
	packets := series(holds)
	padding := series(func(k int) number { return mul(x.below[k], least.atLeast[k+1]) })
	return results{
		"padded":            mean(x.exactly, func(k int) number { return least.atLeast[k+1] }),
		"timer_closed":      mean(x.exactly, func(k int) number { return y.atLeast[k+1] }),
		"packets_per_burst": packets,
		"overhead":          quo(padding, packets),
		"mean_size":         mul(size, add(packets, padding)),
		"mean_gap":          quo(packets, rate),
		"mean_delay":        quo(series(func(k int) number { return mul(whole(k), holds(k)) }), mul(rate, packets)),
	}
}

// termsFor returns a count that a Poisson law of this mean passes with a chance under 1e-300.
func termsFor(average number) int {
	if average == nil {
		return 0
	}
	return int(float(average) + 40*math.Sqrt(float(average)) + 500)
}

// countLaw holds the chances that a count is exactly k, below k and at least k.
type countLaw struct{ exactly, below, atLeast []number }

// poisson returns the first terms of a Poisson law, or of an infinite count if its mean is nil.
func poisson(average number, terms int) countLaw {
	p, rest := zero, one
	if average != nil {
		p, rest = exp(neg(average)), zero
	} else {
		average = zero
	}
	law := countLaw{below: []number{zero}, atLeast: make([]number, terms+1)}
	for k := range terms {
		law.exactly, law.below = append(law.exactly, p), append(law.below, add(law.below[k], p))
		p = quo(mul(p, average), whole(k+1))
	}
	law.atLeast[terms] = rest
	for k := terms - 1; k >= 0; k-- {
		law.atLeast[k] = add(law.atLeast[k+1], law.exactly[k])
	}
	return law
}
