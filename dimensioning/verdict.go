package dimensioning

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
)

// Verdict says whether a design meets its targets, and on what evidence. The values stand in JSON.
type Verdict string

// The verdicts.
const (
	VerdictExact       Verdict = "exact"       // an exact formula says that it does
	VerdictConfirmed   Verdict = "confirmed"   // a simulation has shown it
	VerdictUnconfirmed Verdict = "unconfirmed" // only an approximation says so, or nothing has settled it
	VerdictRefuted     Verdict = "refuted"     // a formula says so, and a simulation has shown that it does not
	VerdictMissed      Verdict = "missed"      // it does not, or no design was found that does
	VerdictReplayed    Verdict = "replayed"    // it does for the trace that was played
)

// Holds reports whether the design is shown to meet its targets.
func (v Verdict) Holds() bool {
	return v == VerdictExact || v == VerdictConfirmed || v == VerdictReplayed
}

// Fails reports whether it is shown not to.
func (v Verdict) Fails() bool { return v == VerdictRefuted || v == VerdictMissed }

// Judgement returns Confirmed for a verdict that holds, Refuted for one that fails, and otherwise Unsettled.
func (v Verdict) Judgement() Judgement {
	switch {
	case v.Holds():
		return Confirmed
	case v.Fails():
		return Refuted
	}
	return Unsettled
}

// Evidence is what simulations have found of an answer's design. Either part may be nil.
type Evidence struct {
	Confirmation *Confirmation
	Verification *Verification
}

// Verdict returns the one verdict on the answer's design. See [Answer.With] for how evidence changes it.
func (a *Answer) Verdict() Verdict {
	e := a.outcome.Evaluation
	switch shown := a.shownBySimulation(); {
	case shown == Confirmed:
		return VerdictConfirmed
	case a.job.Misses(e):
		return VerdictMissed
	case shown == Refuted:
		return VerdictRefuted
	case !a.outcome.Sized() || !a.job.Meets(e) || a.Doubtful():
		return VerdictUnconfirmed
	case e.Accuracy == model.Simulated:
		return VerdictConfirmed
	case e.Accuracy == model.Replayed:
		return VerdictReplayed
	}
	return VerdictExact
}

// Doubtful reports whether it takes [Answer.Confirm] to settle the verdict: the answer is
// approximate, or the real system fares noticeably worse than its model.
func (a *Answer) Doubtful() bool {
	return a.outcome.Sized() && (a.outcome.Evaluation.Accuracy == Approximate || a.real != nil)
}

// shownBySimulation sums up the evidence. A refutation outweighs a confirmation.
func (a *Answer) shownBySimulation() Judgement {
	checked, verified := Unsettled, a.verified()
	if c := a.evidence.Confirmation; c != nil && a.Doubtful() {
		checked = c.Judgement
	}
	switch {
	case checked == Refuted || verified == Refuted:
		return Refuted
	case checked == Confirmed || verified == Confirmed:
		return Confirmed
	}
	return Unsettled
}

// verified returns what a Verification adds to the verdict. Under other assumptions than the model's it can only
// refute. Nor can it confirm a real system, whose outputs it does not size apart.
func (a *Answer) verified() Judgement {
	v := a.evidence.Verification
	if v == nil || !a.outcome.Sized() {
		return Unsettled
	}
	asModelled := v.own.Values.Problem != nil && !v.own.Values.Departs()
	// A design that just meets its target by an exact formula seems to miss it once in 40 runs.
	byChance := asModelled && !a.Doubtful() && v.Agrees && a.job.Misses(v.own.Measured)
	switch {
	case v.Judgement == Refuted && !byChance:
		return Refuted
	case v.Judgement == Confirmed && asModelled && a.Doubtful() && a.real == nil:
		return Confirmed
	}
	return Unsettled
}

// With returns the answer, as Solve gave it, in the light of some evidence. That may change its
// Verdict. A refuted answer says so in its Headline, Misses, and loses its headroom.
func (a *Answer) With(e Evidence) *Answer {
	b := *a
	b.evidence = e
	verdict := b.Verdict()
	if e.Confirmation != nil { // it says what the warnings that ask for a simulation could only guess
		b.dropWarnings(func(w Warning) bool {
			return w.BySimulation && verdict != VerdictUnconfirmed || a.real != nil && slices.Contains(note.Texts(a.real.Warnings), w.Text)
		})
	}
	switch {
	case verdict == VerdictRefuted:
		b.Misses, b.Headline = true, b.refutedHeadline()
		b.Results = slices.DeleteFunc(slices.Clone(a.Results), func(r Reading) bool { return r.Key == headroomKey })
		b.Details = slices.Clone(a.outcome.Details)
		if len(b.Details) > 0 {
			b.Details[0] = "By the model, " + words.InSentence(b.Details[0])
		}
	case verdict == VerdictConfirmed && a.Misses:
		b.Misses, b.Headline = false, "The formula misses the target, but by simulation the design meets it"
	}
	return &b
}

// refutedHeadline sets what the model says against what the simulation found.
func (a *Answer) refutedHeadline() string {
	c, claim := a.evidence.Confirmation, "The model says that the design meets "+a.job.Goal()
	if a.job.Unknown != nil {
		claim = "The model gives " + a.sizeText()
	}
	subject := "by simulation it"
	if a.real != nil {
		subject = a.real.Name
	}
	switch {
	case c == nil || c.Judgement != Refuted:
		return claim + ", but the simulation in Verify misses the target"
	case c.Simulated != nil:
		noun := " " + a.job.Problem.Param(a.job.Unknown.Keys[0]).Many // the claim has it already
		return fmt.Sprintf("%s, but %s takes %s", claim, subject, strings.TrimSuffix(c.Simulated.sizeText(), noun))
	}
	return fmt.Sprintf("%s, but %s misses the target", claim, subject)
}

// sizeText writes the value of the first unknown, as "83 delay lines" or, where the outputs differ, "24 to 93 delay lines".
func (a *Answer) sizeText() string {
	q := a.job.Problem.Param(a.job.Unknown.Keys[0])
	most := a.quoted.Number(q.Key)
	least := most
	for _, output := range a.outcome.Evaluation.Outputs {
		if x, apart := output[q.Key]; apart {
			least = min(least, x)
		}
	}
	if least < most {
		return q.Format(least) + " to " + q.Phrase(most)
	}
	return q.Phrase(most)
}

// Reason says in a sentence, without a full stop, what the evidence shows. It is empty if there is none that counts.
func (a *Answer) Reason() string {
	c, v := a.evidence.Confirmation, a.evidence.Verification
	checked := c != nil && a.Doubtful()
	switch verified := a.verified(); {
	case checked && (verified == Unsettled || c.Judgement == verified || c.Judgement == Refuted):
		return c.Text
	case verified != Unsettled:
		return v.Verdict
	}
	return ""
}

// AsBuilt returns the answer's design with the options that make a simulation follow the real
// system, where that is what it is judged as. Options that the design gives stay.
func (a *Answer) AsBuilt() Design {
	d := a.Design.Clone()
	if a.real != nil {
		for key, text := range a.real.Inputs {
			d.Inputs[key.String()] = cmp.Or(d.Inputs[key.String()], text)
		}
	}
	return d
}
