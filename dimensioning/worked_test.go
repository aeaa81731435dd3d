package dimensioning

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/internal/solving"
	"optidim/dimensioning/quantity"
)

// The worked model starts here.
var (
	loadKey   = model.NewKey("load")
	placesKey = model.NewKey("places")
	lossKey   = model.NewKey("loss")
)

func declare() *model.Problem {
	return &model.Problem{
		Key: "mm1k", Title: "M/M/1/K queue", Summary: "Sizes an electronic buffer.",
		Params: []model.Param{
			{Key: loadKey, Label: "Load", Help: "The offered traffic.", OpenMin: true, Max: 1, OpenMax: true, Start: "0.5"},
			{Key: placesKey, Label: "Places", Help: "The packets that can wait.",
				Unit: quantity.Count, Max: 1e6, Start: "10", One: "place", Many: "places"},
		},
		Results:   []model.Result{{Key: lossKey, Label: "Loss", Probability: true, Target: true, Log: true, Better: model.Lower}},
		Unknowns:  []model.Unknown{{Keys: []model.Key{placesKey}}, {Keys: []model.Key{loadKey}, Most: true}},
		Example:   model.Example{SolveFor: []model.Key{placesKey}, Targets: map[model.Key]string{lossKey: "1e-9"}},
		Evaluator: formula{},
	}
}

type formula struct{}

func (formula) Check(model.Values) error { return nil }

func (formula) Evaluate(_ context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
	load, room := v.Number(loadKey), v.Number(placesKey)+1
	loss := (1 - load) * math.Pow(load, room) / (1 - math.Pow(load, room+1))
	return model.Evaluation{Results: map[model.Key]float64{lossKey: loss}}, nil
}

// The worked model ends here.

// The worked answerer starts here.
type cautious struct{ solving.Formula }

func (c cautious) Evaluate(ctx context.Context, j model.Job, v model.Values, want model.Wanted) (model.Evaluation, error) {
	return c.Formula.Evaluate(ctx, j, v.With(v.TrafficKey(), 1.1*v.Number(v.TrafficKey())), want)
}

func (cautious) Solve(ctx context.Context, j model.Job, want model.Wanted) (model.Outcome, error) {
	return solving.Solve(ctx, j, want, func(ctx context.Context, j model.Job, _ model.Wanted) (model.Outcome, error) {
		return solving.Bisect(ctx, j, solving.Monotone{})
	})
}

// The worked answerer ends here.

func TestANewWayOfAnsweringServesModelsThatDoNotKnowIt(t *testing.T) {
	for _, c := range [][]string{
		{"link", "method=erlang", "erlangs=20", "erlangs=22", "wavelengths"},
		{"fdl", "granularity=1us", "load=0.4", "load=0.44", "lines"},
		{"router", "ports=4", "load=0.5", "load=0.55", "lines"},
	} {
		j, err := typed(t, c[0], c[1]+" "+c[2], c[4], "1e-9").job(t.Context(), Modelling)
		if err != nil {
			t.Fatal(err)
		}
		j.Answerer = cautious{}
		o, err := j.Solve(t.Context(), nil)
		want := answered(t, typed(t, c[0], c[1]+" "+c[3], c[4], "1e-9")).Solution[0].Value
		if err != nil || o.At.Number(model.NewKey(c[4])) != want {
			t.Errorf("%s: %v, want %v %s", c[0], err, want, c[4])
		}
	}
}

// listed puts a declaration in the catalogue for the length of a test, and returns its example.
func listed(t *testing.T, p *model.Problem) Design {
	before := problems
	t.Cleanup(func() { problems = before })
	problems = slices.Concat(problems, load(p))
	return problems[len(before)].Example()
}

// At a load of 1/2 the loss is 1/(2^(places+2) - 1), which is first under 1e-9 at 28 places.
func TestTheWorkedModel(t *testing.T) {
	a := answered(t, listed(t, declare()))
	if a.Headline != "28 places meet a loss of 1×10⁻⁹" {
		t.Errorf("the answer is %q", a.Headline)
	}
	if f, err := a.Figure(t.Context(), Chart{}, nil); err != nil || math.Abs(f.Series[0].Y[0]*3-1) > 1e-12 {
		t.Errorf("the chart is %+v, %v", f.Series, err)
	}
}

