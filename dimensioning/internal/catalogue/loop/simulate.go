package loop

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
	"optidim/models/loop"
)

// tallied is the tally of the model's simulator.
var tallied = []model.Key{
	loop.Loss: lossKey, loop.LossNoLine: noLineKey, loop.LossSpent: spentKey,
	loop.MeanDelay: meanDelaySlotsKey, loop.MeanPasses: meanCirculationsKey, loop.Overtaking: overtakingKey,
	loop.MeanDelayInTime: meanDelayKey,
}

// newSimulator prepares the simulation of a design. The framework also asks for that of one past a limit.
func newSimulator(v model.Values) (*loop.Simulator, error) {
	if err := checkDesign(v); err != nil {
		return nil, err
	}
	r := read(v)
	if slices.Max(r.Switch.Load) == 0 {
		return nil, model.BadInput(v.TrafficKey(), "is 0, so there is nothing to simulate")
	}
	return loop.NewSimulator(r)
}

func simulate(v model.Values) (model.Simulator, error) {
	sim, err := newSimulator(v)
	if err != nil {
		return model.Simulator{}, err
	}
	plain := model.Simulator{Whole: "packets", Given: given(v), Cluster: sim.Cluster(), Notes: slotted.Notes(v)}
	plain.Results = slices.DeleteFunc(slices.Clone(tallied), func(key model.Key) bool {
		_, isGiven := plain.Given[key]
		return isGiven || key == meanDelayKey && slotted.Packets.Seconds(v) == 0
	})
	plain = plain.WithStates(states(sim, loop.Neither))
	s := plain
	s.Rare = func(ctx context.Context, judged []model.Key, seed uint64) (model.Simulator, error) {
		rare, err := split(ctx, plain, read(v), sim, judged, seed)
		if err != nil || !slotted.HasMatrix(v) {
			return rare, err
		}
		losses, err := sim.LossByOutput(ctx, seed)
		return withWorstOutput(rare, v, losses), err
	}
	return s, nil
}

// split returns a simulator that splits for each cause of loss, or else the plain one with the reason.
func split(ctx context.Context, plain model.Simulator, r loop.Router, sim *loop.Simulator, judged []model.Key, seed uint64) (model.Simulator, error) {
	if !r.SuitsSplitting() {
		plain.WhyNotRare = "On graded lines with so few wavelengths, a packet uses up its circulations by a chance that splitting cannot favour, " +
			"so this is a plain run. A rarer loss can be measured without a limit on circulations, with equal lines, or with three wavelengths or more."
		return plain, nil
	}
	var causes []model.Cause
	for _, c := range r.Causes() {
		causes = append(causes, model.Cause{Splitting: states(sim, c), Part: tallied[c.Part()]})
	}
	return plain.WithSplittingByCause(causes...).Rare(ctx, judged, seed)
}

func states(sim *loop.Simulator, favoured loop.Cause) model.Splitting {
	system := sim.System(favoured)
	return model.Splitting{Tallied: tallied, Start: system.Start, WarmUp: system.WarmUp, Stride: sim.Stride(favoured)}
}

// withWorstOutput returns the simulator with the output that lost most in a short run, if any lost enough to tell.
func withWorstOutput(s model.Simulator, v model.Values, losses []loop.Share) model.Simulator {
	worst := -1
	for j, loss := range losses {
		if loss.Value > 0 && (worst < 0 || loss.Value > losses[worst].Value) {
			worst = j
		}
	}
	if worst < 0 {
		return s
	}
	text := fmt.Sprintf("Output %s suffers most: in a shorter run it lost about %s of its packets.",
		slotted.PortName(v, worst), quantity.FormatDigits(losses[worst].Value, quantity.Number, 2))
	for j, loss := range losses {
		if j != worst && loss.High > losses[worst].Low {
			text += " That run could not tell it from the next worst."
			break
		}
	}
	s.Given, s.Notes = maps.Clone(s.Given), append([]string{text}, s.Notes...)
	s.Given[worstOutputKey] = float64(worst + 1)
	return s
}
