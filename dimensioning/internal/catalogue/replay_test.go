package catalogue_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
)

func TestReplayedBufferIsTheNaiveOne(t *testing.T) {
	for _, c := range []struct {
		wavelengths int
		buffer      string
		delays      []int
	}{
		{1, "lines=0 granularity=200ns", nil},
		{1, "lines=30 granularity=200ns", equidistant(30, 200)},
		{1, "max_delay=3.1us granularity=140ns", equidistant(22, 140)},
		{1, "max_delay=2us granularity=0", equidistant(100, 20)}, // every wait is a multiple of 20 ns
		{2, "delays=100ns;560ns;2us", []int{100, 560, 2000}},
		{5, "lines=4 granularity=300ns", equidistant(4, 300)},
		{40, "lines=1 granularity=100ns", equidistant(1, 100)},
	} {
		packets := burstyPackets(1, 5000, 450/c.wavelengths, 2000/c.wavelengths)
		a := replayAnswer(t, writePackets(t, packets), "fdl rate=8Gb/s wavelengths=%d %s", c.wavelengths, c.buffer)
		lost, lostBytes, delayed := naiveBuffer(packets, c.wavelengths, c.delays)
		bytes := 0
		for _, p := range packets {
			bytes += p.size
		}
		if lost == 0 || a.Accuracy != dimensioning.Simulated || a.AccuracyLabel() != "replayed" || a.Measures != nil {
			t.Errorf("%s: %d lost, %s, %v", c.buffer, lost, a.AccuracyLabel(), a.Measures)
		}
		fdlNear(t, c.buffer+": loss", fdlValue(a, "loss"), float64(lost)/5000, 1e-12)
		fdlNear(t, c.buffer+": delay", fdlValue(a, "mean_delay"), 1e-9*float64(delayed)/float64(5000-lost), 1e-9)
		fdlNear(t, c.buffer+": carried", fdlValue(a, "carried_throughput"), 8e9*float64(bytes-lostBytes)/float64(packets[4999].time), 1e-9)
	}
}

func TestALoadStretchesTheTrace(t *testing.T) {
	packets := burstyPackets(2, 4000, 500, 2000)
	path, bytes := writePackets(t, packets), 0
	for i := range packets {
		packets[i].time, bytes = packets[i].time/2, bytes+packets[i].size
	}
	erlangs := float64(bytes) / float64(packets[3999].time)
	lost, _, _ := naiveBuffer(packets, 2, equidistant(5, 333))
	for _, traffic := range []string{fmt.Sprint("load=", erlangs/2), fmt.Sprint("erlangs=", erlangs), fmt.Sprint("throughput=", 8*erlangs, "Gb/s")} {
		a := replayAnswer(t, path, "fdl rate=8Gb/s wavelengths=2 lines=5 granularity=333ns %s", traffic)
		if fdlNear(t, traffic, fdlValue(a, "loss"), float64(lost)/4000, 1e-12); !strings.Contains(fdlText(a), "2 times its own speed") {
			t.Error(fdlText(a))
		}
	}
}

// With Poisson times and drawn sizes, a replay is a simulation of the exact model.
func TestATraceWithoutSizesDrawsThem(t *testing.T) {
	path := writePackets(t, burstyPackets(3, 100_000, 50_000, 50_000))
	for _, lengths := range []string{"exponential", "fixed", "trimodal"} {
		inputs := "rate=10Gb/s load=0.7 lines=4 granularity=300ns lengths=" + lengths
		a := replayAnswer(t, path, "fdl size_column=none %s", inputs)
		fdlNear(t, lengths, fdlValue(a, "loss"), fdlValue(fdlAnswer(t, inputs), "loss"), 0.04)
	}
}

func TestReplayFindsTheLeastAlthoughMoreMayLoseMore(t *testing.T) {
	const n = 1200
	rises := 0
	for seed := range uint64(3) {
		wavelengths := 1 + int(seed%3)
		packets := burstyPackets(seed, n, 300/wavelengths, 2000/wavelengths)
		path, inputs := writePackets(t, packets), fmt.Sprintf("fdl rate=8Gb/s granularity=160ns wavelengths=%d", wavelengths)
		var lost []int
		for len(lost) == 0 || lost[len(lost)-1] > 0 {
			count, _, _ := naiveBuffer(packets, wavelengths, equidistant(len(lost), 160))
			lost = append(lost, count)
		}
		for lines, count := range lost[:len(lost)-1] {
			if lost[lines+1] > count {
				rises++
			} else if lines%40 != 0 {
				continue
			}
			want := slices.IndexFunc(lost, func(other int) bool { return other <= count })
			if a := replayAnswer(t, path, "%s --for lines --target %v", inputs, float64(count)/n); a.Status != dimensioning.Met || int(fdlValue(a, "lines")) != want {
				t.Fatalf("seed %d, %d lost: want %d lines: %s", seed, count, want, fdlText(a))
			}
		}
		f, err := replayAnswer(t, path, "%s lines=1", inputs).Figure(t.Context(), dimensioning.Chart{X: "lines", From: "0", To: fmt.Sprint(len(lost) - 1)}, nil)
		if err != nil {
			t.Fatal(err)
		}
		for i, lines := range f.Series[0].X {
			fdlNear(t, "the curve", f.Series[0].Y[i], float64(lost[int(lines)])/n, 1e-12)
		}
	}
	if rises < 10 {
		t.Errorf("the loss rose with the lines only %d times, which tests too little", rises)
	}
}

