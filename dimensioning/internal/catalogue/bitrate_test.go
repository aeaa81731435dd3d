package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
)

// commanded reads "MODEL key=value … --for KEYS --target VALUE VALUE".
func commanded(t testing.TB, line string) dimensioning.Design {
	t.Helper()
	line, goal, _ := strings.Cut(line, " --target ")
	line, keys, _ := strings.Cut(line, " --for ")
	words := strings.Fields(line)
	d, err := dimensioning.ParseDesign(words[0], words[1:], keys, strings.Fields(goal))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func solvedDesign(t testing.TB, d dimensioning.Design) *dimensioning.Answer {
	t.Helper()
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil {
		t.Fatalf("%s: %v", d.Command(), err)
	}
	return a
}

func answerOf(t testing.TB, line string) *dimensioning.Answer {
	t.Helper()
	return solvedDesign(t, commanded(t, line))
}

// The losses are in extended precision; dimensioning/internal/reference recomputes them,
// given the duration of an FDL packet as packet=38.848ns.
func TestBitRateReferenceValues(t *testing.T) {
	const fdl = "fdl rate=100Gb/s throughput=60Gb/s lines=40 granularity=24ns "
	for _, c := range []struct {
		line, key string
		want      float64
	}{
		{fdl + "packet_size=485.6B", "loss", 0.000951140923751},
		{fdl, "loss", 0.000951140923751},
		{fdl + "packet=38.848ns", "loss", 0.000951140923751},
		{fdl + "lengths=trimodal", "loss", 0.00121652864155},
		{fdl + "lengths=trimodal", "carried_throughput", 60e9 * (1 - 0.00121652864155)},
		{"link method=erlang rate=100Gb/s throughput=600Gb/s wavelengths=16", "loss", 0.00033427929371},
		{"link method=erlang rate=10Gb/s throughput=40Gb/s wavelengths=4 conversion=none", "carried_throughput", 20e9},
		{"link method=erlang rate=10Gb/s wavelengths=1 --for throughput --target 0.2", "throughput", 2.5e9},
		{"link method=erlang rate=10Gb/s wavelengths=1 throughput=1Gb/s --target 0.2", "headroom", 1.5e9},
		{"link method=erlang rate=10Gb/s wavelengths=1 erlangs=1 --target 0.2", "headroom", -7.5e9},
		{"pool rate=100Gb/s throughput=600Gb/s wavelengths=16 shared=12 priority_share=0.2", "loss_high", 5.388979448e-07},
		{"router rate=100Gb/s throughput=240Gb/s ports=8 wavelengths=4 lines=3", "loss", 1.82382308776e-07},
		{"router rate=100Gb/s load=1 ports=2 lines=0", "carried_throughput", 75e9},
		{"router rate=8Gb/s packet_size=1kB load=0.5 ports=2 lines=83 attenuation=0.4dB/km", "line_loss", 2 * 3.39002370763},
		{"fdl load=0.5 lines=83 granularity=1us", "line_loss", 3.39002370763},
	} {
		fdlNear(t, c.line+": "+c.key, fdlValue(answerOf(t, c.line), c.key), c.want, 1e-6)
	}
}

func TestATableOfSizesGivesThePacketSize(t *testing.T) {
	d := commanded(t, "fdl rate=8Gb/s load=0.5 lines=9 granularity=1us").Set("lengths", "500 3; 2500 1")
	fdlNear(t, "the loss", fdlValue(solvedDesign(t, d), "loss"), fdlValue(solvedDesign(t, d.Set("packet", "1us")), "loss"), 1e-12)
	if size := valueOf(t, solvedDesign(t, d), "packet_size"); size != 1000 {
		t.Errorf("the packet size is %g", size)
	}
}

// Each way is switched to from each other, starting with and without a bit rate.
func TestSwitchingWaysKeepsTheLoss(t *testing.T) {
	for _, line := range []string{
		"fdl load=0.55 wavelengths=3 lines=7 granularity=0.4us", "fdl rate=40Gb/s throughput=22Gb/s lengths=trimodal lines=7 granularity=40ns",
		"link sources=30 load=0.2 wavelengths=9", "link sources=30 load=0.02 wavelengths=9 fibers=3 conversion=none",
		"pool load=0.4 wavelengths=9 shared=7 priority_share=0.2 scv=3", "router ports=4 wavelengths=3 load=0.7 lines=2 slot=50ns",
	} {
		first := answerOf(t, line)
		p, a := problem(t, first.Design.Model), first
		rng := rand.New(rand.NewPCG(1, 2))
		for range 25 {
			alternative := &p.Alternatives[rng.IntN(len(p.Alternatives))]
			if !slices.Contains([]string{"Stated as", "Packets by"}, alternative.Label) {
				continue
			}
			a = solvedDesign(t, a.Design.Restate(alternative, rng.IntN(len(alternative.Ways)), a))
			fdlNear(t, a.Design.Command(), fdlValue(a, "loss"), fdlValue(first, "loss"), 1e-7)
		}
	}
}

func TestSettingAKeyKeepsTheRestOfTheDesign(t *testing.T) {
	d := commanded(t, "fdl load=0.5 lines=10 granularity=0.5us")
	want := fdlValue(solvedDesign(t, d), "loss")
	fdlNear(t, "with a bit rate", fdlValue(solvedDesign(t, d.Set("rate", "10Gb/s")), "loss"), want, 1e-12)
	fdlNear(t, "with a throughput", fdlValue(solvedDesign(t, d.Set("rate", "10Gb/s").Set("throughput", "5Gb/s")), "loss"), want, 1e-12)
}

func TestThroughputSolvesAsTheLoadDoes(t *testing.T) {
	for line, perLoad := range map[string]float64{
		"fdl wavelengths=4 lines=9 granularity=20ns": 400e9, "fdl lines=9 granularity=2us packet=1us slot=0.5us": 100e9,
		"pool wavelengths=20 shared=18 priority_share=0.3": 2000e9, "link sources=40 wavelengths=12": 4000e9,
		"router ports=8 wavelengths=4 lines=5 burstiness=2": 400e9,
	} {
		load := fdlValue(answerOf(t, line+" rate=100Gb/s --for load --target 1e-5"), "load")
		a := answerOf(t, line+" rate=100Gb/s --for throughput --target 1e-5")
		fdlNear(t, line, fdlValue(a, "throughput"), load*perLoad, 1e-6)
		if f, err := a.Figure(t.Context(), dimensioning.Chart{Y: "carried_throughput"}, nil); err != nil || f.X.Unit != quantity.BitRate || f.Y.Unit != quantity.BitRate {
			t.Errorf("%s: the chart is of %+v over %+v: %v", line, f.Y, f.X, err)
		}
	}
}

func TestBitRateRefusals(t *testing.T) {
	for line, key := range map[string]string{
		"fdl throughput=5Gb/s lines=3 granularity=1us":                                    "rate",
		"fdl load=0.5 packet_size=500B lines=3 granularity=1us":                           "rate",
		"fdl load=0.5 rate=1Gb/s packet=1us packet_size=500B lines=3 granularity=1us":     "packet",
		"fdl throughput=5Tb/s rate=1Mb/s lines=3 granularity=1ms":                         "throughput",
		"router ports=4 rate=10Gb/s throughput=11Gb/s lines=1":                            "throughput",
		"router ports=4 load=0.5 lines=1 --target line_loss=1":                            "slot",
		"router ports=4 load=0.5 --for lines --target 1e-6 line_loss=1":                   "slot",
		"fdl lines=3 granularity=1us --for load --target line_loss=1":                     "target loss",
		"fdl load=0.5 --for lines,granularity --target line_loss=1":                       "target loss",
		"router ports=4 load=0.5 slot=1us lines=3 --for wavelengths --target line_loss=1": "target loss",
	} {
		_, err := dimensioning.Solve(t.Context(), commanded(t, line))
		if faults := dimensioning.Faults(err); len(faults) != 1 || faults[0].Key != key {
			t.Errorf("%s: got %v, want a refusal of %s", line, err, key)
		}
	}
}

// A microsecond of fibre loses 0.04084 dB.
func TestALineLossTargetLimitsEveryUnknown(t *testing.T) {
	for _, c := range []struct {
		line, key string
		status    dimensioning.Status
		want      float64
	}{
		{"fdl load=0.5 granularity=1us --for lines --target 1e-9 line_loss=3.4dB", "lines", dimensioning.Met, 83},
		{"fdl load=0.5 granularity=1us --for lines --target 1e-9 line_loss=3.38", "lines", dimensioning.Unreachable, 83},
		{"fdl load=0.5 granularity=1us --for lines --target line_loss=1", "lines", dimensioning.Met, 24},
		{"fdl load=0.5 lines=83 --for granularity --target line_loss=0.339002370763", "granularity", dimensioning.Met, 1e-7},
		{"fdl load=0.5 --for lines,granularity --target 1e-9 line_loss=1", "lines", dimensioning.Unreachable, 10000},
		{"fdl load=0.39 lengths=fixed --for lines,granularity --target 1e-4 line_loss=0.432795", "lines", dimensioning.Met, 11},
		{"fdl lines=20 granularity=1us --for load --target 1e-4 line_loss=1", "load", dimensioning.Met, 0.395248},
		{"fdl lines=20 granularity=1us --for load --target 1e-4 line_loss=0.8", "load", dimensioning.Unreachable, 0.395248},
		{"fdl erlangs=10 lines=0 granularity=1us --for wavelengths --target 1e-4 line_loss=1", "wavelengths", dimensioning.Met, 24},
		{"router ports=16 wavelengths=4 load=0.8 burstiness=4 slot=1us --for lines --target 1e-10 line_loss=3.23", "lines", dimensioning.Met, 79},
		{"router ports=16 wavelengths=4 load=0.8 burstiness=4 slot=1us --for lines --target 1e-10 line_loss=3.22", "lines", dimensioning.Unreachable, 79},
	} {
		a := answerOf(t, c.line)
		if fdlNear(t, c.line, valueOf(t, a, c.key), c.want, 1e-5); a.Status != c.status || a.Misses != (c.status != dimensioning.Met) {
			t.Errorf("%s: %s, %s", c.line, a.Status, fdlText(a))
		}
	}
	a := answerOf(t, "fdl load=0.5 granularity=1us --for lines --target 1e-9 line_loss=4")
	if got := documented(t, a).Range["lines"]; got != [2]float64{83, 97} {
		t.Errorf("the range of lines is %v", got)
	}
}

func TestFewestLinesWithinALineLossAgreeWithAScan(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range 9 {
		traffic := fmt.Sprintf("fdl load=%.2f scv=%d lengths=%s", 0.2+0.3*rng.Float64(), 1+i%2, []string{"exponential", "fixed", "trimodal"}[i%3])
		budget := (0.85 + 0.12*rng.Float64()) * fdlValue(answerOf(t, traffic+" --for lines,granularity --target 1e-4"), "line_loss")
		a := answerOf(t, fmt.Sprintf("%s --for lines,granularity --target 1e-4 line_loss=%g", traffic, budget))
		if a.Status != dimensioning.Met {
			continue
		}
		if solvedDesign(t, a.Fixed()).Misses {
			t.Errorf("%s misses its targets", a.Fixed().Command())
		}
		longest, found := budget/0.2*1000/quantity.FibreLength(1), valueOf(t, a, "lines")
		for lines := max(found-8, 1); lines < found; lines++ {
			tries := []float64{1e-6, 0.5e-6, 1e-6 / 3}
			for share := 1 - 1e-9; share > 0.7; share -= 0.02 {
				tries = append(tries, share*longest/lines)
			}
			if slices.ContainsFunc(tries, func(d float64) bool { return meetsWith(t, a, map[string]float64{"lines": lines, "granularity": d}) }) {
				t.Errorf("%s: %g lines do, but the answer is %g", a.Design.Command(), lines, found)
			}
		}
	}
}

func TestTheBillGivesTheSplittingLoss(t *testing.T) {
	for _, line := range []string{"fdl load=0.5 lines=9 granularity=1us", "router ports=4 load=0.5 lines=9"} {
		bill, err := answerOf(t, line).Bill(nil)
		at := slices.IndexFunc(bill.Rows, func(row []dimensioning.Cell) bool { return row[0].Text == "Splitting loss" })
		if err != nil || at < 0 || math.Abs(bill.Rows[at][1].Value-10) > 1e-12 || bill.Rows[at][1].Text != "10 dB" {
			t.Errorf("%s: the bill is %v: %v", line, bill.Rows, err)
		}
	}
}
