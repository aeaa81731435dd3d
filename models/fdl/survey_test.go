package fdl

import (
	"encoding/csv"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"sort"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"

	"optidim/models/splitting"
)

var (
	surveyFrom = flag.Int("survey.from", 0, "the first design of the survey to simulate anew")
	surveyTo   = flag.Int("survey.to", 0, "the design to stop before; those past the end of the file are drawn and added to it")
)

const surveyPath = "testdata/wavelengths.csv"

// surveyed is one simulated design and the relative standard error of its loss.
type surveyed struct {
	Buffer
	shape     string
	heldOut   bool // neither the constants nor the form of the approximation were fitted to it
	picked    bool // its granularity is the one that needs the fewest lines
	loss, err float64
}

var shapes = map[string]Lengths{"exponential": Exponential(), "fixed": Fixed(), "trimodal": Trimodal()}

func design(shape string, wavelengths int, load, granularity float64, lines int) surveyed {
	return surveyed{shape: shape, Buffer: Buffer{Load: load, Packet: 1, Lengths: shapes[shape], Lines: lines, Granularity: granularity, Wavelengths: wavelengths}}
}

// The range of the survey.
const (
	surveyedWavelengths              = 64
	surveyedLines                    = 200
	lightestLoad, heaviestLoad       = 0.3, 0.9
	finestSurveyed, coarsestSurveyed = 0.05, 2
	rarestSurveyed, commonestSized   = 1e-12, 1e-3
)

// drawDesign returns a random design in that range. One in six has any number of lines.
// The others are sized by the formula for a random target, and two in five of those
// get the granularity that a search for the fewest lines picks.
func drawDesign(t *testing.T, r *rand.Rand, shape string) surveyed {
	for kind := r.IntN(6); ; {
		s := design(shape, int(logUniform(r, 2, surveyedWavelengths+1)), thousandths(lightestLoad+(heaviestLoad-lightestLoad)*r.Float64()),
			thousandths(logUniform(r, finestSurveyed, coarsestSurveyed)), int(logUniform(r, 1, 65)))
		if kind > 0 {
			s.picked = kind <= 2
			target := logUniform(r, rarestSurveyed, commonestSized)
			s.Lines = sort.Search(surveyedLines+1, func(lines int) bool { return s.withLines(t, lines) <= target })
		}
		if s.Lines > 0 && s.Lines <= surveyedLines && s.withLines(t, s.Lines) >= rarestSurveyed/3 {
			s.heldOut = true
			return s
		}
	}
}

func thousandths(x float64) float64 { return math.Round(1000*x) / 1000 }

// withLines sets the lines, and the best granularity if that is picked, and returns the formula's loss.
func (s *surveyed) withLines(t *testing.T, lines int) float64 {
	s.Lines = lines
	candidates := []float64{s.Granularity}
	if s.picked {
		for d := finestSurveyed; d < 2*coarsestSurveyed; d *= 1.06 {
			candidates = append(candidates, thousandths(d))
		}
		for _, size := range s.Lengths.sizes {
			for k := 1.0; k <= 12 && size/k > finestSurveyed; k++ {
				candidates = append(candidates, math.Round(1e6*size/k)/1e6)
			}
		}
	}
	least, b := 1.0, s.Buffer
	for _, b.Granularity = range candidates {
		if loss := evaluate(t, b, Exact).Loss; loss < least {
			least, s.Granularity = loss, b.Granularity
		}
	}
	return least
}

// measure simulates, by splitting if the loss is rare, until the means of its batches
// have a standard error of 6%, or of 2% in a plain run, or the batches are spent.
func (s *surveyed) measure(t *testing.T, seed uint64) error {
	const fewest, most = 15, 80
	sim := simulator(t, s.Buffer, Assumptions{}, seed)
	state, packets := sim.Splittable()
	system := splitting.System{Results: 2, WarmUp: sim.WarmUp() / packets, Start: func(*rand.PCG) splitting.State { return state.Copy(nil) }}
	plan, err := splitting.Pilot(t.Context(), system, []int{0}, seed)
	wanted := 0.06
	var batch func() splitting.Ratio
	switch {
	case errors.Is(err, splitting.ErrCommon):
		wanted = 0.02
		batch = func() splitting.Ratio {
			c := sim.Advance(max(sim.WarmUp(), 20_000))
			return splitting.Ratio{Part: float64(c.Lost), Whole: float64(c.Offered)}
		}
	case err != nil:
		return err
	default:
		run := plan.Start(rand.NewPCG(seed, 0))
		batch = func() splitting.Ratio {
			tally := make([]splitting.Ratio, system.Results)
			run.Advance(max(plan.WarmUp(), 5000), tally)
			return tally[0]
		}
	}
	batch() // the warm-up
	var parts, wholes []float64
	for len(parts) < most && (len(parts) < fewest || !(s.err <= wanted)) {
		r := batch()
		parts, wholes = append(parts, r.Part), append(wholes, r.Whole)
		part, whole := stat.Mean(parts, nil), stat.Mean(wholes, nil)
		var squares float64
		for i := range parts {
			residual := parts[i]/part - wholes[i]/whole
			squares += residual * residual
		}
		s.loss, s.err = part/whole, math.Sqrt(squares)/float64(len(parts))
	}
	return nil
}

// This is the program that makes the data. It takes about a second for a rare loss.
//
//	go test -run TestSurvey -timeout 1h -survey.to 1200
func TestSurvey(t *testing.T) {
	if *surveyTo == 0 {
		t.Skip("-survey.to asks for no designs")
	}
	all := readSurvey(t)
	for i := min(*surveyFrom, len(all)); i < *surveyTo; i++ {
		if i == len(all) {
			all = append(all, drawDesign(t, rand.New(rand.NewPCG(1, uint64(i))), []string{"exponential", "fixed", "trimodal"}[i%3]))
		}
		if err := all[i].measure(t, uint64(i)); err != nil {
			t.Errorf("%+v: %v", all[i], err)
		}
		writeSurvey(t, all)
	}
}

func writeSurvey(t *testing.T, all []surveyed) {
	text := []byte("lengths,picked,wavelengths,load,granularity,lines,loss,relative_error,held_out\n")
	for _, s := range all {
		text = fmt.Appendf(text, "%s,%t,%d,%g,%g,%d,%.4g,%.2g,%t\n", s.shape, s.picked, s.Wavelengths, s.Load, s.Granularity, s.Lines, s.loss, s.err, s.heldOut)
	}
	if err := os.WriteFile(surveyPath, text, 0o644); err != nil {
		t.Fatal(err)
	}
}

func readSurvey(t *testing.T) []surveyed {
	file, err := os.Open(surveyPath)
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(file).ReadAll()
	if err := errors.Join(err, file.Close()); err != nil {
		t.Fatal(err)
	}
	var all []surveyed
	for _, row := range rows[1:] {
		var x [6]float64
		for i := range x {
			if x[i], err = strconv.ParseFloat(row[i+2], 64); err != nil {
				t.Fatal(err)
			}
		}
		s := design(row[0], int(x[0]), x[1], x[2], int(x[3]))
		s.picked, s.loss, s.err, s.heldOut = row[1] == "true", x[4], x[5], row[8] == "true"
		all = append(all, s)
	}
	return all
}
