package hardware

import "testing"

// The expected counts are the closed forms of each architecture, for F = 8, W = 16, N = 3, C = 5 and M = 7.
func TestCountsOfEachArchitecture(t *testing.T) {
	const f, w, n, c, m = 8, 16, 3, 5, 7
	for name, test := range map[string]struct {
		Switch
		converters int
		gates      float64
	}{
		"bufferless":       {Switch{Conversion: FullConversion}, f * w, f * w * f},
		"output lines":     {Switch{Conversion: FullConversion, Lines: f * n}, f * w, f * w * f * (n + 1)},
		"no conversion":    {Switch{Lines: f * n}, 0, f * w * f * (n + 1)},
		"an empty pool":    {Switch{Conversion: OnePool, Lines: f * n}, 0, f * w * f * (n + 1)},
		"one pool":         {Switch{Conversion: OnePool, Pool: c, Lines: f * n}, c, f*w*(f*(n+1)+c) + c*f*(n+1)},
		"a pool per fibre": {Switch{Conversion: PoolPerFibre, Pool: c, Lines: f * n}, f * c, f*w*f*(n+1+c) + f*c*(n+1)},
		"shared lines":     {Switch{Conversion: FullConversion, Lines: m, SharedLines: true}, (f + m) * w, (f + m) * (f + m) * w},
	} {
		test.Ports, test.Wavelengths = f, w
		if test.Converters() != test.converters || test.Gates() != test.gates {
			t.Errorf("%s: %d converters and %g gates, want %d and %g", name, test.Converters(), test.Gates(), test.converters, test.gates)
		}
	}
}

func TestOneWavelengthNeedsNoConverters(t *testing.T) {
	if got := (Switch{Ports: 8, Wavelengths: 1, Conversion: FullConversion}).Converters(); got != 0 {
		t.Errorf("%d converters", got)
	}
}
