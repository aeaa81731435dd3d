// Package reference checks the exact models against their definitions in docs/models, which it
// solves in extended precision with no code of the solvers. It holds only tests.
//
// It also prints the results of one design, which is how to recompute the values in other tests:
//
//	go test ./dimensioning/internal/reference -v -design 'fdl load=0.5 lines=10 granularity=0.5us'
//
// A design may take minutes once its chain has some ten thousand states. Nothing is solved for:
// to check a size, evaluate it and the one below. In a routing matrix, "_" stands for a space.
// An input that the reference does not cover is refused.
package reference

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
)

var asked = flag.String("design", "", "print the reference results of this `design`, a model and its inputs, and skip the comparisons")

// results are by the keys of dimensioning, and in its units.
type results map[string]number

func outputKey(key string, output int) string { return fmt.Sprintf("%s of output %d", key, output+1) }

var models = map[string]func(design) results{"fdl": fdl, "link": link, "pool": pool, "node": node, "router": router, "assembly": assembly}

// split returns the model of a line, and its inputs as key=value.
func split(line string) (model string, pairs []string) {
	model, inputs, _ := strings.Cut(strings.TrimSpace(line), " ")
	for _, word := range strings.Fields(inputs) {
		key, text, _ := strings.Cut(word, "=")
		pairs = append(pairs, key+"="+strings.ReplaceAll(text, "_", " "))
	}
	return model, pairs
}

func reference(t *testing.T, line string) results {
	model, pairs := split(line)
	solve, known := models[model]
	if !known {
		t.Fatalf("the reference covers %v, not %q", slices.Sorted(maps.Keys(models)), model)
	}
	d := design{t, map[string]string{}, map[string]bool{}}
	for _, pair := range pairs {
		key, text, _ := strings.Cut(pair, "=")
		d.inputs[key] = text
	}
	r := solve(d)
	for key := range d.inputs {
		if !d.read[key] {
			d.refuse(key)
		}
	}
	return r
}

// product returns what dimensioning answers, which must be labelled exact unless it is the formula for another link.
func product(t *testing.T, line string) map[string]float64 {
	model, pairs := split(line)
	d, err := dimensioning.ParseDesign(model, pairs, "", nil)
	if err != nil {
		t.Fatal(err)
	}
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	if a.Accuracy != dimensioning.Exact && !slices.Contains(pairs, "method=engset") {
		t.Errorf("the answer is %s", a.Accuracy)
	}
	numbers := map[string]float64{}
	for _, r := range a.Results {
		numbers[r.Key] = r.Value
	}
	for output, readings := range a.Outputs {
		for _, r := range readings {
			numbers[outputKey(r.Key, output)] = r.Value
		}
	}
	return numbers
}

func TestPrintDesign(t *testing.T) {
	if *asked == "" {
		t.Skip("no -design is given")
	}
	r := reference(t, *asked)
	for _, key := range slices.Sorted(maps.Keys(r)) {
		fmt.Printf("%s = %.15g\n", key, r[key])
	}
}

// depths are the ranges in which a family's designs must put its result, so that the test cannot drift from what it claims.
var depths = [3]struct{ least, most float64 }{{1e-6, 0.5}, {1e-17, 1e-13}, {1e-130, 1e-100}}

