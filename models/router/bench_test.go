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

// shapes are ports, wavelengths and about the lines for a loss of 1e-10, at a
// load of 0.8 and a burstiness of 4.
var shapes = [][3]int{{16, 4, 80}, {16, 8, 40}, {16, 16, 20}, {32, 32, 10}, {16, 64, 4}}

func benchmarkDepths(b *testing.B, name string, shape [3]int, depths ...int) {
	b.Helper()
	b.Run(fmt.Sprintf("ports=%d/wavelengths=%d/%s=%d", shape[0], shape[1], name, depths[len(depths)-1]), func(b *testing.B) {
		b.ReportAllocs()
		for b.Loop() {
			if err := uniform(shape[0], shape[1], 0.8, 4).Curve(b.Context(), depths, func(Result) {}); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// Ten times the depth should take no more than about ten times as long.
func BenchmarkTargetDepth(b *testing.B) {
	for _, shape := range shapes {
		for _, lines := range []int{max(shape[2]/10, 1), shape[2], 10 * shape[2], 100 * shape[2]} {
			benchmarkDepths(b, "lines", shape, lines)
		}
	}
}

// A curve of every depth should take about as long as its deepest point.
func BenchmarkTargetCurve(b *testing.B) {
	for _, shape := range shapes {
		for _, deepest := range []int{shape[2], 4 * shape[2]} {
			depths := make([]int, deepest+1)
			for i := range depths {
				depths[i] = i
			}
			benchmarkDepths(b, "lines", shape, deepest)
			benchmarkDepths(b, "curve", shape, depths...)
		}
	}
}
