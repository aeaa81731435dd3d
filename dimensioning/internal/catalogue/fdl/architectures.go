package fdl

import (
	"slices"

	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/catalogue/internal/lengths"
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/model"
)

// architectures lists the asynchronous switches with full conversion.
func architectures() []model.Architecture {
	takes := slices.Concat(model.KeysOf(lengths.Params()), []model.Key{offered.PacketSize}, model.KeysOf(bursty.Params()))
	return []model.Architecture{
		{
			Key: "bufferless", Title: "Bufferless", Inputs: map[model.Key]string{linesKey: "0", granularityKey: "1 ns"},
			Takes: takes, Ports: portsKey, Wavelengths: wavelengthsKey,
		},
		{
			Key: "output_lines", Title: "Output lines",
			Takes: takes, Ports: portsKey, Wavelengths: wavelengthsKey, Lines: linesKey, Granularity: granularityKey,
		},
	}
}
