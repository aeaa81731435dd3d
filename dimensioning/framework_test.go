package dimensioning

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
)

// typed reads a design from the words of a command line.
func typed(t testing.TB, problem, inputs, solveFor string, targets ...string) Design {
	t.Helper()
	d, err := ParseDesign(problem, strings.Fields(inputs), solveFor, targets)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func answered(t testing.TB, d Design) *Answer {
	t.Helper()
	a, err := Solve(t.Context(), d)
	if err != nil {
		t.Fatalf("%s: %v", d.Command(), err)
	}
	return a
}

func TestEveryDeclarationIsWhole(t *testing.T) {
	for _, p := range catalogue.Problems {
		if p.Summary == "" || p.Source == "" || len(p.Assumptions) == 0 || p.Simulate == nil {
			t.Errorf("%s lacks its summary, source, assumptions or simulator", p.Key)
		}
		texts := slices.Clone(p.Assumptions)
		for i := range p.Params {
			q := &p.Params[i]
			if _, err := inputs.Parse(q, standIn(q, "")); err != nil || q.Help == "" {
				t.Errorf("%s %s has no help, or no valid value to start from: %v", p.Key, q.Key, err)
			}
			if ofTraffic := q.Group == "Traffic" || q.Group == "Arrivals"; ofTraffic && !q.Duty {
				t.Errorf("%s %s stands among the traffic, but a comparison would rank designs that differ in it", p.Key, q.Key)
			}
			texts = append(texts, q.Label, q.Symbol, q.Help)
		}
		for _, r := range p.Results {
			texts = append(texts, r.Label, r.Help)
		}
		if text := strings.Join(texts, " "); strings.ContainsAny(text, "≤≥−≈∞→") {
			t.Errorf("%s uses a sign that the window's font lacks", p.Key)
		}
	}
}

// isSimulated reports whether a design has no formula.
func isSimulated(t *testing.T, d Design) bool {
	j, err := d.loadJob(t.Context(), Modelling)
	if err != nil {
		t.Fatal(err)
	}
	for _, key := range keysOf(d.SolveFor...) {
		j.Values = j.Values.WithValue(key, model.Pending)
	}
	return j.Simulates(j.Values)
}

// Whatever the form offers must lead to an answer or a refusal, and to every chart on offer.
func TestEveryWayAndChartOfEveryExample(t *testing.T) {
	for _, p := range Problems() {
		example := p.Example()
		example.Simulation.MaxTime = "1s" // a chart may reach designs that have no formula, and rare losses there
		if isSimulated(t, example) {      // rough runs end by their precision, however slow the machine
			example.Simulation.MaxTime, example.Simulation.Precision = "", "50%"
		}
		first := answered(t, example)
		for i, alternative := range p.Alternatives {
			for way, w := range alternative.Ways {
				if _, err := Solve(t.Context(), first.Design.Restate(&p.Alternatives[i], way, first)); err != nil {
					t.Errorf("%s as %s: %v", p.Key, w.Label, err)
				}
			}
		}
		controls := first.Controls(Chart{})
		var charts []Chart
		for _, o := range controls.Views {
			charts = append(charts, Chart{View: o.Key})
		}
		for _, o := range controls.X {
			charts = append(charts, Chart{X: o.Key})
		}
		for _, o := range controls.Y {
			charts = append(charts, Chart{Y: o.Key})
		}
		for _, o := range controls.Curves {
			charts = append(charts, Chart{Curves: []Family{{Key: o.Key}}})
		}
		if isSimulated(t, example) { // each point of each further chart would take a simulation
			charts = charts[:len(controls.Views)+1]
		}
		for _, c := range charts {
			c.Points = 5
			if f, err := first.Figure(t.Context(), c, nil); err != nil || !slices.ContainsFunc(f.Series, hasData) {
				t.Errorf("%s, chart %+v: %v", p.Key, c, err)
			}
		}
	}
}

func TestRefusalsNameEachFieldAndWhatItTakes(t *testing.T) {
	for _, c := range []struct {
		design Design
		want   []string
	}{
		{typed(t, "fdl", "load=x lines=2.5 granularity=1", ""), []string{"load: ", "lines: ", "granularity: \"1\" needs a unit"}},
		{typed(t, "fdl", "load=1 lines=2 delays=1us", ""), []string{"lines or delays, not both"}},
		{typed(t, "fdl", "load=1 granularity=1us", "line"), []string{"did you mean lines"}},
		{typed(t, "fdl", "load=1 granularity=1us", "lines"), []string{"target loss: is needed"}},
		{typed(t, "fdl", "load=1 granularity=1us", "lines", "1"), []string{"target loss: 1 is out of range"}},
		{typed(t, "fdl", "load=1 granularity=1us lines=1 lengths=trimodel", ""), []string{"did you mean trimodal"}},
	} {
		err := c.design.Check()
		for _, want := range c.want {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", c.design.Command(), err, want)
			}
		}
	}
}

func TestTheEdgeOfARangeIsNoAnswer(t *testing.T) {
	a := answered(t, typed(t, "fdl", "load=0.5 granularity=0.01ns", "lines", "1e-9"))
	if a.Status != BeyondLimit || a.Solution != nil {
		t.Errorf("%s: %s", a.Status, a.Headline)
	}
}

func TestSolvedTextStillMeetsTheTarget(t *testing.T) {
	for _, d := range []Design{
		typed(t, "fdl", "lines=20 granularity=1us", "load", "1e-4"),
		typed(t, "fdl", "lines=20 load=0.5", "granularity", "5e-3"),
		typed(t, "fdl", "lines=9 load=0.5 slot=33.3333333ns", "granularity", "0.1"),
		typed(t, "fdl", "load=0.5", "lines,granularity", "1e-3"),
	} {
		if a := answered(t, answered(t, d).Fixed()); a.Status != Evaluated || a.Misses {
			t.Errorf("%s: %s", d.Command(), a.Headline)
		}
	}
}

