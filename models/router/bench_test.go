package router

import (
	"fmt"
	"testing"
)

// uniform is an output of a switch with uniform routing; burstiness 0 is uncorrelated.
func uniform(ports, wavelengths int, load, burstiness float64) Output {
	s := Switch{Ports: ports, Wavelengths: wavelengths, Load: []float64{load}}
	if burstiness > 0 {
		s.Burstiness = []float64{burstiness}
	}
	return s.Output(0)
}

// The targets are 30 ms, 100 ms, 0.7 s, 3 s, 3 s and 0.3 s, each under 200 MB.
func BenchmarkTargetFewestLines(b *testing.B) {
	for _, c := range [][3]int{{16, 4, 4}, {16, 4, 16}, {16, 16, 4}, {32, 32, 4}, {16, 64, 4}, {64, 64, 0}} {
		b.Run(fmt.Sprintf("ports=%d/wavelengths=%d/burstiness=%d", c[0], c[1], c[2]), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				d, err := uniform(c[0], c[1], 0.8, float64(c[2])).FewestLines(b.Context(), 1e-10)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(d.Lines), "lines")
			}
		})
	}
}

// Ten times the depth should take no more than about ten times as long.
func BenchmarkTargetDepth(b *testing.B) {
	for _, c := range [][2]int{{4, 8}, {4, 80}, {4, 800}, {4, 8000}, {32, 1}, {32, 10}, {32, 100}, {32, 1000}} {
		b.Run(fmt.Sprintf("wavelengths=%d/lines=%d", c[0], c[1]), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if _, err := uniform(16, c[0], 0.8, 4).Evaluate(b.Context(), c[1]); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
