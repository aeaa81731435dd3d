package dimensioning

import (
	"context"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// drawView draws a problem's own figure, once for each of the user's curves.
func drawView(ctx context.Context, j model.Job, view *model.View, c Chart) (figure.Figure, error) {
	if !view.Families {
		c.Curves = nil
	}
	variants, err := variantsOf(ctx, j, c.Curves)
	if err != nil {
		return figure.Figure{}, err
	}
	var merged figure.Figure
	for i, variant := range variants {
		one := j
		one.Values = variant.values
		if err := one.Values.Validate(); err != nil && !model.IsNoFormula(err) {
			return figure.Figure{}, err
		}
		f, err := view.Draw(ctx, one)
		if err != nil {
			return figure.Figure{}, err
		}
		if len(c.Curves) > 0 {
			variant.claim(f.Series, i)
		}
		if i == 0 {
			merged = f
			continue
		}
		merged.Series = append(merged.Series, f.Series...)
		merged.X, merged.Y = widest(merged.X, f.X), widest(merged.Y, f.Y)
	}
	merged.Caption = strings.TrimSpace(caption(j, c.familyKeys()...) + " " + strings.TrimSpace(merged.Caption))
	merged.X.Log, merged.Y.Log = c.XScale.log(merged.X.Log), c.YScale.log(merged.Y.Log)
	return merged, limitAxis(&merged.X, c.From, c.To)
}

// claim names and colours the series of one variant, telling them apart by dash.
func (v variant) claim(series []figure.Series, colour int) {
	for k := range series {
		s := &series[k]
		switch {
		case s.Name != "":
			s.Name = v.name + ": " + v.values.Problem.InSentence(s.Name)
		case k == 0:
			s.Name = v.name
		}
		s.Colour, s.Dash, s.Inputs = colour, k, v.inputs
		if len(series) == 1 {
			s.Dash = colour
		}
	}
}

// widest returns an axis that holds both ranges, or follows the data if either does.
func widest(a, b figure.Axis) figure.Axis {
	if a.Min < a.Max && b.Min < b.Max {
		a.Min, a.Max = min(a.Min, b.Min), max(a.Max, b.Max)
	} else {
		a.Min, a.Max = 0, 0
	}
	return a
}

// limitAxis applies a typed range. A missing start is 0.
func limitAxis(axis *figure.Axis, from, to string) error {
	if strings.TrimSpace(to) == "" {
		return nil
	}
	var err error
	if axis.Max, err = quantity.Parse(to, axis.Unit); err != nil {
		return badInput("to", "%v", err)
	}
	if strings.TrimSpace(from) != "" {
		if axis.Min, err = quantity.Parse(from, axis.Unit); err != nil {
			return badInput("from", "%v", err)
		}
	}
	return nil
}

// caption names the problem and its fixed parameters.
func caption(j model.Job, varied ...model.Key) string {
	return j.Problem.Title + ": " + j.Values.Caption(varied...) + "."
}
