package slotted

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// rowSlack is how far from 1 a routing row may sum and still be normalised.
const rowSlack = 0.01

// Read turns checked values into a switch with full conversion.
func Read(v model.Values) router.Switch {
	s := router.Switch{
		Ports: v.Count(Ports), Wavelengths: v.Count(Wavelengths),
		Load: v.List(offered.Load), Burstiness: v.List(Burstiness),
	}
	if PerFibre(v) {
		s.Load = []float64{fibreLoad(v) / v.Number(Wavelengths)}
	}
	if d := demandsOf(v); d != nil {
		d.route(&s, s.Load[0])
	} else if PerFibre(v) {
		s.Load[0] = min(s.Load[0], 1)
	}
	for _, row := range v.Rows(Routing) {
		s.Routing = append(s.Routing, floats.ScaleTo(make([]float64, len(row)), 1/floats.Sum(row), row))
		s.Ports++
	}
	return s
}

// Check refuses matrices, lists and loads that do not fit the switch. What the bursts allow is left to the model.
func Check(v model.Values) error {
	if err := cmp.Or(checkRouting(v.Rows(Routing)), checkDemands(v)); err != nil {
		return err
	}
	for _, key := range []model.Key{offered.Load, Burstiness} {
		switch given, inputs := len(v.List(key)), len(v.Rows(Routing))+len(demandsOf(v)); {
		case given > 1 && inputs == 0:
			return model.BadInput(key, "takes one value; a value for each input needs a routing matrix")
		case given > 1 && given != inputs:
			return model.BadInput(key, "lists %d values; give one, or one for each of the %d inputs", given, inputs)
		}
	}
	return checkFibre(v)
}

func checkRouting(rows [][]float64) error {
	if len(rows) > router.MaxRoutedPorts {
		return model.PastLimit(Routing, "has %d rows; the limit is %d", len(rows), router.MaxRoutedPorts)
	}
	for i, row := range rows {
		if j := floats.MinIdx(row); row[j] < 0 {
			return model.BadInput(Routing, "row %d, column %d is negative; it takes shares from 0 to 1", i+1, j+1)
		}
		if sum := floats.Sum(row); !(math.Abs(sum-1) <= rowSlack*(1+1e-9)) {
			return model.BadInput(Routing, "row %d sums to %s; the shares of an input must sum to 1, within 1%%; give volumes as demands", i+1, words.Number(sum))
		}
	}
	return nil
}

// IsUncontended reports whether one input at most sends to an output, or to each for [model.Whole].
// That brings no more packets than leave, so none is lost.
func IsUncontended(v model.Values, output int) bool {
	s := Read(v)
	if s.Routing == nil {
		return s.Ports == 1 || s.Load[0] == 0
	}
	for j := range s.Ports {
		senders := 0
		for i, row := range s.Routing {
			if row[j] > 0 && s.Load[i%len(s.Load)] > 0 {
				senders++
			}
		}
		if senders > 1 && (output == model.Whole || output == j) {
			return false
		}
	}
	return true
}

// Notes says how the matrices were read.
func Notes(v model.Values) []string {
	return append(normalisedNote(v.Rows(Routing)), demandsNote(v)...)
}

// normalisedNote names the routing rows that did not quite sum to 1.
func normalisedNote(rows [][]float64) []string {
	var off []int
	for i, row := range rows {
		if math.Abs(floats.Sum(row)-1) > 1e-9 {
			off = append(off, i)
		}
	}
	switch len(off) {
	case 0:
		return nil
	case 1:
		return []string{fmt.Sprintf("Row %d of the routing matrix sums to %s and was normalised to 1.",
			off[0]+1, quantity.FormatDigits(floats.Sum(rows[off[0]]), quantity.Number, 10))}
	}
	return []string{fmt.Sprintf("%s of the routing matrix do not quite sum to 1 and were normalised.", numbered("Row", off, func(i int) string { return strconv.Itoa(i + 1) }))}
}

// hotSpot sends a share of every input's traffic to output 1, and the rest
// evenly to the others. Twelve digits keep the matrix readable as text.
func hotSpot(ports int, share float64) [][]float64 {
	short := func(x float64) float64 { return math.Round(x*1e12) / 1e12 }
	row := []float64{1}
	if ports > 1 {
		row = slices.Repeat([]float64{short((1 - share) / float64(ports-1))}, ports)
		row[0] = short(share)
	}
	rows := make([][]float64, ports)
	for i := range rows {
		rows[i] = slices.Clone(row)
	}
	return rows
}

func asPorts(v model.Values) map[model.Key]string {
	return map[model.Key]string{Ports: strconv.Itoa(Read(v).Ports)}
}

func asMatrix(v model.Values) map[model.Key]string {
	if v.Has(Demands) {
		return map[model.Key]string{Routing: inputs.RowsText(Read(v).Routing)}
	}
	ports := min(Read(v).Ports, router.MaxRoutedPorts)
	return map[model.Key]string{Routing: inputs.RowsText(hotSpot(ports, 1/float64(ports)))}
}
