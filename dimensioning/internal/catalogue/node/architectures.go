package node

import (
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
)

// architectures lists the asynchronous switches with fewer converters than channels.
func architectures() []model.Architecture {
	all := []model.Architecture{
		{
			Key: "output_lines_no_conversion", Title: "Lines, no conversion", Inputs: map[model.Key]string{convertersKey: "0"},
			Lines: linesKey, Granularity: granularityKey,
		},
		{Key: "shared_converters", Title: "Shared converters", Converters: convertersKey},
		{Key: "fiber_converters", Title: "Converters per fibre", Inputs: map[model.Key]string{sharingKey: "fiber"}, Converters: convertersKey},
		{Key: "lines_and_converters", Title: "Lines and converters", Lines: linesKey, Converters: convertersKey, Granularity: granularityKey},
	}
	for i := range all {
		all[i].Ports, all[i].Wavelengths = fibersKey, wavelengthsKey
		all[i].Takes = slices.Concat(model.KeysOf(lengths.Params()), []model.Key{offered.PacketSize}, model.KeysOf(bursty.Params()))
	}
	return all
}
