package loop

import "optidim/models/splitting"

// details says what a tally holds after its usual results. Its zero value asks for nothing more.
type details struct {
	outputs int // the loss of each of so many outputs, for each cause in turn
	passes  int // the share of the carried packets that made no pass, one pass and so on; so many in all
}

func (d details) size() int { return int(Neither)*d.outputs + d.passes }

// lossesIn returns the part of a tally that holds each output's loss to a cause.
func (d details) lossesIn(tally []splitting.Ratio, cause Cause) []splitting.Ratio {
	return tally[Tallied+int(cause)*d.outputs:][:d.outputs]
}

// passesIn returns the part of a tally that counts packets by their passes. Its Whole is that of [MeanPasses].
func (d details) passesIn(tally []splitting.Ratio) []splitting.Ratio {
	return tally[Tallied+int(Neither)*d.outputs:][:d.passes]
}

// detail adds the details of one step to a tally.
type detail struct {
	weight float64
	cause  Cause // a run counts only the losses that it favours
	losses []splitting.Ratio
	passes []splitting.Ratio
}

func (d details) in(tally []splitting.Ratio, weight float64, favoured Cause) detail {
	if d.size() == 0 {
		return detail{}
	}
	return detail{weight: weight, cause: favoured, losses: d.lossesIn(tally, favoured), passes: d.passesIn(tally)}
}

// arrive counts a slot's new packets, of which some leave directly.
func (d *detail) arrive(outputs []output, direct int) {
	for j := range d.losses {
		d.losses[j].Whole += d.weight * float64(outputs[j].arrived)
	}
	if len(d.passes) > 0 {
		d.passes[0].Part += d.weight * float64(direct)
	}
}

func (d *detail) lose(cause Cause, output uint16) {
	if len(d.losses) > 0 && cause == d.cause {
		d.losses[output].Part += d.weight
	}
}

func (d *detail) leave(passes uint32) {
	if int(passes) < len(d.passes) {
		d.passes[passes].Part += d.weight
	}
}
