// Package planning finds the cheapest design of one architecture. It ranks designs by their formulas or
// stand-ins, tries the most promising for real, and corrects the ranking by what each trial shows.
package planning

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"optidim/dimensioning/internal/model"
)

// Space is the designs of an architecture that can be built.
type Space struct {
	Job  model.Job // of any one of the designs, with the targets
	Axes []Axis    // the counts that are sought. The last is solved for in each row of the others.

	// Tuned, unless it is the zero Key, is a real value that the problem can optimise. Less of it never costs more.
	Tuned model.Key

	// Cost prices a design. It never falls as a count rises, and is no higher without the evaluation.
	Cost func(v model.Values, e model.Evaluation) float64

	// Try finds out whether a design really meets the targets.
	Try func(ctx context.Context, v model.Values) (Trial, error)
}

// Axis is a count that is sought from 1 up.
type Axis struct {
	Key  model.Key
	Most int
}

// Trial is what trying a design has shown.
type Trial struct {
	Result   Result
	Measured model.Evaluation // empty if nothing was
}

// Result is how a trial came out.
type Result int

// The results.
const (
	Untried  Result = iota
	Meets           // it is shown to meet every target
	Misses          // it is shown to miss one, or is too close to tell
	Unproven        // no trial can tell, or none could in the time
)

// Point is one design of a Space.
type Point struct {
	Values   model.Values
	Cost     float64
	Estimate model.Evaluation // by the formula or its stand-in; empty if the design is refused
	Guessed  bool             // by a stand-in, which is never to be shown
	Trial    Trial

	counts  counts
	refusal *model.InputError
	tuned   bool // by the problem's own search, and not just roughly
}

func (p *Point) isExact() bool { return p.Estimate.Accuracy == model.Exact && !p.Guessed }

// counts holds a value for each axis, and 0 past the last.
type counts [3]int

// with returns the counts with another value on one axis.
func (c counts) with(axis, count int) counts {
	c[axis] = count
	return c
}

// distance is small between designs that are alike.
func (c counts) distance(other counts) (d float64) {
	for axis := range c {
		d += math.Abs(math.Log(float64(c[axis]+1) / float64(other[axis]+1)))
	}
	return d
}

func (s *Space) solved() int { return len(s.Axes) - 1 }

// row returns the counts with the least on the solved axis, which stand for all of their row.
func (s *Space) row(c counts) counts { return c.with(s.solved(), 1) }

// values returns the design with these counts, and whatever the job has for the tuned value.
func (s *Space) values(c counts) model.Values {
	v := s.Job.Values
	for i, axis := range s.Axes {
		v = v.With(axis.Key, float64(c[i]))
	}
	return v
}

// leastCost is a bound on the cost of any design with these counts.
func (s *Space) leastCost(c counts) float64 {
	const nextToNothing = 1e-18
	v := s.values(c)
	if s.Tuned != (model.Key{}) {
		v = v.With(s.Tuned, nextToNothing)
	}
	return s.Cost(v, model.Evaluation{})
}

// row is the designs that differ only on the solved axis.
type row struct {
	first     counts
	leastCost float64
}

// rows lists them by the cost of their first design.
func (s *Space) rows() []row {
	all := []counts{s.row(counts{})}
	for i, axis := range s.Axes[:s.solved()] {
		var longer []counts
		for _, c := range all {
			for count := 1; count <= axis.Most; count++ {
				longer = append(longer, c.with(i, count))
			}
		}
		all = longer
	}
	rows := make([]row, len(all))
	for i, c := range all {
		rows[i] = row{c, s.leastCost(c)}
	}
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.leastCost, b.leastCost) })
	return rows
}

// mostUnder returns the highest count in a row that is of any use and may cost less than a bound, or 0.
func (s *Space) mostUnder(first counts, bound float64) int {
	axis := s.Axes[s.solved()]
	most := float64(axis.Most)
	if saturator, ok := s.Job.Problem.Evaluator.(model.Saturator); ok {
		most = max(min(most, saturator.MostUseful(s.values(first), axis.Key)), 1)
	}
	return sort.Search(int(most), func(below int) bool { return s.leastCost(first.with(s.solved(), below+1)) >= bound })
}
