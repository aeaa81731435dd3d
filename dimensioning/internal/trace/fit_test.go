package trace_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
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
		!traceSays(report, fmt.Sprintf("two-stage model gives %.0f", fitted)) && fitted != replayed {
		t.Errorf("%g lines replayed and %g fitted: %q", replayed, fitted, report.Notes)
	}
	// The extrapolation is held against the exact answer for the arrivals that were drawn.
	drawn := fit.Fitted.Set("scv", "4").Set("persistence", "0.7").Set("fit", "balanced")
	if got, want := linesOf(t, *fit.Fitted, "1e-9"), linesOf(t, drawn, "1e-9"); got < 0.9*want || got > 1.3*want {
		t.Errorf("%g lines for a loss of 1e-9, want about %g", got, want)
	}
	if f := report.Figures; len(f) != 1 || len(f[0].Series) != 3 || math.Abs(f[0].Series[0].Y[0]/f[0].Series[2].Y[0]-1) > 0.1 {
		t.Errorf("figures %+v", f)
	}
}

// listOf writes packets of the Internet mix at some times in microseconds.
func listOf(t testing.TB, times []float64) string {
	slices.Sort(times)
	rng, text := rand.New(rand.NewPCG(3, 4)), new(strings.Builder)
	text.WriteString("time_us,length\n")
	for _, time := range times {
		fmt.Fprintf(text, "%.4f,%d\n", time, []int{40, 40, 40, 40, 40, 552, 552, 552, 1500, 1500}[rng.IntN(10)])
	}
	return traceFile(t, text.String())
}

// renewalTimes draws packets whose gaps have a mean of 10 µs, and are the sum of so many exponential stages.
func renewalTimes(packets, stages int) []float64 {
	rng, times := rand.New(rand.NewPCG(5, 6)), make([]float64, packets)
	for i := 1; i < packets; i++ {
		times[i] = times[i-1]
		for range stages {
			times[i] += 10 * rng.ExpFloat64() / float64(stages)
		}
	}
	return times
}

// heavyTailedTimes draws about so many packets, 10 µs apart on average, from sources whose bursts and pauses are Pareto with the shape 1.6.
func heavyTailedTimes(packets int) (times []float64) {
	const sources, shape, gap, burst, pause = 8, 1.6, 8, 80, 720
	rng, span := rand.New(rand.NewPCG(7, 8)), 10*float64(packets)
	pareto := func(mean float64) float64 { return mean * (shape - 1) / shape * math.Exp(rng.ExpFloat64()/shape) }
	for range sources {
		for now := pause * rng.Float64(); now < span; now += pareto(pause) {
			end := min(now+pareto(burst), span)
			for now += gap * rng.ExpFloat64(); now < end; now += gap * rng.ExpFloat64() {
				times = append(times, now)
			}
			now = end
		}
	}
	return times
}

func lossOf(t *testing.T, d dimensioning.Design, lines float64) float64 {
	t.Helper()
	d = d.Set("lines", fmt.Sprint(lines))
	d.Targets = nil
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil {
		t.Fatalf("%s: %v", d.Command(), err)
	}
	return a.Results[slices.IndexFunc(a.Results, func(r dimensioning.Reading) bool { return r.Key == "loss" })].Value
}

