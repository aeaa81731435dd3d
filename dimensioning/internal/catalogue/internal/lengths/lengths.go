// Package lengths declares the distribution of packet lengths, for every model that takes one.
package lengths

import (
	"math"

	"optidim/dimensioning/internal/catalogue/assembly"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
	"optidim/models/fdl"
)

// The keys of the parameters.
var (
	Key       = model.NewKey("lengths")
	Assembler = model.NewKey("assembler")
)

// Params declares the lengths, how a file of them is read, and the assembler that may give them.
func Params() []model.Param {
	return model.WithSizesFile([]model.Param{
		{
			Key: Key, Label: "Lengths", Group: "Traffic", Duty: true, Shape: model.Table, Default: "exponential",
			Help:    "The shape of the length distribution, scaled to the mean packet. The Internet mix (trimodal) is 40, 552 and 1500 bytes at 50, 30 and 20%.",
			Choices: []model.Option{{Key: "exponential", Label: "Exponential"}, {Key: "fixed", Label: "Fixed"}, {Key: "trimodal", Label: "Internet mix"}, {Key: "bursts", Label: "Assembled bursts"}},
			Grid:    model.Grid{Columns: []string{"Size", "Weight"}},
		},
		{
			Key: Assembler, Label: "Assembler", Group: "Traffic", Duty: true, Shape: model.Linked, Of: assembly.Problem,
			Help:  "The assembly design whose burst sizes give the shape of the lengths.",
			Start: "policy=hybrid rate=10Gb/s load=0.5 packet_size=500B timer=40us threshold=25kB",
			When:  AreBursts,
		},
	}, Key)
}

// AreBursts reports whether the lengths are those of assembled bursts. Their shape is then an approximation.
func AreBursts(v model.Values) bool { return v.Is(Key, "bursts") }

// Read returns the shape of the lengths.
func Read(v model.Values) (fdl.Lengths, error) {
	switch {
	case v.Is(Key, "exponential"):
		return fdl.Exponential(), nil
	case v.Is(Key, "fixed"):
		return fdl.Fixed(), nil
	case v.Is(Key, "trimodal"):
		return fdl.Trimodal(), nil
	case AreBursts(v):
		return burstLengths(v)
	}
	rows := v.Rows(Key)
	sizes, weights := make([]float64, len(rows)), make([]float64, len(rows))
	for i, row := range rows {
		sizes[i], weights[i] = row[0], row[1]
	}
	lengths, err := fdl.NewLengths(sizes, weights)
	if err != nil {
		return lengths, model.BadInput(Key, "%v", err)
	}
	return lengths, nil
}

// MeanSize returns the mean size in bytes that the lengths imply. Lengths that are refused imply none.
func MeanSize(v model.Values) float64 {
	if AreBursts(v) {
		if d, err := ReadAssembler(v); err == nil {
			if means, err := d.Evaluate(); err == nil {
				return means.MeanSize
			}
		}
	}
	var bytes, weight float64
	for _, row := range v.Rows(Key) {
		bytes, weight = bytes+row[0]*row[1], weight+row[1]
	}
	if mean := bytes / weight; mean > 0 && !math.IsInf(mean, 0) {
		return mean
	}
	return offered.InternetMix
}
