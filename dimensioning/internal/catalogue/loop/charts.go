package loop

import (
	"context"
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/loop"
)

var views = []model.View{
	{Key: "circulations", Title: "Law of the circulations", Draw: drawCirculations, Families: true},
	{
		Key: "causes", Title: "The two causes of loss",
		When: func(v model.Values) bool { return v.Has(circulationsKey) },
		Sweep: func(model.Values) model.Sweep {
			return model.Sweep{X: circulationsKey, Y: []model.Key{lossKey, noLineKey, spentKey}}
		},
	},
	{Key: "output-loss", Title: "Loss by output", When: slotted.HasMatrix, Draw: drawOutputLoss, Families: true},
}

// drawCirculations draws the share of the carried packets that make each number of passes.
func drawCirculations(ctx context.Context, j model.Job) (figure.Figure, error) {
	f := figure.Figure{
		X: figure.Axis{Label: "Circulations", Unit: quantity.Count},
		Y: figure.Axis{Label: "Share of the carried packets", Log: true},
	}
	return withShortRun(ctx, j, f, (*loop.Simulator).Passes)
}

// drawOutputLoss draws the loss of the packets for each output.
func drawOutputLoss(ctx context.Context, j model.Job) (figure.Figure, error) {
	f := figure.Figure{X: figure.Axis{Label: "Output"}, Y: j.Problem.Result(lossKey).Axis()}
	r := read(j.Values)
	for output := range r.Switch.Ports {
		f.X.Categories = append(f.X.Categories, slotted.PortName(j.Values, output))
	}
	if target, ok := j.Target(lossKey); ok {
		f.Rules = []figure.Rule{{Value: target, Label: "target " + words.Number(target) + ", of all packets", Colour: figure.Neutral}}
	}
	if r.Lines > 0 {
		return withShortRun(ctx, j, f, (*loop.Simulator).LossByOutput)
	}
	exact, err := r.WithoutLines(ctx)
	bars := figure.Series{Style: figure.Bars, Y: exact.ByOutput}
	for output := range exact.ByOutput {
		bars.X = append(bars.X, float64(output))
	}
	f.Series = []figure.Series{bars}
	return f, err
}

// shortRun is a short simulation that measures a share at each of the places 0, 1, 2 and so on.
type shortRun func(sim *loop.Simulator, ctx context.Context, seed uint64) ([]loop.Share, error)

// withShortRun returns the figure with what a short simulation of the job's design measures.
func withShortRun(ctx context.Context, j model.Job, f figure.Figure, run shortRun) (figure.Figure, error) {
	sim, err := newSimulator(j.Values)
	if err != nil {
		return f, err
	}
	timed, cancel := context.WithTimeout(ctx, j.Effort.MaxTime)
	defer cancel()
	shares, err := run(sim, timed, j.Effort.Seed)
	if err != nil && ctx.Err() == nil && timed.Err() != nil {
		return f, model.PastLimit(model.ChartSetting, "its simulation takes longer than the time allowed; allow more time or draw a smaller design")
	}
	points := figure.Series{Style: figure.Points}
	for x, share := range shares {
		points.X, points.Y = append(points.X, float64(x)), append(points.Y, share.Value)
		points.Low, points.High = append(points.Low, share.Low), append(points.High, share.High)
	}
	f.Series = []figure.Series{points}
	f.Caption = fmt.Sprintf("From a short simulation of its own with seed %d, with 95%% intervals. Shares too rare for it are left out.", j.Effort.Seed)
	return f, err
}
