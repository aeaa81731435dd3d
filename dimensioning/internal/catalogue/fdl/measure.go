package fdl

import (
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/replay"
)

var _ model.Measurer = player{}

// Measure gives the trace's sizes as the lengths.
func (player) Measure(v model.Values) map[model.Key]string {
	if replay.LacksSizes(v) {
		return nil
	}
	return map[model.Key]string{lengthsKey: inputs.RowsText(sizeTable(v.Trace().Sizes))}
}
