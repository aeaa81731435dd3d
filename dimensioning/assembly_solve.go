package dimensioning

import (
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/models/assembly"
)

// assemblySolveTrigger solves for the timer or the threshold. Raising either
// makes bursts longer, which lowers padding and raises delay: the answer is the
// least value that keeps padding down, or else the most that the delay allows.
func assemblySolveTrigger(ctx context.Context, j job) (outcome, error) {
	if err := assemblyNeedsMinSize(j); err != nil {
		return outcome{}, err
	}
	key, other := "timer", "threshold"
	if j.unknown.Keys[0] == other {
		key, other = other, key
	}
	v, q := j.values, j.problem.Param(key)
	perPacket := assemblyPerPacket(v, key)
	m := monotone{opposed: []string{"mean_delay"}, guess: perPacket * max(1, v.number("min_size")/v.number("packet_size"))}
	if v.has(other) {
		// Counts whose roots are 27 apart cross with a probability below 1e-300,
		// so from here on the other trigger closes every burst.
		idle := perPacket * math.Pow(math.Sqrt(v.number(other)/assemblyPerPacket(v, other))+27, 2)
		if idle = rounded(idle, 1, higher); idle < q.Max && idle < assembly.MaxPackets*perPacket {
			m.hi, m.bounded = idle, true
		}
	}
	o, err := j.bisect(ctx, m)
	if err != nil {
		return o, err
	}
	switch {
	case m.bounded && o.at.number(key) == m.hi && o.status == Unreachable:
		e, err := j.evaluate(ctx, o.at, j.targeted())
		o.details = []string{fmt.Sprintf("However large the %s, the %s closes the bursts: %s. Raise the %s or lower the minimum size.",
			key, other, j.achieved(e), other)}
		return o, err
	case m.bounded && o.at.number(key) == m.hi && o.status == Met:
		o.details = []string{fmt.Sprintf("The %s alone keeps the delay within the target. The results are for %s, which is never reached.",
			other, q.phrase(m.hi))}
	case m.bounded && o.feasible != nil && o.feasible.to == m.hi:
		o.details = []string{fmt.Sprintf("Any larger %s also meets %s, since the %s limits the delay.", key, j.goal(), other)}
	}
	return o, nil
}

// assemblySolveMinSize finds the largest minimum size, which leaves the delay alone.
func assemblySolveMinSize(ctx context.Context, j job) (outcome, error) {
	if !assemblyTargetsPadding(j) {
		return outcome{}, badInput("target", "the delay does not depend on the minimum size; set a target on padded or overhead")
	}
	unpadded := j.values.with("min_size", 0)
	e, err := j.evaluate(ctx, unpadded, nil)
	if err != nil {
		return outcome{}, err
	}
	if !j.meets(e) {
		return outcome{status: Unreachable, at: unpadded, details: []string{fmt.Sprintf(
			"The mean delay is %s whatever the minimum size. Close the bursts sooner, or relax its target.",
			j.problem.reading("mean_delay", e.results["mean_delay"]))}}, nil
	}
	o, err := j.bisect(ctx, monotone{lo: 1, guess: e.results["mean_size"]})
	if err != nil || o.status != Unreachable {
		return o, err
	}
	return outcome{
		status: Met, at: unpadded, headline: "Only a minimum size of 0, which pads nothing, meets " + j.goal(),
		details: []string{fmt.Sprintf("Even 1 B gives %s. Close the bursts later, or relax the target.", j.achieved(o.evaluation))},
	}, nil
}

// assemblySolveLoad finds the least load. Unlike a switch, an assembler suffers
// from too little traffic: every target is easier to meet with more.
func assemblySolveLoad(ctx context.Context, j job) (outcome, error) {
	if err := assemblyNeedsMinSize(j); err != nil {
		return outcome{}, err
	}
	o, err := j.bisect(ctx, monotone{bounded: true})
	switch {
	case err != nil:
	case j.values.choice("policy") == "volume" && !assemblyTargetsDelay(j):
		o.details = slices.Insert(o.details, 0, "Under the volume policy the padding depends on the threshold and the minimum size, not on the load.")
	case o.status == Met && o.headline == "":
		load := o.at.number("load")
		o.headline = fmt.Sprintf("A load of at least %s meets %s", formatNumber(rounded(load, 4, higher)), j.goal())
		o.details = append(o.details, "More traffic fills the bursts sooner, so any higher load does too.")
		o.feasible = &interval{"load", load, 1}
	}
	return o, err
}

func assemblyTargetsPadding(j job) bool {
	return slices.ContainsFunc(j.targets, func(t target) bool { return t.key != "mean_delay" })
}

func assemblyTargetsDelay(j job) bool {
	_, ok := j.target("mean_delay")
	return ok
}

// assemblyNeedsMinSize refuses to solve for padding alone when nothing is padded.
func assemblyNeedsMinSize(j job) error {
	if !assemblyTargetsDelay(j) && j.values.number("min_size") == 0 {
		return badInput("min_size", "is needed for a target on padding; give it, or set a target on mean_delay")
	}
	return nil
}
