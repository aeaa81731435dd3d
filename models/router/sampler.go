package router

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"optidim/models/internal/alias"
)

// Sampler measures a rare loss by importance sampling. It is immutable, and safe for concurrent use.
//
// A path starts at one slot and follows the traffic backwards in time. Let S(k) be the
// packets that the last k slots brought beyond what the wavelengths carry. That one slot
// loses j packets or more exactly if S reaches B + j before it falls below j (Siegmund's
// duality). So the paths are independent, and need neither a queue nor a warm-up.
//
// An overflow may build up over few slots or many. Each path takes one of several tilts,
// each made for one length of time, and is weighed against their mixture. No weight is
// then large, whether the buffer is deep or there is none.
type Sampler struct {
	feeds              []feed
	servers, positions int
	offered            float64 // packets per slot
	tilts              []tilt  // from the shortest
	choice             alias.Table
	pace               int
	logBound           float64 // the highest of the tilts
}

// ErrNotRare says that the buffer fills so often that a [Simulation] measures the loss as well as a [Sampler].
var ErrNotRare = errors.New("the buffer fills too often for importance sampling")

const (
	// tiltSpacing is the ratio of the slots of one tilt to the last. An overflow's length varies by more.
	tiltSpacing = 1.15
	// A tilt is picked in proportion to its bound to the power tiltEvenness, which favours the unlikely ones.
	tiltEvenness = 0.6
	// logCommon is the log of a bound above which overflows are common.
	logCommon = -2
	// maxStages keeps the tilts' tables within 100 MB.
	maxStages = 1 << 20

	// Work is counted in feeds taken through a slot. A move of one wavelength costs moveWork.
	workPerMillisecond, moveWork = 8e4, 1.5
	// maxPathWork is the work of the longest likely path, past which a run could not be stopped in time.
	maxPathWork = 50 * workPerMillisecond
)

// NewSampler prepares a valid scenario without Pareto bursts, in which the observed output
// gets traffic. It returns [ErrNotRare], or [ErrTooLarge] if the paths would be too long or too many.
func NewSampler(ctx context.Context, s Scenario) (*Sampler, error) {
	if s.ParetoShape != 0 {
		return nil, errors.New("heavy-tailed bursts cannot be tilted")
	}
	return newSampler(ctx, s.feeds(), s.servers(), s.Lines)
}

func newSampler(ctx context.Context, feeds []feed, servers, lines int) (*Sampler, error) {
	sampler := &Sampler{feeds: feeds, servers: servers, positions: servers * lines, offered: offered(feeds)}
	if err := sampler.chooseTilts(ctx); err != nil {
		return nil, err
	}
	if err := sampler.tabulate(ctx); err != nil {
		return nil, err
	}
	return sampler, sampler.pilot(ctx)
}

func (s *Sampler) chooseTilts(ctx context.Context) error {
	if s.offered >= float64(s.servers) {
		return ErrNotRare
	}
	s.logBound = math.Inf(-1)
	for t := range overflows(s.feeds, float64(s.servers), s.positions, tiltSpacing) {
		s.tilts, s.logBound = append(s.tilts, t), max(s.logBound, t.logBound)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case s.logBound > logCommon:
			return ErrNotRare
		case t.logBound == s.logBound && float64(t.slots)*float64(len(s.feeds)) > maxPathWork:
			return ErrTooLarge
		}
	}
	s.tilts = slices.DeleteFunc(s.tilts, func(t tilt) bool { return t.logBound < s.logBound-tiltRange })
	return nil
}

func (s *Sampler) tabulate(ctx context.Context) error {
	shares, allowed := make([]float64, len(s.tilts)), maxStages
	for i := range s.tilts {
		if allowed = s.tilts[i].tabulate(s.feeds, allowed); allowed < 0 {
			return ErrTooLarge
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		shares[i] = math.Exp(tiltEvenness * (s.tilts[i].logBound - s.tilts[0].logBound))
	}
	normalise(shares)
	for i, share := range shares {
		s.tilts[i].logShare = math.Log(share)
	}
	s.choice = alias.New(shares)
	return nil
}

// pilot measures the pace on some paths. It counts their work and reads no clock, so that a run repeats.
func (s *Sampler) pilot(ctx context.Context) error {
	const pilotWork = 4 * workPerMillisecond
	p, paths, lost := s.newPath(rand.NewPCG(1, 1)), 0.0, 0.0
	for ; p.work < pilotWork; paths++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		lost += p.follow()
	}
	s.pace = int(paths*workPerMillisecond/p.work) + 1
	// The weights go up to about the bound. A source that hardly ever sends can put that so
	// far above the loss that the paths which carry most of it would never be drawn.
	const loosest = 1e-12
	if lost > 0 && lost/paths < loosest*math.Exp(s.logBound) {
		return ErrTooLarge
	}
	return nil
}

// PathsPerMillisecond is about how fast it runs.
func (s *Sampler) PathsPerMillisecond() int { return s.pace }

// Sample returns an unbiased estimate of the loss from some independent paths.
func (s *Sampler) Sample(src rand.Source, paths int) float64 {
	p, lost := s.newPath(src), 0.0
	for range paths {
		lost += p.follow()
	}
	return lost / s.offered / float64(paths)
}

