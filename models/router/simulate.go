package router

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"sort"
)

// MaxSimulatedSources bounds the sources that feed the queues of a simulation.
const MaxSimulatedSources = 1 << 16

// Scenario is what to simulate. With neither WholeSwitch nor ParetoShape it
// makes the assumptions of the model, except that it aggregates nothing.
type Scenario struct {
	Switch
	// Lines is the number of delay lines at each output.
	Lines int
	// Observed is the output whose packets are counted, from 0.
	Observed int
	// WholeSwitch gives every input wavelength one state: idle, or sending a
	// burst to one output. The model instead lets it feed each output independently.
	// It needs a load of at most β/(β + 1), to leave a slot between bursts.
	WholeSwitch bool
	// ParetoShape, if not 0, gives burst lengths a heavy tail of that index,
	// which must be above 1. Their mean stays the same.
	ParetoShape float64
}

// Validate reports why the scenario cannot be simulated.
func (s Scenario) Validate() error {
	if err := errors.Join(s.Switch.Validate(), checkLines(s.Lines)); err != nil {
		return err
	}
	switch {
	case s.Observed < 0 || s.Observed >= s.Ports:
		return fmt.Errorf("the observed output must be one of the %d", s.Ports)
	case s.Ports*s.servers() > MaxSimulatedSources:
		return fmt.Errorf("ports times wavelengths must be at most %d to simulate", MaxSimulatedSources)
	case s.ParetoShape != 0 && !(s.ParetoShape > 1):
		return errors.New("the Pareto shape must be above 1")
	case len(s.Burstiness) == 0 && (s.WholeSwitch || s.ParetoShape != 0):
		return errors.New("burstiness is needed for the whole switch and for Pareto bursts")
	}
	if i, ok := s.Overbooked(); ok && s.WholeSwitch {
		return fmt.Errorf("the load of input %d leaves no slot between its bursts", i+1)
	}
	return nil
}

// Overbooked returns the first input whose load is above β/(β + 1). Only the
// model, which looks at one output at a time, can describe such an input.
func (s Switch) Overbooked() (input int, ok bool) {
	for i := range s.Ports {
		if beta := s.burstiness(i); beta > 0 && s.load(i) > beta/(beta+1)*(1+roundoff) {
			return i, true
		}
	}
	return 0, false
}

// Counts is what became of the packets offered in some slots.
type Counts struct {
	Offered, Lost int64
	// Waited is the slots that the accepted packets will wait, in all.
	Waited int64
}

// Simulation is one resumable replication of a [Scenario].
//
// It is driven by the starts and ends of bursts, kept in a calendar, so a slot
// costs time only for the sources that change. Without conversion it follows one
// wavelength, since all behave alike and none affects another.
type Simulation struct {
	rng             *rand.Rand
	servers, places int // n, and n + B
	now             int64

	inputs   []input
	senders  []sender
	calendar [calendarSlots]int32 // the first sender due in each slot, or none
	arriving []int                // the bursts under way to each output
	watched  []watchedQueue
}

const (
	calendarSlots = 1024
	none          = -1
)

// sender is one input wavelength.
type sender struct {
	due    int64 // the slot in which it next starts or ends a burst
	next   int32 // in its slot of the calendar
	input  int16
	output int16 // none when idle
}

// input holds what the wavelengths of an input fibre share.
type input struct {
	burst, idle period
	routes      []float64 // cumulative shares; nil when only one output is simulated
}

type watchedQueue struct{ output, length int }

// NewSimulation starts a valid scenario with empty buffers and its sources in
// their steady state.
func NewSimulation(s Scenario, src rand.Source) *Simulation {
	sim := &Simulation{rng: rand.New(src), servers: s.servers(), places: s.servers() * (s.Lines + 1)}
	for i := range sim.calendar {
		sim.calendar[i] = none
	}
	sim.arriving, sim.watched = make([]int, 1), []watchedQueue{{}}
	if s.WholeSwitch {
		sim.arriving, sim.watched = make([]int, s.Ports), nil
		for j := range s.Ports {
			if s.sameShares(j, s.Observed) { // such outputs are further samples of the observed one
				sim.watched = append(sim.watched, watchedQueue{output: j})
			}
		}
	}
	for i := range s.Ports {
		in, busy := s.input(i)
		sim.inputs = append(sim.inputs, in)
		for range sim.servers {
			from := sender{input: int16(i), output: none}
			if sim.rng.Float64() < busy {
				sim.startBurst(&from)
				from.due = in.burst.remainder(sim.rng)
			} else {
				from.due = in.idle.remainder(sim.rng)
			}
			sim.senders = append(sim.senders, from)
			sim.schedule(int32(len(sim.senders) - 1))
		}
	}
	return sim
}

