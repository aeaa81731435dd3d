package fdl

import (
	"encoding/csv"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var resimulate = flag.Bool("simulate", false, "simulate the several-wavelength surveys anew, which takes some minutes, and rewrite them in testdata")

// surveyed is one simulated design and the relative standard error of its loss.
type surveyed struct {
	Buffer
	shape     string
	loss, err float64
}

var shapes = map[string]Lengths{"exponential": Exponential(), "fixed": Fixed(), "trimodal": Trimodal()}

func design(shape string, wavelengths int, load, granularity float64, lines int) surveyed {
	return surveyed{shape: shape, Buffer: Buffer{Load: load, Packet: 1, Lengths: shapes[shape], Lines: lines, Granularity: granularity, Wavelengths: wavelengths}}
}

// measure simulates until the standard error is 2%, or the packets are spent.
// It reports whether the error is within 6%.
func (s *surveyed) measure(t *testing.T, seed uint64) bool {
	const batch, fewest, most = 20_000, 15, 250
	sim := simulator(t, s.Buffer, Assumptions{}, seed)
	var losses []float64
	for s.err = 1; len(losses) < most && s.err > 0.02; {
		losses = append(losses, float64(sim.Advance(batch).Lost)/batch)
		if n := float64(len(losses)); n >= fewest {
			var sd float64
			if s.loss, sd = stat.MeanStdDev(losses, nil); s.loss > 0 {
				s.err = stat.StdErr(sd, n) / s.loss
			}
			if s.loss*n*batch < n/2-3 { // Too rare to get there.
				return false
			}
		}
	}
	return s.err <= 0.06
}

// simulateGrid doubles the lines of each design until its loss is too rare.
func simulateGrid(t *testing.T) []surveyed {
	var all []surveyed
	for _, w := range []int{2, 4, 8, 16, 32, 64} {
		for _, load := range []float64{0.4, 0.5, 0.6, 0.7, 0.8, 0.9} {
			for _, d := range []float64{0.05, 0.15, 0.3, 0.6, 1, 1.5} {
				for lines := 1; lines <= 32; lines *= 2 {
					s := design("exponential", w, load, d, lines)
					if !s.measure(t, uint64(len(all))) {
						break
					}
					all = append(all, s)
				}
			}
		}
	}
	return all
}

// randomDesign lies in the grid's range but off its points.
func randomDesign(r *rand.Rand, shape string) surveyed {
	round := func(x float64) float64 { return math.Round(1000*x) / 1000 }
	return design(shape, int(logUniform(r, 2, 65)), round(0.4+0.5*r.Float64()), round(logUniform(r, 0.05, 1.5)), int(logUniform(r, 1, 65)))
}

// simulateOffGrid takes designs that played no part in fitting the approximation.
func simulateOffGrid(t *testing.T) []surveyed {
	r := rand.New(rand.NewPCG(4, 0))
	var all []surveyed
	for i := range 540 {
		s := randomDesign(r, []string{"exponential", "fixed", "trimodal"}[i%3])
		if i%15 == 1 { // Fixed lengths are built on a cusp.
			s.Granularity = []float64{1, 0.5, 0.25}[r.IntN(3)]
		}
		if s.measure(t, uint64(i)) {
			all = append(all, s)
		}
	}
	return all
}

// simulateRare takes more such designs, with lines enough for a loss that people design for.
func simulateRare(t *testing.T) []surveyed {
	r := rand.New(rand.NewPCG(5, 0))
	var all []surveyed
	for tried := 0; tried < 48; {
		s := randomDesign(r, []string{"exponential", "fixed", "trimodal"}[tried%3])
		one := s.traffic()
		lines := math.Ceil(-(10 + 8*r.Float64()) / one.settled(s.Granularity).growth / float64(s.Wavelengths))
		if s.Lines = int(lines); equivalent(s.Buffer) > 0.95 || s.Lines > 300 {
			continue
		}
		if tried++; s.measureRare(t, uint64(tried), 10_000_000) {
			all = append(all, s)
		}
	}
	return all
}

// survey reads the named survey, after simulating it anew if that is asked for.
func survey(t *testing.T, name string, simulate func(*testing.T) []surveyed) []surveyed {
	path := "testdata/" + name + ".csv"
	if *resimulate {
		text := "lengths,wavelengths,load,granularity,lines,loss,relative_error\n"
		for _, s := range simulate(t) {
			text += fmt.Sprintf("%s,%d,%g,%g,%d,%.4g,%.2g\n", s.shape, s.Wavelengths, s.Load, s.Granularity, s.Lines, s.loss, s.err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var all []surveyed
	for _, row := range rows[1:] {
		var x [7]float64
		for i := 1; i < len(x); i++ {
			if x[i], err = strconv.ParseFloat(row[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		s := design(row[0], int(x[1]), x[2], x[3], int(x[4]))
		s.loss, s.err = x[5], x[6]
		all = append(all, s)
	}
	return all
}
