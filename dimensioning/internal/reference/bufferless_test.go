package reference

// link solves a burst-switched link. Time is in mean bursts.
func link(d design) results {
	channels := d.count("wavelengths", "") * d.count("fibers", "1")
	method := d.text("method", "jet")
	if method == "erlang" {
		erlangs := d.erlangs(d.count("sources", "1"))
		return results{"loss": callCongestion(channels, func(int) number { return erlangs })}
	}
	sources := d.count("sources", "")
	load := quo(d.erlangs(sources), whole(sources))
	starts := func(sending int) number { return mul(whole(max(sources-sending, 0)), quo(load, sub(one, load))) }
	switch method {
	case "engset":
		return results{"loss": callCongestion(channels, starts)}
	case "segmentation":
		dumping := mean(binomial(sources, load), func(sending int) number { return whole(max(sending-channels, 0)) })
		return results{"loss": quo(dumping, mul(whole(sources), load))}
	case "jet":
		return results{"loss": jet(channels, max(sources-channels, 0), starts)}
	}
	d.refuse("method")
	return nil
}

// callCongestion returns the share of the bursts that find every channel busy, if those vanish.
func callCongestion(channels int, starts func(busy int) number) number {
	c := newChain(channels + 1)
	for busy := range channels {
		c.move(busy, busy+1, starts(busy))
		c.move(busy+1, busy, whole(busy+1))
	}
	law := c.stationary()
	return quo(mul(law[channels], starts(channels)), mean(law, starts))
}

// jet is callCongestion where a blocked burst keeps its source occupied. Its state is the busy channels and the dumping sources.
func jet(channels, mostDumping int, starts func(sending int) number) number {
	width := channels + 1
	c := newChain(width * (mostDumping + 1))
	startsIn := func(k int) number { return starts(k%width + k/width) }
	for k := range c.rates {
		busy, dumping := k%width, k/width
		if busy < channels {
			c.move(k, k+1, startsIn(k))
		} else {
			c.move(k, k+width, startsIn(k))
		}
		c.move(k, k-1, whole(busy))
		c.move(k, k-width, whole(dumping))
	}
	law := c.stationary()
	return quo(mean(law, func(k int) number { return mul(indicator(k%width == channels), startsIn(k)) }), mean(law, startsIn))
}

// pool solves a priority pool. Its state is the busy wavelengths and the stage of the arrivals.
func pool(d design) results {
	wavelengths, shared, high := d.count("wavelengths", ""), d.count("shared", ""), d.number("priority_share", "")
	a := d.arrivals(d.erlangs(wavelengths))
	lostHigh := func(busy int) number { return indicator(busy == wavelengths) }
	lostLow := func(busy int) number { return indicator(busy >= shared) }
	lost := func(busy int) number { return add(lostLow(busy), mul(high, sub(lostHigh(busy), lostLow(busy)))) }
	c := newChain((wavelengths + 1) * len(a.rates))
	for busy := range wavelengths + 1 {
		a.arrive(c, busy, busy, lost(busy))
		a.arrive(c, busy, busy+1, sub(one, lost(busy)))
		a.depart(c, busy, busy-1, busy)
	}
	law := c.stationary()
	return results{"loss_high": a.seen(law, lostHigh), "loss_low": a.seen(law, lostLow), "loss": a.seen(law, lost)}
}

// node solves one fibre without lines. Its state is the busy wavelengths, the busy converters and the stage of the arrivals.
func node(d design) results {
	wavelengths := d.count("wavelengths", "")
	converters := min(d.count("converters", ""), wavelengths)
	a := d.arrivals(d.erlangs(wavelengths))
	width := converters + 1
	taken := func(k int) number { return quo(whole(k/width), whole(wavelengths)) }
	noWavelength := func(k int) number { return indicator(k/width == wavelengths) }
	noConverter := func(k int) number { return mul(taken(k), indicator(k/width < wavelengths && k%width == converters)) }
	lost := func(k int) number { return add(noWavelength(k), noConverter(k)) }
	c := newChain((wavelengths + 1) * width * len(a.rates))
	for k := range (wavelengths + 1) * width {
		busy, converted := k/width, k%width
		if converted > busy { // no such state is ever entered
			a.depart(c, k, 0, 1)
			continue
		}
		a.arrive(c, k, k+width, sub(one, taken(k)))
		a.arrive(c, k, k+width+1, sub(taken(k), lost(k)))
		a.arrive(c, k, k, lost(k))
		a.depart(c, k, k-width, busy-converted)
		a.depart(c, k, k-width-1, converted)
	}
	law := c.stationary()
	return results{"loss": a.seen(law, lost), "loss_no_wavelength": a.seen(law, noWavelength), "loss_no_converter": a.seen(law, noConverter)}
}
