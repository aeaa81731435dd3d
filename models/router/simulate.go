package router

import (
	"math/rand/v2"
	"slices"
	"sort"
)

// Counts is what became of the packets offered in some slots.
type Counts struct {
	Offered, Lost int64
	// Waited is the slots that the accepted packets will wait, in all.
	Waited int64
}

// Simulation is one resumable replication of a [Scenario].
//
// It works a stretch of slots at a time: each source enters the starts and ends
// of its bursts, and then the queues take the packets slot by slot. So a source
// costs time only when it changes. Without conversion it follows one wavelength,
// since all behave alike and none affects another.
type Simulation struct {
	rng             *rand.Rand
	servers, places int // n, and n + B
	inputs          []input
	senders         []sender
	outputs         []simulatedOutput
	counted         []int // the outputs whose packets are counted
	stretch, served int   // the slots in a stretch, and those already queued
}

// sender is one input wavelength.
type sender struct {
	due    int64 // the slot, from the start of the stretch, in which it next starts or ends a burst
	input  int32
	output int32 // or idle
}

const idle = -1

// maxStretch keeps the changes of one output, 32 kB, within the processor's cache.
const maxStretch = 8192

// input holds what the wavelengths of an input fibre share.
type input struct {
	burst, silence period
	routes         []float64 // cumulative shares; nil when the outputs are equally likely
}

type simulatedOutput struct {
	changes  []int32 // the bursts that start, less those that end, in each slot of the stretch
	arriving int
	waiting  int
}

// NewSimulation starts a valid scenario with empty buffers and its sources in
// their steady state.
func NewSimulation(s Scenario, src rand.Source) *Simulation {
	sim := &Simulation{rng: rand.New(src), servers: s.servers(), places: s.servers() * (s.Lines + 1)}
	sim.stretch = min(s.Pace().SlotsPerMillisecond, maxStretch)
	sim.served = sim.stretch
	sim.outputs, sim.counted = make([]simulatedOutput, 1), []int{0}
	if s.WholeSwitch {
		sim.outputs, sim.counted = make([]simulatedOutput, s.Ports), nil
		for j := range s.Ports {
			if s.sameShares(j, s.Observed) { // such outputs are further samples of the observed one
				sim.counted = append(sim.counted, j)
			}
		}
	}
	for j := range sim.outputs {
		sim.outputs[j].changes = make([]int32, sim.stretch)
	}
	for i := range s.Ports {
		in, busy := s.input(i)
		sim.inputs = append(sim.inputs, in)
		for range sim.servers {
			from := sender{input: int32(i), output: idle, due: in.silence.remainder(sim.rng)}
			if sim.rng.Float64() < busy {
				from.output, from.due = sim.destination(&in), in.burst.remainder(sim.rng)
				sim.outputs[from.output].arriving++
			}
			sim.senders = append(sim.senders, from)
		}
	}
	return sim
}

func (s Switch) sameShares(j, k int) bool {
	return !slices.ContainsFunc(s.Routing, func(row []float64) bool { return row[j] != row[k] })
}

// input describes the sources of input i, and the share of slots they are busy.
func (s Scenario) input(i int) (in input, busy float64) {
	busy = s.load(i)
	if s.WholeSwitch {
		var sum float64
		for j := range s.Routing {
			sum += s.share(i, j)
			in.routes = append(in.routes, sum)
		}
	} else {
		busy *= s.share(i, s.Observed)
	}
	burst := s.burstiness(i)
	if burst == 0 { // independent slots make runs of this mean length
		return input{burst: geometric(1 / (1 - busy)), silence: geometric(1 / busy)}, busy
	}
	in.burst, in.silence = geometric(burst), geometric(burst*(1-busy)/busy)
	if s.ParetoShape != 0 {
		in.burst = pareto(burst, s.ParetoShape)
	}
	return in, busy
}

func (sim *Simulation) destination(in *input) int32 {
	switch {
	case len(sim.outputs) == 1:
		return 0
	case in.routes == nil:
		return int32(sim.rng.IntN(len(sim.outputs)))
	}
	return int32(sort.SearchFloat64s(in.routes, (1-sim.rng.Float64())*in.routes[len(in.routes)-1]))
}

// Advance simulates further slots and returns the counts of those alone.
func (sim *Simulation) Advance(slots int) Counts {
	var c Counts
	for slots > 0 {
		if sim.served == sim.stretch {
			sim.sendBursts()
		}
		until := min(sim.served+slots, sim.stretch)
		for _, j := range sim.counted {
			sim.serve(&sim.outputs[j], until, &c)
		}
		slots, sim.served = slots-(until-sim.served), until
	}
	return c
}

// sendBursts runs every source through the next stretch.
func (sim *Simulation) sendBursts() {
	for _, output := range sim.outputs {
		clear(output.changes)
	}
	end := int64(sim.stretch)
	for i, from := range sim.senders {
		in := &sim.inputs[from.input]
		for from.due < end {
			if from.output == idle {
				from.output = sim.destination(in)
				sim.outputs[from.output].changes[from.due]++
				from.due += in.burst.draw(sim.rng)
			} else {
				sim.outputs[from.output].changes[from.due]--
				from.output = idle
				from.due += in.silence.draw(sim.rng)
			}
		}
		from.due -= end
		sim.senders[i] = from
	}
	sim.served = 0
}

// serve takes the packets of one output through its buffer, up to a slot of the stretch.
func (sim *Simulation) serve(o *simulatedOutput, until int, c *Counts) {
	arriving, waiting, counts := o.arriving, o.waiting, *c
	for _, change := range o.changes[sim.served:until] {
		arriving += int(change)
		held := min(waiting+arriving, sim.places)
		counts.Offered += int64(arriving)
		counts.Lost += int64(waiting + arriving - held)
		counts.Waited += sim.waits(held) - sim.waits(waiting)
		waiting = max(held-sim.servers, 0)
	}
	o.arriving, o.waiting, *c = arriving, waiting, counts
}

// waits is the delay, in all, of the first packets in a queue: n take the direct
// path, the next n the line of one slot, and so on.
func (sim *Simulation) waits(packets int) int64 {
	lines := int64(uint32(packets) / uint32(sim.servers))
	return lines*int64(packets) - int64(sim.servers)*lines*(lines+1)/2
}