func TestReplayedGranularityAndWavelengthsAgreeWithBruteForce(t *testing.T) {
	const n, allowed = 1500, 15
	packets := burstyPackets(4, n, 700, 3000)
	path := writePackets(t, packets)
	var steps []int // those of two digits from 10 ns; finer ones are hopeless here
	for decade := 1; decade <= 1000; decade *= 10 {
		for digits := 10; digits < 100 && digits*decade < 45_000; digits++ {
			steps = append(steps, digits*decade)
		}
	}
	finest := func(lines int) int {
		return slices.IndexFunc(steps, func(step int) bool {
			lost, _, _ := naiveBuffer(packets, 1, equidistant(lines, step))
			return lost <= allowed
		})
	}
	fewest := 1
	for finest(fewest) < 0 {
		fewest++
	}
	a := replayAnswer(t, path, "fdl rate=8Gb/s --for lines,granularity --target 0.01")
	fdlNear(t, "lines", fdlValue(a, "lines"), float64(fewest), 0)
	fdlNear(t, "their granularity", fdlValue(a, "granularity"), 1e-9*float64(steps[finest(fewest)]), 1e-12)
	a = replayAnswer(t, path, "fdl rate=8Gb/s lines=%d --for granularity --target 0.01", 2*fewest)
	fdlNear(t, "granularity", fdlValue(a, "granularity"), 1e-9*float64(steps[finest(2*fewest)]), 1e-12)
	if a = replayAnswer(t, path, "fdl rate=8Gb/s lines=%d --for granularity --target 0.01", fewest-1); a.Status != dimensioning.Unreachable {
		t.Error(fdlText(a))
	}
	wavelengths := 0
	for lost := n; lost > allowed; lost, _, _ = naiveBuffer(packets, wavelengths, []int{100}) {
		wavelengths++
	}
	a = replayAnswer(t, path, "fdl rate=8Gb/s lines=1 granularity=100ns --for wavelengths --target 0.01")
	fdlNear(t, "wavelengths", fdlValue(a, "wavelengths"), float64(wavelengths), 0)
}

func TestEveryLoadUpToTheReplayedOneMeetsTheTarget(t *testing.T) {
	for seed := range uint64(5) {
		path := writePackets(t, burstyPackets(seed, 4000, 500, 2000))
		const inputs = "fdl rate=8Gb/s lines=20 granularity=400ns"
		most := int(math.Round(1000 * fdlValue(replayAnswer(t, path, "%s --for load --target 0.005", inputs), "load")))
		for load := most + 1; load >= max(most-80, 100); load-- {
			if loss := fdlValue(replayAnswer(t, path, "%s load=%de-3", inputs, load), "loss"); loss > 0.005 != (load > most) {
				t.Errorf("seed %d: the answer is %d‰, and %d‰ loses %g", seed, most, load, loss)
			}
		}
	}
}

