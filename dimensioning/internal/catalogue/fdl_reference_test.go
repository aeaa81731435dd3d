package catalogue_test

import (
	"strings"
	"testing"

	"optidim/dimensioning"
)

// The first two cases are from section 4 of Rogiest et al. The others are in extended
// precision: dimensioning/internal/reference recomputes those of the exact chain, and
// the rest follow from the formulas that docs/models/fdl.md names.
func TestFDLReferenceValues(t *testing.T) {
	for _, c := range []struct {
		line      string
		tolerance float64
		want      map[string]float64
	}{
		{"load=0.5 lines=5 granularity=2.0101us", 0.0001, map[string]float64{"equivalent_load": 1.0}},
		{"load=0.5 lines=5 granularity=2.5us", 0.0001, map[string]float64{"equivalent_load": 1.1193}},
		{"load=0.5 lines=0 granularity=1us", 1e-06, map[string]float64{"loss": 0.333333333333, "mean_delay": 0.0}},
		{"method=heuristic load=0.5 lines=0 granularity=1us", 1e-06, map[string]float64{"loss": 0.428516377924, "equivalent_load": 0.749831423633}},
		{"method=unquantized load=0.5 lines=0 granularity=1us", 1e-06, map[string]float64{"loss": 0.333333333333}},
		{"load=0.5 lines=5 granularity=1us", 1e-06, map[string]float64{"loss": 0.0614909977028, "mean_delay": 1.49716540782e-06}},
		{"method=heuristic load=0.5 lines=5 granularity=1us", 1e-06, map[string]float64{"loss": 0.0639992374768, "equivalent_load": 0.749831423633}},
		{"method=unquantized load=0.5 lines=5 granularity=1us", 1e-06, map[string]float64{"loss": 0.0209511943457}},
		{"load=0.5 lines=10 granularity=2.5us", 1e-06, map[string]float64{"loss": 0.0976060560239, "mean_delay": 1.70476684809e-05}},
		{"method=heuristic load=0.5 lines=10 granularity=2.5us", 1e-06, map[string]float64{"loss": 0.111077494919, "equivalent_load": 1.11930135535}},
		{"method=unquantized load=0.5 lines=10 granularity=2.5us", 1e-06, map[string]float64{"loss": 9.31664161017e-07}},
		{"load=0.8 lines=20 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.0827315758205, "mean_delay": 4.65796413923e-06}},
		{"method=heuristic load=0.8 lines=20 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.0833286722034, "equivalent_load": 0.999988996513}},
		{"method=unquantized load=0.8 lines=20 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.0237070188267}},
		{"load=0.3 lines=40 granularity=1.5us", 1e-06, map[string]float64{"loss": 2.20189973488e-12, "mean_delay": 1.28500013151e-06}},
		{"method=heuristic load=0.3 lines=40 granularity=1.5us", 1e-06, map[string]float64{"loss": 1.01997952222e-13, "equivalent_load": 0.524581510522}},
		{"method=unquantized load=0.3 lines=40 granularity=1.5us", 1e-06, map[string]float64{"loss": 1.2073996755e-19}},
		{"load=0.2 lines=150 granularity=1us", 1e-06, map[string]float64{"loss": 2.20222938516e-45, "mean_delay": 4.5939506999e-07}},
		{"method=heuristic load=0.2 lines=150 granularity=1us", 1e-06, map[string]float64{"loss": 5.22922655143e-47, "equivalent_load": 0.299956629208}},
		{"method=unquantized load=0.2 lines=150 granularity=1us", 1e-06, map[string]float64{"loss": 1.2268236918e-53}},
		{"load=1 lines=20 granularity=0.2us", 1e-06, map[string]float64{"loss": 0.201527438998, "mean_delay": 1.85319966187e-06}},
		{"method=heuristic load=1 lines=20 granularity=0.2us", 1e-06, map[string]float64{"loss": 0.203824505972, "equivalent_load": 1.1}},
		{"method=unquantized load=1 lines=20 granularity=0.2us", 1e-06, map[string]float64{"loss": 0.166666666667}},
		{"load=1.5 lines=8 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.46306174265, "mean_delay": 3.10973978622e-06}},
		{"method=heuristic load=1.5 lines=8 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.470735322778, "equivalent_load": 1.87509579682}},
		{"method=unquantized load=1.5 lines=8 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.35466615301}},
		{"method=callegati load=0.5 lines=10 granularity=1us", 1e-06, map[string]float64{"loss": 0.00805527127444}},
		{"load=0.5 lines=10 granularity=4ms packet=4ms", 1e-06, map[string]float64{"loss": 0.0172202883523, "max_load": 0.666799253272}},
		{"lengths=fixed load=0.7 lines=8 granularity=0.6us", 1e-06, map[string]float64{"loss": 0.0707195862293}},
		{"lengths=fixed load=0.4 lines=20 granularity=1us", 1e-06, map[string]float64{"loss": 1.39405627038e-07}},
		{"lengths=trimodal load=0.6 lines=10 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.0724943044703}},
		{"lengths=trimodal load=0.3 lines=40 granularity=0.8us", 1e-06, map[string]float64{"loss": 1.87971224736e-09}},
		{"lengths=40,0.5;552,0.3;1500,0.2 load=0.6 lines=10 granularity=0.5us", 1e-06, map[string]float64{"loss": 0.0724943044703}},
		{"lengths=exponential load=0.5 delays=0.5us;1us;2us;4us;8us", 1e-06, map[string]float64{"loss": 0.161258629665}},
		{"lengths=fixed load=0.5 delays=0.5us;1us;2us;4us;8us", 1e-06, map[string]float64{"loss": 0.134257600007}},
		{"method=exact slot=100ns packet=500ns load=0.5 lines=10 granularity=100ns", 1e-06, map[string]float64{"loss": 0.0734594922929}},
		{"method=heuristic slot=100ns packet=500ns load=0.5 lines=10 granularity=100ns", 1e-06, map[string]float64{"loss": 0.0734594922929}},
		{"method=exact slot=100ns packet=500ns load=1 lines=10 granularity=100ns", 1e-06, map[string]float64{"loss": 0.210526315789}},
		{"method=heuristic slot=100ns packet=500ns load=1 lines=10 granularity=100ns", 1e-06, map[string]float64{"loss": 0.210526315789}},
		{"method=exact slot=100ns packet=1000ns load=0.6 lines=8 granularity=500ns", 1e-06, map[string]float64{"loss": 0.0647512541252}},
		{"load=0.5 granularity=1us --for lines --target 1e-09", 1e-06, map[string]float64{"lines": 83}},
		{"method=heuristic load=0.5 granularity=1us --for lines --target 1e-09", 1e-06, map[string]float64{"lines": 77}},
		{"lines=20 granularity=1us --for load --target 1e-4", 1e-05, map[string]float64{"load": 0.395248803442}},
		{"load=0.5 lines=20 --for granularity", 0.001, map[string]float64{"granularity": 9.9716189375e-07, "loss": 0.00165191359157}},
		{"load=0.5 lines=20 --for granularity --target 5e-3", 1e-05, map[string]float64{"granularity": 5.18617349027e-07}},
		{"load=0.5 --for lines,granularity --target 1e-3", 1e-06, map[string]float64{"lines": 23}},
		{"lengths=fixed load=0.7 lines=8 --for granularity", 0.001, map[string]float64{"granularity": 4.99999999145e-07, "loss": 0.0642474830236}},
		{"lengths=fixed load=0.4 lines=8 --for granularity", 0.001, map[string]float64{"granularity": 9.99999999152e-07, "loss": 0.00069660320366}},
		{"load=0,5 lines=10 granularity=0,5us", 1e-06, map[string]float64{"loss": 0.0360849894026}},
		{"load=50% lines=10 granularity=0.5µs", 1e-06, map[string]float64{"loss": 0.0360849894026}},
		{"LOAD=.5 Lines=10 granularity=500ns", 1e-06, map[string]float64{"loss": 0.0360849894026}},
		{"load=5E-1 lines=10.0 granularity=0.0005ms", 1e-06, map[string]float64{"loss": 0.0360849894026}},
	} {
		a := fdlAnswer(t, c.line)
		for key, want := range c.want {
			fdlNear(t, c.line+": "+key, fdlValue(a, key), want, c.tolerance)
		}
	}
}

func TestFDLRefusalsNameTheKey(t *testing.T) {
	for _, c := range []struct{ line, names string }{
		{"load=0.5 lines=10 granularity=0.5", "unit"},
		{"load=-0.5 lines=10 granularity=1us", "load"},
		{"load=NaN lines=10 granularity=1us", "load"},
		{"load=0.5 lines=2.5 granularity=1us", "lines"},
		{"load=0.5 lines=10 granularty=1us", "granularity"},
		{"load=0.5 lines=1000000000 granularity=1us", "lines"},
		{"load=0.5 granularity=1us --for lines --target 0", "target"},
		{"load=0.5 lines=10 granularity=0", "max_delay"},
		{"load=0.5 max_delay=4us granularity=0 lengths=fixed", "granularity: may be 0 only"},
		{"load=0.5 max_delay=4s granularity=1ns", "max_delay: takes"},
		{"load=1e-12 lines=1 granularity=1us", "load: must be from"},
		{"erlangs=1e-8 wavelengths=100 lines=1 granularity=1us", "erlangs:"},
		{"load=0.5 delays=2us;1us", "delays: must be above 0 and rising"},
		{"load=0.5 delays=1us;3us method=heuristic", "method: heuristic needs equidistant"},
		{"load=0.5 lines=3 granularity=4us method=callegati", "method: callegati has no value"},
		{"load=0.5 lines=3 granularity=250ns slot=100ns", "granularity: must be a whole number of slots"},
		{"load=0.5 lines=3 granularity=1us lengths=0,1;5,1", "lengths: row 1"},
		{"load=0.5 lines=0 --for granularity", "lines: must be at least 1"},
	} {
		_, err := dimensioning.Solve(t.Context(), fdlParse(t, c.line))
		if dimensioning.Faults(err) == nil || !strings.Contains(err.Error(), c.names) {
			t.Errorf("%s: error %v, want one that says %q", c.line, err, c.names)
		}
	}
}
