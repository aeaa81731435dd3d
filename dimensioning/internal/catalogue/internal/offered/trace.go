package offered

import (
	"math"

	"optidim/dimensioning/internal/model"
)

// SizeFromTrace lets the packet size of a replay be left to its trace or, if that has no sizes, to otherwise.
func SizeFromTrace(size *model.Param, otherwise func(v model.Values) float64) {
	size.LeaveToTrace(func(v model.Values) float64 {
		switch t := v.Trace(); {
		case t == nil:
			return math.NaN()
		case t.Sizes != nil:
			return t.MeanSize()
		}
		return otherwise(v)
	})
}

// FromTrace lets the traffic of a replay be left to its trace, which brings so many erlangs.
func (ways Ways) FromTrace(param func(model.Key) *model.Param, erlangs func(v model.Values) float64) {
	for _, w := range ways {
		param(w.Param.Key).LeaveToTrace(func(v model.Values) float64 {
			if v.Trace() == nil || v.Trace().Times == nil {
				return math.NaN()
			}
			return w.Stated(v, erlangs(v))
		})
	}
}
