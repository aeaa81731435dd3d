package reference

import "math"

// fdl solves a delay line buffer on one wavelength. Its state is the delay of an accepted
// packet and the stage of the gap after it. Time is in mean packets.
func fdl(d design) results {
	packet := d.number("packet", "1us")
	if d.has("slot") {
		return slottedFDL(d, packet)
	}
	b := newBuffer(delaysOf(d, packet), d.arrivals(d.erlangs(1)))
	after := b.afterExponential
	if lengths := d.text("lengths", "exponential"); lengths != "exponential" {
		table, known := lengthTables[lengths]
		if !known {
			d.refuse("lengths")
		}
		after = func(i, s int) outcome { return b.afterTable(i, s, table) }
	}
	stages := len(b.rates)
	c := newChain(len(b.delays) * stages)
	lost := make([]number, len(c.rates))
	for from := range lost {
		o := after(from/stages, from%stages)
		lost[from] = o.lost
		for s, atMost := range o.atMost {
			below := zero
			for j, p := range atMost {
				for t, next := range b.next[s] {
					c.move(from, j*stages+t, mul(sub(p, below), next))
				}
				below = p
			}
		}
	}
	law := c.stationary()
	perAccepted := mean(law, func(k int) number { return lost[k] })
	return results{
		"loss":       quo(perAccepted, add(one, perAccepted)),
		"mean_delay": mul(packet, mean(law, func(k int) number { return b.delays[k/stages] })),
	}
}

// delaysOf returns the delays on offer in a unit of time, from the direct path up.
func delaysOf(d design, unit number) []number {
	if d.has("delays") {
		delays := append([]number{zero}, d.list("delays")...)
		return tabulate(len(delays), func(j int) number { return quo(delays[j], unit) })
	}
	step := quo(d.number("granularity", ""), unit)
	return tabulate(d.count("lines", "")+1, func(j int) number { return mul(whole(j), step) })
}

type weightedSize struct{ size, weight int }

var lengthTables = map[string][]weightedSize{"fixed": {{1, 1}}, "trimodal": {{40, 5}, {552, 3}, {1500, 2}}}

type buffer struct {
	arrivals
	delays  []number
	outlast []number   // the chance that an exponential packet outlasts each delay
	quiet   [][]number // by stage, the chance that a gap outlasts each delay

	// blocked is the generator of the stages, bordered by their rates. A row of exp(x·blocked)
	// holds the law of the stage after the time x, and then the mean arrivals in that time.
	blocked matrix
}

func newBuffer(delays []number, a arrivals) buffer {
	survival := func(rate number) []number {
		return tabulate(len(delays), func(j int) number { return exp(neg(mul(rate, delays[j]))) })
	}
	stages := len(a.rates)
	blocked := newMatrix(stages+1, func(s, t int) number {
		switch stages {
		case s:
			return zero
		case t:
			return a.rates[s]
		}
		return mul(a.rates[s], sub(a.next[s][t], indicator(s == t)))
	})
	return buffer{a, delays, survival(one), tabulate(stages, func(s int) []number { return survival(a.rates[s]) }), blocked}
}

// outcome is what follows an accepted packet, up to the next one.
type outcome struct {
	atMost [][]number // the chance that the next ends a gap of stage s and gets delay j or less, by s and j
	lost   number     // the mean number of packets lost between the two
}

func (b buffer) newOutcome() outcome {
	return outcome{tabulate(len(b.rates), func(int) []number {
		return tabulate(len(b.delays), func(int) number { return blank() })
	}), blank()}
}

// wait adds the case that the wavelength frees within the longest delay, after the horizon, with a gap in stage s.
func (b buffer) wait(o outcome, chance, horizon number, s int) {
	quiet := mul(chance, exp(neg(mul(b.rates[s], horizon))))
	for j, total := range o.atMost[s] {
		if b.delays[j].Cmp(horizon) >= 0 {
			total.Add(total, chance)
		} else {
			total.Add(total, quo(quiet, b.quiet[s][j]))
		}
	}
}

// overshoot adds the case that the packet ends beyond the longest delay. The row is as described at blocked.
func (b buffer) overshoot(o outcome, chance number, row []number) {
	for s := range b.rates {
		b.wait(o, mul(chance, row[s]), b.delays[len(b.delays)-1], s)
	}
	o.lost.Add(o.lost, mul(chance, row[len(b.rates)]))
}

// afterTable follows a packet of delay i in stage s, whose size comes from a table.
func (b buffer) afterTable(i, s int, table []weightedSize) outcome {
	weights, bytes := 0, 0
	for _, row := range table {
		weights, bytes = weights+row.weight, bytes+row.weight*row.size
	}
	o := b.newOutcome()
	for _, row := range table {
		chance, horizon := quo(whole(row.weight), whole(weights)), add(b.delays[i], quo(whole(row.size*weights), whole(bytes)))
		if excess := sub(horizon, b.delays[len(b.delays)-1]); excess.Sign() > 0 {
			b.overshoot(o, chance, b.blocked.scaled(excess).exp()[s])
		} else {
			b.wait(o, chance, horizon, s)
		}
	}
	return o
}

// afterExponential is afterTable integrated over an exponential length. The excess over the
// longest delay is exponential too, and the mean of exp(x·blocked) is then the inverse of I − blocked.
func (b buffer) afterExponential(i, s int) outcome {
	o, last := b.newOutcome(), len(b.delays)-1
	beyond := func(j int) number { return quo(b.outlast[j], b.outlast[i]) } // the packet ends after delay j
	b.overshoot(o, beyond(last), identity(len(b.blocked)).plus(b.blocked.scaled(neg(one))).inverse()[s])
	gapWins := quo(one, add(one, b.rates[s])) // the chance that a gap outlasts a packet
	atLast := mul(beyond(last), b.quiet[s][last])
	for j, total := range o.atMost[s] {
		// The packet ends by delay k, or else before the longest delay and with a gap that is long enough.
		k := max(i, j)
		longGap := quo(mul(gapWins, sub(mul(beyond(k), b.quiet[s][k]), atLast)), b.quiet[s][j])
		total.Add(total, add(sub(one, beyond(k)), longGap))
	}
	return o
}

// slottedFDL follows, slot by slot, the slots until the wavelength frees. Lengths are
// geometric, so one state serves for every horizon beyond the longest delay.
func slottedFDL(d design, packet number) results {
	slot := d.number("slot", "")
	ends := quo(slot, packet)
	arrives := mul(d.erlangs(1), ends)
	var delays []int
	for _, delay := range delaysOf(d, slot) {
		delays = append(delays, int(math.Round(float(delay))))
	}
	beyond := delays[len(delays)-1] + 1
	c := newChain(beyond + 1)
	for horizon := range beyond {
		if delays[0] < horizon {
			delays = delays[1:]
		}
		c.move(horizon, max(horizon-1, 0), sub(one, arrives))
		lasts := arrives
		for next := delays[0]; next < beyond; next++ {
			c.move(horizon, next, mul(lasts, ends))
			lasts = mul(lasts, sub(one, ends))
		}
		c.move(horizon, beyond, lasts)
	}
	c.move(beyond, beyond-1, ends)
	return results{"loss": c.stationary()[beyond]}
}
