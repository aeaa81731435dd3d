package dimensioning

import (
	"math"
	"slices"
)

func poolViews() []View {
	return []View{
		{Key: "split", Title: "Both classes against the split", preset: func(_ values, c Chart) Chart {
			return poolChartOver(c, "shared", "loss_high,loss_low")
		}},
		{
			Key: "fits", Title: "Both fits against burstiness", when: func(v values) bool { return v.applies("scv") },
			preset: func(_ values, c Chart) Chart {
				c = poolChartOver(c, "scv", "loss")
				if !slices.Contains(c.familyKeys(), "fit") {
					c.Curves = append([]Family{{Key: "fit"}}, c.Curves[:min(len(c.Curves), 1)]...)
				}
				return c
			},
		},
	}
}

// poolChartOver sets the axes, and drops the settings that were meant for others.
func poolChartOver(c Chart, x, y string) Chart {
	if c.X != "" && c.X != x {
		c.From, c.To, c.XScale = "", "", Automatic
	}
	c.X, c.Y, c.SolveFor = x, y, ""
	c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), func(f Family) bool { return f.Key == x })
	return c
}

// poolMargin is how far a chart reaches beyond the two sizes of a design.
func poolMargin(v values) float64 {
	if reserved := v.number("wavelengths") - v.number("shared"); reserved > 0 {
		return max(1.5*reserved, math.Sqrt(v.number("wavelengths")), 6)
	}
	return 20
}

func poolSharedSpan(v values) (from, to float64) {
	shared, total := v.number("shared"), v.number("wavelengths")
	if math.IsNaN(total) {
		return shared / 2, 1.5*shared + 4
	}
	return min(shared, total) - poolMargin(v), total
}

func poolWavelengthsSpan(v values) (from, to float64) {
	shared, total := v.number("shared"), v.number("wavelengths")
	if math.IsNaN(shared) {
		return total / 2, 1.5*total + 4
	}
	return shared, max(shared, total) + poolMargin(v)
}