func TestReplayedRouterIsTheNaiveOne(t *testing.T) {
	packets := burstyPackets(5, 5000, 300, 3000)
	counts := make([]int, packets[4999].time/1000+1)
	for _, p := range packets {
		counts[p.time/1000]++
	}
	countsFile := filepath.Join(t.TempDir(), "counts.txt")
	if err := os.WriteFile(countsFile, []byte(strings.Join(strings.Fields(strings.Trim(fmt.Sprint(counts), "[]")), "\n")), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{writePackets(t, packets), countsFile} {
		for _, c := range [][2]int{{1, 0}, {1, 25}, {3, 2}} {
			a := replayAnswer(t, path, "router ports=16 slot=1us wavelengths=%d lines=%d", c[0], c[1])
			lost, delayed := naiveOutput(packets, 1000, c[0], c[1])
			fdlNear(t, "loss", fdlValue(a, "loss"), float64(lost)/5000, 1e-12)
			fdlNear(t, "delay", fdlValue(a, "mean_delay"), 1e-6*float64(delayed)/float64(5000-lost), 1e-12)
		}
		lines := 0
		for lost, _ := naiveOutput(packets, 1000, 2, 0); lost > 10; lost, _ = naiveOutput(packets, 1000, 2, lines) {
			lines++
		}
		fdlNear(t, "lines", fdlValue(replayAnswer(t, path, "router ports=16 slot=1us wavelengths=2 --for lines --target 0.002"), "lines"), float64(lines), 0)
	}
}

func TestReplayedAssemblerIsTheNaiveOne(t *testing.T) {
	const never = 1 << 40
	packets := burstyPackets(6, 20_000, 300, 3000)
	path := writePackets(t, packets)
	for policy, c := range map[string][2]int{"time": {20_000, never}, "volume": {never, 5600}, "hybrid": {20_000, 8000}} {
		a := replayAnswer(t, path, "assembly policy=%s timer=20us threshold=%dB min_size=6kB", policy, min(c[1], 1e6))
		for key, want := range naiveAssembly(packets, c[0], c[1], 6000) {
			fdlNear(t, policy+" "+key, fdlValue(a, key), want, 1e-9)
		}
	}
	// The answer is the shortest timer of three digits from which all longer ones meet the target.
	least := int(math.Round(1e7 * fdlValue(replayAnswer(t, path, "assembly min_size=3kB --for timer --target 0.02"), "timer")))
	for timer := least - 1; timer < min(2*least, 1000); timer++ {
		if padded := naiveAssembly(packets, 100*timer, never, 3000)["padded"]; padded > 0.02 != (timer < least) {
			t.Errorf("the answer is %d00 ns, and %d00 ns pads %g", least, timer, padded)
		}
	}
}

func TestATraceCannotShowALossBelowOnePacket(t *testing.T) {
	packets := burstyPackets(7, 2000, 400, 2000)
	path := writePackets(t, packets)
	for inputs, lost := range map[string]func(lines int) int{
		"fdl rate=8Gb/s granularity=200ns": func(lines int) int { n, _, _ := naiveBuffer(packets, 1, equidistant(lines, 200)); return n },
		"router ports=4 slot=500ns":        func(lines int) int { n, _ := naiveOutput(packets, 500, 1, lines); return n },
	} {
		lossless := 0
		for lost(lossless) > 0 {
			lossless++
		}
		for question, want := range map[string]dimensioning.Status{
			"--for lines --target 4.99e-4": dimensioning.BeyondLimit, "--for lines --target 1e-9 line_loss=100dB": dimensioning.BeyondLimit,
			"--for lines --target 5e-4": dimensioning.Met, "lines=5000 --target 1e-9": dimensioning.BeyondLimit, "lines=1 --target 1e-9": dimensioning.Evaluated,
		} {
			a := replayAnswer(t, path, "%s %s", inputs, question)
			if _, err := a.MarshalJSON(); err != nil || a.Status != want || !strings.Contains(fdlText(a), fmt.Sprintf("nothing from %d delay lines", lossless)) {
				t.Errorf("%s %s: %s, %v: %s", inputs, question, a.Status, err, fdlText(a))
			}
		}
	}
}

func TestReplayRefusesWhatItCannotPlay(t *testing.T) {
	path := writePackets(t, burstyPackets(8, 100, 400, 2000))
	counts := filepath.Join(t.TempDir(), "counts.csv")
	if err := os.WriteFile(counts, []byte("arrivals\n1\n0\n3\n2\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range [][3]string{
		{path, "fdl lines=3 granularity=1us", "rate"},
		{path, "fdl rate=1b/s lines=3 granularity=1us", "rate"},
		{path, "fdl rate=1Gb/s lines=3 granularity=1us column=nope", "column"},
		{path + ".gone", "fdl rate=1Gb/s lines=3 granularity=1us", "trace"},
		{filepath.Dir(path), "fdl rate=1Gb/s lines=3 granularity=1us", "trace"},
		{counts, "fdl rate=1Gb/s lines=3 granularity=1us", "trace"},
		{counts, "assembly timer=1ms", "trace"},
		{path, "router ports=4 lines=3", "slot"},
		{path, "assembly timer=1s", "timer"},
		{path, "assembly timer=1us load=0.5", "rate"},
	} {
		_, err := dimensioning.Solve(t.Context(), replayDesign(t, c[0], "%s", c[1]))
		if faults := dimensioning.Faults(err); len(faults) != 1 || faults[0].Key != c[2] {
			t.Errorf("%s: got %v, want a fault of %s", c[1], err, c[2])
		}
	}
	d := replayDesign(t, path, "fdl rate=8Gb/s lines=3 granularity=1us")
	if _, err := dimensioning.Verify(t.Context(), d, dimensioning.VerifyOptions{}, nil); len(dimensioning.Faults(err)) != 1 {
		t.Errorf("Verify gave %v", err)
	}
	d.Simulation.Always = true
	if a, err := dimensioning.Solve(t.Context(), d); err != nil || a.Measures != nil || a.AccuracyLabel() != "replayed" {
		t.Errorf("by simulation: %+v, %v", a, err)
	}
}

func TestEveryChartOfAReplayIsDrawn(t *testing.T) {
	path := writePackets(t, burstyPackets(9, 2000, 400, 2000))
	var designs []dimensioning.Design
	for _, key := range []string{"fdl", "router", "assembly"} {
		d := problem(t, key).Example().Set("trace", path).Set("rate", "8 Gb/s")
		d.Targets = map[string]string{problem(t, key).Results[0].Key: "0.05"}
		switch key {
		case "assembly":
			d = d.Set("min_size", "2 kB")
		case "router":
			d = d.Set("slot", "1 µs")
		}
		a, err := dimensioning.Solve(t.Context(), d)
		if err != nil || a.Status != dimensioning.Met || strings.Contains(fdlText(a), "own speed") || strings.Contains(fdlText(a), "scaled") {
			t.Fatalf("%s: %+v, %v", d.Command(), a, err)
		}
		for _, f := range d.Fields(dimensioning.Modelling) {
			if f.Param.Shape != dimensioning.Scalar {
				continue
			}
			if figure, err := a.Figure(t.Context(), dimensioning.Chart{X: f.Param.Key, Points: 5}, nil); err != nil || figure.X.Key != f.Param.Key || strings.Contains(figure.Caption, "NaN") {
				t.Errorf("%s over %s: %v, %q", key, f.Param.Key, err, figure.Caption)
			}
		}
		for _, choice := range a.Tradeoffs() {
			if m, err := a.Tradeoff(t.Context(), choice.Settings, nil, nil); err != nil || len(m.Frontier.Rows) < 2 {
				t.Errorf("%s, %s: %v, %s", key, choice.Label, err, m.Summary)
			}
		}
		if err := d.Set("trace", "").Check(); err != nil {
			t.Errorf("%s without its trace: %v", key, err)
		}
		designs = append(designs, d)
	}
	c, err := new(dimensioning.Comparer).Compare(t.Context(), designs, nil, dimensioning.CompareSettings{}, nil)
	if err != nil || slices.ContainsFunc(c.Columns, func(c dimensioning.Column) bool { return c.Err != nil }) {
		t.Errorf("%+v, %v", c.Columns, err)
	}
}

func TestAReplayIsComparedWithItsModel(t *testing.T) {
	modelled := fdlParse(t, "rate=8Gb/s load=0.5 lines=9 granularity=200ns lengths=trimodal")
	designs := []dimensioning.Design{modelled, modelled.Set("trace", writePackets(t, burstyPackets(10, 500, 400, 2000)))}
	c, err := new(dimensioning.Comparer).Compare(t.Context(), designs, nil, dimensioning.CompareSettings{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range c.Rows {
		if row.Label == "Lengths" && row.Entries[1].Text != "" || row.Label == "Loss" && row.Entries[1].Difference == "" {
			t.Errorf("the replay has %+v as its %s", row.Entries[1], row.Label)
		}
	}
}

func benchmarkReplay(b *testing.B, n int) {
	path := writePackets(b, burstyPackets(1, n, 450, 2000))
	for _, c := range [][2]string{
		{"fdl", "fdl rate=8Gb/s granularity=200ns --for lines --target 1e-3"},
		{"fdl rare", "fdl rate=8Gb/s granularity=200ns --for lines --target 1e-5"},
		{"fdl 8 wavelengths", "fdl rate=8Gb/s wavelengths=8 load=0.5 granularity=200ns --for lines --target 1e-3"},
		{"router", "router ports=16 slot=600ns --for lines --target 1e-3"},
		{"assembly", "assembly min_size=5kB --for timer --target 1e-3"},
	} {
		b.Run(c[0], func(b *testing.B) {
			replayAnswer(b, path, "router ports=1 slot=1us lines=0") // reads the file
			runtime.GC()
			var memory runtime.MemStats
			b.ReportAllocs()
			for b.Loop() {
				if a := replayAnswer(b, path, "%s", c[1]); a.Status != dimensioning.Met {
					b.Fatal(fdlText(a))
				}
			}
			runtime.ReadMemStats(&memory)
			b.ReportMetric(float64(memory.HeapAlloc)/1e6, "MB-held")
		})
	}
}

func BenchmarkTargetReplayMillion(b *testing.B)    { benchmarkReplay(b, 1_000_000) }
func BenchmarkTargetReplayTenMillion(b *testing.B) { benchmarkReplay(b, 10_000_000) }
