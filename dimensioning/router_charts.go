package dimensioning

import (
	"context"
	"fmt"
	"strconv"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

func routerViews() []View {
	routed := func(v values) bool { return v.has("routing") }
	return []View{
		{Key: "occupancy", Title: "Buffer occupancy", draw: routerDrawOccupancy, families: true},
		{Key: "output-lines", Title: "Delay lines by output", when: routed, draw: routerDrawLines},
		{Key: "output-loss", Title: "Loss by output", when: routed, draw: routerDrawLoss, families: true},
	}
}

// routerDrawOccupancy draws the law of the queue length at the worst output.
func routerDrawOccupancy(ctx context.Context, j job) (figure.Figure, error) {
	m := newRouterModel(j.values)
	f := figure.Figure{
		X: figure.Axis{Label: "Packets waiting", Unit: quantity.Count},
		Y: figure.Axis{Label: "Probability", Log: true, Floor: 1e-20},
	}
	worst := 0
	if len(m.kinds) > 1 {
		e, err := j.evaluate(ctx, j.values, wanted{"loss"})
		if err != nil {
			return f, err
		}
		worst = routerWorstOutputs(e)[0]
		f.Caption = fmt.Sprintf("At output %d, the worst.", worst+1)
	}
	if m.NoConversion && m.Wavelengths > 1 {
		f.X.Label = "Packets waiting on one wavelength"
	}
	if target, ok := j.target("loss"); ok {
		f.Y.Floor = min(f.Y.Floor, target*1e-4)
	}
	bins, err := m.kinds[m.kindOf[worst]].Occupancy(ctx, j.values.count("lines"))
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

// routerBars draws one number of each output.
func routerBars(e evaluation, y figure.Axis) figure.Figure {
	f := figure.Figure{X: figure.Axis{Label: "Output"}, Y: y}
	bars := figure.Series{Style: figure.Bars}
	for j, output := range e.outputs {
		f.X.Categories = append(f.X.Categories, strconv.Itoa(j+1))
		bars.X, bars.Y = append(bars.X, float64(j)), append(bars.Y, output[y.Key])
	}
	f.Series = []figure.Series{bars}
	return f
}

// routerDrawLoss draws the loss of each output when all have the same depth.
func routerDrawLoss(ctx context.Context, j job) (figure.Figure, error) {
	e, err := j.evaluate(ctx, j.values, wanted{"loss"})
	if err != nil {
		return figure.Figure{}, err
	}
	f := routerBars(e, j.problem.result("loss").axis())
	f.Y.Floor = min(1e-16, e.results["loss"]*1e-4)
	if target, ok := j.target("loss"); ok {
		f.Rules = []figure.Rule{{Value: target, Label: "target " + formatNumber(target), Colour: figure.Neutral}}
	}
	return f, nil
}

// routerDrawLines draws the depth that each output needs, against equal buffers.
func routerDrawLines(ctx context.Context, j job) (figure.Figure, error) {
	sizing, err := j.solving("lines")
	if err != nil {
		return figure.Figure{}, err
	}
	o, err := sizing.solve(ctx, nil)
	if err != nil {
		return figure.Figure{}, err
	}
	if o.status != Met {
		return figure.Figure{}, badInput(TargetKey("loss"), "is out of reach of up to %d delay lines at some output; lower the load or relax it", router.MaxLines)
	}
	f := routerBars(o.evaluation, j.problem.Param("lines").axis(false))
	most := o.at.count("lines")
	total, _ := routerLines(o.at, o.evaluation)
	f.Y.Max = 1.15*float64(most) + 1
	f.Rules = []figure.Rule{{Value: float64(most), Label: "equal buffers", Colour: figure.Neutral}}
	f.Caption = fmt.Sprintf("Each output is sized for %s: %s in all, against %d with equal buffers.",
		j.goal(), counted(total, "delay line", "delay lines"), most*len(o.evaluation.outputs))
	return f, nil
}
