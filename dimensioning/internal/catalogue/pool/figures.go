package pool

import (
	"fmt"
	"math"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/catalogue/internal/bursty"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

var views = []model.View{
	{Key: "split", Title: "Both classes against the split", Sweep: func(model.Values) model.Sweep {
		return model.Sweep{X: sharedKey, Y: []model.Key{lossHighKey, lossLowKey}}
	}},
	{
		Key: "fits", Title: "Both fits against burstiness", When: func(v model.Values) bool { return v.Applies(bursty.SCV) },
		Sweep: func(model.Values) model.Sweep {
			return model.Sweep{X: bursty.SCV, Y: []model.Key{lossKey}, Curves: bursty.Fit}
		},
	},
}

// chartMargin is how far a chart reaches beyond the two sizes of a design.
func chartMargin(v model.Values) float64 {
	if reserved := v.Number(wavelengthsKey) - v.Number(sharedKey); reserved > 0 {
		return max(1.5*reserved, math.Sqrt(v.Number(wavelengthsKey)), 6)
	}
	return 20
}

func sharedSpan(v model.Values) (from, to float64) {
	shared, total := v.Number(sharedKey), v.Number(wavelengthsKey)
	if math.IsNaN(total) {
		return shared / 2, 1.5*shared + 4
	}
	return min(shared, total) - chartMargin(v), total
}

func wavelengthsSpan(v model.Values) (from, to float64) {
	shared, total := v.Number(sharedKey), v.Number(wavelengthsKey)
	if math.IsNaN(shared) {
		return total / 2, 1.5*total + 4
	}
	return shared, max(shared, total) + chartMargin(v)
}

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
			fmt.Sprintf("%s erlangs\n%s high priority", words.Number(traffic.Erlangs(v)), words.Percent(v.Number(priorityShareKey))),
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
