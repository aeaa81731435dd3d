package pool

import (
	"math"

	"optidim/dimensioning/internal/model"
)

var views = []model.View{
	{Key: "split", Title: "Both classes against the split", Sweep: func(model.Values) model.Sweep {
		return model.Sweep{X: sharedKey, Y: []model.Key{lossHighKey, lossLowKey}}
	}},
	{
		Key: "fits", Title: "Both fits against burstiness", When: func(v model.Values) bool { return v.Applies(scvKey) },
		Sweep: func(model.Values) model.Sweep { return model.Sweep{X: scvKey, Y: []model.Key{lossKey}, Curves: fitKey} },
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
