package node

import (
	"cmp"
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
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"optidim/models/fdl"
	"optidim/models/internal/erlang"
)

var namedLengths = map[string]*fdl.Lengths{"exponential": nil, "trimodal": new(fdl.Trimodal()), "fixed": new(fdl.Fixed())}

// sampled is a design of a survey, with its simulated loss.
type sampled struct {
	Node
	shape string
	loss  measured
}

// lengthsSurvey is a set of random designs with any of the namedLengths, whose simulations are kept in a file.
type lengthsSurvey struct {
	file    string
	shapes  []string
	designs int
	wantErr float64
	draw    func(r *rand.Rand, n *Node) (suits bool)
}

const lengthsHeader = "fibers,wavelengths,erlangs,converters,lines,granularity,loss,relative_standard_error,lengths\n"

func (s lengthsSurvey) simulate(t *testing.T) {
	rows := make([]string, s.designs)
	var workers errgroup.Group
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for i := range rows {
		workers.Go(func() error {
			shape := s.shapes[i%len(s.shapes)]
			n := Node{Packet: 1, Lengths: namedLengths[shape]}
			r := rand.New(rand.NewPCG(uint64(i), 24))
			for suits := false; !suits; {
				suits = s.draw(r, &n)
			}
			m := simulate(t, n, s.wantErr, 40)[lossAt]
			rows[i] = fmt.Sprintf("%d,%d,%g,%d,%d,%g,%.4g,%.4f,%s\n", n.Fibers, n.Wavelengths, n.Erlangs, n.Converters, n.Lines, n.Granularity, m.value, m.err, shape)
			t.Log(i, rows[i])
			return nil
		})
	}
	if err := cmp.Or(workers.Wait(), os.WriteFile(s.file, []byte(lengthsHeader+strings.Join(rows, "")), 0o644)); err != nil {
		t.Fatal(err)
	}
}

func (s lengthsSurvey) read(t *testing.T) (designs []sampled) {
	if *resimulate {
		s.simulate(t)
	}
	data, err := os.ReadFile(s.file)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(strings.TrimPrefix(string(data), lengthsHeader)) {
		d := sampled{Node: Node{Packet: 1}}
		_, err := fmt.Sscanf(line, "%d,%d,%g,%d,%d,%g,%g,%g,%s", &d.Fibers, &d.Wavelengths, &d.Erlangs, &d.Converters, &d.Lines, &d.Granularity, &d.loss.value, &d.loss.err, &d.shape)
		if err != nil {
			t.Fatalf("%q: %v", line, err)
		}
		d.Lengths = namedLengths[d.shape]
		designs = append(designs, d)
	}
	return designs
}

func guess(t testing.TB, n Node) Result {
	t.Helper()
	r, err := n.Guess(t.Context())
	if err != nil {
		t.Fatalf("%+v: %v", n, err)
	}
	return r
}

// drawFibre draws the wavelengths, the traffic and the lines. A third of the granularities lie on the cusp of the longest packet.
func drawFibre(r *rand.Rand, n *Node) {
	n.Wavelengths, n.Lines = int(logUniform(r, 2, 33)), int(logUniform(r, 1, 25))
	n.Erlangs = math.Round(100*logUniform(r, 0.15, 0.75)*float64(n.Wavelengths)) / 100
	n.Granularity = math.Round(100*logUniform(r, 0.25, 4)) / 100
	if longest := n.lengths().Longest(); longest > 0 && r.IntN(3) == 0 {
		n.Granularity = math.Ceil(1000*longest/float64(1+r.IntN(3))) / 1000
	}
}

// leastPool gives a node the smallest pool that is guessed to meet a target, if one does.
func leastPool(t *testing.T, n *Node, target float64) bool {
	n.Converters = n.AmpleConverters()
	if guess(t, *n).Loss > target/2 {
		return false
	}
	n.Converters = sort.Search(n.AmpleConverters(), func(c int) bool {
		n.Converters = c
		return guess(t, *n).Loss <= target
	})
	return n.Converters > 0
}

// checkRatios wants the ratios of a formula to its simulations within a range, and logs how they spread.
func checkRatios(t *testing.T, name string, ratios []float64, least, most float64) {
	t.Helper()
	slices.Sort(ratios)
	n := len(ratios)
	t.Logf("%s | %d | %.2f | %.2f | %.2f | %.2f | %.2f |", name, n, ratios[0], ratios[n/10], ratios[n/2], ratios[n-1-n/10], ratios[n-1])
	if !(ratios[0] >= least && ratios[n-1] <= most) {
		t.Errorf("%s: the formula gives from %.3g to %.3g of the simulated loss", name, ratios[0], ratios[n-1])
	}
}

