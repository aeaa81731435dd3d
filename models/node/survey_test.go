package node

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"sort"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"optidim/models/internal/erlang"
	"optidim/models/internal/root"
)

var resimulate = flag.Bool("simulate", false, "simulate the surveys anew, which takes some minutes, and rewrite them in testdata")

const (
	surveyFile    = "testdata/pools.csv"
	surveyHeader  = "fibers,wavelengths,erlangs,converters,loss,relative_standard_error\n"
	surveyDesigns = 80
)

// surveyDesign returns a random node with the smallest pool for a random loss from 1e-9 to 0.1.
// Full conversion would lose from a half to a thousandth of that, so that both causes take part.
func surveyDesign(t *testing.T, seed uint64) Node {
	const mostChannels, leastLoad = 4096, 0.05 // a simulation beyond these is slow
	for r := rand.New(rand.NewPCG(seed, 16)); ; {
		n := Node{Fibers: int(logUniform(r, 2, MaxFibers+1)), Wavelengths: int(logUniform(r, 2, MaxWavelengths+1))}
		target := math.Pow(10, float64(seed%8)-9+r.Float64())
		floor := target * logUniform(r, 1e-3, 0.5)
		erlangs := root.Find(func(a float64) float64 { return erlang.B(a, n.Wavelengths) - floor }, 0, float64(n.Wavelengths), 1e-6)
		if n.Erlangs = math.Round(1000*erlangs) / 1000; n.Fibers*n.Wavelengths > mostChannels || n.load() < leastLoad {
			continue
		}
		n.Converters = sort.Search(n.AmpleConverters(), func(c int) bool {
			n.Converters = c
			return evaluate(t, n).Loss <= target
		})
		if n.Method() == Approximate {
			return n
		}
	}
}

func simulateSurvey(t *testing.T) {
	rows := make([]string, surveyDesigns)
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range rows {
		workers.Go(func() error {
			n := surveyDesign(t, uint64(i))
			loss := simulate(t, n, 0.025, 60)[lossAt]
			rows[i] = fmt.Sprintf("%d,%d,%g,%d,%.4g,%.4f\n", n.Fibers, n.Wavelengths, n.Erlangs, n.Converters, loss.value, loss.err)
			t.Log(i, rows[i])
			return nil
		})
	}
	if err := cmp.Or(workers.Wait(), os.WriteFile(surveyFile, []byte(surveyHeader+strings.Join(rows, "")), 0o644)); err != nil {
		t.Fatal(err)
	}
}

// With -v this prints the table of docs/models/node.md.
func TestSurveyOfSharedPools(t *testing.T) {
	if *resimulate {
		simulateSurvey(t)
	}
	data, err := os.ReadFile(surveyFile)
	if err != nil {
		t.Fatal(err)
	}
	var ratios [4][]float64 // by pairs of decades
	var errs []float64
	for line := range strings.Lines(strings.TrimPrefix(string(data), surveyHeader)) {
		var n Node
		var m measured
		if _, err := fmt.Sscanf(line, "%d,%d,%g,%d,%g,%g", &n.Fibers, &n.Wavelengths, &n.Erlangs, &n.Converters, &m.value, &m.err); err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		ratio := evaluate(t, n).Loss / m.value
		if noise := math.Exp(4 * m.err); !(ratio > 0.75/noise && ratio < 1.05*noise) {
			t.Errorf("%+v: the formula gives %.3g of %+v", n, ratio, m)
		}
		band := min(max(int(-math.Log10(m.value)-1)/2, 0), len(ratios)-1)
		ratios[band], errs = append(ratios[band], ratio), append(errs, m.err)
	}
	for band, r := range ratios {
		slices.Sort(r)
		t.Logf("1e-%d to 1e-%d | %d | %.2f | %.2f | %.2f |", 1+2*band, 3+2*band, len(r), r[0], r[len(r)/2], r[len(r)-1])
	}
	slices.Sort(errs)
	t.Logf("standard errors: median %.3f, most %.3f", errs[len(errs)/2], errs[len(errs)-1])
}
