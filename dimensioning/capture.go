package dimensioning

import (
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/model"
)

// Offer returns a setting as a form should show it beside the file, and whether it suits the file at all. For a capture,
// the interface and the direction become choices among its own, each labelled with its packets, and no column is asked for.
func (r FileReading) Offer(setting *Param) (offered *Param, suits bool) {
	isCapture := r.links.Interfaces != nil
	switch setting.Key {
	case meaning.InterfaceKey:
		return withLinks(setting, r.links.Interfaces), len(r.links.Interfaces) > 1
	case meaning.DirectionKey:
		return withLinks(setting, r.links.Directions), len(r.links.Directions) > 1
	case meaning.MTUKey:
		return setting, isCapture || r.ofTrace
	}
	for _, q := range append(model.TraceFileParams(), model.SizesFileParams()...) {
		if q.Key.String() == setting.Key {
			return setting, !isCapture
		}
	}
	return setting, true
}

func withLinks(setting *Param, links []meaning.LinkChoice) *Param {
	q := new(*setting)
	q.Shape, q.Choices = Choice, []Option{{Label: q.Empty}}
	for _, c := range links {
		q.Choices = append(q.Choices, Option{Key: c.Key, Label: c.String()})
	}
	return q
}
