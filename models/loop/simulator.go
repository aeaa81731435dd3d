package loop

import (
	"math"
	"math/rand/v2"

	"optidim/models/splitting"
)

// The places in the tally of a simulation.
const (
	Loss            = iota // the share of the packets that is lost, for either cause
	LossNoLine             // the share that finds no line
	LossSpent              // the share that has used up its circulations
	MeanDelay              // of a carried packet, in slots
	MeanPasses             // through the bank, of a carried packet
	Overtaking             // the share of the carried packets that leave while one of an earlier slot waits for their output
	MeanDelayInTime        // the mean delay times the Slot
	Tallied                // the length of a tally
)

// Cause is a way to lose a packet.
type Cause int

// The causes.
const (
	NoLine  Cause = iota // every line is taken
	Spent                // the packet has used up its circulations
	Neither              // for a plain run, which favours no cause
)

// Part returns the place in a tally of the loss to a cause.
func (c Cause) Part() int { return LossNoLine + int(c) }

// Causes lists the ways in which the router may lose a packet, with the one that should be likelier first.
func (r Router) Causes() []Cause {
	if !r.mayUseUpCirculations() {
		return []Cause{NoLine}
	}
	if guess := r.Guess(); guess.Spent > guess.NoLine {
		return []Cause{Spent, NoLine}
	}
	return []Cause{NoLine, Spent}
}

// SuitsSplitting reports whether splitting can be trusted with the router's loss.
//
// The oldest packets go first, so a packet's passes are settled when it arrives. On graded lines with few wavelengths most
// of those that use up their circulations meet a quite ordinary backlog, whose packets happen to be due one after another.
// No importance foresees that. Splitting would measure the rest, and give too low a loss with a narrow interval.
func (r Router) SuitsSplitting() bool {
	const fewLines = 2 // leave little to chance
	n, bursty := r.Switch.Wavelengths, len(r.Switch.Burstiness) > 0
	return !r.mayUseUpCirculations() || r.Delay(r.Lines) <= fewLines || n > 2 || n == 2 && bursty
}

// Simulator makes the states of a simulation. It is safe for concurrent use.
type Simulator struct {
	router  Router
	feeds   []feed
	inputOf []*input  // by source; the inputs take turns, so that every part of a slot brings much the same
	kinds   int       // of input
	stays   []float64 // by source: that of its input
	delays  []uint16  // of the line to which each place at the start of the lines belongs

	everySource []uint16 // their numbers, in order
	noTilt      *tilt    // for a plain draw
}

// NewSimulator prepares the simulation of a router.
func NewSimulator(r Router) (*Simulator, error) {
	if err := r.Validate(); err != nil {
		return nil, err
	}
	sim := &Simulator{router: r, feeds: r.feeds()}
	inputs := newInputs(r)
	for k := range r.channels() {
		sim.inputOf = append(sim.inputOf, &inputs[k%len(inputs)])
		sim.stays = append(sim.stays, sim.inputOf[k].stay)
		sim.everySource = append(sim.everySource, uint16(k))
	}
	sim.kinds, sim.noTilt = len(inputs), evenTilt(r.Switch.Ports, 0)
	for place := range r.Lines * r.Switch.Wavelengths {
		sim.delays = append(sim.delays, uint16(r.Delay(1+place/r.Switch.Wavelengths)))
	}
	return sim, nil
}

// design is what the states of one kind of run share, and never change.
type design struct {
	*Simulator
	outlooks       []outlook
	stay           float64 // see mostStay
	places         int
	favoured       Cause
	bursty         bool
	wavelengths    int32
	circulations   uint32
	sourcesPerStep int
	watchPeriod    uint32
	details        details
}

// System returns the simulation whose importance suits one cause. It starts with empty lines, and with its sources in their steady state.
func (sim *Simulator) System(favoured Cause) splitting.System { return sim.system(favoured, details{}) }

func (sim *Simulator) system(favoured Cause, wanted details) splitting.System {
	r := sim.router
	d := &design{
		Simulator: sim, outlooks: sim.newOutlooks(), stay: sim.mostStay(), places: r.Places(), favoured: favoured, details: wanted,
		bursty: len(r.Switch.Burstiness) > 0, wavelengths: int32(r.Switch.Wavelengths), circulations: uint32(r.Circulations),
		sourcesPerStep: ceilDiv(r.channels(), sim.stepsPerSlot(favoured)), watchPeriod: watchEvery,
	}
	if r.Places() > manyPlaces {
		d.watchPeriod = watchManyEvery
	}
	return splitting.System{
		Start:   d.start,
		Results: Tallied + wanted.size(),
		WarmUp:  sim.settlingSlots() * ceilDiv(r.channels(), d.sourcesPerStep),
	}
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (d *design) start(src *rand.PCG) splitting.State {
	s := &state{design: d, src: newGenerator(src.Uint64()), outputs: make([]output, len(d.feeds)+1)}
	s.contenders = make([]uint16, len(d.inputOf)+fillRun)
	s.due, s.again = make([]uint32, len(d.delays)), make([]uint32, len(d.delays))
	if d.favoured == Spent {
		s.ahead = make([]int32, len(d.feeds))
	}
	for j := range s.outputs {
		s.outputs[j].free = d.wavelengths
	}
	s.ended = make([]uint16, len(d.inputOf))
	if d.favoured != Neither && d.kinds <= mostTiltedInputs {
		s.tilt = evenTilt(len(d.feeds), d.kinds)
	}
	s.startSources()
	return s
}

// Stride returns about how many steps of a System take a millisecond.
func (sim *Simulator) Stride(favoured Cause) int {
	const workPerMillisecond = 100_000 // a unit of work is a source, an output or a waiting packet
	r, steps := sim.router, sim.stepsPerSlot(favoured)
	waiting := min(r.Places()/2, 4*r.channels()*max(r.Delay(r.Lines)/4, 1))
	return 1 + workPerMillisecond/((r.channels()+waiting/2)/steps+r.Switch.Ports+8)
}

// settlingSlots allows several times as long as a burst lasts, as the slowest output's backlog takes to
// drift or to diffuse over its range, and as the packets take to spread over graded lines.
func (sim *Simulator) settlingSlots() int {
	const margin, least, most = 8, 50, 1e8
	r := sim.router
	n, room := float64(r.Switch.Wavelengths), float64(r.Places())
	if r.Circulations > 0 {
		room = min(room, float64(r.Circulations*r.channels()*r.Delay(r.Lines)))
	}
	var slowest float64
	for _, f := range sim.feeds {
		if f.variance == 0 {
			continue
		}
		drift, reach := math.Abs(n-f.mean), room
		if f.mean < n {
			reach = min(reach, 2*f.variance/drift)
		}
		backlog := min(reach/(drift+1e-9), reach*reach/f.variance)
		longest := float64(r.Delay(min(r.Lines, 2*r.Switch.Ports)))
		spreading := longest * min(longest, f.mean/(drift+1e-9))
		slowest = max(slowest, f.longestBurst+backlog+spreading)
	}
	return int(min(least+margin*slowest, most))
}

// Cluster is a cautious guess at the packets that one episode of loss takes.
func (sim *Simulator) Cluster() float64 {
	var most float64
	for _, f := range sim.feeds {
		most = max(most, f.longestBurst)
	}
	return 2 * most * (1 + math.Sqrt(float64(sim.router.channels())))
}