func (s Switch) sameShares(j, k int) bool {
	for _, row := range s.Routing {
		if row[j] != row[k] {
			return false
		}
	}
	return true
}

// input describes the sources of input i, and the share of slots they are busy.
func (s Scenario) input(i int) (in input, busy float64) {
	busy = s.load(i)
	if s.WholeSwitch {
		var sum float64
		for j := range s.Ports {
			sum += s.share(i, j)
			in.routes = append(in.routes, sum)
		}
	} else {
		busy *= s.share(i, s.Observed)
	}
	burst := s.burstiness(i)
	if burst == 0 { // independent slots make runs of this mean length
		return input{burst: geometric(1 / (1 - busy)), idle: geometric(1 / busy)}, busy
	}
	in.burst, in.idle = geometric(burst), geometric(burst*(1-busy)/busy)
	if s.ParetoShape != 0 {
		in.burst = pareto(burst, s.ParetoShape)
	}
	return in, busy
}

func (sim *Simulation) startBurst(from *sender) {
	from.output = 0
	if routes := sim.inputs[from.input].routes; routes != nil {
		from.output = int16(sort.SearchFloat64s(routes, (1-sim.rng.Float64())*routes[len(routes)-1]))
	}
	sim.arriving[from.output]++
}

func (sim *Simulation) schedule(i int32) {
	first := &sim.calendar[uint64(sim.senders[i].due)%calendarSlots]
	sim.senders[i].next, *first = *first, i
}

// Advance simulates further slots and returns the counts of those alone.
func (sim *Simulation) Advance(slots int) Counts {
	var c Counts
	for range slots {
		sim.switchSenders()
		for k := range sim.watched {
			queue := &sim.watched[k]
			offered := sim.arriving[queue.output]
			held := min(queue.length+offered, sim.places)
			c.Offered += int64(offered)
			c.Lost += int64(queue.length + offered - held)
			if held > sim.servers {
				c.Waited += sim.waits(held) - sim.waits(queue.length)
			}
			queue.length = max(held-sim.servers, 0)
		}
		sim.now++
	}
	return c
}

// switchSenders starts and ends the bursts that are due. A sender that is due in
// a later round of the calendar goes back to its place.
func (sim *Simulation) switchSenders() {
	first := &sim.calendar[uint64(sim.now)%calendarSlots]
	i := *first
	*first = none
	for i != none {
		from := &sim.senders[i]
		next, in := from.next, &sim.inputs[from.input]
		switch {
		case from.due != sim.now:
		case from.output == none:
			sim.startBurst(from)
			from.due += in.burst.draw(sim.rng)
		default:
			sim.arriving[from.output]--
			from.output = none
			from.due += in.idle.draw(sim.rng)
		}
		sim.schedule(i)
		i = next
	}
}

// waits is the delay, in all, of the first packets in a queue: n take the direct
// path, the next n the line of one slot, and so on.
func (sim *Simulation) waits(packets int) int64 {
	lines := int64(uint32(packets) / uint32(sim.servers))
	return lines*int64(packets) - int64(sim.servers)*lines*(lines+1)/2
}

// Pace is a rough guide to running a [Scenario].
type Pace struct {
	// WarmUp is the slots to discard: several times what the queue remembers.
	WarmUp int
	// SlotsPerMillisecond is about how fast it runs.
	SlotsPerMillisecond int
	// Cluster is a cautious guess at the packets lost in one overflow.
	Cluster float64
}

// Pace returns the guide for a valid scenario.
func (s Scenario) Pace() Pace {
	n := float64(s.servers())
	var offered, spread, events, longest float64
	for i := range s.Ports {
		burst, packets := max(s.burstiness(i), 1), n*s.load(i)*s.share(i, s.Observed)
		offered, spread, longest = offered+packets, spread+2*burst*packets, max(longest, burst)
		if s.WholeSwitch {
			packets = n * s.load(i)
		}
		events += 2*packets/burst + n/calendarSlots
	}
	// The queue roams over the whole buffer, or as far as its drift lets it.
	drift, reach := math.Abs(n-offered)+1e-9, n*float64(s.Lines)
	if offered < n {
		reach = min(reach, 4*spread/drift)
	}
	settling := min(reach/drift, reach*reach/(spread+1e-9))
	if s.WholeSwitch {
		events = 2*events + float64(s.Ports)/4
	}
	return Pace{
		WarmUp:              int(min(1000+20*longest+5*settling, 1e9)),
		SlotsPerMillisecond: int(3e4/(1+events)) + 1,
		Cluster:             longest*(1+math.Sqrt(n)) + min(reach, spread/drift)/2,
	}
}
