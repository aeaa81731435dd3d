package dimensioning

import (
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/model"
)

// Offer returns a setting as a form should show it beside the file, and whether it suits the file at all. For a capture,
// the interface and the direction become choices among its own, each labelled with its packets, and no column is asked for.
// Likewise the sheets of a workbook, and the columns of a distribution or of demands, become choices.
func (r FileReading) Offer(setting *Param) (offered *Param, suits bool) {
	isCapture := r.account.Links.Interfaces != nil
	switch setting.Key {
	case meaning.InterfaceKey:
		return withLinks(setting, r.account.Links.Interfaces), len(r.account.Links.Interfaces) > 1
	case meaning.DirectionKey:
		return withLinks(setting, r.account.Links.Directions), len(r.account.Links.Directions) > 1
	case meaning.MTUKey:
		return setting, isCapture || r.ofTrace
	case meaning.SheetKey:
		return r.withSheets(setting), len(r.account.Sheets) > 1
	case meaning.TotalsKey:
		return setting, r.account.HasSums
	case meaning.VolumeColumnKey:
		return r.withColumns(setting), r.account.IsList
	case meaning.SizeColumnKey, meaning.WeightColumnKey:
		if !r.ofTrace && r.Columns != nil {
			return r.withColumns(setting), !isCapture
		}
	}
	for _, q := range append(model.TraceFileParams(), model.SizesFileParams()...) {
		if q.Key.String() == setting.Key {
			return setting, !isCapture
		}
	}
	return setting, true
}

func withLinks(setting *Param, links []meaning.LinkChoice) *Param {
	q := asChoice(setting)
	for _, c := range links {
		q.Choices = append(q.Choices, Option{Key: c.Key, Label: c.String()})
	}
	return q
}
