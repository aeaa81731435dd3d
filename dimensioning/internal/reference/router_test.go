package reference

import "strings"

// sources are alike input wavelengths that feed an output.
type sources struct {
	count      int
	active     number // the share of the slots in which each sends
	burstiness number // nil if the slots are independent
}

// router solves every output of a packet router.
func router(d design) results {
	wavelengths := d.count("wavelengths", "1")
	positions := wavelengths * d.count("lines", "")
	ofInput := func(key string, input int) number {
		if !d.has(key) {
			return nil
		}
		values := d.list(key)
		return values[min(input, len(values)-1)]
	}
	if !d.has("routing") {
		count := d.count("ports", "") * wavelengths
		return routerOutput(wavelengths, positions, []sources{{count, quo(d.erlangs(wavelengths), whole(count)), ofInput("burstiness", 0)}})
	}
	d.text("load", "")
	rows := strings.Split(d.text("routing", ""), ";")
	all := results{}
	for output := range strings.Fields(rows[0]) {
		feeds := tabulate(len(rows), func(input int) sources {
			shares := d.parseAll(strings.Fields(rows[input]))
			return sources{wavelengths, mul(ofInput("load", input), quo(shares[output], sum(shares))), ofInput("burstiness", input)}
		})
		for key, x := range routerOutput(wavelengths, positions, feeds) {
			all[outputKey(key, output)] = x
		}
	}
	return all
}

// routerOutput solves the chain of the queue and the phase, which is the number active in each group of bursty sources.
func routerOutput(wavelengths, positions int, feeds []sources) results {
	next, arriving := identity(1), [][]number{{one}} // arriving is the law of a slot's arrivals, by phase
	for _, f := range feeds {
		ownNext, ownArriving := f.phases()
		n := len(ownNext)
		arriving = tabulate(len(next)*n, func(i int) []number { return convolve(arriving[i/n], ownArriving[i%n]) })
		next = newMatrix(len(next)*n, func(i, j int) number { return mul(next[i/n][j/n], ownNext[i%n][j%n]) })
	}
	phases := len(next)
	c := newChain((positions + 1) * phases)
	for k := range c.rates {
		for count, p := range arriving[k%phases] {
			if p.Sign() == 0 {
				continue
			}
			queue := min(max(k/phases+count-wavelengths, 0), positions)
			for phase, q := range next[k%phases] {
				c.move(k, queue*phases+phase, mul(p, q))
			}
		}
	}
	law := c.stationary()
	offered := mean(law, func(k int) number { return mean(arriving[k%phases], whole) })
	lost := mean(law, func(k int) number {
		return mean(arriving[k%phases], func(count int) number { return whole(max(k/phases+count-wavelengths-positions, 0)) })
	})
	queued := mean(law, func(k int) number { return whole(k / phases) })
	return results{"loss": quo(lost, offered), "mean_delay_slots": quo(queued, sub(offered, lost))}
}

// phases returns how the phase of the sources moves, and the law of their packets in each phase.
func (s sources) phases() (next matrix, arriving [][]number) {
	if s.burstiness == nil {
		return identity(1), [][]number{binomial(s.count, s.active)}
	}
	stops := quo(one, s.burstiness)
	starts := mul(stops, quo(s.active, sub(one, s.active)))
	for active := range s.count + 1 {
		next = append(next, convolve(binomial(active, sub(one, stops)), binomial(s.count-active, starts)))
	}
	return next, identity(s.count + 1)
}