// families are designs that are completed in three ways, one for each of the depths.
var families = []struct {
	design, result string
	endings        [len(depths)]string
}{
	{"fdl", "loss", [...]string{"load=0.5 lines=10 granularity=0.5us", "load=0.2 lines=48 granularity=1us", "load=0.01 lines=54 granularity=6us"}},
	{"fdl lengths=trimodal", "loss", [...]string{"load=0.6 lines=10 granularity=0.5us", "load=0.1 lines=36 granularity=0.8us", "load=0.001 lines=64 granularity=1.7us"}},
	{"fdl lengths=fixed", "loss", [...]string{"load=0.5 delays=0.5us;1us;2us;4us;8us", "load=0.1 lines=22 granularity=0.6us", "load=0.001 lines=60 granularity=0.6us"}},
	{"fdl slot=0.5us", "loss", [...]string{"load=0.6 lines=8 granularity=1.5us", "load=0.2 lines=30 granularity=1us", "load=0.001 lines=88 granularity=2us"}},
	{"fdl scv=4 persistence=0.5", "loss", [...]string{"load=0.4 lines=20 granularity=0.6us fit=gamma", "load=0.05 lines=22 granularity=2us", "load=0.001 lines=41 granularity=6us"}},
	{"fdl scv=2 persistence=0.8 lengths=trimodal", "loss", [...]string{"load=0.3 lines=20 granularity=0.5us", "load=0.02 lines=18 granularity=1.2us", "load=1e-5 lines=36 granularity=1.7us"}},
	{"link method=jet", "loss", [...]string{"sources=33 wavelengths=30 load=0.8", "sources=64 wavelengths=32 load=0.1", "sources=80 wavelengths=60 load=0.01"}},
	{"link method=segmentation", "loss", [...]string{"sources=33 wavelengths=30 load=0.8", "sources=64 wavelengths=31 load=0.1", "sources=300 wavelengths=210 load=0.15"}},
	{"link method=engset", "loss", [...]string{"sources=33 wavelengths=30 load=0.8", "sources=64 wavelengths=32 load=0.1", "sources=300 wavelengths=210 load=0.15"}},
	{"link method=erlang", "loss", [...]string{"erlangs=10 wavelengths=12", "erlangs=80 wavelengths=160", "erlangs=80 wavelengths=345"}},
	{"pool priority_share=0.2", "loss_high", [...]string{"wavelengths=4 shared=3 load=0.4", "wavelengths=37 shared=28 erlangs=12", "wavelengths=130 shared=70 erlangs=12"}},
	{"pool priority_share=0.2 scv=4 fit=gamma", "loss_high", [...]string{"wavelengths=4 shared=3 load=0.4", "wavelengths=46 shared=30 erlangs=12", "wavelengths=150 shared=70 erlangs=12"}},
	{"pool priority_share=0.2 scv=4 persistence=0.5", "loss_high", [...]string{"wavelengths=4 shared=3 load=0.4", "wavelengths=42 shared=28 erlangs=12", "wavelengths=140 shared=70 erlangs=12"}},
	{"node", "loss", [...]string{"wavelengths=16 converters=6 load=0.4", "wavelengths=16 converters=12 load=0.055", "wavelengths=20 converters=14 load=1e-8"}},
	{"node scv=4 persistence=0.5", "loss", [...]string{"wavelengths=8 converters=4 load=0.25", "wavelengths=14 converters=10 load=0.023", "wavelengths=16 converters=12 load=2e-9"}},
	{"router ports=16 wavelengths=4", "loss", [...]string{"load=0.8 lines=3", "load=0.8 lines=17", "load=0.4 lines=36"}},
	{"router ports=4 wavelengths=2 burstiness=2", "loss", [...]string{"load=0.8 lines=10", "load=0.3 lines=22", "load=0.001 lines=105"}},
	{"router ports=2 wavelengths=4 burstiness=1.2", "loss", [...]string{"load=0.8 lines=1", "load=0.15 lines=2", "load=0.001 lines=14"}},
	{"router routing=0.7_0.3;0.4_0.6 wavelengths=2", "loss of output 1", [...]string{"load=0.8;0.6 lines=2", "load=0.8;0.6 lines=17", "load=0.4;0.3 lines=42"}},
	{"router routing=0.7_0.3;0.4_0.6 wavelengths=2 burstiness=1.5;3", "loss of output 1", [...]string{"load=0.7;0.6 lines=5", "load=0.3;0.2 lines=15", "load=0.1;0.05 lines=90"}},
	{"assembly policy=time rate=100Mb/s load=0.5 packet_size=485.6B min_size=18kB", "padded", [...]string{"timer=3.53ms", "timer=10.5ms", "timer=37ms"}},
	{"assembly policy=hybrid rate=100Mb/s load=0.5 packet_size=485.6B min_size=18kB threshold=25kB", "padded", [...]string{"timer=3.53ms", "timer=10.5ms", "timer=37ms"}},
}

func TestSixDigitsAtEveryDepth(t *testing.T) {
	if *asked != "" {
		t.Skip("a -design is given")
	}
	const tolerance = 5e-7 // half a unit of the sixth digit, at worst
	for _, f := range families {
		for i, depth := range depths {
			line := f.design + " " + f.endings[i]
			t.Run(line, func(t *testing.T) {
				want, got := reference(t, line), product(t, line)
				if x := float(want[f.result]); x < depth.least || x > depth.most {
					t.Errorf("%s is %.3g, and should test the range from %g to %g", f.result, x, depth.least, depth.most)
				}
				worst := 0.0
				for key, exact := range want {
					x, given := got[key]
					miss := math.Abs(x - float(exact))
					if !given || !(miss <= tolerance*float(exact)) {
						t.Errorf("%s is %.12g, want %.12g", key, x, exact)
					}
					if miss > 0 {
						worst = max(worst, miss/float(exact))
					}
				}
				t.Logf("%s is %.3g; the largest relative error of any result is %.1g", f.result, want[f.result], worst)
			})
		}
	}
}
