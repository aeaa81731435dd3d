package catalogue_test

import (
	"math"
	"testing"

	"optidim/dimensioning"
)

const fdlHybrid = "policy=hybrid rate=10Gb/s load=0.5 packet_size=500B timer=30us threshold=25kB min_size=15kB"

func fdlVerify(t *testing.T, d dimensioning.Design) dimensioning.Verification {
	t.Helper()
	v, err := dimensioning.Verify(t.Context(), d, dimensioning.VerifyOptions{Seed: "3", Precision: "2%"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return v
}

func TestFDLSimulationHoldsTheExactValue(t *testing.T) {
	for _, d := range []dimensioning.Design{
		fdlParse(t, "load=0.7 lines=6 granularity=0.5us"),
		fdlParse(t, "load=0.6 delays=200ns;500ns;2us slot=100ns lengths=trimodal"),
		fdlParse(t, "load=0.7 lines=6 granularity=0.6us lengths=bursts").Set("assembler", fdlHybrid),
	} {
		for _, m := range fdlVerify(t, d).Measures {
			// Twice the 95% interval, so that no seed is a lucky one.
			if !(math.Abs(m.Model-m.Value) <= m.High-m.Low) {
				t.Errorf("%v: %s is %g, and simulated %g to %g", d.Inputs, m.Key, m.Model, m.Low, m.High)
			}
		}
	}
}

// A few assemblers send their bursts far more evenly than a Poisson process, and
// filling voids can only help.
func TestFDLSimulatedAssumptionsLowerTheLoss(t *testing.T) {
	for _, d := range []dimensioning.Design{
		fdlParse(t, "load=0.7 lines=3 granularity=0.5us lengths=bursts arrivals=assemblers assemblers=4").Set("assembler", fdlHybrid),
		fdlParse(t, "load=0.7 lines=6 granularity=2us scheduling=void_filling"),
	} {
		if m := fdlVerify(t, d).Measures[0]; !(m.Low > 0 && m.High < 0.8*m.Model) {
			t.Errorf("%v: the model loses %g, and the simulation %g to %g", d.Inputs, m.Model, m.Low, m.High)
		}
	}
}

func TestFDLSimulatesWhatNoFormulaCovers(t *testing.T) {
	m := fdlVerify(t, fdlParse(t, "load=0.8 wavelengths=4 delays=0.5us;2us slot=250ns")).Measures[0]
	if !math.IsNaN(m.Model) || m.Low <= 0 {
		t.Errorf("%+v", m)
	}
}

// With a timer too short for a second packet, a burst is one exponential packet.
func TestFDLBurstsOfOnePacketAreExponential(t *testing.T) {
	const buffer = "load=0.4 lines=60 granularity=0.7us"
	a, err := dimensioning.Solve(t.Context(), fdlParse(t, buffer+" lengths=bursts").Set("assembler", "rate=1Mb/s load=0.5 packet_size=500B timer=1ns"))
	if err != nil {
		t.Fatal(err)
	}
	fdlNear(t, "loss", fdlValue(a, "loss"), fdlValue(fdlAnswer(t, buffer), "loss"), 1e-3)
}
