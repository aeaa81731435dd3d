package traffic

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Shaping is how section 3.7.2 puts the packets of a slot on a single channel.
// Each slot becomes a frame of one slot per source, which hold 0 or 1 packet.
type Shaping int

const (
	// Unshaped traffic has all the packets of a slot arrive together.
	Unshaped Shaping = iota
	// Sequential shaping fills each frame from its start.
	Sequential
	// Random shaping scatters the packets over the frame.
	Random
)

// trials is an endless run of Bernoulli trials. It skips from one success to
// the next, so that its cost follows the successes alone.
type trials struct {
	spacing  float64 // −1/ln(1 − p)
	failures float64 // still to come before the next success
}

func newTrials(p float64, rng *rand.Rand) trials {
	if p == 0 {
		return trials{failures: math.Inf(1)}
	}
	t := trials{spacing: -1 / math.Log1p(-p)}
	t.failures = math.Floor(rng.ExpFloat64() * t.spacing)
	return t
}

// successes counts the successes among the next n trials.
func (t *trials) successes(n int, rng *rand.Rand) (count int) {
	for t.failures < float64(n) {
		count++
		t.failures += 1 + math.Floor(rng.ExpFloat64()*t.spacing)
	}
	t.failures -= float64(n)
	return count
}

// group is the state of the sources of one kind.
type group struct {
	count, active int
	off, on       trials
}

// Generator draws a trace of on-off traffic, stationary from its first slot.
// It is not safe for concurrent use.
type Generator struct {
	groups  []group
	shaping Shaping
	frame   int
	// slots and packets are what remains of the current frame.
	slots, packets int
	rng            *rand.Rand
}

// NewGenerator returns a generator of the traffic t, driven by src.
func NewGenerator(t OnOff, shaping Shaping, src rand.Source) (*Generator, error) {
	if err := t.Validate(); err != nil {
		return nil, err
	}
	if shaping < Unshaped || shaping > Random {
		return nil, fmt.Errorf("traffic: unknown shaping %d", shaping)
	}
	g := &Generator{shaping: shaping, frame: t.Count(), rng: rand.New(src)}
	for _, s := range t {
		off, on := s.switching()
		start := newTrials(s.Activity, g.rng)
		g.groups = append(g.groups, group{s.Count, start.successes(s.Count, g.rng), newTrials(off, g.rng), newTrials(on, g.rng)})
	}
	return g, nil
}

// Next returns the packets that arrive in the next slot.
func (g *Generator) Next() int {
	if g.shaping == Unshaped {
		return g.step()
	}
	if g.slots == 0 {
		g.slots, g.packets = g.frame, g.step()
	}
	g.slots--
	if g.packets == 0 || g.shaping == Random && g.rng.IntN(g.slots+1) >= g.packets {
		return 0
	}
	g.packets--
	return 1
}

// step moves the sources on by one slot and counts the active ones.
func (g *Generator) step() (active int) {
	for i := range g.groups {
		s := &g.groups[i]
		s.active += s.on.successes(s.count-s.active, g.rng) - s.off.successes(s.active, g.rng)
		active += s.active
	}
	return active
}
