package hardware

import (
	"fmt"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// practicalGates is a rule of thumb: each gate is an amplifier that takes about half a watt, so these take 50 kW.
const practicalGates = 100_000

// Parts lists the wavelengths, the converters, the gates and the delay lines, each even if there are none.
// The model describes its lines, and adds their [Fibre].
func (s Switch) Parts(lines string) []model.Part {
	fibres := words.Counted(s.Ports, "output fibre", "output fibres")
	gates := model.Part{Name: "Gates", Detail: s.gatesDetail(), Amount: s.Gates(), Unit: quantity.Count, Price: model.PerGate}
	if gates.Amount > practicalGates {
		gates.Impractical = note.Warn("A fabric of %s gates is hardly buildable. As a rule of thumb, keep to %s.",
			quantity.Format(gates.Amount, quantity.Count), quantity.Format(practicalGates, quantity.Count))
	}
	return []model.Part{
		Wavelengths(s.Ports*s.Wavelengths, fmt.Sprintf("%d on each of %s", s.Wavelengths, fibres)),
		Converters(s.Converters(), s.convertersDetail()),
		gates,
		DelayLines(s.Lines, lines),
	}
}

func (s Switch) convertersDetail() string {
	switch {
	case s.Converters() == 0:
		return "none: a packet keeps its wavelength"
	case s.Conversion == FullConversion && s.SharedLines:
		return "tunable, for the inputs and the lines"
	case s.Conversion == FullConversion:
		return "tunable, one for each input wavelength"
	case s.Conversion == PoolPerFibre && s.Ports > 1:
		return fmt.Sprintf("%d at each fibre", s.Pool)
	}
	return "in one pool"
}

func (s Switch) gatesDetail() string {
	channels := words.Counted(s.channels(), "input wavelength", "input wavelengths")
	detail := channels + " by " + words.Counted(s.paths(), "output path", "output paths")
	if s.pooled() > 0 {
		detail += ", and to and from the converters"
	}
	return detail
}

// Wavelengths is the line of a bill for so many wavelengths.
func Wavelengths(count int, detail string) model.Part {
	return model.Part{Name: "Wavelengths", Detail: detail, Amount: float64(count), Unit: quantity.Count, Price: model.PerWavelength}
}

// Converters is the line of a bill for so many converters.
func Converters(count int, detail string) model.Part {
	return model.Part{Name: "Converters", Detail: detail, Amount: float64(count), Unit: quantity.Count, Price: model.PerConverter}
}

// DelayLines is the line of a bill for so many delay lines.
func DelayLines(count int, detail string) model.Part {
	return model.Part{Name: "Delay lines", Detail: detail, Amount: float64(count), Unit: quantity.Count, Price: model.PerDelayLine}
}

// Fibre is the line of a bill for the fibre of all the delay lines.
func Fibre(metres float64, detail string) model.Part {
	return model.Part{Name: "Fibre", Detail: detail, Amount: metres, Unit: quantity.Metres, Price: model.PerFibreKm}
}
