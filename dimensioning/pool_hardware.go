package dimensioning

import (
	"fmt"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

func poolParts(v values, _ evaluation) []part {
	total, shared := v.number("wavelengths"), v.number("shared")
	return []part{
		{name: "Fibres", amount: 1, unit: quantity.Count},
		{name: "Wavelengths", detail: fmt.Sprintf("%.0f shared, %.0f reserved", shared, total-shared), amount: total, unit: quantity.Count, price: perWavelength},
		{name: "Converters", detail: "one for each channel", amount: total, unit: quantity.Count, price: perConverter},
	}
}

func poolLayout(v values, _ evaluation) figure.Schematic {
	total, shared := v.count("wavelengths"), v.count("shared")
	s := figure.Schematic{
		Before: []string{
			fmt.Sprintf("%s erlangs\n%s high priority", formatNumber(poolErlangs(v)), formatPercent(v.number("priority_share"))),
			counted(total, "converter", "converters"),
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