func TestTheManualShowsTheWorkedModel(t *testing.T) {
	source, sourceErr := os.ReadFile("worked_test.go")
	page, pageErr := os.ReadFile("../docs/architecture.md")
	if err := errors.Join(sourceErr, pageErr); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"model", "answerer"} {
		_, code, _ := strings.Cut(string(source), "// The worked "+name+" starts here.\n")
		code, _, _ = strings.Cut(code, "\n// The worked "+name+" ends")
		if code == "" || !strings.Contains(string(page), "```go\n"+code+"```") {
			t.Errorf("docs/architecture.md should show:\n%s", code)
		}
	}
}

type oneResult struct {
	formula
	key   model.Key
	value func(model.Values) float64
}

func (o oneResult) Evaluate(_ context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
	return model.Evaluation{Results: map[model.Key]float64{o.key: o.value(v)}}, nil
}

type trafficOf []model.Key

func (keys trafficOf) Keys() []model.Key           { return keys }
func (trafficOf) Offered(model.Values) model.Offer { return model.Offer{} }

func TestAMistypedKeyIsAnErrorAndNeverAZero(t *testing.T) {
	giving := func(key model.Key, loss func(model.Values) float64) *model.Problem {
		p := declare()
		p.Evaluator = oneResult{key: key, value: loss}
		return p
	}
	silent := giving(model.NewKey("delay"), func(model.Values) float64 { return 0 })
	silent.Results = append(silent.Results, model.Result{Key: model.NewKey("delay")})
	for want, p := range map[string]*model.Problem{
		`no parameter "laod"`: giving(lossKey, func(v model.Values) float64 { return v.Number(model.NewKey("laod")) }),
		`no parameter "loss"`: giving(lossKey, func(v model.Values) float64 { return v.With(lossKey, 1).Number(loadKey) }),
		`no choice "high"`:    giving(lossKey, func(v model.Values) float64 { v.Is(loadKey, "high"); return 0 }),
		`no result "los"`:     giving(model.NewKey("los"), func(model.Values) float64 { return 0 }),
		"gave no loss":        silent,
	} {
		t.Run(want, func(t *testing.T) {
			d := listed(t, p)
			_, solveErr := Solve(t.Context(), d)
			d = d.Set("places", "3")
			d.Chart.X = "load"
			_, sweepErr := Sweep(t.Context(), d)
			for _, err := range []error{solveErr, sweepErr} {
				if err == nil || !strings.Contains(err.Error(), want) {
					t.Errorf("the error is %v", err)
				}
			}
		})
	}
}

func TestLoadingRefusesAFaultyDeclaration(t *testing.T) {
	stray := model.NewKey("stray")
	for name, spoil := range map[string]func(*model.Problem){
		"unknown":   func(p *model.Problem) { p.Unknowns[0].Keys[0] = stray },
		"traffic":   func(p *model.Problem) { p.Traffic = trafficOf{lossKey} },
		"target":    func(p *model.Problem) { p.Example.Targets[stray] = "1" },
		"trade-off": func(p *model.Problem) { p.Tradeoffs = []model.Tradeoff{{X: placesKey, Y: stray}} },
		"way": func(p *model.Problem) {
			p.Alternatives = []model.Alternative{{Ways: []model.Way{{Keys: []model.Key{stray}}}}}
		},
		"twice": func(p *model.Problem) { p.Params = append(p.Params, p.Params[0]) },
		"start": func(p *model.Problem) { p.Params[0].Start = "2" },
	} {
		p := declare()
		spoil(p)
		if p.Prepare() == nil && inputs.CheckStarts(p) == nil {
			t.Errorf("a faulty %s was loaded", name)
		}
	}
}

func TestAPanicInAReplicationIsAnError(t *testing.T) {
	p := declare()
	p.Simulate = func(model.Values) (model.Simulator, error) {
		return model.Simulator{Results: []model.Key{lossKey}, Start: func(*rand.PCG) replicate.Replication {
			return func(int, []replicate.Ratio) { panic("broken") }
		}}, nil
	}
	if _, err := Verify(t.Context(), listed(t, p), VerifyOptions{}, nil); err == nil || !strings.Contains(err.Error(), "broken") {
		t.Errorf("the error is %v", err)
	}
}
