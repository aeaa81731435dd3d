package app

import (
	"cmp"
	"context"
	"iter"
	"maps"
	"slices"
	"time"

	"optidim/app/internal/document"
	"optidim/app/internal/settings"
	"optidim/dimensioning"
)

const (
	// checkDelay is how long typing must pause before a design is simulated.
	checkDelay = 800 * time.Millisecond

	// keptChecks is how many outdated checks are kept, since an undo may make them current again.
	keptChecks = 64
)

// checks holds the verdict on every design that is not hidden. In the background it solves
// them, and simulates those that a formula cannot settle, the selected one first.
type checks struct {
	doc           *document.Document
	settings      *settings.Settings
	verifications *verifications

	solving, confirming *worker
	onChanged           func()
	mustWait            func() bool // other work needs the cores

	byDesign  map[document.ID]*check
	outdated  []*check
	running   *check // what confirming is at
	cancelled bool   // by the user, until the next edit
}

// check is what is known of one question. Designs that ask the same share it.
type check struct {
	asked     dimensioning.Design
	simulated bool // solving it takes a simulation

	solved       bool
	answer       *dimensioning.Answer // nil if the design has none
	confirmation *dimensioning.Confirmation
}

func (c *check) isOpen() bool {
	return !c.solved || c.answer != nil && c.answer.Doubtful() && c.confirmation == nil
}

func newChecks(doc *document.Document, s *settings.Settings, v *verifications, workers *workers) *checks {
	all := &checks{doc: doc, settings: s, verifications: v}
	all.solving, all.confirming = workers.add("", all.onCancelled), workers.add("", all.onCancelled)
	return all
}

// follow brings the checks into line with the document. It starts no work; see resume.
func (all *checks) follow() {
	current := map[document.ID]*check{}
	for i, d := range all.doc.Study().Designs {
		id := all.doc.IDs()[i]
		c := all.byDesign[id]
		if c == nil || !c.asked.SameQuestion(d) {
			if c != nil && c.solved {
				all.keep(c)
			}
			c, all.cancelled = all.find(d, current), false
		}
		current[id] = c
	}
	all.byDesign = current
}

// find returns the check of a design that asks the same as d, or else a new one.
func (all *checks) find(d dimensioning.Design, current map[document.ID]*check) *check {
	for _, known := range []iter.Seq[*check]{maps.Values(current), maps.Values(all.byDesign), slices.Values(all.outdated)} {
		for c := range known {
			if c.asked.SameQuestion(d) {
				return c
			}
		}
	}
	return &check{asked: d, simulated: d.Simulation.Always}
}

// forget drops what is known, so that all is worked out again. A file may have changed.
func (all *checks) forget() {
	all.solving.stop()
	all.confirming.stop()
	all.byDesign, all.outdated, all.running, all.cancelled = nil, nil, nil, false
}

// take notes the answer to the selected design, which may be nil. The solver finds that one.
func (all *checks) take(a *dimensioning.Answer) {
	c := all.byDesign[all.doc.ID()]
	c.solved, c.answer = true, a
}

// learn notes what other work has found of a design that is about to join the study.
func (all *checks) learn(d dimensioning.Design, a *dimensioning.Answer, confirmation *dimensioning.Confirmation) {
	c := all.find(d, nil)
	c.solved, c.answer, c.confirmation = true, a, cmp.Or(confirmation, c.confirmation)
	all.keep(c)
}

// keep remembers a check that no design may have now.
func (all *checks) keep(c *check) {
	all.outdated = append(all.outdated[max(len(all.outdated)-keptChecks+1, 0):], c)
}

// open lists the checks that are not finished, that of the selected design first.
func (all *checks) open() (open []*check) {
	listed := map[*check]bool{}
	for i, id := range all.doc.IDs() {
		c, selected := all.byDesign[id], id == all.doc.ID()
		if c == nil || !c.isOpen() || listed[c] || all.doc.Study().Designs[i].Hidden && !selected {
			continue
		}
		listed[c], open = true, append(open, c)
	}
	if at := slices.Index(open, all.byDesign[all.doc.ID()]); at > 0 {
		open = slices.Concat(open[at:at+1], open[:at], open[at+1:])
	}
	return open
}

// pending returns how many checks by simulation are running or still to run.
func (all *checks) pending() int {
	if all.cancelled || all.settings.NoBackgroundCheck {
		return 0
	}
	return len(slices.DeleteFunc(all.open(), func(c *check) bool { return !c.solved && !c.simulated }))
}

