package catalogue_test

import (
	"testing"

	"optidim/dimensioning"
)

// The expected costs are worked by hand from the rule for a whole switch.
func TestEveryModelCountsAWholeSwitchAlike(t *testing.T) {
	costs := dimensioning.Costs{"wavelength": "10", "converter": "50", "gate": "1", "delay_line": "5"}
	for _, c := range []struct {
		model, args string
		want        float64
	}{
		{"fdl", "ports=8 wavelengths=17 erlangs=4 lines=0 granularity=1us", 136*10 + 136*50 + 136*8},
		{"fdl", "ports=8 wavelengths=4 load=0.5 lines=3 granularity=1us", 32*10 + 32*50 + 32*8*4 + 24*5},
		{"router", "ports=8 wavelengths=4 load=0.5 lines=3", 32*10 + 32*50 + 32*8*4 + 24*5},
		{"fdl", "ports=8 load=0.5 lines=3 granularity=1us", 8*10 + 8*8*4 + 24*5},
		{"router", "ports=8 wavelengths=1 load=0.5 lines=3", 8*10 + 8*8*4 + 24*5},
		{"node", "fibers=8 wavelengths=4 load=0.5 lines=3 converters=0", 32*10 + 32*8*4 + 24*5},
		{"node", "fibers=8 wavelengths=18 erlangs=4 converters=12 sharing=fiber", 144*10 + 96*50 + 144*8*13 + 96},
		{"node", "fibers=8 wavelengths=18 erlangs=4 converters=12", 144*10 + 12*50 + 144*(8+12) + 12*8},
		{"fdl", "wavelengths=4 load=0.5 lines=3 granularity=1us", 4*10 + 4*50 + 3*5}, // one output, without gates
	} {
		if got := costOf(t, linkAnswer(t, c.model, c.args), costs); got != c.want {
			t.Errorf("%s %s costs %g, want %g", c.model, c.args, got, c.want)
		}
	}
}

func TestThePortsOfABufferMultiplyItsFibreAndLeaveItsLoss(t *testing.T) {
	const args = "load=0.5 lines=3 granularity=1us"
	one, all := byKey(linkAnswer(t, "fdl", args).Results), byKey(linkAnswer(t, "fdl", args+" ports=8").Results)
	if all["fiber"] != 8*one["fiber"] || all["loss"] != one["loss"] || all["fiber_longest"] != one["fiber_longest"] {
		t.Errorf("one output has %v, and eight have %v", one, all)
	}
}