// With no buffer the loss is ρ/(1+ρ), so a target of 1/3 allows a load of 1/2.
func TestHeadroomAndCost(t *testing.T) {
	designs := []Design{
		typed(t, "fdl", "load=0.25 lines=0 granularity=1us", "", "1/3"),
		typed(t, "fdl", "load=1 lines=0 granularity=1us", "", "1/3"),
		typed(t, "fdl", "load=0.25 lines=2 granularity=1km", ""),
		typed(t, "fdl", "load=x", ""),
		{Hidden: true},
	}
	c, err := new(Comparer).Compare(t.Context(), designs, Costs{"fiber_km": "10", "delay_line": "1"}, CompareSettings{}, nil)
	if err != nil || len(c.Columns) != 4 || c.Columns[3].Err == nil || len(c.Figure.Series) != 3 {
		t.Fatalf("%+v, %v", c, err)
	}
	for _, want := range []struct {
		label  string
		column int
		value  float64
	}{{headroomLabel, 0, 1}, {headroomLabel, 1, -0.5}, {"Cost", 2, 32}} {
		at := slices.IndexFunc(c.Rows, func(r Row) bool { return r.Label == want.label })
		if got := c.Rows[at].Entries[want.column].Value; math.Abs(got/want.value-1) > 1e-8 {
			t.Errorf("%s of design %d is %v, want %v", want.label, want.column+1, got, want.value)
		}
	}
}

func TestMixedModelsCompareOnACommonAxis(t *testing.T) {
	var designs []Design
	for _, p := range Problems() {
		designs = append(designs, p.Example())
	}
	c, err := new(Comparer).Compare(t.Context(), designs, nil, CompareSettings{}, nil)
	if err != nil || len(c.Figure.Series)+len(c.Figure.Panels) < 4 || c.Figure.Y.Key != "loss" {
		t.Errorf("%+v, %v", c.Notes, err)
	}
}

func TestTheFrontierIsMinimalAndHoldsTheCheapest(t *testing.T) {
	a := answered(t, Problems()[0].Example())
	m, err := a.Tradeoff(t.Context(), TradeoffSettings{}, Costs{"delay_line": "1"}, nil)
	if err != nil || len(m.Frontier.Rows) < 3 {
		t.Fatalf("%+v, %v", m.Frontier, err)
	}
	fewest := math.Inf(1)
	for _, row := range m.Frontier.Rows[1:] {
		lines, granularity := row[0].Value, row[1].Value
		if answered(t, a.Picked(m.Figure, lines, granularity)).Misses || !answered(t, a.Picked(m.Figure, lines-1, granularity)).Misses {
			t.Errorf("%v lines of %v are not minimal", lines, granularity)
		}
		fewest = min(fewest, lines)
	}
	if star := m.Figure.Marks[len(m.Figure.Marks)-1]; star.Shape != figure.Star || star.X != fewest {
		t.Errorf("the cheapest is %+v, want %v lines", star, fewest)
	}
}

func TestARareLossGetsABoundAndACheckedCurve(t *testing.T) {
	p := declare()
	p.Simulate = func(v model.Values) (model.Simulator, error) { // a plain run of the queue's jumps
		start := func(src *rand.PCG) replicate.Replication {
			r, load, room, held := rand.New(src), v.Number(loadKey), v.Count(placesKey)+1, 0
			return func(steps int, tally []replicate.Ratio) {
				for range steps {
					switch {
					case r.Float64()*(1+load) > load:
						held = max(held-1, 0)
					case held == room:
						tally[0].Add(1, 1)
					default:
						held++
						tally[0].Add(0, 1)
					}
				}
			}
		}
		return model.Simulator{Results: []model.Key{lossKey}, Start: start, WarmUp: 1000, Stride: 1000}, nil
	}
	d := listed(t, p)
	d.Targets["loss"] = "1e-30"
	v, err := Verify(t.Context(), d, VerifyOptions{MaxTime: "10s", Precision: "30%"}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if m := v.Measures[0]; !m.Bound || m.Value <= 0 || v.Judgement == Confirmed || len(v.Figure.Series[1].X) < 2 {
		t.Errorf("%s: %+v", v.Verdict, m)
	}
}

func TestHeadroomHoldsEachOutputAtItsOwnDepth(t *testing.T) {
	d := typed(t, "router", "wavelengths=2 load=0.5 burstiness=4", "lines", "1e-6").Set("routing", "0.35 0.45 0.2; 1/3 1/3 1/3; 0.25 0.25 0.5")
	a := answered(t, d)
	raised := d.Set("load", fmt.Sprint(0.5*(1+a.headroom(t.Context()))))
	worst := 0.0
	for i, output := range a.outcome.Evaluation.Outputs {
		built := answered(t, raised.Set("lines", fmt.Sprint(output[model.NewKey("lines")])))
		worst = max(worst, built.outcome.Evaluation.Outputs[i][model.NewKey("loss")])
	}
	if math.Abs(worst/1e-6-1) > 1e-6 {
		t.Errorf("with its headroom used up, the worst output loses %v", worst)
	}
}

// The three inputs send 40, 20 and 20 Gb/s, and next to nothing is lost.
func TestARouterWithDemandsCarriesTheMeanOfItsFibres(t *testing.T) {
	a := answered(t, typed(t, "router", "rate=100Gb/s lines=40", "").Set("demands", "0 30 10; 5 0 15; 16 4 0"))
	if carried := byKey(a.Results)["carried_throughput"]; math.Abs(carried/(80e9/3)-1) > 1e-9 {
		t.Errorf("it carries %v bit/s", carried)
	}
}
