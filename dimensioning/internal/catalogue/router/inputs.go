package router

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// rowSlack is how far from 1 a routing row may sum and still be normalised.
const rowSlack = 0.01

// readSwitch turns checked values into the model's terms.
func readSwitch(v model.Values) router.Switch {
	s := router.Switch{
		Ports: v.Count(portsKey), Wavelengths: v.Count(wavelengthsKey),
		Load: v.List(loadKey), Burstiness: v.List(burstinessKey), NoConversion: v.Is(conversionKey, "none"),
	}
	if perFibre(v) {
		s.Load = []float64{fibreLoad(v) / v.Number(wavelengthsKey)}
	}
	if d := demandsOf(v); d != nil {
		d.route(&s, s.Load[0])
	} else if perFibre(v) {
		s.Load[0] = min(s.Load[0], 1)
	}
	for _, row := range v.Rows(routingKey) {
		s.Routing = append(s.Routing, floats.ScaleTo(make([]float64, len(row)), 1/floats.Sum(row), row))
		s.Ports++
	}
	return s
}

func (formula) Check(v model.Values) error {
	if err := cmp.Or(checkRouting(v.Rows(routingKey)), checkDemands(v)); err != nil {
		return err
	}
	for _, key := range []model.Key{loadKey, burstinessKey} {
		switch given, inputs := len(v.List(key)), len(v.Rows(routingKey))+len(demandsOf(v)); {
		case given > 1 && inputs == 0:
			return model.BadInput(key, "takes one value; a value for each input needs a routing matrix")
		case given > 1 && given != inputs:
			return model.BadInput(key, "lists %d values; give one, or one for each of the %d inputs", given, inputs)
		}
	}
	if err := checkFibre(v); err != nil {
		return err
	}
	if math.IsNaN(v.Number(linesKey)+v.Number(wavelengthsKey)) && isOverloaded(v) {
		return nil // overload is the better explanation, whatever the bursts; the solver checks them
	}
	return checkBursts(v)
}

// isOverloaded reports whether a routing matrix overloads an output.
func isOverloaded(v model.Values) bool {
	if !hasMatrix(v) || math.IsNaN(readSwitch(v).Load[0]) {
		return false
	}
	if math.IsNaN(v.Number(wavelengthsKey)) {
		v = v.With(wavelengthsKey, 1)
	}
	return newDesign(v).busiest().Floor() > 0
}

// leastBurstiness is the shortest mean burst that every input allows.
func leastBurstiness(v model.Values) float64 {
	s, least := readSwitch(v), 1.0
	for i := range s.Ports {
		least = max(least, s.LeastBurstiness(i))
	}
	return least
}

func checkRouting(rows [][]float64) error {
	if len(rows) > router.MaxRoutedPorts {
		return model.PastLimit(routingKey, "has %d rows; the limit is %d", len(rows), router.MaxRoutedPorts)
	}
	for i, row := range rows {
		if j := floats.MinIdx(row); row[j] < 0 {
			return model.BadInput(routingKey, "row %d, column %d is negative; it takes shares from 0 to 1", i+1, j+1)
		}
		if sum := floats.Sum(row); !(math.Abs(sum-1) <= rowSlack*(1+1e-9)) {
			return model.BadInput(routingKey, "row %d sums to %s; the shares of an input must sum to 1, within 1%%; give volumes as demands", i+1, words.Number(sum))
		}
	}
	return nil
}

// checkBursts refuses bursts too short to leave a slot between them.
// Comparisons with a value that is being solved for are false.
func checkBursts(v model.Values) error {
	if !v.Has(burstinessKey) {
		return nil
	}
	s := readSwitch(v)
	for i := range s.Ports {
		least, input := s.LeastBurstiness(i), ""
		if s.Routing != nil {
			input = " at input " + portName(v, i)
		}
		if least > router.MaxBurstiness {
			return model.BadInput(v.TrafficKey(), "fills every slot to one output%s, so it has no bursts; lower it or leave burstiness out", input)
		}
		if beta := s.Burstiness[i%len(s.Burstiness)]; beta*(1+1e-12) < least {
			return model.BadInput(burstinessKey, "%s leaves no slot between bursts%s; raise it to at least %s, or lower the load to %s per wavelength",
				words.Number(beta), input, words.Number(words.RoundUp(least, 4)), words.Number(words.RoundDown(s.HighestLoad(i), 4)))
		}
	}
	return nil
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

// numbered writes "Output 2", "Outputs 1 and 3" or "Outputs 1, 2, 3, 4, 5 and 7 more"
// from indices that start at 0.
func numbered(noun string, indices []int, name func(int) string) string {
	const most = 6
	var names []string
	for _, i := range indices[:min(len(indices), most)] {
		names = append(names, name(i))
	}
	if len(indices) > most {
		names[most-1] = fmt.Sprintf("%d more", len(indices)-most+1)
	}
	return words.Agreeing(len(indices), noun, noun+"s") + " " + words.Join(names, "and")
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
	return map[model.Key]string{portsKey: strconv.Itoa(readSwitch(v).Ports)}
}

func asMatrix(v model.Values) map[model.Key]string {
	if v.Has(demandsKey) {
		return map[model.Key]string{routingKey: inputs.RowsText(readSwitch(v).Routing)}
	}
	ports := min(readSwitch(v).Ports, router.MaxRoutedPorts)
	return map[model.Key]string{routingKey: inputs.RowsText(hotSpot(ports, 1/float64(ports)))}
}
