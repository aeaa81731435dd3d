package trace_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"optidim/dimensioning"
)

func answerOf(t *testing.T, model, inputs, rows string) *dimensioning.Answer {
	t.Helper()
	d, err := dimensioning.ParseDesign(model, append(strings.Fields(inputs), "trace="+traceFile(t, "time_ns,length\n"+rows)), "lines", []string{"0.01"})
	if err != nil {
		t.Fatal(err)
	}
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil || a.Status != dimensioning.Met {
		t.Fatalf("%s: %+v, %v", inputs, a, err)
	}
	return a
}

func TestACoarseClockGivesTheBufferOfAFineOne(t *testing.T) {
	var fine, coarse strings.Builder
	for i, time := range renewalTimes(30_000, 1) {
		size := []int{60, 60, 552, 1500}[i%4]
		fmt.Fprintf(&fine, "%.3f,%d\n", 8*time, size) // 80 ns apart
		fmt.Fprintf(&coarse, "%.0f,%d\n", 1000*math.Floor(8*time/1000), size)
	}
	for model, inputs := range map[string]string{"fdl": "rate=100Gb/s granularity=10ns", "router": "ports=16 slot=70ns"} {
		want, got := answerOf(t, model, inputs, fine.String()), answerOf(t, model, inputs, coarse.String())
		if math.Abs(got.Solution[0].Value/want.Solution[0].Value-1) > 0.1 || !strings.Contains(fmt.Sprint(got.Warnings), "every 1 µs") || want.Warnings != nil {
			t.Errorf("%s: %s and %q, want %s", model, got.Headline, got.Notes, want.Headline)
		}
	}
}

func TestMergedFramesGiveTheBufferOfTheWire(t *testing.T) {
	var wire, merged strings.Builder
	for i, time := range renewalTimes(3000, 1) {
		start, pieces := math.Round(2000*time), 1+i%7*i%11
		fmt.Fprintf(&merged, "%.0f,%d\n", start, 54+1460*pieces)
		for piece := range pieces {
			fmt.Fprintf(&wire, "%.0f,1514\n", start+1514*float64(piece)) // a byte lasts a nanosecond
		}
	}
	const inputs = "rate=8Gb/s granularity=1.6us"
	want, got := answerOf(t, "fdl", inputs, wire.String()), answerOf(t, "fdl", inputs+" mtu=1500B", merged.String())
	if got.Solution[0] != want.Solution[0] || got.Results[0] != want.Results[0] || got.Solution[0].Value < 5 {
		t.Errorf("%v, want %v", got.Details, want.Details)
	}
}
