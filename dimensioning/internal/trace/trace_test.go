package trace_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"optidim/dimensioning"
	"optidim/dimensioning/internal/model"
	"optidim/models/traffic"
)

func traceFile(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "edge.csv")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// traceOf writes a row for each slot of the model's traffic, or else for each packet.
func traceOf(t testing.TB, sources traffic.OnOff, rows int, timestamps bool) string {
	g, err := traffic.NewGenerator(sources, traffic.Unshaped, rand.NewPCG(1, 1))
	if err != nil {
		t.Fatal(err)
	}
	var text []byte
	for slot := 0; rows > 0; slot++ {
		n := g.Next()
		if !timestamps {
			text, rows = append(strconv.AppendInt(text, int64(n), 10), '\n'), rows-1
			continue
		}
		for range n {
			text, rows = append(strconv.AppendFloat(text, float64(slot)*1e-6, 'f', 9, 64), '\n'), rows-1
		}
	}
	return traceFile(t, string(text))
}

func traceAnalyse(t testing.TB, path string, o dimensioning.TraceOptions) (dimensioning.TraceReport, map[string]float64) {
	t.Helper()
	report, err := dimensioning.AnalyseTrace(t.Context(), path, o, nil)
	if err != nil {
		t.Fatalf("%+v: %v", o, err)
	}
	numbers := map[string]float64{}
	for _, r := range report.Results {
		numbers[r.Key] = r.Value
	}
	return report, numbers
}

func traceSays(report dimensioning.TraceReport, said string) bool {
	return strings.Contains(strings.Join(report.Notes, " "), said)
}

// Section 3.7.1 of the thesis finds H = 0.82 in 100,000 slots of this node.
func TestTraceOfTheThesisNode(t *testing.T) {
	sources := traffic.Uniform(16, 4, 0.8, 16)
	for _, c := range []struct {
		rows int
		slot string
	}{{100000, ""}, {320000, "1us"}} {
		report, got := traceAnalyse(t, traceOf(t, sources, c.rows, c.slot != ""), dimensioning.TraceOptions{Ports: "16", Wavelengths: "4", Slot: c.slot})
		for key, want := range map[string]float64{"load": 0.8, "burstiness": 16, "mean": 3.2, "variance": 3.04, "hurst": 0.82} {
			if math.Abs(got[key]/want-1) > 0.05 {
				t.Errorf("slot %q: %s = %g, want %g within 5%%", c.slot, key, got[key], want)
			}
		}
		if traceSays(report, "optimistic") || !traceSays(report, "no sign of long-range") || len(report.Figures) != 4 || report.Fits[0].Refuted {
			t.Errorf("notes %q and %d figures", report.Notes, len(report.Figures))
		}
		if load, _ := strconv.ParseFloat(report.Design.Inputs["load"], 64); math.Abs(load-got["load"]) > 1e-4 {
			t.Errorf("design %+v", report.Design)
		}
	}
}

func TestTraceWarnsOfLongCorrelation(t *testing.T) {
	path := traceOf(t, traffic.OnOff{{Count: 48, Activity: 0.05, Burstiness: 2}, {Count: 16, Activity: 0.05, Burstiness: 500}}, 50000, false)
	for _, o := range []dimensioning.TraceOptions{{}, {Ports: "16", Wavelengths: "4"}} {
		if report, _ := traceAnalyse(t, path, o); !traceSays(report, "stays correlated far longer") || (report.Design == nil) != (o.Ports == "") {
			t.Errorf("%+v: notes %q, design %v", o, report.Notes, report.Design)
		}
	}
}

var traceCounts = []int{1, 1, 3, 3, 0, 0, 2, 0, 4, 6}

func traceRows(header string, row func(slot, count int) string) string {
	for slot, count := range traceCounts {
		header += row(slot, count)
	}
	return header
}

func tracePackets(header, format string) string {
	return traceRows(header, func(slot, count int) string { return strings.Repeat(fmt.Sprintf(format, slot), count) })
}

