package link

import (
	"math"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/quantity"
)

// trafficKeys are the ways to state a link's traffic.
var trafficKeys = []model.Key{loadKey, erlangsKey, channelLoadKey, onOffRatioKey}

func trafficWays() model.Alternative {
	a := model.Alternative{Label: "Stated as"}
	for i, label := range []string{"Load per source", "Erlangs", "Load per channel", "On-off ratio"} {
		key := trafficKeys[i]
		a.Ways = append(a.Ways, model.Way{Label: label, Keys: []model.Key{key}, Convert: func(v model.Values) map[model.Key]string {
			if x := stated(v, key, erlangsOf(v)); v.Problem.Param(key).InRange(x) {
				return map[model.Key]string{key: quantity.Text(x, quantity.Number, 10)}
			}
			return nil
		}})
	}
	return a
}

// perSource reports whether the traffic grows with the sources.
func perSource(v model.Values) bool { return v.Applies(loadKey) || v.Applies(onOffRatioKey) }

// erlangsOf returns the intended traffic, or NaN while it depends on an unknown.
func erlangsOf(v model.Values) float64 {
	key, sources := v.TrafficKey(), v.Number(sourcesKey)
	x := v.Number(key)
	switch key {
	case erlangsKey:
		return x
	case channelLoadKey:
		return x * channelsOf(v)
	case onOffRatioKey:
		x /= 1 + x
	}
	return min(x*sources, math.Nextafter(sources, 0)) // a load just below 1 must not round up to it
}

// stated returns the value of a traffic key that stands for so many erlangs.
func stated(v model.Values, key model.Key, erlangs float64) float64 {
	switch key {
	case loadKey:
		return erlangs / v.Number(sourcesKey)
	case channelLoadKey:
		return erlangs / channelsOf(v)
	case onOffRatioKey:
		return erlangs / max(v.Number(sourcesKey)-erlangs, 0)
	}
	return erlangs
}
