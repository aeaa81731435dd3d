package catalogue_test

import (
	"testing"

	"optidim/dimensioning"
)

var fdlBenchTraffic = []struct{ name, inputs string }{
	{"exponential", "load=0.7"},
	{"trimodal", "load=0.7 lengths=trimodal"},
	{"8 wavelengths", "load=0.7 wavelengths=8"},
	{"8 wavelengths trimodal", "load=0.7 wavelengths=8 lengths=trimodal"},
}

// fdlBench solves a question for each kind of traffic, and then calls after if it is not nil.
func fdlBench(b *testing.B, question string, after func(*testing.B, *dimensioning.Answer) error) {
	for _, traffic := range fdlBenchTraffic {
		b.Run(traffic.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				a := fdlAnswer(b, traffic.inputs+" "+question)
				if a.Status != dimensioning.Met {
					b.Fatal(fdlText(a))
				}
				if after == nil {
					continue
				}
				if err := after(b, a); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

const fdlBenchLines = "granularity=0.4us --for lines --target 1e-12"

func BenchmarkTargetFDLSolveLines(b *testing.B) { fdlBench(b, fdlBenchLines, nil) }

func BenchmarkTargetFDLSolveLinesAndGranularity(b *testing.B) {
	fdlBench(b, "--for lines,granularity --target 1e-9", nil)
}

func BenchmarkTargetFDLSolveAndSweep(b *testing.B) {
	fdlBench(b, fdlBenchLines, func(b *testing.B, a *dimensioning.Answer) error {
		_, err := a.Figure(b.Context(), dimensioning.Chart{X: "granularity", Curves: []dimensioning.Family{{Key: "load", Values: "0.5; 0.6; 0.7; 0.8"}}}, nil)
		return err
	})
}

func BenchmarkTargetFDLTradeoffMap(b *testing.B) {
	fdlBench(b, fdlBenchLines, func(b *testing.B, a *dimensioning.Answer) error {
		_, err := a.Tradeoff(b.Context(), dimensioning.TradeoffSettings{X: "lines", Y: "granularity"}, dimensioning.Costs{"delay_line": "1", "fiber_km": "1"}, nil)
		return err
	})
}

const fdlBenchBursts = "load=0.5 scv=4 persistence=0.5 "

func BenchmarkTargetFDLBursty(b *testing.B) {
	for _, lengths := range []string{"exponential", "trimodal"} {
		for name, question := range map[string]string{"lines": fdlBenchLines, "lines and granularity": "--for lines,granularity --target 1e-12"} {
			b.Run(lengths+" "+name, func(b *testing.B) {
				for b.Loop() {
					if a := fdlAnswer(b, fdlBenchBursts+"lengths="+lengths+" "+question); a.Status != dimensioning.Met {
						b.Fatal(fdlText(a))
					}
				}
			})
		}
	}
}

// The time must grow no faster than the lines.
func BenchmarkTargetFDLBurstyDepth(b *testing.B) {
	for _, lines := range []string{"100", "1000", "10000"} {
		b.Run(lines, func(b *testing.B) {
			for b.Loop() {
				fdlAnswer(b, fdlBenchBursts+"granularity=0.4us lines="+lines)
			}
		})
	}
}

func BenchmarkFDLLargestBuffer(b *testing.B) {
	fdlBench(b, "lines=10000 --for granularity --target 1e-9", nil)
}
