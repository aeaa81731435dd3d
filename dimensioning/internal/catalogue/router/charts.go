package router

import (
	"context"
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

func views() []model.View {
	return []model.View{
		{Key: "occupancy", Title: "Buffer occupancy", Draw: drawOccupancy, Families: true},
		{Key: "output-lines", Title: "Delay lines by output", When: slotted.HasMatrix, Draw: drawLines},
		{Key: "output-loss", Title: "Loss by output", When: slotted.HasMatrix, Draw: drawLoss, Families: true},
	}
}

// drawOccupancy draws the law of the queue length at the worst output.
func drawOccupancy(ctx context.Context, j model.Job) (figure.Figure, error) {
	m := newDesign(j.Values).repeatedIf(true)
	f := figure.Figure{
		X: figure.Axis{Label: "Packets waiting", Unit: quantity.Count},
		Y: figure.Axis{Label: "Probability", Log: true, Floor: 1e-20},
	}
	worst := 0
	if m.Routing != nil {
		e, err := j.WithoutSimulation().Evaluate(ctx, j.Values, model.Wanted{lossKey})
		if err != nil {
			return f, err
		}
		worst = worstOutputs(e)[0]
		if len(m.kinds) > 1 {
			f.Caption = fmt.Sprintf("At output %s, the worst.", slotted.PortName(j.Values, worst))
		}
		f.Caption += approximateCaption(e)
	}
	if m.NoConversion && m.Wavelengths > 1 {
		f.X.Label = "Packets waiting on one wavelength"
	}
	if target, ok := j.Target(lossKey); ok {
		f.Y.Floor = min(f.Y.Floor, target*1e-4)
	}
	bins, err := m.kinds[m.kindOf[worst]].Occupancy(ctx, j.Values.Count(linesKey))
	series := figure.Series{}
	for _, bin := range bins {
		series.X = append(series.X, float64(bin.From+bin.To)/2)
		series.Y = append(series.Y, bin.Probability/float64(bin.To-bin.From+1))
	}
	if len(bins) <= 32 {
		series.Style = figure.Bars
	}
	f.Series = []figure.Series{series}
	return f, m.refusal(err)
}

// approximateCaption continues the caption of a chart that is drawn from an evaluation.
func approximateCaption(e model.Evaluation) string {
	if e.Accuracy == model.Approximate {
		return " Includes approximate results."
	}
	return ""
}

// outputBars draws one number of each output.
func outputBars(v model.Values, e model.Evaluation, key model.Key, y figure.Axis) figure.Figure {
	f := figure.Figure{X: figure.Axis{Label: "Output"}, Y: y}
	bars := figure.Series{Style: figure.Bars}
	for j, output := range e.Outputs {
		f.X.Categories = append(f.X.Categories, slotted.PortName(v, j))
		bars.X, bars.Y = append(bars.X, float64(j)), append(bars.Y, output[key])
	}
	f.Series = []figure.Series{bars}
	return f
}

// drawLoss draws the loss of each output when all have the same depth.
func drawLoss(ctx context.Context, j model.Job) (figure.Figure, error) {
	e, err := j.WithoutSimulation().Evaluate(ctx, j.Values, model.Wanted{lossKey})
	if err != nil {
		return figure.Figure{}, err
	}
	f := outputBars(j.Values, e, lossKey, j.Problem.Result(lossKey).Axis())
	f.Caption = approximateCaption(e)
	f.Y.Floor = min(1e-16, e.Results[lossKey]*1e-4)
	if target, ok := j.Target(lossKey); ok {
		f.Rules = []figure.Rule{{Value: target, Label: "target " + words.Number(target), Colour: figure.Neutral}}
	}
	return f, nil
}

// drawLines draws the depth that each output needs, against equal buffers.
func drawLines(ctx context.Context, j model.Job) (figure.Figure, error) {
	sizing, err := j.WithoutSimulation().Solving(linesKey)
	if err != nil {
		return figure.Figure{}, err
	}
	o, err := sizing.Solve(ctx, nil)
	if err != nil {
		return figure.Figure{}, err
	}
	if o.Status != model.Met {
		return figure.Figure{}, model.BadInput(model.TargetOn(lossKey), "is out of reach of up to %d delay lines at some output; lower the load or relax it", router.MaxLines)
	}
	f := outputBars(j.Values, o.Evaluation, linesKey, j.Problem.Param(linesKey).Axis(false))
	most := o.At.Count(linesKey)
	total, _ := linesInAll(o.At, o.Evaluation)
	f.Y.Max = 1.15*float64(most) + 1
	f.Rules = []figure.Rule{{Value: float64(most), Label: "equal buffers", Colour: figure.Neutral}}
	f.Caption = fmt.Sprintf("Each output is sized for %s: %s in all, against %d with equal buffers.",
		j.Goal(), words.Counted(total, "delay line", "delay lines"), most*len(o.Evaluation.Outputs)) + approximateCaption(o.Evaluation)
	return f, nil
}