// By hand, traceCounts has a mean of 2 and a variance of 36/9.
func TestTraceLayoutsGiveTheSameAnswer(t *testing.T) {
	pairs := func(format string) func(int, int) string {
		return func(slot, count int) string { return fmt.Sprintf(format, slot, count) }
	}
	micro := dimensioning.TraceOptions{Slot: "1us"}
	for _, c := range []struct {
		text    string
		options dimensioning.TraceOptions
	}{
		{traceRows("", pairs("%[2]d\n")), dimensioning.TraceOptions{}},
		{traceRows("", pairs("%d %d\r\n")), dimensioning.TraceOptions{}},
		{traceRows("Slot;Bytes;Packets\n", pairs("%d;%[2]d00;%[2]d\n")), dimensioning.TraceOptions{}},
		{traceRows("a,b\n", pairs("%[2]d7,%[2]d\n")), dimensioning.TraceOptions{Column: "B"}},
		{traceRows("", pairs("%[2]d7;%[2]d\n")), dimensioning.TraceOptions{Column: "2"}},
		{tracePackets("", "0.00000%d\n"), micro},
		{tracePackets("", "0.00001%d9\n"), micro},
		{tracePackets("", "1700000000.00007%d\n"), micro},
		{tracePackets("", "170000000000007%d\n"), dimensioning.TraceOptions{Slot: "1us", TimeUnit: "µs"}},
		{tracePackets("Length,Time (ms)\n", "1500,0.00%d\n"), micro},
		{tracePackets("", "1700000000.98765432%d\n"), dimensioning.TraceOptions{Slot: "1ns"}},
		{tracePackets("", "17000000009876543%d7\n"), dimensioning.TraceOptions{Slot: "10ns", TimeUnit: "ns"}},
		{tracePackets("", "%d us\n"), micro},
		{tracePackets("time_us\n", "%d us\n"), micro},
		{tracePackets("", "0.%d\n"), dimensioning.TraceOptions{Slot: "100 ms"}},
	} {
		_, got := traceAnalyse(t, traceFile(t, c.text), c.options)
		if got["slots"] != 10 || got["mean"] != 2 || got["variance"] != 4 {
			t.Errorf("%q with %+v gives %v", c.text, c.options, got)
		}
	}
}

func TestTraceNotesMissingSlots(t *testing.T) {
	text := traceRows("slot,arrivals\n", func(slot, count int) string { return fmt.Sprintf("%d,%d\n", slot+slot/6, count) })
	if report, _ := traceAnalyse(t, traceFile(t, text), dimensioning.TraceOptions{}); !traceSays(report, "skips ahead at row 8") {
		t.Errorf("notes %q", report.Notes)
	}
	if report, _ := traceAnalyse(t, traceFile(t, "1\n2\n\n4\n1\n\n3\n2\n1\n5\n"), dimensioning.TraceOptions{}); !traceSays(report, "first row 3") {
		t.Errorf("notes %q", report.Notes)
	}
}

