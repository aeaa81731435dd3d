package dimensioning

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

const (
	defaultPoints = 101
	maxPoints     = 10000
)

// span returns the default range of a chart over q.
func (v values) span(q *Param, log bool) (from, to float64) {
	x := v.centre(q)
	switch {
	case q.span != nil:
		from, to = q.span(v.with(q.Key, x))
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
		from, to = max(rounded(from, 2, lower), q.Min), min(rounded(to, 2, higher), q.Max)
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
func (v values) typedSpan(q *Param, fromText, toText string, log bool) (from, to float64, err error) {
	from, to = v.span(q, log)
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
			return 0, 0, badInput(end.key, "%s %s", q.Key, q.outOfRange(*end.value).Message)
		}
	}
	switch {
	case from > to || from == to && fromText+toText != "":
		return 0, 0, badInput("to", "the range of %s must end above its start, %s", q.Key, q.format(from))
	case log && from <= 0:
		return 0, 0, badInput("from", "a logarithmic axis must start above 0")
	}
	return from, to, nil
}

// spread returns up to n rising values of q from one end to the other.
func spread(q *Param, from, to float64, n int, log bool) []float64 {
	xs := make([]float64, n)
	for i := range xs {
		share := float64(i) / float64(n-1)
		x := from + share*(to-from)
		if log {
			x = from * math.Pow(to/from, share)
		}
		if q.Unit == quantity.Count {
			x = math.Round(x)
		}
		// Twelve digits turn 0.30000000000000004 back into 0.3.
		xs[i], _ = strconv.ParseFloat(strconv.FormatFloat(x, 'g', 12, 64), 64)
	}
	xs[0], xs[n-1] = from, to
	return slices.Compact(xs)
}

// amended lets q adjust the points of a curve, and keeps them in order and in range.
func (v values) amended(q *Param, xs []float64) []float64 {
	from, to := xs[0], xs[len(xs)-1]
	if q.points != nil {
		xs = q.points(v, slices.Clone(xs))
	}
	xs = slices.Compact(slices.Sorted(slices.Values(xs)))
	return slices.DeleteFunc(xs, func(x float64) bool { return x < from*(1-1e-9) || x > to*(1+1e-9) || !q.inRange(x) })
}

func (q *Param) axis(log bool) figure.Axis {
	return figure.Axis{Key: q.Key, Label: q.Label, Unit: q.Unit, Log: log}
}

// axis describes an axis that carries a result, for a problem's own figures too.
func (r *Result) axis() figure.Axis {
	return figure.Axis{Key: r.Key, Label: r.Label, Unit: r.Unit, Log: r.log}
}
