package assembly

import (
	"context"
	"fmt"
	"math"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/assembly"
)

// solveTrigger solves for the timer or the threshold. Raising either
// makes bursts longer, which lowers padding and raises delay: the answer is the
// least value that keeps padding down, or else the most that the delay allows.
func solveTrigger(ctx context.Context, j model.Job) (model.Outcome, error) {
	if err := needsMinSize(j); err != nil {
		return model.Outcome{}, err
	}
	key, other := assembler.Timer, assembler.Threshold
	if j.Solves(other) {
		key, other = other, key
	}
	v, q := j.Values, j.Problem.Param(key)
	perPacket := perPacketOf(v, key)
	m := solving.Monotone{Opposed: []model.Key{meanDelayKey}, Guess: perPacket * max(1, v.Number(assembler.MinSize)/v.Number(assembler.PacketSize))}
	if v.Has(other) {
		// Counts whose roots are 27 apart cross with a probability below 1e-300,
		// so from here on the other trigger closes every burst.
		idle := perPacket * math.Pow(math.Sqrt(v.Number(other)/perPacketOf(v, other))+27, 2)
		idle = words.RoundUp(idle, 1)
		if idle < q.Max && idle < assembly.MaxPackets*perPacket {
			m.Hi, m.Bounded = idle, true
		}
	}
	o, err := solving.Bisect(ctx, j, m)
	if err != nil {
		return o, err
	}
	switch {
	case m.Bounded && o.At.Number(key) == m.Hi && o.Status == model.Unreachable:
		e, err := j.Evaluate(ctx, o.At, j.Targeted())
		o.Details = []string{fmt.Sprintf("However large the %s, the %s closes the bursts: %s. Raise the %s or lower the minimum size.",
			key, other, j.Achieved(e), other)}
		return o, err
	case m.Bounded && o.At.Number(key) == m.Hi && o.Status == model.Met:
		o.Details = []string{fmt.Sprintf("The %s alone keeps the delay within the target. The results are for %s, which is never reached.",
			other, q.Phrase(m.Hi))}
	case m.Bounded && o.Feasible != nil && o.Feasible.To == m.Hi:
		o.Details = []string{fmt.Sprintf("Any larger %s also meets %s, since the %s limits the delay.", key, j.Goal(), other)}
	}
	return o, nil
}

// solveMinSize finds the largest minimum size, which leaves the delay alone.
func solveMinSize(ctx context.Context, j model.Job) (model.Outcome, error) {
	if !targetsPadding(j) {
		return model.Outcome{}, model.BadInput(model.TargetSetting, "the delay does not depend on the minimum size; set a target on padded or overhead")
	}
	unpadded := j.Values.With(assembler.MinSize, 0)
	e, err := j.Evaluate(ctx, unpadded, nil)
	if err != nil {
		return model.Outcome{}, err
	}
	if !j.Meets(e) {
		return model.Outcome{Status: model.Unreachable, At: unpadded, Details: []string{fmt.Sprintf(
			"The mean delay is %s whatever the minimum size. Close the bursts sooner, or relax its target.",
			j.Problem.Reading(meanDelayKey, e.Results[meanDelayKey]))}}, nil
	}
	o, err := solving.Bisect(ctx, j, solving.Monotone{Lo: 1, Guess: e.Results[meanSizeKey]})
	if err != nil || o.Status != model.Unreachable {
		return o, err
	}
	return model.Outcome{
		Status: model.Met, At: unpadded, Headline: "Only a minimum size of 0, which pads nothing, meets " + j.Goal(),
		Details: []string{fmt.Sprintf("Even 1 B gives %s. Close the bursts later, or relax the target.", j.Achieved(o.Evaluation))},
	}, nil
}

// solveLoad finds the least load. Unlike a switch, an assembler suffers
// from too little traffic: every target is easier to meet with more.
func solveLoad(ctx context.Context, j model.Job) (model.Outcome, error) {
	if err := needsMinSize(j); err != nil {
		return model.Outcome{}, err
	}
	o, err := solving.Bisect(ctx, j, solving.Monotone{Bounded: true})
	switch {
	case err != nil:
	case j.Values.Is(assembler.Policy, "volume") && !targetsDelay(j):
		o.Details = slices.Insert(o.Details, 0, "Under the volume policy the padding depends on the threshold and the minimum size, not on the load.")
	case o.Status == model.Met && o.Headline == "":
		load := o.At.Number(assembler.Load)
		o.Headline = fmt.Sprintf("A load of at least %s meets %s", words.Number(words.RoundUp(load, 4)), j.Goal())
		o.Details = append(o.Details, "More traffic fills the bursts sooner, so any higher load does too.")
		o.Feasible = &model.Interval{Key: assembler.Load, From: load, To: 1}
	}
	return o, err
}

func targetsPadding(j model.Job) bool {
	return slices.ContainsFunc(j.Targets, func(t model.Target) bool { return t.Key != meanDelayKey })
}

func targetsDelay(j model.Job) bool {
	_, ok := j.Target(meanDelayKey)
	return ok
}

// needsMinSize refuses to solve for padding alone when nothing is padded.
func needsMinSize(j model.Job) error {
	if !targetsDelay(j) && j.Values.Number(assembler.MinSize) == 0 {
		return model.BadInput(assembler.MinSize, "is needed for a target on padding; give it, or set a target on mean_delay")
	}
	return nil
}
