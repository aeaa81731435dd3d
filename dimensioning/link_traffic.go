package dimensioning

import (
	"math"

	"optidim/dimensioning/quantity"
)

// linkTrafficKeys are the ways to state a link's traffic.
var linkTrafficKeys = []string{"load", "erlangs", "channel_load", "on_off_ratio"}

func linkTrafficWays() Alternative {
	a := Alternative{Label: "Stated as"}
	for i, label := range []string{"Load per source", "Erlangs", "Load per channel", "On-off ratio"} {
		key := linkTrafficKeys[i]
		a.Ways = append(a.Ways, Way{Label: label, Keys: []string{key}, convert: func(v values) map[string]string {
			if x := linkStated(v, key, linkErlangs(v)); v.problem.Param(key).inRange(x) {
				return map[string]string{key: quantity.Text(x, quantity.Number, 10)}
			}
			return nil
		}})
	}
	return a
}

// linkPerSource reports whether the traffic grows with the sources.
func linkPerSource(v values) bool { return v.applies("load") || v.applies("on_off_ratio") }

// linkErlangs returns the intended traffic, or NaN while it depends on an unknown.
func linkErlangs(v values) float64 {
	key, sources := v.trafficKey(), v.number("sources")
	x := v.number(key)
	switch key {
	case "erlangs":
		return x
	case "channel_load":
		return x * linkChannels(v)
	case "on_off_ratio":
		x /= 1 + x
	}
	return min(x*sources, math.Nextafter(sources, 0)) // a load just below 1 must not round up to it
}

// linkStated returns the value of a traffic key that stands for so many erlangs.
func linkStated(v values, key string, erlangs float64) float64 {
	switch key {
	case "load":
		return erlangs / v.number("sources")
	case "channel_load":
		return erlangs / linkChannels(v)
	case "on_off_ratio":
		return erlangs / max(v.number("sources")-erlangs, 0)
	}
	return erlangs
}
