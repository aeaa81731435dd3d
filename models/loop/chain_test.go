package loop

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// This file lists every state of a tiny router, straight from the rules and with none of the simulator's code.

type held struct{ output, age, passes, left int }

// situation is a router between two slots.
type situation struct {
	bank    []held // oldest first
	sending []int  // by source: its output in the last slot, or -1; always -1 without bursts
}

// tallies is what a slot brings, in the mean.
type tallies struct {
	noLine, spent, carried, delay, passes, overtaking float64
	lost, offered, byPasses                           [8]float64 // by output, by output and by passes
}

func (t *tallies) add(u tallies, p float64) {
	t.noLine, t.spent, t.carried = t.noLine+p*u.noLine, t.spent+p*u.spent, t.carried+p*u.carried
	t.delay, t.passes, t.overtaking = t.delay+p*u.delay, t.passes+p*u.passes, t.overtaking+p*u.overtaking
	floats.AddScaled(t.lost[:], p, u.lost[:])
	floats.AddScaled(t.offered[:], p, u.offered[:])
	floats.AddScaled(t.byPasses[:], p, u.byPasses[:])
}

// results returns them in the order of a simulation's tally, for a slot of 1.
func (t tallies) results() []float64 {
	offered := floats.Sum(t.offered[:])
	return []float64{
		Loss: (t.noLine + t.spent) / offered, LossNoLine: t.noLine / offered, LossSpent: t.spent / offered,
		MeanDelay: t.delay / t.carried, MeanPasses: t.passes / t.carried, Overtaking: t.overtaking / t.carried,
		MeanDelayInTime: t.delay / t.carried,
	}
}

// chance returns the chance that a source which sent to one output now sends to another, either of which may be -1.
func chance(r Router, source, last, now int) float64 {
	input := source / r.Switch.Wavelengths
	sends, beta := r.load(input), r.burstiness(input)
	switch {
	case beta > 0 && last >= 0 && now == last:
		return 1 - 1/beta
	case beta > 0 && last >= 0 && now < 0:
		return 1 / beta
	case beta > 0 && last >= 0:
		return 0
	case beta > 0:
		sends = sends / beta / (1 - sends)
	}
	if now < 0 {
		return 1 - sends
	}
	return sends * r.share(input, now)
}

// play applies the rules to one slot, whose sources send in the given order.
func play(r Router, bank []held, arrivals []int) (next []held, t tallies) {
	all := slices.Clone(bank)
	for _, output := range arrivals {
		if output >= 0 {
			all = append(all, held{output: output})
			t.offered[output]++
		}
	}
	sent, entered := map[int]int{}, 0
	for _, p := range all {
		switch {
		case p.left > 0:
			next = append(next, p)
		case sent[p.output] < r.Switch.Wavelengths:
			sent[p.output]++
			t.carried, t.delay, t.passes = t.carried+1, t.delay+float64(p.age), t.passes+float64(p.passes)
			t.byPasses[p.passes]++
			if slices.ContainsFunc(next, func(q held) bool { return q.output == p.output && q.age > p.age }) {
				t.overtaking++
			}
		case r.Circulations > 0 && p.passes == r.Circulations:
			t.spent++
			t.lost[p.output]++
		case entered == r.Lines*r.Switch.Wavelengths:
			t.noLine++
			t.lost[p.output]++
		default:
			p.passes, p.left = p.passes+1, 1
			if !r.Equal {
				p.left += entered / r.Switch.Wavelengths
			}
			next, entered = append(next, p), entered+1
		}
	}
	for i := range next {
		next[i].age++
		next[i].left--
	}
	return next, t
}

// exact returns what a slot brings in the steady state.
func exact(r Router) tallies {
	sources := r.channels()
	states := []situation{{sending: slices.Repeat([]int{-1}, sources)}}
	places := map[string]int{fmt.Sprint(states[0]): 0}
	orders := combin.Permutations(sources, sources)
	var moves []map[int]float64
	var brings []tallies
	for from := 0; from < len(states); from++ {
		moves, brings = append(moves, map[int]float64{}), append(brings, tallies{})
		for _, sending := range combin.Cartesian(slices.Repeat([]int{r.Switch.Ports + 1}, sources)) {
			p := 1 / float64(len(orders))
			for k := range sending {
				sending[k]--
				p *= chance(r, k, states[from].sending[k], sending[k])
			}
			for o := 0; o < len(orders) && p > 0; o++ {
				var arrivals []int
				for _, k := range orders[o] {
					arrivals = append(arrivals, sending[k])
				}
				bank, t := play(r, states[from].bank, arrivals)
				next := situation{bank: bank, sending: states[0].sending}
				if len(r.Switch.Burstiness) > 0 {
					next.sending = sending
				}
				name := fmt.Sprint(next)
				if _, known := places[name]; !known {
					places[name], states = len(states), append(states, next)
				}
				moves[from][places[name]] += p
				brings[from].add(t, p)
			}
		}
	}
	var mean tallies
	for i, p := range steadyState(moves) {
		mean.add(brings[i], p)
	}
	return mean
}

// steadyState iterates a chain from its first state until no chance changes in its tenth digit.
func steadyState(moves []map[int]float64) []float64 {
	law := make([]float64, len(moves))
	law[0] = 1
	for change := 1.0; change > 1e-10; {
		next := make([]float64, len(law))
		for from, row := range moves {
			for to, p := range row {
				next[to] += law[from] * p
			}
		}
		change = 0
		for i, p := range next {
			if p > 1e-40 {
				change = max(change, math.Abs(law[i]/p-1))
			}
		}
		law = next
	}
	return law
}
