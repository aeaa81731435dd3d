package dimensioning

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// routerRowSlack is how far from 1 a routing row may sum and still be normalised.
const routerRowSlack = 0.01

// routerSwitch turns checked values into the model's terms.
func routerSwitch(v values) router.Switch {
	s := router.Switch{
		Ports: v.count("ports"), Wavelengths: v.count("wavelengths"),
		Load: v.list("load"), Burstiness: v.list("burstiness"), NoConversion: v.choice("conversion") == "none",
	}
	if v.has("fiber_load") {
		s.Load = []float64{min(v.number("fiber_load")/v.number("wavelengths"), 1)}
	}
	for _, row := range v.rows("routing") {
		s.Routing = append(s.Routing, floats.ScaleTo(make([]float64, len(row)), 1/floats.Sum(row), row))
		s.Ports++
	}
	return s
}

func routerCheck(v values) error {
	if err := routerCheckRouting(v.rows("routing")); err != nil {
		return err
	}
	for _, key := range []string{"load", "burstiness"} {
		switch given, inputs := len(v.list(key)), len(v.rows("routing")); {
		case given > 1 && inputs == 0:
			return badInput(key, "takes one value; a value for each input needs a routing matrix")
		case given > 1 && given != inputs:
			return badInput(key, "lists %d values; give one, or one for each of the %d inputs", given, inputs)
		}
	}
	if load, n := v.number("fiber_load"), v.number("wavelengths"); load > n {
		return badInput("fiber_load", "%s is more than a fibre of %s carries; lower it or add wavelengths",
			formatNumber(load), counted(int(n), "wavelength", "wavelengths"))
	}
	if math.IsNaN(v.number("lines")+v.number("wavelengths")) && routerOverloaded(v) {
		return nil // overload is the better explanation, whatever the bursts; the solver checks them
	}
	return routerCheckBursts(v)
}

// routerOverloaded reports whether a routing matrix overloads an output.
func routerOverloaded(v values) bool {
	if !v.has("routing") || math.IsNaN(routerSwitch(v).Load[0]) {
		return false
	}
	if math.IsNaN(v.number("wavelengths")) {
		v = v.with("wavelengths", 1)
	}
	return newRouterModel(v).busiest().Floor() > 0
}

// routerLeastBurstiness is the shortest mean burst that every input allows.
func routerLeastBurstiness(v values) float64 {
	s, least := routerSwitch(v), 1.0
	for i := range s.Ports {
		least = max(least, s.LeastBurstiness(i))
	}
	return least
}

func routerCheckRouting(rows [][]float64) error {
	if len(rows) > router.MaxRoutedPorts {
		return pastLimit("routing", "has %d rows; the limit is %d", len(rows), router.MaxRoutedPorts)
	}
	for i, row := range rows {
		if j := floats.MinIdx(row); row[j] < 0 {
			return badInput("routing", "row %d, column %d is negative; it takes shares from 0 to 1", i+1, j+1)
		}
		if sum := floats.Sum(row); !(math.Abs(sum-1) <= routerRowSlack*(1+1e-9)) {
			return badInput("routing", "row %d sums to %s; the shares of an input must sum to 1, within 1%%", i+1, formatNumber(sum))
		}
	}
	return nil
}

// routerCheckBursts refuses bursts too short to leave a slot between them.
// Comparisons with a value that is being solved for are false.
func routerCheckBursts(v values) error {
	if !v.has("burstiness") {
		return nil
	}
	s := routerSwitch(v)
	for i := range s.Ports {
		least, input := s.LeastBurstiness(i), ""
		if s.Routing != nil {
			input = fmt.Sprintf(" at input %d", i+1)
		}
		if least > router.MaxBurstiness {
			return badInput(v.trafficKey(), "fills every slot to one output%s, so it has no bursts; lower it or leave burstiness out", input)
		}
		if beta := s.Burstiness[i%len(s.Burstiness)]; beta*(1+1e-12) < least {
			return badInput("burstiness", "%s leaves no slot between bursts%s; raise it to at least %s, or lower the load to %s per wavelength",
				formatNumber(beta), input, formatNumber(rounded(least, 4, higher)), formatNumber(rounded(s.HighestLoad(i), 4, lower)))
		}
	}
	return nil
}

// routerNormalisedNote names the routing rows that did not quite sum to 1.
func routerNormalisedNote(rows [][]float64) []string {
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
	return []string{fmt.Sprintf("%s of the routing matrix do not quite sum to 1 and were normalised.", routerNamed("Row", off))}
}

// routerNamed writes "Output 2", "Outputs 1 and 3" or "Outputs 1, 2, 3, 4, 5 and 7 more"
// from indices that start at 0.
func routerNamed(noun string, indices []int) string {
	const most = 6
	var names []string
	for _, i := range indices[:min(len(indices), most)] {
		names = append(names, strconv.Itoa(i+1))
	}
	if len(indices) > most {
		names[most-1] = fmt.Sprintf("%d more", len(indices)-most+1)
	}
	if len(indices) > 1 {
		noun += "s"
	}
	return noun + " " + joinWords(names, "and")
}

// routerHotSpot sends a share of every input's traffic to output 1, and the rest
// evenly to the others. Twelve digits keep the matrix readable as text.
func routerHotSpot(ports int, share float64) [][]float64 {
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

func routerAsPorts(v values) map[string]string {
	return map[string]string{"ports": strconv.Itoa(routerSwitch(v).Ports)}
}

func routerAsMatrix(v values) map[string]string {
	ports := min(routerSwitch(v).Ports, router.MaxRoutedPorts)
	return map[string]string{"routing": RowsText(routerHotSpot(ports, 1/float64(ports)))}
}

func routerAsLoad(v values) map[string]string {
	return map[string]string{"load": quantity.Text(slices.Max(routerSwitch(v).Load), quantity.Number, 6)}
}

func routerAsFibreLoad(v values) map[string]string {
	s := routerSwitch(v)
	return map[string]string{"fiber_load": quantity.Text(slices.Max(s.Load)*float64(s.Wavelengths), quantity.Number, 6)}
}
