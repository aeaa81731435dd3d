package catalogue_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// Whatever is asked, the answer is a refusal that names a key, or its status agrees with its loss.
func TestFDLRandomQuestionsGetTrueAnswers(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	between := func(lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }
	pick := func(text ...string) string { return text[r.IntN(len(text))] }
	solved := 0
	for i := range trials(400) {
		load, granularity, wavelengths := between(0.05, 1.3), between(0.05, 4), between(1, 40)
		if i%3 == 0 {
			load, granularity, wavelengths = between(1e-9, 1000), between(1e-2, 1e8), between(1, 1024)
		}
		inputs := map[string]string{
			"load": fmt.Sprint(load), "lines": fmt.Sprint(int(between(1, 100)) - 1), "packet": "1ms",
			"lengths": pick("exponential", "exponential", "exponential", "fixed", "trimodal", "1,1;300,1e-6"),
		}
		switch r.IntN(4) {
		case 0:
			inputs["wavelengths"] = fmt.Sprint(int(wavelengths))
		case 1:
			slot := 1 / float64(1+r.IntN(30))
			inputs["slot"], granularity = fmt.Sprint(slot, "ms"), math.Ceil(granularity/slot)*slot
			fallthrough
		case 2:
			inputs["method"] = pick("exact", "heuristic", "callegati", "unquantized")
		}
		inputs["granularity"] = fmt.Sprint(granularity, "ms")
		d := dimensioning.Design{Model: "fdl", Inputs: inputs, SolveFor: strings.Split(pick("lines", "granularity", "lines,granularity", "load", "wavelengths"), ",")}
		target := between(math.Pow10(-1-r.IntN(5)*r.IntN(5)), 0.9)
		d.Targets = map[string]string{"loss": fmt.Sprint(target)}
		a, err := dimensioning.Solve(t.Context(), d)
		if err != nil {
			if dimensioning.Faults(err) == nil {
				t.Errorf("%s: %v", d.Command(), err)
			}
			continue
		}
		solved++
		text := fdlText(a)
		if a.Status == dimensioning.Met && a.Misses || a.Status == dimensioning.Unreachable && (!a.Misses || a.Details == nil) || strings.Contains(text, "NaN") || strings.Contains(text, "Inf") || strings.Contains(text, "–") {
			t.Errorf("%s: %s, %s", d.Command(), a.Status, text)
		}
		if loss, ok := documented(t, a).Cheaper["loss"]; ok && loss <= target {
			t.Errorf("%s: one step cheaper meets the target: %s", d.Command(), text)
		}
	}
	if solved < trials(250) {
		t.Errorf("only %d questions were answered", solved)
	}
}
