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

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replicate"
	"optidim/dimensioning/quantity"
)

// The worked model of docs/architecture.md starts here.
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
		Results:  []model.Result{{Key: lossKey, Label: "Loss", Probability: true, Target: true, Log: true, Better: model.Lower}},
		Unknowns: []model.Unknown{{Keys: []model.Key{placesKey}}, {Keys: []model.Key{loadKey}, Most: true}},
		Traffic:  []model.Key{loadKey},
		Example:  model.Example{SolveFor: []model.Key{placesKey}, Targets: map[model.Key]string{lossKey: "1e-9"}},
		Evaluate: func(_ context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
			load, held := v.Number(loadKey), v.Number(placesKey)+1
			loss := (1 - load) * math.Pow(load, held) / (1 - math.Pow(load, held+1))
			return model.Evaluation{Results: map[model.Key]float64{lossKey: loss}}, nil
		},
	}
}

// The worked model ends here.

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
	_, code, _ := strings.Cut(string(source), "starts here.\n")
	code, _, _ = strings.Cut(code, "\n// The worked model ends")
	if !strings.Contains(string(page), "```go\n"+code+"```") {
		t.Errorf("docs/architecture.md should show:\n%s", code)
	}
}

func TestAMistypedKeyIsAnErrorAndNeverAZero(t *testing.T) {
	giving := func(key model.Key, loss func(model.Values) float64) *model.Problem {
		p := declare()
		p.Evaluate = func(_ context.Context, v model.Values, _ model.Wanted) (model.Evaluation, error) {
			return model.Evaluation{Results: map[model.Key]float64{key: loss(v)}}, nil
		}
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
		"traffic":   func(p *model.Problem) { p.Traffic[0] = lossKey },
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
		if p.Load() == nil {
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
