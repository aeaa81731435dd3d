package slotted

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"optidim/dimensioning/internal/catalogue/internal/offered"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
	"optidim/models/router"
)

// gigabit is the unit of the cells of a traffic matrix that is not scaled, in bit/s.
const gigabit = 1e9

func demandsParams() []model.Param {
	return []model.Param{
		{
			Key: Demands, Label: "Demands", Group: "Switch", Shape: model.Table, Volumes: true, RowNames: portNamesKey,
			Max: math.MaxFloat32, Start: "0 30 10; 5 0 15; 16 4 0",
			Help: "The traffic from each input (a row) to each output (a column). It is scaled so that the busiest port carries the load. " +
				"With a bit rate and no load or throughput, it is in Gb/s.",
			Grid: model.Grid{Square: true, RowLabel: "Input", ColumnLabel: "Output"},
		},
		{
			Key: portNamesKey, Label: "Port names", Group: "Switch", Shape: model.Text, Empty: "numbers",
			Help: `The names of the ports, split at ";". By default they are those in the file of demands.`,
			When: func(v model.Values) bool { return v.Applies(Demands) },
		},
	}
}

// HasMatrix reports whether the inputs differ in where they send their traffic.
func HasMatrix(v model.Values) bool { return v.Has(Routing) || v.Has(Demands) }

// demands is the traffic from each input to each output, in any unit.
type demands [][]float64

func demandsOf(v model.Values) demands { return v.Rows(Demands) }

func (d demands) inputs() []float64 {
	sums := make([]float64, len(d))
	for i, row := range d {
		sums[i] = floats.Sum(row)
	}
	return sums
}

func (d demands) outputs() []float64 {
	sums := make([]float64, len(d))
	for _, row := range d {
		floats.Add(sums, row)
	}
	return sums
}

// busiest returns the traffic of the busiest port, input or output.
func (d demands) busiest() float64 { return max(slices.Max(d.inputs()), slices.Max(d.outputs())) }

// route gives a switch its ports, routing and loads, such that the busiest port has this load.
func (d demands) route(s *router.Switch, load float64) {
	busiest := d.busiest()
	s.Ports, s.Load, s.Routing = len(d), nil, nil
	for i, sum := range d.inputs() {
		row := slices.Repeat([]float64{1 / float64(len(d))}, len(d)) // any shares will do for an idle input
		if sum > 0 {
			for j, volume := range d[i] {
				row[j] = volume / sum
			}
		}
		s.Load, s.Routing = append(s.Load, min(load*(sum/busiest), 1)), append(s.Routing, row)
	}
}

// InputShares returns the load of each input as a share of the load that the design states.
func InputShares(v model.Values) []float64 {
	d := demandsOf(v)
	if d == nil {
		return []float64{1}
	}
	shares := d.inputs()
	floats.Scale(1/d.busiest(), shares)
	return shares
}

// demandedThroughput is the throughput that the demands imply: that of their busiest port.
func demandedThroughput(v model.Values) float64 {
	if !v.Has(Demands) {
		return math.NaN()
	}
	if d := demandsOf(v); d != nil {
		return d.busiest() * gigabit
	}
	return 0 // the demands are refused, and that is the fault to report
}

// asStated reports whether the demands are taken for Gb/s, and not scaled.
func asStated(v model.Values) bool { return v.Has(Demands) && v.IsImplied(offered.Throughput) }

func checkDemands(v model.Values) error {
	d := demandsOf(v)
	if d == nil {
		return nil
	}
	if len(d) > router.MaxRoutedPorts {
		return model.PastLimit(Demands, "has %d ports; the limit is %d", len(d), router.MaxRoutedPorts)
	}
	for i, row := range d {
		if j := floats.MinIdx(row); row[j] < 0 {
			return model.BadInput(Demands, "row %d, column %d is negative; it takes volumes of 0 or more", i+1, j+1)
		}
	}
	switch names, file := PortNames(v), v.Get(Demands).Table; {
	case !(d.busiest() > 1/math.MaxFloat32 && d.busiest() < math.MaxFloat32):
		return model.BadInput(Demands, "its busiest port has %s; it takes volumes that sum to between 1e-38 and 1e38", words.Number(d.busiest()))
	case len(v.List(offered.Load)) > 1:
		return model.BadInput(offered.Load, "takes one value with demands, which give each input its share")
	case names != nil && len(names) != len(d):
		return model.BadInput(portNamesKey, `has %s for %d ports; give one for each, split at ";"`, words.Counted(len(names), "name", "names"), len(d))
	case asStated(v) && file != nil && file.NotRates != "":
		return model.BadInput(offered.Load, "is needed, since %s %s; give it or a throughput", file.Name, file.NotRates)
	}
	return nil
}

// checkFibre refuses more traffic on an input than the wavelengths of its fibre carry.
func checkFibre(v model.Values) error {
	n := v.Number(Wavelengths)
	if math.IsNaN(n) {
		n = router.MaxWavelengths
	}
	shares := InputShares(v)
	input := floats.MaxIdx(shares)
	if !PerFibre(v) || !(fibreLoad(v)*shares[input] > n*(1+1e-15)) {
		return nil
	}
	key, fibre := v.TrafficKey(), words.Counted(int(n), "wavelength", "wavelengths")
	if asStated(v) {
		return model.BadInput(Demands, "input %s sends %s, which is more than a fibre of %s carries; add wavelengths or, if the cells are not Gb/s, give a load",
			PortName(v, input), quantity.Format(v.Number(key)*shares[input], quantity.BitRate), fibre)
	}
	return model.BadInput(key, "%s is more than a fibre of %s carries; lower it or add wavelengths", v.Problem.Param(key).Format(v.Number(key)), fibre)
}

// demandsNote says how the demands became loads.
func demandsNote(v model.Values) []string {
	d := demandsOf(v)
	if d == nil {
		return nil
	}
	side, sums := "output", d.outputs()
	if slices.Max(sums) < d.busiest() {
		side, sums = "input", d.inputs()
	}
	port := side + " " + PortName(v, floats.MaxIdx(sums))
	load := words.Number(Ways.As(v, offered.Load))
	if asStated(v) {
		return []string{fmt.Sprintf("The demands are taken in Gb/s. The busiest port, %s, has %s, a load of %s.", port, quantity.Format(d.busiest()*gigabit, quantity.BitRate), load)}
	}
	return []string{fmt.Sprintf("The demands are scaled so that the busiest port, %s, has a load of %s.", port, load)}
}

// asDemands restates a design by the traffic between its ports, in hundredths of a wavelength.
func asDemands(v model.Values) map[model.Key]string {
	s := Read(v)
	if s.Routing == nil {
		ports := min(s.Ports, router.MaxRoutedPorts)
		s.Routing = slices.Repeat([][]float64{slices.Repeat([]float64{1 / float64(ports)}, ports)}, ports)
	}
	rows := make([][]float64, len(s.Routing))
	for i, shares := range s.Routing {
		for _, share := range shares {
			rows[i] = append(rows[i], math.Round(1e12*share*s.Load[i%len(s.Load)])/1e10)
		}
	}
	return map[model.Key]string{Demands: inputs.RowsText(rows)}
}
