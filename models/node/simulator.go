package node

import (
	"fmt"
	"math/rand/v2"
	"sync"

	"optidim/models/internal/twostage"
	"optidim/models/splitting"
)

// MinSimulatedLoad is the least load that a Simulator takes. Below it nearly all steps would be idle.
const MinSimulatedLoad = 1e-3

// Cause is a reason why a packet is lost.
type Cause int

// The causes. A plain run favours Neither.
const (
	Neither Cause = iota
	NoWavelength
	NoConverter
)

// Simulator follows the packets of one pool and its fibres, for Optidim's own plain runs
// and simulation of rare events. Its counts rest on no formula of Evaluate.
type Simulator struct {
	pool  Node
	units units
	*prepared
}

// prepared is what the states that keep horizons share. An importance is made when it is first needed.
type prepared struct {
	lengths     lengthTable
	importances [NoConverter + 1]func() importance
}

// NewSimulator returns the simulator of a node.
func NewSimulator(n Node) (Simulator, error) {
	if err := n.Validate(); err != nil {
		return Simulator{}, err
	}
	if n.load() < MinSimulatedLoad {
		return Simulator{}, fmt.Errorf("a simulation needs a load of at least %g", MinSimulatedLoad)
	}
	pool := n.onePool()
	prepared := &prepared{lengths: newLengthTable(pool.lengths())}
	for cause := range prepared.importances {
		prepared.importances[cause] = sync.OnceValue(func() importance { return newImportance(pool, Cause(cause)) })
	}
	return Simulator{pool, units{pool.utilization(1), n.Packet}, prepared}, nil
}

// Causes lists the causes of loss that the node can have. A pool of [Node.AmpleConverters] is never short.
func (s Simulator) Causes() []Cause {
	if s.pool.Wavelengths == 1 || s.pool.Converters >= s.pool.AmpleConverters() {
		return []Cause{NoWavelength}
	}
	return []Cause{NoWavelength, NoConverter}
}

// Start returns an empty node whose importance says how near a loss by the favoured cause is.
// Its tally holds the fields of Result, in their order.
func (s Simulator) Start(src *rand.PCG, favoured Cause) splitting.State {
	if s.pool.isMemoryless() {
		return newBufferless(s, src, favoured)
	}
	return newBuffered(s, src, favoured)
}

// isMemoryless reports whether it is enough to count the packets in transmission, without keeping their ends.
func (n Node) isMemoryless() bool { return n.Lines == 0 && n.lengths().IsExponential() }

// Pace returns how many steps of such a state to discard, and how many take about a millisecond.
func (s Simulator) Pace(favoured Cause) (warmUp, stride int) {
	const eventsPerStride, packetsPerStride = 60_000, 15_000
	n := s.pool
	if n.isMemoryless() {
		batch := n.eventBatch(favoured)
		return 1 + int(n.settlingTime()*n.eventRate()/float64(batch)), 1 + eventsPerStride/(batch+4)
	}
	batch := n.packetBatch()
	return 1 + int(n.settlingTime()*n.candidateRate()/float64(batch)), 1 + packetsPerStride/(batch+n.Fibers*n.Wavelengths/16)
}

// settlingTime allows several times as long as the packets last, as a stage lasts,
// and as a wait takes to drift or to diffuse across the delays that it uses.
func (n Node) settlingTime() float64 {
	const margin = 10
	time := max(2, n.lengths().Longest()/2)
	if !n.isPoisson() {
		time += 1 / n.switchingRate()
	}
	if n.Lines > 0 {
		reach, drift := n.maxDelay(), n.load()*(1+n.Granularity/2)-1 // each packet leaves a void of half a step
		if drift < 0 {
			reach = min(reach, margin*(1+n.Granularity)/-drift)
		}
		time += reach * max(1, min(reach, 1/max(drift, -drift)))
	}
	return margin * time
}

// switchingRate returns the rate at which the arrivals forget their stage.
func (n Node) switchingRate() float64 {
	arrivals := twostage.At(n.Arrivals, n.Erlangs)
	across := arrivals.Switching()
	return across[0] + across[1]
}

// stream is the arrivals of a fibre as the simulators draw them: candidates come
// at the peak rate, and each stage lets its share of them through.
type stream struct {
	peak    float64
	rate    [2]float64
	toFirst [2]float64 // the chance that the first stage follows an arrival in each
	first   float64    // the share of the time in the first stage
	surplus [2]float64 // the packets that a fibre in each stage gets, within a packet's length, beyond one in the slow stage
}

func newStream(n Node) stream {
	f := newFibre(n)
	s := stream{peak: max(f.rate[0], f.rate[1]), rate: f.rate, toFirst: [2]float64{f.next[0][0], f.next[1][0]}, first: 1}
	if f.stages == 2 {
		arrivals := twostage.At(n.Arrivals, n.Erlangs)
		s.first = twostage.Stationary(arrivals.Switching())[0]
		s.surplus[arrivals.Fast()] = (s.peak - min(f.rate[0], f.rate[1])) / (1 + n.switchingRate())
	}
	return s
}

// stage returns the first stage if a uniform draw is below its chance, or else the second.
func stage(draw, chance float64) uint8 {
	if draw < chance {
		return 0
	}
	return 1
}

// seen is what one step saw.
type seen struct {
	offered, noWavelength, noConverter, converted int
	delay                                         float64
}

// units turn a share of converted packets into a utilization, and a delay in mean packets into a time.
type units struct{ utilization, packet float64 }

func (s seen) addTo(tally []splitting.Ratio, weight float64, u units) {
	offered, lost := weight*float64(s.offered), s.noWavelength+s.noConverter
	tally[0].Add(weight*float64(lost), offered)
	tally[1].Add(weight*float64(s.noWavelength), offered)
	tally[2].Add(weight*float64(s.noConverter), offered)
	tally[3].Add(weight*float64(s.converted)*u.utilization, offered)
	tally[4].Add(weight*s.delay*u.packet, weight*float64(s.offered-lost))
}
