package dimensioning

import (
	"math"
	"slices"
	"strings"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

const (
	defaultPoints = 101
	maxPoints     = 10000
)

// defaultSpan returns the default range of a chart over q.
func defaultSpan(v model.Values, q *model.Param, log bool) (from, to float64) {
	x := centre(v, q)
	switch {
	case q.Span != nil:
		from, to = q.Span(v.With(q.Key, x))
	case q.Unit == quantity.Count:
		from, to = q.Min, max(math.Ceil(1.5*x), x+8)
	case log:
		from, to = x/10, x*10
	case q.Max <= 1:
		from, to = min(0.05, x/2), q.Max
	default:
		from, to = x/10, 2.5*x
	}
	if to <= 0 {
		to = min(1, q.Max)
	}
	from, to = max(from, q.Min), min(to, q.Max)
	if q.Unit == quantity.Count {
		from, to = math.Floor(from), math.Ceil(to)
	} else {
		from, to = max(words.RoundDown(from, 2), q.Min), min(words.RoundUp(to, 2), q.Max)
	}
	if log && from <= 0 {
		from = to / 100
		if q.Unit == quantity.Count {
			from = 1
		}
	}
	return from, to
}

// typedSpan is span with the ends that the user gave.
func typedSpan(v model.Values, q *model.Param, fromText, toText string, log bool) (from, to float64, err error) {
	from, to = defaultSpan(v, q, log)
	for _, end := range []struct {
		key, text string
		value     *float64
	}{{"from", fromText, &from}, {"to", toText, &to}} {
		if strings.TrimSpace(end.text) == "" {
			continue
		}
		if *end.value, err = quantity.Parse(end.text, q.Unit); err != nil {
			return 0, 0, badInput(end.key, "%s %v", q.Key, err)
		}
		// An open bound may end an axis; the point on it is left out.
		if *end.value < q.Min || *end.value > q.Max {
			return 0, 0, badInput(end.key, "%s %s", q.Key, q.OutOfRange(*end.value).Message)
		}
	}
	switch {
	case from > to || from == to && fromText+toText != "":
		return 0, 0, badInput("to", "the range of %s must end above its start, %s", q.Key, q.Format(from))
	case log && from <= 0:
		return 0, 0, badInput("from", "a logarithmic axis must start above 0")
	}
	return from, to, nil
}

// amendedPoints lets q adjust the points of a curve, and keeps them in order and in range.
func amendedPoints(v model.Values, q *model.Param, xs []float64) []float64 {
	from, to := xs[0], xs[len(xs)-1]
	if q.Points != nil {
		xs = q.Points(v, slices.Clone(xs))
	}
	xs = slices.Compact(slices.Sorted(slices.Values(xs)))
	return slices.DeleteFunc(xs, func(x float64) bool { return x < from*(1-1e-9) || x > to*(1+1e-9) || !q.InRange(x) })
}