// This fits forfeitWeights, and with -v prints them.
func TestSurveyOfFullFibres(t *testing.T) {
	designs := lengthsSurvey{
		file: "testdata/fibres.csv", shapes: []string{"trimodal", "exponential", "trimodal", "fixed"}, designs: 120, wantErr: 0.15,
		draw: func(r *rand.Rand, n *Node) bool {
			drawFibre(r, n)
			n.Fibers = 1
			n.Converters = n.AmpleConverters()
			all, err := n.buffer(n.Wavelengths, n.load()).Evaluate(t.Context(), fdl.Exact)
			return err == nil && all.Loss > 1e-14 && all.Loss < 1e-4
		},
	}.read(t)
	terms, misses := mat.NewDense(len(designs), len(forfeitWeights), nil), mat.NewVecDense(len(designs), nil)
	var ratios []float64
	for i, d := range designs {
		all, allErr := d.buffer(d.Wavelengths, d.load()).Evaluate(t.Context(), fdl.Exact)
		own, ownErr := d.buffer(1, d.load()).Evaluate(t.Context(), fdl.Exact)
		if err := cmp.Or(allErr, ownErr); err != nil {
			t.Fatal(err)
		}
		row := d.forfeitTerms(own, all)
		floats.Scale(d.gainOfLines(all), row)
		terms.SetRow(i, row)
		misses.SetVec(i, math.Log(d.loss.value)-all.LogLoss)
		ratios = append(ratios, d.guessFullFibre(own, all)/d.loss.value)
	}
	var weights mat.VecDense
	if err := weights.SolveVec(terms, misses); err != nil {
		t.Fatal(err)
	}
	t.Logf("weights: %.3f", weights.RawVector().Data)
	if !floats.EqualApprox(weights.RawVector().Data, forfeitWeights, 1e-3) {
		t.Errorf("the fit gives %.3f", weights.RawVector().Data)
	}
	checkRatios(t, "full fibres", ratios, 0.19, 5.3)
}

// No constant was fitted to these designs. With -v this prints a row of the table in docs/models/node.md.
func TestSurveyOfGuesses(t *testing.T) {
	designs := lengthsSurvey{
		file: "testdata/guesses.csv", shapes: []string{"trimodal", "exponential", "trimodal", "fixed"}, designs: 40, wantErr: 0.15,
		draw: func(r *rand.Rand, n *Node) bool {
			drawFibre(r, n)
			n.Fibers = int(logUniform(r, 2, 17))
			return n.Wavelengths >= 4 && leastPool(t, n, logUniform(r, 1e-10, 1e-5))
		},
	}.read(t)
	var ratios []float64
	for _, d := range designs {
		ratios = append(ratios, guess(t, d.Node).Loss/d.loss.value)
	}
	checkRatios(t, "converters with lines", ratios, 0.12, 2.5)
}

// Without lines the formulas ignore the shape of the lengths. With -v this prints rows of the table in docs/models/node.md.
func TestSurveyOfLengthsWithoutLines(t *testing.T) {
	designs := lengthsSurvey{
		file: "testdata/lengths.csv", shapes: []string{"trimodal", "fixed"}, designs: 32, wantErr: 0.04,
		draw: func(r *rand.Rand, n *Node) bool {
			n.Fibers, n.Wavelengths = []int{1, 1, 4, 8}[r.IntN(4)], int(logUniform(r, 4, 49))
			n.Erlangs = math.Round(100*logUniform(r, 0.1, 0.7)*float64(n.Wavelengths)) / 100
			target := logUniform(r, 1e-9, 1e-2)
			return erlang.B(n.Erlangs, n.Wavelengths) < target/2 && leastPool(t, n, target) && n.Method() == Approximate
		},
	}.read(t)
	ratios := map[string][]float64{}
	for _, d := range designs {
		ratios[d.shape] = append(ratios[d.shape], evaluate(t, d.Node).Loss/d.loss.value)
	}
	for shape, r := range ratios {
		checkRatios(t, shape, r, map[string]float64{"trimodal": 0.85, "fixed": 0.57}[shape], 1)
	}
}

func TestAGuessIsAShareThatFallsWithThePool(t *testing.T) {
	r := rand.New(rand.NewPCG(24, 1))
	for i := range 60 {
		n := Node{
			Fibers: int(logUniform(r, 1, MaxFibers)), Wavelengths: int(logUniform(r, 1, MaxWavelengths)), Converters: int(logUniform(r, 1, 100)),
			Lines: int(logUniform(r, 1, 100)), Granularity: logUniform(r, 1/MaxGranularity, MaxGranularity), Packet: 1,
			Lengths: namedLengths[[]string{"exponential", "trimodal", "fixed"}[i%3]], PreferConversion: i%5 == 0,
		}
		n.Erlangs = logUniform(r, 1e-3, 10) * float64(n.Wavelengths)
		small := guess(t, n)
		n.Converters *= 2
		large := guess(t, n)
		if !(large.Loss >= 0 && large.Loss <= small.Loss*1.01 && small.Loss <= 1 && small.MeanDelay >= 0 && small.MeanDelay <= n.maxDelay()*1.001) {
			t.Errorf("%+v: %+v, and with half the pool %+v", n, large, small)
		}
	}
}

func BenchmarkGuess(b *testing.B) {
	n := Node{Fibers: 8, Wavelengths: 12, Erlangs: 4, Converters: 16, Granularity: 1.545, Packet: 1, Lengths: new(fdl.Trimodal())}
	for _, n.Lines = range []int{2, 32} {
		b.Run(fmt.Sprint(n.Lines, " lines"), func(b *testing.B) {
			for b.Loop() {
				guess(b, n)
			}
		})
	}
}
