package dimensioning

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
)

// ExampleLike returns the problem's Example with the traffic and the targets of another design, as far as they apply.
// The ports and wavelengths that the traffic is stated for come along. What the other solves for is taken from its last answer, which may be nil.
func (p *Problem) ExampleLike(other Design, last *Answer) Design {
	if last != nil && last.outcome.Sized() {
		other = last.Fixed()
	}
	if other.Replays() && p.Param(traceKey) == nil {
		other = other.Set(traceKey, "")
	}
	d := p.Example()
	from, _ := other.read(Modelling)
	if from.Problem == nil || from.Problem.Traffic == nil || p.declared.Traffic == nil {
		return d
	}
	c := carrier{other: other, from: from, to: p.declared, design: d}
	c.carryTargets()
	for range 2 { // one input may make another apply, or make room for it
		c.carrySizes()
		c.carryDuty()
		c.carryAmount()
	}
	return c.design
}

// carrier moves the inputs of one design into a design of another model.
type carrier struct {
	other  Design
	from   model.Values // of the other
	to     *model.Problem
	design Design
}

// set gives the design an input, unless it solves for that or cannot take it. It reports whether it did.
func (c *carrier) set(key model.Key, text string) bool {
	name := key.String()
	if c.to.FindParam(name) == nil || slices.Contains(c.design.SolveFor, name) {
		return false
	}
	d := c.design.Set(name, text).settled()
	v, err := d.read(Modelling)
	if err == nil && !v.HasUnreadFile() {
		err = d.Check()
	}
	if err != nil || !v.Applies(key) || !slices.Equal(d.SolveFor, c.design.SolveFor) {
		return false
	}
	c.design = d
	return true
}

// given returns the text of one of the other design's inputs, or "" if it is not in use.
func (c *carrier) given(key model.Key) string {
	if !applies(c.from, key.String()) || slices.Contains(c.other.SolveFor, key.String()) {
		return ""
	}
	return strings.TrimSpace(c.other.Inputs[key.String()])
}

// carryTargets copies the targets. The first target on a loss takes the place of the design's own,
// whatever the two are called: a pool's is on the loss of its high priority.
func (c *carrier) carryTargets() {
	firstLoss := func(p *model.Problem, d Design) string {
		for _, r := range p.Results {
			if r.Probability && strings.TrimSpace(d.Targets[r.Key.String()]) != "" {
				return r.Key.String()
			}
		}
		return ""
	}
	theirs, ours := firstLoss(c.from.Problem, c.other), firstLoss(c.to, c.design)
	for key, text := range c.other.Targets {
		if key == theirs && ours != "" {
			key = ours
		}
		if r := c.to.FindResult(key); r != nil && r.Target && strings.TrimSpace(text) != "" {
			c.design.Targets[key] = text
		}
	}
}

// sizeKeys returns a problem's keys for the ports of a switch and the wavelengths of a fibre. It need not declare them.
func sizeKeys(p *model.Problem) [2]model.Key {
	if p.Architectures == nil {
		return [...]model.Key{{}, model.NewKey("wavelengths")}
	}
	return [...]model.Key{p.Architectures[0].Ports, p.Architectures[0].Wavelengths}
}

// carrySizes leaves out a count of 1, with which converters and pools would have nothing to share.
func (c *carrier) carrySizes() {
	for i, key := range sizeKeys(c.from.Problem) {
		if text := c.given(key); text != "" && c.from.Number(key) > 1 {
			c.set(sizeKeys(c.to)[i], text)
		}
	}
}

// carryDuty copies what says what the traffic is like. What is left at its default there goes back to that here.
func (c *carrier) carryDuty() {
	for _, q := range c.from.Problem.Params {
		own := c.to.FindParam(q.Key.String())
		isAmount := slices.Contains(c.from.Problem.TrafficKeys(), q.Key) || slices.Contains(c.to.TrafficKeys(), q.Key)
		if own == nil || !q.Duty && !own.Duty || own.Unit != q.Unit || isAmount {
			continue
		}
		if text := c.given(q.Key); text != "" {
			c.set(q.Key, text)
		} else if q.Default != "" && c.from.Applies(q.Key) && c.design.Inputs[q.Key.String()] != "" {
			c.set(q.Key, q.Default)
		}
	}
}

// carryAmount gives each fibre the same traffic, stated in the same way if that comes to the same.
func (c *carrier) carryAmount() {
	const digits = 10 // so many that its loss reads the same
	offer, stated, before := c.from.Offered(), c.from.TrafficKey(), c.design
	isKept := func() bool {
		v, _ := c.design.read(Modelling)
		return math.Abs(v.Offered().Erlangs/offer.Erlangs-1) < math.Pow10(-sameDigits)
	}
	if !(offer.Erlangs > 0) || isKept() && c.given(stated) == "" || c.set(stated, c.given(stated)) && isKept() {
		return
	}
	// The ways differ by a factor, unless one depends on an unknown.
	for _, key := range slices.Backward(c.to.TrafficKeys()) {
		c.design = before
		q := c.to.Param(key)
		if key == planThroughput && offer.Throughput == 0 {
			continue
		}
		probe, _ := before.Set(key.String(), cmp.Or(q.Start, q.Default)).read(Modelling)
		if x := probe.Number(key) * offer.Erlangs / probe.Offered().Erlangs; q.InRange(x) && c.set(key, q.Text(x, digits)) && isKept() {
			return
		}
	}
	c.design = before
}
