package loop

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Splitting needs an importance, which says how near a state is to a loss. A poor one costs time, but never biases a result.
//
// Every line is taken when the packets that enter the bank in one slot are too many, so their expected number
// is one term. But that changes from slot to slot, and the way to a loss is long: a few outputs gather a large
// backlog, while ordinary backlogs come and go. So the other term is what each backlog will be once the
// bursts in progress have ended, as far as it exceeds the ordinary.
//
// A loss that came another way would count for very much. So two more terms rise where the lines are
// nearly taken in this slot and, with bursts, where the bank is filling with many lesser backlogs.
//
// A packet uses up its circulations when many older ones wait for its output, so there the importance
// is the most passes that any packet is heading for.
//
// The pull of an output is about how much one more new packet for it would add to the importance. The sources are tilted by that.
//
// The constants are round values at which trial runs were quickest. The time is flat around them.
const (
	// With independent slots, an ordinary backlog is the usual one and a standard deviation of the traffic, and a packet
	// beyond that counts about as much as one that enters the lines. They grow by these times the chance that a burst goes on.
	burstDeviations, burstEmphasis = 5.0, 3.5

	// On long lines a waiting packet is seldom at the fabric, so it counts as this power of their mean delay.
	delayDiscount = -0.25

	// towardsFull raises the arrivals that a slot is still expected to bring, by this share of the way to
	// what the output can send. On the way to a loss they are more than usual.
	towardsFull = 0.5

	// The two terms turn from 0 into a straight line over a standard deviation divided by these.
	slotSharpness, backlogSharpness = 2.0, 0.8

	// burstSharpness, times the chance that a burst goes on, is added to backlogSharpness.
	burstSharpness = 0.5
)

// crowding is a term of the importance that rises once some room is nearly full.
type crowding struct {
	from                float64 // the share of the room at which it sets in
	weight, burstWeight float64 // of a packet beyond that, with independent slots and more if bursts never ended
	corner              corner
}

// The room of these is the start of the lines, and the whole bank.
var (
	crowdedLines = crowding{from: 0.87, weight: 3, burstWeight: 6, corner: newCorner(0.5)}
	crowdedBank  = crowding{from: 0.5, burstWeight: 2, corner: newCorner(0.05)}
)

func (c crowding) of(packets float64, room int, stay float64) float64 {
	beyond, _ := c.corner.at(packets - c.from*float64(room))
	return (c.weight + stay*c.burstWeight) * beyond
}

// mostStay returns the highest chance, at any output, that a burst goes on.
func (sim *Simulator) mostStay() float64 {
	return slices.MaxFunc(sim.feeds, func(a, b feed) int { return cmp.Compare(a.stay, b.stay) }).stay
}

// sharpest bounds a sharpness, per packet, where there is next to no deviation.
const sharpest = 4

// stepsPerSlot returns how many steps draw a slot's arrivals, with splitting between them. The rarer it is for an output
// to overflow, the more of the way to a loss lies within one slot. Where bursts last or the lines are many, less of it does.
func (sim *Simulator) stepsPerSlot(favoured Cause) int {
	const stepsPerDecade, fewest, most, fewLines = 6, 8, 96, 4
	if favoured == Neither {
		return 1
	}
	r := sim.router
	busiest := slices.MaxFunc(sim.feeds, func(a, b feed) int { return cmp.Compare(a.mean, b.mean) })
	if busiest.mean == 0 {
		return 1
	}
	decades := -math.Log10(overflow(busiest.mean, float64(r.Switch.Wavelengths)) / busiest.mean)
	steps := min(max(stepsPerDecade*decades, fewest), most) * (1 - busiest.stay*busiest.stay)
	steps *= min(1, fewLines/float64(max(r.Lines, 1)))
	return min(max(int(steps), 1), r.channels())
}

// outlook is what the importance knows of the traffic for one output.
type outlook struct {
	weight        float64 // of a packet beyond the ordinary backlog
	stay, fresh   float64 // the chance that a burst goes on, and the other packets that a slot is expected to bring
	slotCorner    corner
	lasting       float64 // the backlog that each packet of this slot stands for, with the rest of its burst
	ordinary      float64 // the backlog that is nothing to speak of, counted in that way
	backlogCorner corner
}