func TestAFitLiesOnOrJustAboveTheReplay(t *testing.T) {
	const packets = 40_000
	heavy, poisson := listOf(t, heavyTailedTimes(packets)), listOf(t, renewalTimes(packets, 1))
	for name, c := range map[string]struct {
		path    string
		options dimensioning.TraceOptions
		most    float64
	}{
		"heavy tails":          {heavy, dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.2"}, 3},
		"heavy tails, loaded":  {heavy, dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.4"}, 3},
		"heavy tails, slotted": {heavy, dimensioning.TraceOptions{Ports: "16", Wavelengths: "2", Slot: "12us"}, 3},
		"Poisson":              {poisson, dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.6"}, 1.15},
		"Poisson, wavelengths": {poisson, dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.6", Wavelengths: "2"}, 1.15},
		"smooth":               {listOf(t, renewalTimes(packets, 3)), dimensioning.TraceOptions{Rate: "1Gb/s"}, 2},
	} {
		report, _ := traceAnalyse(t, c.path, c.options)
		fit := report.Fits[0]
		if fit.Fitted == nil || fit.Refuted || !traceSays(report, "extrapolation") {
			t.Errorf("%s: %q", name, report.Notes)
			continue
		}
		for _, target := range []string{"0.03", "0.01", "0.003"} {
			if fitted, replayed := linesOf(t, *fit.Fitted, target), linesOf(t, fit.Replayed, target); fitted < 0.9*replayed-1 || fitted > c.most*replayed+2 {
				t.Errorf("%s: %g lines fitted and %g replayed for %s", name, fitted, replayed, target)
			}
		}
		if loss := lossOf(t, fit.Replayed, linesOf(t, *fit.Fitted, "1e-9")); loss > 0 {
			t.Errorf("%s: the trace loses %g in the design that is offered", name, loss)
		}
	}
}

func TestATraceThatNoValuesCoverIsOnlyReplayed(t *testing.T) {
	batches := listOf(t, slices.Repeat(renewalTimes(1000, 1), 20))
	// One burst is too little to fit, but would overflow any buffer that a model of the rest gives.
	spike := renewalTimes(20_000, 1)
	spike = append(spike, slices.Repeat(spike[500:501], 80)...)
	for name, c := range map[string]struct {
		path    string
		options dimensioning.TraceOptions
	}{
		"batches":              {batches, dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.1"}},
		"batches, slotted":     {batches, dimensioning.TraceOptions{Ports: "4", Slot: "20ns"}},
		"batches, wavelengths": {batches, dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.5", Wavelengths: "2"}},
		"one burst":            {listOf(t, spike), dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.1"}},
	} {
		report, _ := traceAnalyse(t, c.path, c.options)
		if fit := report.Fits[0]; !fit.Refuted || fit.Fitted != nil || report.Design != nil || !strings.Contains(report.Warnings[0].Text, "by replaying") {
			t.Errorf("%s: %q", name, report.Notes)
		}
	}
}

func TestATraceThatLosesTooLittleKeepsItsStatistics(t *testing.T) {
	report, got := traceAnalyse(t, twoStageTrace(t, 2000, 4, 0.5), dimensioning.TraceOptions{Rate: "1Gb/s", Load: "0.002"})
	if report.Design == nil || report.Design.Inputs["scv"] != fmt.Sprintf("%.4g", got["scv"]) || !strings.Contains(report.Warnings[0].Text, "too few for a fit") {
		t.Errorf("design %+v, notes %q", report.Design, report.Notes)
	}
}

func TestTheModelsOfAReplayCarryItsTraffic(t *testing.T) {
	path := listOf(t, heavyTailedTimes(20_000))
	for _, c := range []struct{ model, inputs, solveFor, plain string }{
		{"fdl", "rate=1Gb/s granularity=4us scv=9 slot=1us", "lines", "Poisson"},
		{"fdl", "rate=1Gb/s granularity=4us throughput=300Mb/s packet_size=600B max_delay=80us", "", "Poisson"},
		{"fdl", "rate=1Gb/s granularity=4us size_column=none lengths=fixed load=0.3", "lines", "Poisson"},
		{"fdl", "rate=1Gb/s delays=4us;9us;20us", "", "Poisson"},
		{"fdl", "rate=1Gb/s granularity=4us lines=40", "load", "Poisson"},
		{"fdl", "rate=1Gb/s load=0.3", "lines,granularity", "Poisson"},
		{"router", "ports=16 wavelengths=2 rate=300Mb/s load=0.1 conversion=none", "lines", "Uncorrelated"},
	} {
		d, err := dimensioning.ParseDesign(c.model, append(strings.Fields(c.inputs), "trace="+path), c.solveFor, []string{"0.01"})
		if err != nil {
			t.Fatal(err)
		}
		a, err := dimensioning.Solve(t.Context(), d)
		if err != nil {
			t.Fatal(err)
		}
		designs, sentences, err := a.Models(t.Context())
		if err != nil || len(designs) != 3 || designs[0].Name != "Replayed" || designs[1].Name != "Fitted" || designs[2].Name != c.plain {
			t.Errorf("%s: %+v, %s, %v", c.inputs, designs, sentences, err)
			continue
		}
		var offered, hardship [3]float64
		for i, design := range designs {
			b, err := dimensioning.Solve(t.Context(), design)
			if err != nil || design.Replays() != (i == 0) || (i == 1) != strings.Contains(fmt.Sprint(b.Warnings), "only for a load") {
				t.Fatalf("%s: %+v, %v", design.Command(), b, err)
			}
			got := map[string]float64{}
			for _, r := range slices.Concat(b.Results, b.Solution) {
				got[r.Key] = r.Value
			}
			offered[i], hardship[i] = got["carried_throughput"]/(1-got["loss"]), got["loss"]
			if strings.HasPrefix(c.solveFor, "lines") {
				hardship[i] = got["lines"]
			}
		}
		// A replay loses other sizes than it carries, so that its offered traffic is only roughly known from its results.
		if !(math.Abs(offered[1]/offered[2]-1) < 1e-3 && math.Abs(offered[0]/offered[2]-1) < 0.05) || hardship[2] > hardship[0] || hardship[1] < 0.9*hardship[0] {
			t.Errorf("%s: offered %v, lines or loss %v", c.inputs, offered, hardship)
		}
	}
}

// The target is 2 s for a million packets, besides reading them.
func BenchmarkTargetFit(b *testing.B) {
	path := listOf(b, heavyTailedTimes(1_000_000))
	traceAnalyse(b, path, dimensioning.TraceOptions{})
	for name, options := range map[string]dimensioning.TraceOptions{"fdl": {Rate: "1Gb/s", Load: "0.4"}, "router": {Ports: "16", Wavelengths: "4", Slot: "25us"}} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if report, _ := traceAnalyse(b, path, options); report.Design == nil {
					b.Fatal(report.Notes)
				}
			}
		})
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