// resume starts the work that is open, and stops any that is no longer the most urgent.
func (all *checks) resume() {
	if all.cancelled {
		return
	}
	var quick, slow []*check
	for _, c := range all.open() {
		switch {
		case !c.solved && c == all.byDesign[all.doc.ID()]:
		case !c.solved && !c.simulated:
			quick = append(quick, c)
		default:
			slow = append(slow, c)
		}
	}
	if quick != nil && !all.solving.busy() {
		all.solve(quick)
	}
	switch {
	case slow == nil || all.settings.NoBackgroundCheck || all.mustWait():
		all.confirming.stop()
	case !all.confirming.busy() || all.running != slow[0] && (slow[0] == all.byDesign[all.doc.ID()] || !slices.Contains(slow, all.running)):
		all.confirm(slow[0])
	}
}

// solve answers some designs by their formulas, and hands the answers over a few at a time. One that has no formula is left for later.
func (all *checks) solve(quick []*check) {
	const handOverEvery = 200 * time.Millisecond
	all.solving.start(adviceDelay, func(ctx context.Context, _ func(func())) (func(), error) {
		var results []func()
		for began := time.Now(); len(results) < len(quick) && time.Since(began) < handOverEvery+time.Duration(len(quick))*time.Millisecond; {
			c := quick[len(results)]
			if c.asked.Simulated() {
				results = append(results, func() { c.simulated = true })
				continue
			}
			a, _ := dimensioning.Solve(ctx, c.asked) // the solver reports the error once the design is selected
			results = append(results, func() { c.solved, c.answer = true, a })
		}
		return func() {
			for _, take := range results {
				take()
			}
			all.onChanged()
		}, nil
	})
}

// confirm takes a check one simulation further.
func (all *checks) confirm(c *check) {
	delay := checkDelay
	if c != all.byDesign[all.doc.ID()] {
		delay = 0
	}
	all.running = c
	a := c.answer
	all.confirming.start(delay, func(ctx context.Context, _ func(func())) (func(), error) {
		if a == nil {
			solved, _ := dimensioning.Solve(ctx, c.asked)
			return func() {
				c.solved, c.answer = true, solved
				all.onChanged()
			}, nil
		}
		found, err := a.Confirm(ctx)
		if err != nil {
			found = dimensioning.Confirmation{Judgement: dimensioning.Unsettled, Text: "The check by simulation failed: " + err.Error()}
		}
		return func() {
			c.confirmation = &found
			all.onChanged()
		}, nil
	})
}

func (all *checks) onCancelled(error) {
	all.cancelled = true
	all.onChanged()
}

// evidence returns what simulations have found of the design at a place in the study.
func (all *checks) evidence(place int) (e dimensioning.Evidence) {
	if c := all.byDesign[all.doc.IDs()[place]]; c != nil {
		e.Confirmation = c.confirmation
	}
	e.Verification = all.verifications.finished(place)
	return e
}

// allEvidence is evidence for every design that has some.
func (all *checks) allEvidence() map[int]dimensioning.Evidence {
	found := map[int]dimensioning.Evidence{}
	for place := range all.doc.IDs() {
		if e := all.evidence(place); e != (dimensioning.Evidence{}) {
			found[place] = e
		}
	}
	return found
}

// verdict returns that on the design at a place in the study, or "" while it has no answer.
func (all *checks) verdict(place int) dimensioning.Verdict {
	c := all.byDesign[all.doc.IDs()[place]]
	if c == nil || c.answer == nil {
		return ""
	}
	return c.answer.With(all.evidence(place)).Verdict()
}

// isOpen reports whether a design is yet to be solved or checked in the background.
func (all *checks) isOpen(id document.ID) bool {
	c := all.byDesign[id]
	if c == nil || !c.isOpen() || all.cancelled {
		return false
	}
	return !all.settings.NoBackgroundCheck || !c.solved && !c.simulated
}

// corrections returns, for each design in view that its check did not confirm, the design that is sized by simulation.
func (all *checks) corrections() map[document.ID]dimensioning.Design {
	corrected := map[document.ID]dimensioning.Design{}
	for place, id := range all.doc.IDs() {
		c := all.evidence(place).Confirmation
		if c != nil && c.Simulated != nil && c.Judgement != dimensioning.Confirmed && !all.doc.Study().Designs[place].Hidden {
			corrected[id] = c.Simulated.Design
		}
	}
	return corrected
}

// asking returns a design with the question of another, and its own name and charts.
func asking(d, other dimensioning.Design) dimensioning.Design {
	other = other.Clone()
	d.Inputs, d.SolveFor, d.Targets, d.Simulation = other.Inputs, other.SolveFor, other.Targets, other.Simulation
	return d
}
