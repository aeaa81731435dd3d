package fdl

import "math"

// barrer evaluates a queue with exponential lengths in which a packet is lost if
// it would wait longer than τ, at the load that the method puts in place of ρ.
func (b Buffer) barrer(t *traffic, m Method) (outcome, error) {
	load, err := b.barrerLoad(t, m)
	if err != nil {
		return outcome{}, err
	}
	tau := t.time(b.MaxDelay())
	if t.tick == 0 {
		return impatient(load, tau, max(b.Wavelengths, 1)), nil
	}
	// (9) is the exact chain at a granularity of one slot, with the same f.
	slots := t.mean + 1
	if load > slots*(1+tie) {
		return outcome{}, refuse(FieldMethod, "has no value here: its load of %.4g is more than a packet in every slot; use exact", load)
	}
	geo := traffic{tick: 1, mean: t.mean, decay: tailRate(1 / slots)}.at(load / slots)
	return walk{from: geo.bufferless()}.repeated(geo.memoryless(1), tau, 0, 1), nil
}

func (b Buffer) barrerLoad(t *traffic, m Method) (float64, error) {
	if m == Unquantized {
		return t.load(), nil
	}
	if len(b.Delays) > 0 {
		return 0, refuse(FieldMethod, "needs equidistant lines; use exact for uneven delays")
	}
	d := t.time(b.Granularity)
	switch m {
	case Heuristic:
		return t.equivalentLoad(d), nil
	case Callegati:
		if t.rate*d >= 2*(1-tie) {
			return 0, refuse(FieldMethod, "callegati has no value once load × granularity reaches 2 packets, and here it is %.4g; use exact", t.rate*d)
		}
		return t.load() / (1 - t.rate*d/2), nil
	}
	return 0, refuse(FieldMethod, "is unknown")
}

// impatient is (7) with μ = 1, for w servers, written so that it is continuous
// through ρ = 1. Against a weight of 1 for no wait, a wait x has the density
// e·ρw·exp((ρ−1)wx), where e is Erlang B for w−1 servers.
func impatient(load, tau float64, w int) outcome {
	growth := (load - 1) * float64(w) * tau
	logRate := math.Log(load) + logAllBusy(load, w)
	logWaiting := logRate + math.Log(float64(w)*tau) + logMeanExp(-math.Abs(growth))
	logTotal := logAdd(-max(growth, 0), logWaiting)
	return outcome{
		logLost: logRate + min(growth, 0) - logTotal,
		delay:   math.Exp(logWaiting-logTotal) * tau * meanShare(-growth),
	}
}
