package fdl

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
)

// wavelengthNotes says how far the approximation for several wavelengths can be trusted.
func (d design) wavelengthNotes(v model.Values, r fdl.Result) []note.Note {
	if d.Wavelengths == 1 || d.method != fdl.Exact || d.IsExact(d.method) {
		return nil
	}
	b, _ := d.Equidistant()
	outside := outsideSurvey(b, r.Loss)
	class := errorClassOf(b, v.Get(lengthsKey).Choice, r.Loss)
	e, known := measuredErrors[class]
	if !known {
		outside = append(outside, "these lengths")
	}
	if outside != nil {
		return []note.Note{note.Warn("Several wavelengths are approximated, and the error has not been measured for %s. "+
			"Verify the design by simulation.", words.Join(outside, "or")).Simulating()}
	}
	if class == nearOverload {
		return []note.Note{note.Warn("Several wavelengths are approximated, and badly so for a low loss at an equivalent load above %g: "+
			"it was up to %s times off. Verify the design by simulation.", nearlyFull, words.Number(e.worst)).Simulating()}
	}
	return []note.Note{note.Info("Several wavelengths are approximated. "+
		"In designs like this the loss was typically within a factor of %g of simulation, and at worst %g.", e.typical, e.worst)}
}

// outsideSurvey says how a design lies outside the range of the survey in models/fdl.
func outsideSurvey(b fdl.Buffer, loss float64) (outside []string) {
	const slack = 1 + 1e-9
	for _, c := range []struct {
		beyond bool
		what   string
	}{
		{b.Wavelengths > 64, "more than 64 wavelengths"},
		{b.Lines > 200, "more than 200 lines"},
		{b.Load < 0.3/slack || b.Load > 0.9*slack, "a load outside 0.3 to 0.9"},
		{b.Granularity < 0.05/slack*b.Packet || b.Granularity > 2*slack*b.Packet, "a granularity outside 0.05 to 2 packets"},
		{loss < 3e-13, "a loss under 3×10⁻¹³"},
	} {
		if c.beyond {
			outside = append(outside, c.what)
		}
	}
	return outside
}

// errorClass is the designs that share a measured error.
type errorClass struct {
	lengths string
	rare    bool
}

// Near overload the loss hardly falls from line to line, and a small error in that fall adds up over many lines.
var nearOverload = errorClass{"any, near overload", true}

const (
	commonLoss = 1e-3 // below it a loss is rare
	nearlyFull = 0.95 // the equivalent load above which a rare loss is near overload
)

func errorClassOf(b fdl.Buffer, lengths string, loss float64) errorClass {
	if equivalent, _ := b.EquivalentLoad(); loss < commonLoss && equivalent > nearlyFull {
		return nearOverload
	}
	return errorClass{lengths, loss < commonLoss}
}

// errorFactors say how far the approximation is from simulation, either way: at the root mean square of the logarithm, and at most.
type errorFactors struct{ typical, worst float64 }

// measuredErrors come from the designs of the survey that the fit did not see, or the worst
// from one that it saw if that is worse. A test derives them.
var measuredErrors = map[errorClass]errorFactors{
	{"exponential", false}: {1.1, 1.2},
	{"exponential", true}:  {1.2, 1.8},
	{"trimodal", false}:    {1.1, 1.4},
	{"trimodal", true}:     {1.5, 4},
	{"fixed", false}:       {1.1, 1.4},
	{"fixed", true}:        {1.5, 5.8},
	nearOverload:           {28, 1600},
}

func solveWavelengths(ctx context.Context, j model.Job) (model.Outcome, error) {
	var m solving.Monotone
	if !j.Values.Applies(loadKey) {
		m.Lo = min(math.Ceil(traffic.Erlangs(j.Values)/fdl.MaxLoad), fdl.MaxWavelengths)
	}
	o, err := solving.Bisect(ctx, j, m)
	if err != nil || !j.Values.Applies(loadKey) {
		return o, err
	}
	d, err := read(o.At)
	if err != nil {
		return o, err
	}
	target, _ := j.Target(lossKey)
	switch {
	case o.Status == model.Met:
		o.Details = append(o.Details, fmt.Sprintf("The load is per wavelength, so they are offered %s erlangs in all. To hold the total fixed, state the traffic in erlangs or as a throughput.",
			words.Number(d.Load*float64(d.Wavelengths))))
	case isOverloaded(d, target):
		o.Status = model.Unreachable
		o.Details = []string{fmt.Sprintf("The load is per wavelength and is %s, so no number of them brings the loss below %s. Lower the load, or state the traffic in erlangs.",
			aboveOne(d.Load), words.Number(1-1/d.Load))}
	}
	return o, nil
}
