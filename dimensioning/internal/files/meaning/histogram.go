package meaning

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// maxSizes is how many different sizes a model takes.
const maxSizes = 10_000

// histogram adds up weights by size. Past maxSizes it groups the sizes that differ only in their last bits.
type histogram struct {
	groups  map[uint64]*group // by the bits that are kept
	dropped int               // bits
}

type group struct{ weight, moment float64 }

// add counts a packet.
func (h *histogram) add(row string, line int, size float64) error {
	h.addWeight(size, 1)
	return checkSize(row, line, size)
}

func (h *histogram) addWeight(size, weight float64) {
	h.merge(math.Float64bits(size)>>h.dropped, group{weight, size * weight})
	for len(h.groups) > maxSizes {
		finer := h.groups
		h.groups, h.dropped = nil, h.dropped+1
		for bits, g := range finer {
			h.merge(bits>>1, *g)
		}
	}
}

func (h *histogram) merge(bits uint64, g group) {
	if h.groups == nil {
		h.groups = map[uint64]*group{}
	}
	sum := h.groups[bits]
	if sum == nil {
		sum = new(group)
		h.groups[bits] = sum
	}
	sum.weight, sum.moment = sum.weight+g.weight, sum.moment+g.moment
}

// takeRows gives the table the sizes in order. A group stands at its mean, so that the mean of all is kept.
func (t *Table) takeRows(h histogram) {
	const fractionBits = 52
	t.Rows = nil
	for _, bits := range slices.Sorted(maps.Keys(h.groups)) {
		g, size := h.groups[bits], math.Float64frombits(bits)
		if h.dropped > 0 {
			size = g.moment / g.weight
		}
		t.Rows = append(t.Rows, []float64{size, g.weight})
	}
	if h.dropped > 0 {
		t.note("It has over %d different sizes, so those within %s%% of each other were grouped at their mean.",
			maxSizes, words.Number(100*math.Ldexp(1, h.dropped-fractionBits)))
	}
}

// group leaves the rows of a distribution as they are, unless they are too many.
func (t *Table) group() {
	if len(t.Rows) <= maxSizes {
		return
	}
	var h histogram
	for _, row := range t.Rows {
		if row[1] > 0 {
			h.addWeight(row[0], row[1])
		}
	}
	t.takeRows(h)
}

func (t *Table) takeHistogram(h histogram, read string, unit quantity.Unit) error {
	t.takeRows(h)
	packets := int(floats.Sum(Grid{Rows: t.Rows}.column(1)))
	if packets == 0 {
		return errors.New("it holds no packets")
	}
	t.Summary = fmt.Sprintf("Read %s from %s: %s, counted into %s with a mean of %s.", words.Counted(packets, "packet", "packets"), t.Name, read,
		words.Counted(len(t.Rows), "size", "sizes"), quantity.Format(meanSize(t.Rows), unit))
	return nil
}

func meanSize(rows [][]float64) float64 {
	var total, moment float64
	for _, row := range rows {
		total, moment = total+row[1], moment+row[0]*row[1]
	}
	return moment / total
}
