package dimensioning

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

var (
	extremeRuns = flag.Int("extreme.runs", 150, "designs of each model in TestExtremeDesigns")
	extremeSeed = flag.Uint64("extreme.seed", 1, "the seed of TestExtremeDesigns")
	extremeTime = flag.Duration("extreme.time", 150*time.Millisecond, "when TestExtremeDesigns cancels a design")
)

// extremeNumber picks a value of q that is on a bound, next to one, or of any magnitude.
func extremeNumber(r *rand.Rand, q *model.Param) float64 {
	for {
		var x float64
		switch r.IntN(7) {
		case 0:
			x = q.Min
		case 1:
			x = q.Max
		case 2:
			x = q.Min + math.Pow(10, -300*r.Float64())
		case 3:
			x = q.Max * (1 - math.Pow(10, -16*r.Float64()))
		case 4:
			x = 1
		default:
			x = q.Max * math.Pow(10, -math.Log10(q.Max/max(q.Min, 1e-9))*r.Float64())
		}
		if q.Unit == quantity.Count {
			x = math.Round(x)
		}
		if q.InRange(x) {
			return x
		}
	}
}

// extremeDesign starts from the problem's example and pushes some of its inputs to extremes.
func extremeDesign(r *rand.Rand, p *Problem) Design {
	d := p.Example()
	for i := range p.Alternatives {
		d = d.Restate(&p.Alternatives[i], r.IntN(len(p.Alternatives[i].Ways)), nil)
	}
	for _, shape := range []Shape{Choice, Table, Scalar} {
		for _, f := range d.Fields(Modelling) {
			switch q := p.declared.FindParam(f.Param.Key); {
			case q.Shape != shape || r.IntN(10) < 7:
			case len(q.Choices) > 0:
				d = d.Set(f.Param.Key, q.Choices[r.IntN(len(q.Choices))].Key)
			case q.Shape == Scalar:
				d = d.Set(f.Param.Key, quantity.Text(extremeNumber(r, q), q.Unit, -1))
			}
		}
	}
	for _, f := range d.Fields(Modelling) {
		if f.Solvable && r.IntN(4) == 0 {
			d = d.Mark(f.Param.Key)
		}
	}
	for _, key := range p.declared.TargetNames() {
		if q := p.declared.FindResult(key).TargetParam(); r.IntN(4) == 0 {
			d.Targets[key] = quantity.Text(extremeNumber(r, q), q.Unit, -1)
		}
	}
	return d
}

// Every design in range gets finite results in range or a refusal that names a
// key. One that takes long is cancelled, which it must notice: a hang stops the test.
func TestExtremeDesigns(t *testing.T) {
	for _, p := range Problems() {
		t.Run(p.Key, func(t *testing.T) {
			r, answered := rand.New(rand.NewPCG(*extremeSeed, 8)), 0
			for range *extremeRuns {
				if checkExtreme(t, extremeDesign(r, p)) {
					answered++
				}
			}
			// How many simulations end in time depends on the machine.
			if answered < *extremeRuns/4 && !isSimulated(t, p.Example()) {
				t.Errorf("only %d of %d designs were answered", answered, *extremeRuns)
			}
		})
	}
}

func checkExtreme(t *testing.T, d Design) (answered bool) {
	ctx, cancel := context.WithTimeout(t.Context(), *extremeTime)
	defer cancel()
	watchdog := time.AfterFunc(*extremeTime+time.Minute, func() { panic("hangs: " + d.Command()) })
	defer watchdog.Stop()
	defer func() {
		if cause := recover(); cause != nil {
			t.Errorf("%s\npanics: %v", d.Command(), cause)
		}
	}()
	fault := func(format string, args ...any) {
		t.Errorf("%s\n"+format, append([]any{d.Command()}, args...)...)
	}
	refused := func(err error) bool {
		if errors.Is(err, context.DeadlineExceeded) {
			t.Logf("cancelled: %s", d.Command())
		} else if err != nil && (model.Refusal(err) == nil || strings.Contains(err.Error(), "NaN")) {
			fault("fails with %v", err)
		}
		return err != nil
	}
	a, err := Solve(ctx, d)
	if refused(err) {
		return false
	}
	e := a.outcome.Evaluation
	for _, results := range append([]map[model.Key]float64{e.Results}, e.Outputs...) {
		for key, x := range results {
			r := a.job.Problem.FindResult(key.String())
			if math.IsNaN(x) || math.IsInf(x, 0) || x < 0 || r != nil && r.Probability && x > 1 {
				fault("%s is %v", key, x)
			}
		}
	}
	if a.Status == Met && a.Misses || a.Status == Unreachable && !a.Misses {
		fault("is %s, yet misses is %t: %s", a.Status, a.Misses, a.Headline)
	}
	text, err := json.Marshal(a)
	for _, sign := range []string{"NaN", "Inf", "%!", "unbounded", " –"} {
		if err != nil || strings.Contains(string(text), sign) {
			fault("is written as %s, %v", text, err)
		}
	}
	a.Controls(Chart{})
	a.Layout()
	_, err = a.Figure(ctx, Chart{Points: 3}, nil)
	refused(err)
	return true
}
