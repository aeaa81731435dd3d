package pool

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

func parts(v model.Values, _ model.Evaluation) []model.Part {
	total, shared := v.Number(wavelengthsKey), v.Number(sharedKey)
	return []model.Part{
		{Name: "Fibres", Amount: 1, Unit: quantity.Count},
		{Name: "Wavelengths", Detail: fmt.Sprintf("%.0f shared, %.0f reserved", shared, total-shared), Amount: total, Unit: quantity.Count, Price: model.PerWavelength},
		{Name: "Converters", Detail: "one for each channel", Amount: total, Unit: quantity.Count, Price: model.PerConverter},
	}
}

func layout(v model.Values, _ model.Evaluation) figure.Schematic {
	total, shared := v.Count(wavelengthsKey), v.Count(sharedKey)
	s := figure.Schematic{
		Before: []string{
			fmt.Sprintf("%s erlangs\n%s high priority", words.Number(erlangsOf(v)), words.Percent(v.Number(priorityShareKey))),
			words.Counted(total, "converter", "converters"),
		},
		After: []string{"Next node"},
	}
	if shared > 0 {
		s.Pools = append(s.Pools, figure.Pool{Label: fmt.Sprintf("%d shared", shared), Wavelengths: shared})
	}
	if shared < total {
		s.Pools = append(s.Pools, figure.Pool{Label: fmt.Sprintf("%d reserved", total-shared), Wavelengths: total - shared})
	}
	return s
}
