package chart

import (
	"math"
	"slices"

	"optidim/dimensioning/figure"
)

// tiny is a value from which the next step of a curve may well underflow.
const tiny = 1e-200

// withoutUnderflows leaves out the zeros that a curve reaches only after it has fallen below a
// logarithmic axis. They stand for values too small to hold, and lie below the axis like those
// before them. A curve that drops to zero from within view keeps its place for zero.
func withoutUnderflows(f figure.Figure, y figure.Axis) figure.Figure {
	if !y.Log {
		return f
	}
	f.Series = slices.Clone(f.Series)
	for k, s := range f.Series {
		if s.Style != figure.Line || !slices.Contains(s.Y, 0) {
			continue
		}
		ys := slices.Clone(s.Y)
		for range 2 { // from the left, and then from the right
			below := false
			for i, v := range ys {
				if v == 0 && below {
					ys[i] = math.NaN()
				} else if !math.IsNaN(v) {
					below = v > 0 && v < max(y.Floor, tiny)
				}
			}
			slices.Reverse(ys)
		}
		f.Series[k].Y = ys
		f.Marks = slices.DeleteFunc(slices.Clone(f.Marks), func(m figure.Mark) bool {
			i := slices.Index(s.X, m.X)
			return m.Y == 0 && i >= 0 && at(s.Y, i) == 0 && math.IsNaN(ys[i])
		})
	}
	return f
}
