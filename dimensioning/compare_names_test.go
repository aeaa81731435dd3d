package dimensioning

import (
	"slices"
	"strings"
	"testing"
)

func namesOf(designs ...Design) []string {
	NameDesigns(designs)
	var names []string
	for _, d := range designs {
		names = append(names, d.Name)
	}
	return names
}

func TestDesignsAreNamedByWhatDiffers(t *testing.T) {
	unnamed := func(problem, inputs string, targets ...string) Design {
		d := typed(t, problem, inputs, "", targets...)
		d.AutoName = d.Name
		return d
	}
	base := unnamed("fdl", "load=0.5 lines=4 granularity=1us wavelengths=4", "1e-9")
	mine := base
	mine.Name = "Uplink"
	rated := unnamed("fdl", "throughput=40Gb/s rate=100Gb/s lengths=trimodal lines=4 granularity=40ns")
	replayed := rated.Set("trace", "sample")
	link := unnamed("link", "erlangs=10 wavelengths=20")
	for _, c := range []struct {
		designs []Design
		want    string
	}{
		{[]Design{base}, "Baseline"},
		{[]Design{base, base.Set("wavelengths", "8")}, "4 wavelengths|8 wavelengths"},
		{[]Design{mine, base.Set("wavelengths", "1")}, "Uplink|1 wavelength"},
		{[]Design{mine, base, base}, "Uplink|Uplink, copy|Uplink, copy (2)"},
		{[]Design{base, base.Set("granularity", "1000 ns").Set(TargetKey("loss"), "1e-6")}, "Target loss 1×10⁻⁹|Target loss 1×10⁻⁶"},
		{[]Design{base, base.Set("load", "0.6"), base.Set("lines", "5")}, "Load 0.5, 4 delay lines|Load 0.6|5 delay lines"},
		{[]Design{base, unnamed("fdl", "load=0.5 max_delay=4us granularity=1us wavelengths=4", "1e-9")}, "4 delay lines|Longest delay 4 µs"},
		{[]Design{base, base.Set("load", "0.x")}, "Load 0.5|Load 0.x"},
		{[]Design{base, link, link.Set("wavelengths", "30")}, "FDL buffer|20 wavelengths|30 wavelengths"},
		{[]Design{base, base.Set("wavelengths", "20"), link, link.Set("wavelengths", "30")},
			"4 wavelengths|20 wavelengths (FDL buffer)|20 wavelengths (Burst-switched link)|30 wavelengths"},
		{[]Design{base, base.Set("lengths", "trimodal"), base.Set("lengths", "fixed")}, "Exponential|Internet mix|Lengths fixed"},
		{[]Design{rated, replayed}, "Poisson|Replayed"},
		{[]Design{rated, rated.Set("scv", "5"), replayed}, "Poisson|Bursty|Replayed"},
		{[]Design{rated, replayed, replayed.Set("trace", "data/monday.pcap")}, "Poisson|Trace sample|Trace monday.pcap"},
		{[]Design{rated, replayed, replayed.Set("lines", "8")}, "Poisson|Replayed, 4 delay lines|Replayed, 8 delay lines"},
	} {
		if got := strings.Join(namesOf(c.designs...), "|"); got != c.want {
			t.Errorf("named %s, want %s", got, c.want)
		}
	}
}

func TestVaryReadsListsAsPeopleTypeThem(t *testing.T) {
	d := typed(t, "fdl", "load=0.5 lines=4 granularity=1us", "", "1e-9")
	for _, c := range []struct{ key, values, want string }{
		{"wavelengths", "2; 4;8;", "2|4|8"},
		{"wavelengths", "2, 4, 4", "2|4"},
		{"wavelengths", "2,4,8", "2|4|8"},
		{"wavelengths", "2 4 8", "2|4|8"},
		{"load", "0,6", "0,6"},
		{"load", "0,6 0,7", "0,6|0,7"},
		{"load", "0.6,0.7", "0.6|0.7"},
		{"load", "50%; 60%", "0.5|60%"}, // the first is the design itself
		{"granularity", "100, 200 ns, 2 us", "100 ns|200 ns|2 us"},
		{"slot", "none; 10 ns", "|10 ns"},
		{"lines", "1,500", "refused"},
		{"lines", "3; many", "refused"},
		{"lines", " ", "refused"},
		{"erlangs", "3", "refused"},
	} {
		designs, err := d.Vary(c.key, c.values)
		var got []string
		for _, other := range designs {
			got = append(got, other.Inputs[c.key])
		}
		if Faults(err) != nil {
			got = []string{"refused"}
		}
		if strings.Join(got, "|") != c.want {
			t.Errorf("%s=%q gives %q, %v; want %s", c.key, c.values, got, err, c.want)
		}
	}
}

func TestEverySuggestedVariationIsAccepted(t *testing.T) {
	for _, p := range Problems() {
		d := p.Example()
		for _, v := range d.Variations() {
			designs, err := d.Vary(v.Key, v.Suggested)
			if err != nil && v.Suggested != "" {
				t.Errorf("%s: %s=%q: %v", p.Key, v.Key, v.Suggested, err)
			}
			if names := namesOf(designs...); slices.ContainsFunc(names, func(name string) bool { return strings.HasSuffix(name, "(2)") }) {
				t.Errorf("%s: varying %s gives %q", p.Key, v.Key, names)
			}
		}
	}
}