func (sim *Simulator) newOutlooks() []outlook {
	n, usual := float64(sim.router.Switch.Wavelengths), sim.router.entering(sim.feeds)
	floats.Scale(sim.router.meanDelay(floats.Sum(usual)/n), usual)
	discount := math.Pow(sim.router.meanDelay(float64(sim.router.Lines)), delayDiscount)
	outlooks := make([]outlook, len(sim.feeds))
	for j, f := range sim.feeds {
		var rest float64
		if f.variance > f.slotVariance { // the excess is twice the sum of the autocovariances
			rest = (f.variance/f.slotVariance - 1) / 2
		}
		deviation := math.Sqrt(f.variance * (1 + rest))
		outlooks[j] = outlook{
			weight:        discount + burstEmphasis*f.stay,
			stay:          f.stay,
			fresh:         (f.mean + towardsFull*max(n-f.mean, 0)) * (1 - f.stay),
			slotCorner:    newCorner(min(slotSharpness/math.Sqrt(f.slotVariance*(1-f.stay*f.stay)), sharpest)),
			lasting:       1 + rest,
			ordinary:      rest*f.mean + usual[j] + (1+burstDeviations*f.stay)*deviation,
			backlogCorner: newCorner(min((backlogSharpness+burstSharpness*f.stay)/deviation, sharpest)),
		}
	}
	return outlooks
}

// expected returns the new packets that an output should have by the end of this slot, and its backlog with the rest of their bursts.
func (look *outlook) expected(o *output, toCome float64) (arrivals, backlog float64) {
	arrivals = float64(o.arrived) - (1-look.stay)*float64(o.sustained) + toCome*look.fresh
	return arrivals, float64(o.waiting-o.free) + arrivals*look.lasting
}

// toCome returns the share of the sources that are yet to be drawn in this slot.
func (s *state) toCome() float64 { return 1 - float64(s.drawn)/float64(len(s.inputOf)) }

// importance also notes the pull of each output.
func (s *state) importance() float64 {
	switch s.favoured {
	case NoLine:
		return s.nearnessToNoLine()
	case Spent:
		return s.nearnessToSpent()
	default:
		return 0
	}
}

func (s *state) nearnessToNoLine() float64 {
	toCome, entering, excess := s.toCome(), float64(s.taken), 0.0
	for j := range s.outlooks {
		o, look := &s.outputs[j], &s.outlooks[j]
		arrivals, backlog := look.expected(o, toCome)
		turnedAway, turnedAwaySlope := look.slotCorner.at(arrivals - float64(o.free))
		beyond, beyondSlope := look.backlogCorner.at(backlog - look.ordinary)
		entering += turnedAway
		excess += look.weight * beyond
		o.pull = float32((1-look.stay)*turnedAwaySlope + look.weight*look.lasting*beyondSlope)
	}
	crowded := crowdedLines.of(entering, len(s.delays), s.stay) + crowdedBank.of(float64(s.bank.count), s.places, s.stay)
	return entering + excess + crowded
}

func (s *state) nearnessToSpent() float64 {
	toCome, fullest, most := s.toCome(), 0, math.Inf(-1)
	for j := range s.outlooks {
		o, look := &s.outputs[j], &s.outlooks[j]
		_, backlog := look.expected(o, toCome)
		if backlog -= (look.lasting - 1) * s.feeds[j].mean; backlog > most {
			fullest, most = j, backlog
		}
		o.pull = 0
	}
	n := float64(s.wavelengths)
	s.outputs[fullest].pull = float32(s.outlooks[fullest].lasting / n)
	return max(s.mostPasses, 1+most/n)
}

// notePasses finds the most passes that a packet in the bank is heading for: one more for every n older packets for its output.
func (s *state) notePasses() {
	clear(s.ahead)
	perPacket := 1 / float64(s.wavelengths)
	s.mostPasses = math.Inf(-1)
	for p := range s.bank.all() {
		passes := float64(p.passes) + perPacket*float64(s.ahead[p.output])
		if passes > s.mostPasses {
			s.mostPasses = passes
		}
		s.ahead[p.output]++
	}
}

// The table of a corner has so many entries to a unit, over this range.
const softSteps, softFrom, softTo = 16, -96, 8

var softTable = func() (table [softSteps * (softTo - softFrom)]struct{ value, slope float64 }) {
	for i := range table {
		rising := math.Exp(float64(i)/softSteps + softFrom)
		table[i].value, table[i].slope = math.Log1p(rising), rising/(1+rising)
	}
	return table
}()

// corner is max(x, 0) rounded so that it rises everywhere: about log(1 + exp(k·x))/k, for a sharpness k.
type corner struct{ steps, width float64 } // of the table to a unit of x, and 1/k

func newCorner(sharpness float64) corner { return corner{softSteps * sharpness, 1 / sharpness} }

func (c corner) at(x float64) (value, slope float64) {
	place := int(x*c.steps - softFrom*softSteps)
	if place >= len(softTable) {
		return x, 1
	}
	entry := &softTable[max(place, 0)]
	return entry.value * c.width, entry.slope
}
