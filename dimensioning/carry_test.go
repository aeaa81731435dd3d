package dimensioning

import (
	"math"
	"slices"
	"testing"
)

func TestEveryModelTakesTheTrafficAndTargetsOfEveryOther(t *testing.T) {
	for _, from := range Problems() {
		other := from.Example()
		last, err := Solve(t.Context(), other)
		if err != nil {
			t.Fatal(err)
		}
		for _, to := range Problems() {
			d := to.ExampleLike(other, last)
			v, err := d.load(t.Context(), Modelling)
			if err != nil || d.Check() != nil || len(d.Unused(Modelling)) > 0 || !slices.Equal(d.SolveFor, to.Example().SolveFor) {
				t.Errorf("%s as %s is %v for %v: %v", from.Key, to.Key, d.Inputs, d.SolveFor, d.Check())
				continue
			}
			want, got := last.outcome.At.Offered().Erlangs, v.Offered().Erlangs
			t.Log(from.Key, to.Key, d.Inputs, d.Targets)
			if want > 0 && to.declared.Traffic != nil && !(math.Abs(got/want-1) < 1e-9) {
				t.Errorf("%s as %s has %g erlangs, want %g: %v", from.Key, to.Key, got, want, d.Inputs)
			}
			if want, got := other.Targets["loss"], d.Targets["loss"]; want != "" && got != "" && got != want {
				t.Errorf("%s as %s has the target %s, want %s", from.Key, to.Key, got, want)
			}
		}
	}
}

func TestAnotherModelKeepsWhatAppliesAsItWasTyped(t *testing.T) {
	other := typed(t, "fdl", "ports=8 wavelengths=12 rate=100Gb/s throughput=400Gb/s lengths=trimodal scv=3 granularity=30ns", "lines", "2e-9")
	for key, want := range map[string]map[string]string{
		"node":   {"fibers": "8", "wavelengths": "12", "rate": "100Gb/s", "throughput": "400Gb/s", "lengths": "trimodal", "scv": "3", "granularity": ""},
		"router": {"ports": "8", "wavelengths": "12", "throughput": "400Gb/s", "load": "", "scv": ""},
	} {
		p, _ := Lookup(key)
		d := p.ExampleLike(other, nil)
		for input, text := range want {
			if d.Inputs[input] != text {
				t.Errorf("%s has %s=%q, want %q", key, input, d.Inputs[input], text)
			}
		}
		if d.Targets["loss"] != "2e-9" {
			t.Errorf("%s has the targets %v", key, d.Targets)
		}
	}
}
