package catalogue_test

import (
	"strconv"
	"testing"

	"optidim/dimensioning"
)

func BenchmarkTargetNode(b *testing.B) {
	for _, c := range []struct{ name, args string }{
		{"converters for one fibre of 64", "wavelengths=64 load=0.4 --for converters --target 1e-9"},
		{"one loss at 256 wavelengths and 128 converters", "wavelengths=256 converters=128 load=0.5"},
		{"converters for 16 fibres of 64", "fibers=16 wavelengths=64 load=0.4 --for converters --target 1e-9"},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if a := linkAnswer(b, "node", c.args); a.Misses {
					b.Fatal(a.Headline)
				}
			}
		})
	}
}

// nodeBenchSeed gives every run a seed of its own, since finished simulations are remembered.
var nodeBenchSeed int

func BenchmarkTargetNodeConvertersWithLines(b *testing.B) {
	for _, c := range []struct{ name, args string }{
		{"4 fibres of 16 with 4 lines", "fibers=4 wavelengths=16 load=0.5 lines=4 granularity=1us --for converters --target 1e-6"},
		{"8 fibres of 32 with 1 line", "fibers=8 wavelengths=32 erlangs=10 lines=1 --for converters --target 1e-9"},
		{"16 fibres of 16 with 16 lines", "fibers=16 wavelengths=16 load=0.5 lines=16 --for converters --target 1e-9"},
	} {
		b.Run(c.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				d := linkDesign(b, "node", c.args)
				nodeBenchSeed++
				d.Simulation.Seed, d.Simulation.MaxTime = strconv.Itoa(nodeBenchSeed), "600s"
				a, err := dimensioning.Solve(b.Context(), d)
				if err != nil || a.Status != dimensioning.Met {
					b.Fatal(a, err)
				}
			}
		})
	}
}
