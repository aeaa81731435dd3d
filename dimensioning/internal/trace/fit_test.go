package trace_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"

	"optidim/dimensioning"
)

// twoStageTrace draws packets of the Internet mix whose gaps have the balanced fit, and a mean of 10 µs.
func twoStageTrace(t testing.TB, packets int, scv, persistence float64) string {
	rng, text := rand.New(rand.NewPCG(1, 2)), new(strings.Builder)
	short := (1 + math.Sqrt((scv-1)/(scv+1))) / 2
	now, share := 0.0, short
	text.WriteString("time_us,length\n")
	for range packets {
		if rng.Float64() >= persistence {
			if share = short; rng.Float64() >= short {
				share = 1 - short
			}
		}
		now += rng.ExpFloat64() * 10 / (2 * share)
		fmt.Fprintf(text, "%.4f,%d\n", now, []int{40, 40, 40, 40, 40, 552, 552, 552, 1500, 1500}[rng.IntN(10)])
	}
	return traceFile(t, text.String())
}

func linesOf(t *testing.T, d dimensioning.Design, target string) float64 {
	t.Helper()
	d.Targets = map[string]string{"loss": target}
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil || a.Status != dimensioning.Met {
		t.Fatalf("%s: %+v, %v", d.Command(), a, err)
	}
	return a.Solution[0].Value
}

func TestTraceOfTwoStageArrivalsGivesBackItsDesign(t *testing.T) {
	report, got := traceAnalyse(t, twoStageTrace(t, 200_000, 4, 0.7), dimensioning.TraceOptions{Rate: "1Gb/s"})
	for key, want := range map[string]float64{"scv": 4, "persistence": 0.7, "load": 8 * 485.6 / 1e4} {
		if math.Abs(got[key]/want-1) > 0.05 {
			t.Errorf("%s = %g, want %g within 5%%", key, got[key], want)
		}
	}
	fit := report.Fits[0]
	replayed, fitted := linesOf(t, fit.Replayed, "1e-3"), linesOf(t, *fit.Fitted, "1e-3")
	if fit.Refuted || math.Abs(fitted/replayed-1) > 0.2 || !traceSays(report, fmt.Sprintf("needs %.0f delay lines", replayed)) ||
		!traceSays(report, fmt.Sprintf("bursty fit gives %.0f", fitted)) && fitted != replayed {
		t.Errorf("%g lines replayed and %g fitted: %q", replayed, fitted, report.Notes)
	}
	if f := report.Figures; len(f) != 1 || len(f[0].Series) != 3 || math.Abs(f[0].Series[0].Y[0]/f[0].Series[2].Y[0]-1) > 0.05 {
		t.Errorf("figures %+v", f)
	}
}

func TestARefutedFitIsLedByThat(t *testing.T) {
	for _, o := range []dimensioning.TraceOptions{{Rate: "100Gb/s"}, {Rate: "10Gb/s", Load: "0.5"}, {Ports: "16", Slot: "50ns"}} {
		report, _ := traceAnalyse(t, "sample", o)
		fit := report.Fits[0]
		if !fit.Refuted || !strings.HasPrefix(report.Notes[0], "The trace refutes") || linesOf(t, fit.Replayed, "1e-3") < 2*linesOf(t, *fit.Fitted, "1e-3") {
			t.Errorf("%+v: %q", o, report.Notes)
		}
	}
}

// noiseTrace draws counts from fractional Gaussian noise, by embedding its covariance in a circulant matrix.
func noiseTrace(t testing.TB, seed uint64, slots int, hurst float64) string {
	power := func(k int) float64 { return math.Pow(math.Abs(float64(k)), 2*hurst) }
	rng, fft, row := rand.New(rand.NewPCG(seed, 1)), fourier.NewCmplxFFT(2*slots), make([]complex128, 2*slots)
	for i := range row {
		k := min(i, 2*slots-i)
		row[i] = complex((power(k+1)-2*power(k)+power(k-1))/2, 0)
	}
	for i, eigenvalue := range fft.Coefficients(nil, row) {
		row[i] = complex(rng.NormFloat64(), rng.NormFloat64()) * complex(math.Sqrt(real(eigenvalue)/float64(2*slots)), 0)
	}
	text := new(strings.Builder)
	for _, x := range fft.Coefficients(nil, row)[:slots] {
		fmt.Fprintf(text, "%.0f\n", max(25+5*real(x), 0))
	}
	return traceFile(t, "arrivals\n"+text.String())
}

func TestLongRangeDependenceIsNeverRuledOutWhereItIs(t *testing.T) {
	for _, slots := range []int{300, 1000, 4000, 30_000} {
		for seed := range uint64(6) {
			report, _ := traceAnalyse(t, noiseTrace(t, seed, slots, 0.8), dimensioning.TraceOptions{})
			if traceSays(report, "no sign of long-range") || !traceSays(report, "optimistic") {
				t.Errorf("%d slots, seed %d: %q", slots, seed, report.Notes)
			}
		}
	}
}
