package dimensioning

import (
	"cmp"
	"math"
	"slices"

	"optidim/dimensioning/quantity"
	"optidim/models/link"
)

func linkViews() []View {
	hasSources := func(v values) bool { return v.has("sources") }
	return []View{
		{Key: "methods", Title: "The four methods", when: hasSources, preset: func(_ values, c Chart) Chart {
			return linkByMethod(c)
		}},
		{Key: "efficiency", Title: "Efficiency against sources", when: hasSources, preset: linkEfficiencyChart},
	}
}

// linkByMethod makes the methods the chart's first family, and keeps the user's own as the second.
func linkByMethod(c Chart) Chart {
	if !slices.Contains(c.familyKeys(), "method") {
		c.Curves = append([]Family{{Key: "method"}}, c.Curves[:min(len(c.Curves), 1)]...)
	}
	return c
}

// linkEfficiencyChart is the paper's figure 2: each point carries the most traffic that meets the target.
func linkEfficiencyChart(v values, c Chart) Chart {
	if c.X != "" && c.X != "sources" {
		c.From, c.To, c.XScale = "", "", Automatic
	}
	c.X, c.Y, c.SolveFor = "sources", "efficiency", v.trafficKey()
	c.Curves = slices.DeleteFunc(slices.Clone(c.Curves), func(f Family) bool { return f.Key == c.X || f.Key == c.SolveFor })
	if channels := linkChannels(v); c.From == "" && c.To == "" && channels < link.MaxSources {
		to := min(max(4*channels, v.number("sources"), channels+20), link.MaxSources)
		c.From, c.To = quantity.Text(channels, quantity.Count, -1), quantity.Text(to, quantity.Count, -1)
	}
	return linkByMethod(c)
}

// linkWavelengthsSpan starts at 1, unless the link is so large that its loss falls in a narrow band.
func linkWavelengthsSpan(v values) (from, to float64) {
	x, fibres := v.number("wavelengths"), v.number("fibers")
	offered := linkErlangs(v) / fibres
	if x <= 150 || !linkSizesWavelengths(v) || !(offered > 0) {
		return 1, max(1.25*x, x+8)
	}
	deviation := math.Sqrt(offered / fibres)
	return min(x, offered) - 2*deviation, max(x, offered) + 2*deviation + 2
}

func linkSourcesSpan(v values) (from, to float64) {
	x := v.number("sources")
	from = x / 2
	if channels := linkChannels(v); channels < x {
		from = max(channels, x/4)
	}
	return from, min(max(2*x, x+8), max(x, float64(linkMethod(v).MaxSources())))
}

// linkTrafficSpan runs from below the design's traffic to a slight overload, as far as the sources can send.
func linkTrafficSpan(key string) func(v values) (from, to float64) {
	return func(v values) (from, to float64) {
		x := v.number(key)
		to = 1.2 * x
		if overload := linkStated(v, key, 1.2*linkChannels(v)); overload > to {
			to = overload
		}
		if most := linkStated(v, key, cmp.Or(v.number("sources"), math.Inf(1))); most > x {
			to = min(to, most)
		}
		return min(x, to) / 2, to
	}
}
