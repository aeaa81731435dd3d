package fdl

import (
	"context"
	"fmt"
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/models/fdl"
)

// wavelengthNotes says how far the approximation for several wavelengths can be
// trusted. The figures and the range are those of the surveys in models/fdl.
func (d design) wavelengthNotes(v model.Values, r fdl.Result) []string {
	if d.Wavelengths == 1 || d.method != fdl.Exact || d.IsExact(d.method) {
		return nil
	}
	b, _ := d.Equidistant()
	accuracy, known := measuredError[v.Get(lengthsKey).Choice]
	equivalent, _ := b.EquivalentLoad()
	var outside []string
	for _, c := range []struct {
		beyond bool
		what   string
	}{
		{b.Wavelengths > 64, "more than 64 wavelengths"},
		{b.Load < 0.4*(1-1e-9) || b.Load > 0.9*(1+1e-9), "a load outside 0.4 to 0.9"},
		{b.Granularity < 0.05*(1-1e-9)*b.Packet || b.Granularity > 1.5*(1+1e-9)*b.Packet, "a granularity outside 0.05 to 1.5 packets"},
		{r.Loss < 1e-10, "a loss under 1×10⁻¹⁰"},
		{r.Loss < 1e-4 && equivalent > 0.95, "so low a loss at an equivalent load above 0.95"},
		{!known, "these lengths"},
	} {
		if c.beyond {
			outside = append(outside, c.what)
		}
	}
	if outside != nil {
		return []string{fmt.Sprintf("Several wavelengths are approximated, and the error has not been measured for %s. Verify the design by simulation.", words.Join(outside, "or"))}
	}
	within := accuracy[0]
	if r.Loss < 1e-3 {
		if within = accuracy[1]; v.Is(lengthsKey, "fixed") && b.Granularity > b.Packet*(1+1e-9) {
			return []string{"Several wavelengths are approximated, and badly so for fixed lengths with a granularity of more than one packet: the loss was up to 21 times off. Verify the design by simulation."}
		}
	}
	return []string{fmt.Sprintf("Several wavelengths are approximated. In designs like this the loss was within %s of simulation.", within)}
}

// measuredError holds, by lengths, the largest errors at common losses and at rare ones.
var measuredError = map[string][2]string{
	"exponential": {"15%", "a factor of 1.6"},
	"trimodal":    {"a factor of 1.6", "a factor of 2.6"},
	"fixed":       {"a factor of 1.6", "a factor of 2.6"},
}

func solveWavelengths(ctx context.Context, j model.Job) (model.Outcome, error) {
	var m model.Monotone
	if !j.Values.Applies(loadKey) {
		m.Lo = min(math.Ceil(traffic.Erlangs(j.Values)/fdl.MaxLoad), fdl.MaxWavelengths)
	}
	o, err := j.Bisect(ctx, m)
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
