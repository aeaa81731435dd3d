package assembly

import (
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/assembler"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// tradeoffs sets the two triggers against each other, and a lone trigger against what it has to cope with.
var tradeoffs = []model.Tradeoff{
	{X: assembler.Timer, Y: assembler.Threshold},
	{X: assembler.Timer, Y: assembler.Load, Demand: true},
	{X: assembler.Timer, Y: assembler.MinSize, Demand: true},
	{X: assembler.Threshold, Y: assembler.MinSize, Demand: true},
}

// layout follows the packets through the assembler.
func layout(v model.Values, e model.Evaluation) figure.Schematic {
	size := func(bytes float64) string { return quantity.Format(bytes, quantity.Bytes) }
	var triggers []string
	if v.Has(assembler.Timer) {
		triggers = append(triggers, "after "+words.Time(v.Number(assembler.Timer)))
	}
	if v.Has(assembler.Threshold) {
		triggers = append(triggers, "past "+size(v.Number(assembler.Threshold)))
	}
	offered := quantity.Format(v.Number(assembler.Rate)*v.Number(assembler.Load), quantity.BitRate)
	s := figure.Schematic{Before: []string{
		"Packets\n" + offered + "\nmean size " + size(v.Number(assembler.PacketSize)),
		"Assembly buffer\ncloses " + strings.Join(triggers, "\nor ") + "\nmean wait " + words.Time(e.Results[meanDelayKey]),
	}}
	if least := v.Number(assembler.MinSize); least > 0 {
		s.After = []string{"Padding\nup to " + size(least) + "\npadded share " + words.Number(e.Results[paddedKey])}
	}
	s.After = append(s.After, "Bursts\nmean size "+size(e.Results[meanSizeKey])+"\nevery "+words.Time(e.Results[meanGapKey]))
	return s
}
