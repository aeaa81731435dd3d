package catalogue_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
)

func TestAnUnderflowIsToldFromATrueZero(t *testing.T) {
	const assembler = "assembly rate=10Gb/s load=0.5 packet_size=500B "
	for args, underflow := range map[string]bool{
		"link method=erlang erlangs=200 wavelengths=10000":             true,
		"link sources=5000 load=0.01 wavelengths=4000":                 true,
		"link sources=8 load=0.5 wavelengths=8":                        false,
		"fdl load=0.2 lines=5000 granularity=1us":                      true,
		"fdl load=0.5 lines=2 granularity=1us slot=1us":                false,
		"pool erlangs=1 priority_share=0.5 wavelengths=500 shared=490": true,
		"router ports=16 load=0.3 lines=5000":                          true,
		"router ports=1 load=0.9 lines=0":                              false,
		"router routing=0,1;1,0 load=0.9 lines=0":                      false,
		assembler + "timer=10ms min_size=1kB":                          true,
		assembler + "timer=10ms":                                       false,
		assembler + "policy=volume threshold=25kB min_size=20kB":       false,
	} {
		problem, inputs, _ := strings.Cut(args, " ")
		a := linkAnswer(t, problem, inputs)
		text, err := json.Marshal(a)
		r := a.Results[0]
		if err != nil || r.Value != 0 || r.Underflow != underflow || (r.String() == "0") == underflow || underflow && (strings.Contains(a.Headline, " is 0") || !strings.Contains(string(text), `"underflows":["`+r.Key)) {
			t.Errorf("%s: %s; %+v, %v", args, a.Headline, r, err)
		}
	}
}

func TestEachOutputHasItsOwnKindOfZero(t *testing.T) {
	a := linkAnswer(t, "router", "routing=1,0,0;1,0,0;0,0,1 load=0.1 lines=5000")
	for i, want := range []string{"below 1×10⁻¹⁰⁰", "0", "0"} {
		if at := slices.IndexFunc(a.Outputs[i], func(r dimensioning.Reading) bool { return r.Key == "loss" }); a.Outputs[i][at].String() != want {
			t.Errorf("output %d loses %s", i+1, a.Outputs[i][at])
		}
	}
}
