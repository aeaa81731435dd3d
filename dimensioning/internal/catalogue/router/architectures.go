package router

import (
	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/catalogue/internal/slotted"
	"optidim/dimensioning/internal/model"
)

// architectures lists the slotted switches whose outputs each have their own buffer, if any.
func architectures() []model.Architecture {
	all := []model.Architecture{
		{Key: "bufferless", Title: "Bufferless", Inputs: map[model.Key]string{linesKey: "0"}},
		{Key: "output_lines", Title: "Output lines", Lines: linesKey},
		{Key: "output_lines_no_conversion", Title: "Lines, no conversion", Inputs: map[model.Key]string{conversionKey: "none"}, Lines: linesKey},
	}
	for i := range all {
		all[i].Slotted, all[i].Ports, all[i].Wavelengths = true, slotted.Ports, slotted.Wavelengths
		all[i].Takes = []model.Key{offered.PacketSize, slotted.Burstiness}
	}
	return all
}