// path is the state of one history of the traffic.
type path struct {
	*Sampler
	rng    *rand.Rand
	groups []group // one for each feed
	// logRatios is, for each tilt, the log of its share times how much likelier it makes the path.
	// It is final for the tilts whose slots are over.
	logRatios []float64
	work      float64
}

type group struct {
	counts [states]int
	// patience is the hazard that passes before the next move of each kind. It is exponential,
	// so the wavelengths that stay as they are take no random numbers.
	patience [moves]float64
}

func (s *Sampler) newPath(src rand.Source) *path {
	p := &path{Sampler: s, rng: rand.New(src), groups: make([]group, len(s.feeds)), logRatios: make([]float64, len(s.tilts))}
	for i := range p.groups {
		for move := range moves {
			p.groups[i].patience[move] = p.rng.ExpFloat64()
		}
	}
	return p
}

// follow draws a path, and returns the packets lost in its first slot, each weighed
// when it is known to be lost.
func (p *path) follow() (weighed float64) {
	t := &p.tilts[p.choice.Draw(p.rng.Uint64())]
	packets, lost, lowest, over := 0, 0, math.MaxInt, 0 // over counts the tilts whose slots are over
	for slot := 1; lost < lowest; slot++ {
		for i := range p.groups {
			g, chances := &p.groups[i], &t.feeds[i].stage(t.slots-slot+1).hazards
			if slot == 1 {
				g.counts, chances = [states]int{silent: p.feeds[i].count}, &t.feeds[i].first
			}
			p.advance(g, chances)
			packets += g.counts[sending]
		}
		p.work += float64(len(p.groups))
		if over < len(p.tilts) && p.tilts[over].slots == slot {
			p.logRatios[over] = p.logRatio(&p.tilts[over], slot, packets)
			over++
		}
		surplus := packets - slot*p.servers
		lowest = min(lowest, surplus)
		if more := min(surplus-p.positions, lowest) - lost; more > 0 {
			for i := over; i < len(p.tilts); i++ {
				p.logRatios[i] = p.logRatio(&p.tilts[i], slot, packets)
			}
			weighed += float64(more) * math.Exp(-floats.LogSumExp(p.logRatios))
			lost += more
		}
	}
	return weighed
}

// logRatio is the entry of logRatios for a tilt, at one of its slots.
func (p *path) logRatio(t *tilt, slot, packets int) float64 {
	sum := t.logShare + t.theta*float64(packets) - t.logMoment
	if slot == t.slots {
		return sum
	}
	for i := range p.groups {
		sum += t.feeds[i].logAhead(t.slots-slot, p.groups[i].counts)
	}
	p.work += float64(1 + len(p.groups))
	return sum
}

// advance takes a group through one slot.
func (p *path) advance(g *group, chances *hazards) {
	var started, ended int
	if g.impatient(startSending, g.counts[silent], chances) {
		started = p.movers(g.counts[silent], chances[startSending], &g.patience[startSending])
	}
	if g.impatient(endSending, g.counts[sending], chances) {
		ended = p.movers(g.counts[sending], chances[endSending], &g.patience[endSending])
	}
	g.counts[silent] -= started
	g.counts[sending] += started - ended
	if chances[startElsewhere] > 0 || g.counts[elsewhere] > 0 {
		p.advanceElsewhere(g, chances)
	}
	g.counts[silent] += ended
}

func (p *path) advanceElsewhere(g *group, chances *hazards) {
	var change int
	if g.impatient(startElsewhere, g.counts[silent], chances) {
		change += p.movers(g.counts[silent], chances[startElsewhere], &g.patience[startElsewhere])
	}
	if g.impatient(endElsewhere, g.counts[elsewhere], chances) {
		change -= p.movers(g.counts[elsewhere], chances[endElsewhere], &g.patience[endElsewhere])
	}
	g.counts[silent] -= change
	g.counts[elsewhere] += change
}

// impatient reports that one of some wavelengths may make a move in this slot, and otherwise lets the slot pass.
func (g *group) impatient(move, among int, chances *hazards) bool {
	if left := g.patience[move] - float64(among)*chances[move]; left > 0 {
		g.patience[move] = left
		return false
	}
	return true
}

// manyMovers is the hazard of a group from which one binomial draw is faster than a draw for each mover.
const manyMovers = 40

// movers draws how many of some wavelengths make a move.
func (p *path) movers(among int, hazard float64, patience *float64) (moved int) {
	switch {
	case among == 0 || math.IsInf(hazard, 1):
		return among
	case float64(among)*hazard > manyMovers && among > manyMovers:
		p.work += manyMovers * moveWork
		return p.manyMovers(among, hazard, patience)
	}
	left := *patience
	for ; left < float64(among)*hazard; moved++ {
		among -= min(int(left/hazard)+1, among)
		left = p.rng.ExpFloat64()
	}
	*patience = left - float64(among)*hazard
	p.work += float64(moved) * moveWork
	return moved
}

// manyMovers finds the first mover by the patience, which has run out, and draws the others at once.
func (p *path) manyMovers(among int, hazard float64, patience *float64) int {
	among -= min(int(*patience/hazard)+1, among)
	*patience = p.rng.ExpFloat64()
	return 1 + int(distuv.Binomial{N: float64(among), P: -math.Expm1(-hazard), Src: p.rng}.Rand())
}
