package catalogue_test

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"math"
	"slices"
	"strconv"
	"testing"
	"time"

	"gonum.org/v1/gonum/integrate"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
)

func TestAssemblyChartsHoldTheWholeLaw(t *testing.T) {
	a, _ := assemblyAnswer(t, assemblyReport+"policy=hybrid load=0.5 timer=3.53ms threshold=25kB min_size=18kB", "", "")
	draw := func(c dimensioning.Chart) figure.Figure {
		f, err := a.Figure(t.Context(), c, nil)
		if err != nil {
			t.Fatal(err)
		}
		return f
	}
	size := draw(dimensioning.Chart{View: "size-density"}).Series
	if len(size) != 2 || size[1].Style != figure.Stems || size[1].X[0] != 18e3 {
		t.Fatalf("no stem at the minimum size: %v", size[1:])
	}
	assemblyNear(t, "stem", size[1].Y[0], 0.16415497666, 1e-9)
	assemblyNear(t, "area of sizes", integrate.Trapezoidal(size[0].X, size[0].Y)/1e3+size[1].Y[0], 1, 5e-3)
	gap := draw(dimensioning.Chart{View: "gap-density"}).Series[0]
	assemblyNear(t, "area of gaps", integrate.Trapezoidal(gap.X, gap.Y)/1e-3, 1, 5e-3)

	for _, view := range []string{"size", "gap"} {
		loads := []dimensioning.Family{{Key: "load", Values: "0.3;0.8"}}
		if s := draw(dimensioning.Chart{View: view + "-cdf", Curves: loads}).Series; len(s) != 2 || !slices.IsSorted(s[1].Y) || s[1].Y[0] != 0 {
			t.Errorf("%s: the CDFs of two loads are %v", view, s)
		}
		if s := draw(dimensioning.Chart{View: view + "-trimodal", Curves: loads}).Series; len(s) != 4 || slices.Max(s[3].Y) < 0.999 {
			t.Errorf("%s: the simulated CDFs of two loads are %v", view, s)
		}
	}
	if s := draw(dimensioning.Chart{View: "shares", X: "timer"}).Series; len(s) != 2 {
		t.Errorf("the shares have %d curves", len(s))
	}
}

func TestAssemblyTracesRepeatAndHaveTheExactMeans(t *testing.T) {
	const inputs = assemblyReport + "policy=hybrid load=0.5 timer=3.53ms threshold=25kB min_size=18kB generator="
	for _, generator := range []string{"fast", "exponential", "trimodal"} {
		trace := func(seed uint64) []byte {
			var out bytes.Buffer
			if err := dimensioning.Generate(t.Context(), assemblyParse(t, inputs+generator, "", ""), seed, 5000, &out); err != nil {
				t.Fatal(err)
			}
			return out.Bytes()
		}
		if !bytes.Equal(trace(1), trace(1)) || bytes.Equal(trace(1), trace(2)) {
			t.Errorf("%s: the trace does not follow its seed", generator)
		}
		rows, err := csv.NewReader(bytes.NewReader(trace(1))).ReadAll()
		if err != nil || len(rows) != 5001 {
			t.Fatalf("%s: %d rows, error %v", generator, len(rows), err)
		}
		for column, want := range map[int]float64{1: 0.00348213931136, 2: 22106.5619788, 4: 44.8174849588, 5: 0.713572674669} {
			var sum float64
			for _, row := range rows[1:] {
				x, _ := strconv.ParseFloat(row[column], 64)
				sum += x
			}
			assemblyNear(t, generator+" "+rows[0][column], sum/5000, want, 0.04)
		}
	}
}

func TestAssemblyTraceStopsWithinAHugeBurst(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	d := assemblyParse(t, "rate=1Tbps packet_size=64B load=1 timer=0.5s generator=trimodal", "", "")
	if err := dimensioning.Generate(ctx, d, 1, 1, io.Discard); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("error %v", err)
	}
}

func TestAssemblyRefusesToFollowTooManyPackets(t *testing.T) {
	d := assemblyParse(t, "rate=1Tbps packet_size=64B load=1 timer=0.4s min_size=1GB generator=trimodal", "", "")
	if r := model.Refusal(dimensioning.Generate(t.Context(), d, 1, 10000, io.Discard)); r == nil || r.Key != "generator" {
		t.Errorf("the trace gives %v", r)
	}
	v, err := dimensioning.Verify(t.Context(), d, dimensioning.VerifyOptions{MaxTime: "20ms"}, nil)
	if r := model.Refusal(err); r == nil || r.Key != "max-time" {
		t.Errorf("with no burst closed, the verdict is %q and the error %v", v.Verdict, err)
	}
}

func TestAssemblyVerifiesEveryResult(t *testing.T) {
	d := assemblyParse(t, assemblyReport+"policy=hybrid load=0.5 timer=3.53ms threshold=25kB min_size=18kB", "", "")
	v, err := dimensioning.Verify(t.Context(), d, dimensioning.VerifyOptions{Precision: "2%"}, nil)
	if err != nil || !v.Agrees || len(v.Measures) != len(problem(t, "assembly").Results) {
		t.Fatalf("%s, %d measures, error %v", v.Verdict, len(v.Measures), err)
	}
	for _, m := range v.Measures {
		if math.Abs(m.Model-m.Value) > 1.8*max(m.High-m.Value, m.Value-m.Low)+1e-9*m.Value {
			t.Errorf("%s is %g, simulated %s", m.Key, m.Model, m.Interval())
		}
	}
}
