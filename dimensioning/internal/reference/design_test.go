package reference

import (
	"strings"
	"testing"
	"unicode"
)

// units gives each unit in seconds, bytes or bits a second.
var units = map[string]string{
	"": "1", "s": "1", "ms": "1e-3", "us": "1e-6", "ns": "1e-9", "B": "1", "kB": "1e3",
	"Mbps": "1e6", "Mb/s": "1e6", "Gbps": "1e9", "Gb/s": "1e9",
}

// design holds the inputs of a model as typed, and notes which of them were read.
type design struct {
	testing.TB
	inputs map[string]string
	read   map[string]bool
}

func (d design) has(key string) bool { return d.inputs[key] != "" }

// text returns an input, or else the fallback. An input without a fallback is required.
func (d design) text(key, fallback string) string {
	d.read[key] = true
	if d.has(key) {
		return d.inputs[key]
	}
	if fallback == "" {
		d.Fatalf("the reference needs %s", key)
	}
	return fallback
}

func (d design) number(key, fallback string) number { return d.parse(d.text(key, fallback)) }

func (d design) count(key, fallback string) int {
	x := d.number(key, fallback)
	if !x.IsInt() || x.Sign() < 0 {
		d.Fatalf("%s must be a whole number", key)
	}
	return int(float(x))
}

// list reads an input whose numbers are separated by semicolons.
func (d design) list(key string) []number { return d.parseAll(strings.Split(d.text(key, ""), ";")) }

func (d design) parseAll(words []string) []number {
	return tabulate(len(words), func(i int) number { return d.parse(words[i]) })
}

func (d design) parse(word string) number {
	digits := strings.TrimRightFunc(word, func(r rune) bool { return !unicode.IsDigit(r) })
	x, isNumber := blank().SetString(digits)
	unit, isUnit := blank().SetString(units[word[len(digits):]])
	if !isNumber || !isUnit {
		d.Fatalf("the reference cannot read %q", word)
	}
	return mul(x, unit)
}

func (d design) refuse(key string) {
	d.Fatalf("the reference does not cover %s=%s in this design", key, d.inputs[key])
}

// erlangs returns the traffic, where a load is that of each of so many wavelengths or sources.
func (d design) erlangs(carriers int) number {
	switch {
	case d.has("erlangs"):
		return d.number("erlangs", "")
	case d.has("throughput"):
		return quo(d.number("throughput", ""), d.number("rate", ""))
	}
	return mul(d.number("load", ""), whole(carriers))
}

// arrivals are gaps in stages, as docs/models/inputs.md defines them. Poisson arrivals have one stage.
type arrivals struct {
	rates []number // of a gap in each stage
	next  matrix   // how an arrival changes the stage
}

func (d design) arrivals(rate number) arrivals {
	scv, fit, keep := d.number("scv", "1"), d.text("fit", "balanced"), d.number("persistence", "0")
	if scv.Cmp(one) == 0 {
		return arrivals{[]number{rate}, identity(1)}
	}
	var share, fast, slow number // the rates are over the mean rate
	switch fit {
	case "balanced":
		share = quo(add(one, sqrt(quo(sub(scv, one), add(scv, one)))), two)
		fast, slow = mul(two, share), mul(two, sub(one, share))
	case "gamma":
		fast = mul(two, add(one, sqrt(quo(sub(scv, quo(one, two)), add(scv, one)))))
		slow = sub(whole(4), fast)
		share = quo(mul(fast, sub(slow, one)), sub(slow, fast))
	default:
		d.refuse("fit")
	}
	afresh := matrix{{share, sub(one, share)}, {share, sub(one, share)}}
	return arrivals{[]number{mul(rate, fast), mul(rate, slow)}, identity(2).scaled(keep).plus(afresh.scaled(sub(one, keep)))}
}

// seen returns the share of the arrivals that are lost, given a law whose states count the stage fastest.
func (a arrivals) seen(law []number, lost func(state int) number) number {
	stages := len(a.rates)
	return quo(
		mean(law, func(k int) number { return mul(a.rates[k%stages], lost(k/stages)) }),
		mean(law, func(k int) number { return a.rates[k%stages] }))
}

// arrive adds the moves by which a share of the arrivals change a state, whatever the stage.
func (a arrivals) arrive(c chain, from, to int, share number) {
	stages := len(a.rates)
	for s, rate := range a.rates {
		for t, p := range a.next[s] {
			c.move(from*stages+s, to*stages+t, mul(share, mul(rate, p)))
		}
	}
}

// depart adds a move that leaves the stage as it is.
func (a arrivals) depart(c chain, from, to, rate int) {
	stages := len(a.rates)
	for s := range stages {
		c.move(from*stages+s, to*stages+s, whole(rate))
	}
}
