package dimensioning

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func remediesOf(t testing.TB, a *Answer) (all []Remedy) {
	if err := a.Remedies(t.Context(), func(r Remedy) { all = append(all, r) }); err != nil {
		t.Fatal(err)
	}
	return all
}

// Each way in which a model's answer can be out of reach, with the start of the remedy that comes first.
func TestEveryRemedyMeetsItsTargets(t *testing.T) {
	const hybrid = "policy=hybrid rate=100Mb/s load=0.5 packet_size=485.6B "
	for _, c := range []struct{ model, inputs, solveFor, targets, first string }{
		{"fdl", "load=0.5 granularity=3us", "lines", "1e-3", "Use granularity"},
		{"fdl", "load=0.6668 granularity=1us", "lines", "1e-9", "Use granularity"},
		{"fdl", "load=0.5 lines=10", "granularity", "1e-3", "Use 23 delay lines"},
		{"fdl", "load=1.2", "lines,granularity", "1e-3", "Use load"},
		{"fdl", "erlangs=1.2 granularity=0.5us", "lines", "1e-3", "Use 3 wavelengths"},
		{"fdl", "load=1.2 lines=5 granularity=0.5us", "wavelengths", "1e-3", "Use load"},
		{"fdl", "load=0.5 granularity=1us attenuation=0.2dB/km", "lines", "1e-9 line_loss=1dB", "Use "},
		{"link", "sources=1000000 erlangs=999900 method=erlang", "wavelengths", "1e-9", "Use "},
		{"pool", "erlangs=16 priority_share=0.2 wavelengths=24", "shared", "loss_high=1e-6 loss_low=0.01", "Use "},
		{"pool", "erlangs=16 priority_share=0.2 shared=10", "wavelengths", "loss_high=1e-6 loss_low=0.01", "Use "},
		{"pool", "priority_share=0.2 wavelengths=24 shared=0", "erlangs", "loss_high=1e-6 loss_low=0.01", "Use "},
		{"node", "erlangs=9.6 wavelengths=16", "converters", "1e-6", "Use 28 wavelengths ("},
		{"node", "load=0.6 wavelengths=16", "converters", "1e-6", "Use 28 wavelengths and load 0.3428 ("},
		{"node", "load=0.3 converters=10", "wavelengths", "1e-6", "Use "},
		{"router", "routing=0.9,0.1;0.9,0.1 load=0.8 wavelengths=8", "lines", "1e-6", "Use load"},
		{"router", "ports=8 load=0.8 lines=2 conversion=none", "wavelengths", "1e-6", "Use "},
		{"assembly", hybrid + "threshold=10kB min_size=12kB", "timer", "padded=1e-3", "Use "},
		{"assembly", hybrid + "threshold=25kB min_size=18kB", "timer", "padded=1e-3 mean_delay=1.5ms", "Use "},
		{"assembly", hybrid + "threshold=25kB timer=5ms", "min_size", "padded=1e-3 mean_delay=1ms", "Accept mean delay"},
	} {
		t.Run(c.model+" "+c.inputs, func(t *testing.T) {
			a := answered(t, typed(t, c.model, c.inputs, c.solveFor, strings.Fields(c.targets)...))
			remedies := remediesOf(t, a)
			if len(remedies) == 0 || !strings.HasPrefix(remedies[0].Label, c.first) {
				t.Fatalf("%s: the remedies are %v, want first %q", a.Headline, remedies, c.first)
			}
			for _, r := range remedies {
				t.Log(a.Status, r.Label)
				if strings.HasPrefix(r.Label, "Use") && !maps.Equal(r.Answer.Design.Targets, a.Design.Targets) {
					t.Errorf("%s changes the targets unasked", r.Label)
				}
				again := answered(t, r.Answer.Design)
				if built := answered(t, again.Fixed()); again.Status != Met || built.Misses {
					t.Errorf("%s: %s; as typed, %s", r.Label, again.Headline, built.Headline)
				}
			}
		})
	}
}

func TestAnAnswerThatIsMetNeedsNoRemedy(t *testing.T) {
	for _, p := range Problems() {
		if remedies := remediesOf(t, answered(t, p.Example())); remedies != nil {
			t.Errorf("%s: %v", p.Key, remedies)
		}
	}
}

// The sample has 200,000 packets, so the least loss that it can show is 5e-6.
func TestAGivenDesignWhoseTraceIsTooShortHasARemedyAndALoss(t *testing.T) {
	d := typed(t, "fdl", "trace=sample rate=10Gb/s load=0.3 lines=300 granularity=200ns", "", "1e-9")
	var labels []string
	err := answered(t, d).Remedies(t.Context(), func(r Remedy) { labels = append(labels, r.Label) })
	if err != nil || !slices.Equal(labels, []string{"Accept loss 5×10⁻⁶"}) {
		t.Errorf("the remedies are %q, %v", labels, err)
	}
	c, err := new(Comparer).Compare(t.Context(), []Design{d}, nil, CompareSettings{}, nil)
	if at := slices.IndexFunc(c.Rows, func(r Row) bool { return r.Label == "Loss" }); err != nil || at < 0 || c.Rows[at].Entries[0].Text != "0" {
		t.Errorf("the comparison has no loss: %v", err)
	}
}