func TestTraceRefusalsNameTheCause(t *testing.T) {
	counts := traceRows("", func(_, count int) string { return fmt.Sprintln(count) })
	times := tracePackets("", "0.%d\n")
	for _, c := range []struct {
		text      string
		options   dimensioning.TraceOptions
		key, says string
	}{
		{"", dimensioning.TraceOptions{}, "file", "no table"},
		{"1,2,3\n", dimensioning.TraceOptions{}, "file", "one row"},
		{"1\n0\n2\n", dimensioning.TraceOptions{}, "file", "at least 8"},
		{strings.Repeat("2\n", 20), dimensioning.TraceOptions{}, "file", "same number"},
		{counts + "-1\n", dimensioning.TraceOptions{}, "file", "row 11"},
		{counts + "NaN\n" + counts, dimensioning.TraceOptions{}, "file", "row 11"},
		{counts, dimensioning.TraceOptions{Ports: "4", Wavelengths: "2"}, "wavelengths", "at least 3"},
		{counts, dimensioning.TraceOptions{Wavelengths: "4"}, "ports", "needed"},
		{counts, dimensioning.TraceOptions{Ports: "2.5"}, "ports", "whole"},
		{counts, dimensioning.TraceOptions{Column: "2"}, "column", "use 1"},
		{counts, dimensioning.TraceOptions{Slot: "1us"}, "slot", "leave it out"},
		{strings.ReplaceAll(counts, "\n", ",5,1\n"), dimensioning.TraceOptions{}, "column", "1, 2 or 3"},
		{times, dimensioning.TraceOptions{}, "slot", "timestamps"},
		{times, dimensioning.TraceOptions{Slot: "1"}, "slot", "unit"},
		{times, dimensioning.TraceOptions{Slot: "1ns"}, "slot", "limit"},
		{times, dimensioning.TraceOptions{Slot: "1s"}, "slot", "shorter slot"},
		{times, dimensioning.TraceOptions{Slot: "1ms", TimeUnit: "days"}, "time_unit", "ms"},
		{times + "1e308\n-1e308\n", dimensioning.TraceOptions{Slot: "1ms"}, "file", "row 21"},
	} {
		_, err := dimensioning.AnalyseTrace(t.Context(), traceFile(t, c.text), c.options, nil)
		if e := model.Refusal(err); e == nil || e.Key != c.key || !strings.Contains(e.Message, c.says) {
			t.Errorf("%.30q with %+v: error %v, want %s: …%s…", c.text, c.options, err, c.key, c.says)
		}
	}
}

func TestTraceOfExtremeCountsStaysFinite(t *testing.T) {
	for _, rows := range []string{"0\n1\n", "0\n1e15\n3\n", "999999999999999\n1e15\n", "0\n0\n1e-30\n", "40000\n30000\n30000\n", "0\n0.5\n"} {
		for _, o := range []dimensioning.TraceOptions{{}, {Ports: "1"}, {Ports: "1024", Wavelengths: "1024"}} {
			report, err := dimensioning.AnalyseTrace(t.Context(), traceFile(t, strings.Repeat(rows, 20)), o, nil)
			if err != nil && model.Refusal(err) == nil {
				t.Errorf("%q with %+v: %v", rows, o, err)
			}
			var numbers []float64
			for _, r := range report.Results {
				numbers = append(numbers, r.Value)
			}
			for _, f := range report.Figures {
				for _, s := range f.Series {
					numbers = append(numbers, s.Y...)
				}
			}
			if slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
				t.Errorf("%q with %+v gives %v", rows, o, numbers)
			}
		}
	}
}

func TestTraceReportsProgressAndStops(t *testing.T) {
	path := traceOf(t, traffic.Uniform(16, 4, 0.8, 16), 200000, false)
	var told []float64
	if _, err := dimensioning.AnalyseTrace(t.Context(), path, dimensioning.TraceOptions{}, func(done float64) { told = append(told, done) }); err != nil {
		t.Fatal(err)
	}
	if len(told) < 4 || !slices.IsSorted(told) || told[len(told)-1] != 1 {
		t.Errorf("progress %v", told)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := dimensioning.AnalyseTrace(ctx, path, dimensioning.TraceOptions{}, func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("error %v after cancelling", err)
	}
	cancel()
}

// The target is 5 s and 400 MB for 10 million rows.
func BenchmarkTargetTrace(b *testing.B) {
	for _, c := range [][2]string{{"arrivals", ""}, {"timestamps", "1us"}} {
		b.Run(c[0], func(b *testing.B) {
			path := traceOf(b, traffic.Uniform(16, 4, 0.8, 16), 10_000_000, c[1] != "")
			b.ReportAllocs()
			for b.Loop() {
				// A file that has not changed would not be read again.
				if err := os.Chtimes(path, time.Now(), time.Now()); err != nil {
					b.Fatal(err)
				}
				traceAnalyse(b, path, dimensioning.TraceOptions{Ports: "16", Wavelengths: "4", Slot: c[1]})
			}
		})
	}
}
