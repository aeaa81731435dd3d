package router

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// The largest designs accepted. Not every combination of them is within the
// work limit: see [ErrTooLarge].
const (
	MaxPorts       = 1024
	MaxRoutedPorts = 256 // with a routing matrix
	MaxWavelengths = 512
	MaxLines       = 100_000
	MaxBurstiness  = 1e6
)

// Switch is an N×N router and the traffic offered to it.
type Switch struct {
	// Ports is the number of input fibres, and of output fibres (N).
	Ports int
	// Wavelengths is the number of wavelengths on each fibre (n).
	Wavelengths int
	// Load is the share of slots in which an input wavelength holds a packet
	// (ρ), from 0 to 1: one value for all inputs, or one for each.
	Load []float64
	// Burstiness is the mean burst length in slots (β), at least 1: one value
	// for all inputs, or one for each. It is empty for uncorrelated traffic.
	Burstiness []float64
	// Routing[i][j] is the share of input i's traffic that goes to output j
	// (d_ij). Each row sums to 1. It is nil for uniform routing.
	Routing [][]float64
	// NoConversion keeps each packet on its wavelength, which then has a queue
	// of its own at the output.
	NoConversion bool
}

// Validate reports the first field that is out of range.
func (s Switch) Validate() error {
	switch {
	case s.Ports < 1 || s.Ports > MaxPorts:
		return fmt.Errorf("ports must be from 1 to %d", MaxPorts)
	case s.Wavelengths < 1 || s.Wavelengths > MaxWavelengths:
		return fmt.Errorf("wavelengths must be from 1 to %d", MaxWavelengths)
	case len(s.Load) != 1 && len(s.Load) != s.Ports:
		return fmt.Errorf("load needs one value, or one for each of the %d inputs", s.Ports)
	case len(s.Burstiness) > 1 && len(s.Burstiness) != s.Ports:
		return fmt.Errorf("burstiness needs one value, or one for each of the %d inputs", s.Ports)
	case !within(s.Load, 0, 1):
		return errors.New("load must be from 0 to 1")
	case !within(s.Burstiness, 1, MaxBurstiness):
		return fmt.Errorf("burstiness must be from 1 to %.0f slots", MaxBurstiness)
	}
	if err := s.validateRouting(); err != nil {
		return err
	}
	for i := range s.Ports {
		if least := s.LeastBurstiness(i); len(s.Burstiness) > 0 && s.burstiness(i)*(1+roundoff) < least {
			return fmt.Errorf("burstiness must be at least %.4g at the load of input %d, to leave a slot between bursts", least, i+1)
		}
	}
	return nil
}

// roundoff is the relative slack given to a limit that a user may type exactly.
const roundoff = 1e-12

func (s Switch) validateRouting() error {
	if s.Routing == nil {
		return nil
	}
	if len(s.Routing) != s.Ports || s.Ports > MaxRoutedPorts {
		return fmt.Errorf("routing needs one row for each input, and at most %d", MaxRoutedPorts)
	}
	for i, row := range s.Routing {
		if len(row) != s.Ports || !within(row, 0, 1) || math.Abs(floats.Sum(row)-1) > 1e-9 {
			return fmt.Errorf("routing row %d needs %d shares that sum to 1", i+1, s.Ports)
		}
	}
	return nil
}

func within(values []float64, low, high float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || v < low || v > high })
}

// LeastBurstiness is the shortest mean burst that an input's load allows: below
// p/(1 − p), where p is its load on its favourite output, R_LH of (3.3) would
// exceed 1. It is infinite when p = 1.
func (s Switch) LeastBurstiness(input int) float64 {
	p := s.load(input) * s.largestShare(input)
	return max(1, p/max(1-p, 0))
}

// HighestLoad is the greatest load that an input's burstiness allows. It is the
// converse of [Switch.LeastBurstiness].
func (s Switch) HighestLoad(input int) float64 {
	if len(s.Burstiness) == 0 {
		return 1
	}
	beta := s.burstiness(input)
	return min(1, beta/(beta+1)/s.largestShare(input))
}

func (s Switch) load(input int) float64 { return s.Load[input%len(s.Load)] }

// burstiness is 0 for uncorrelated traffic.
func (s Switch) burstiness(input int) float64 {
	if len(s.Burstiness) == 0 {
		return 0
	}
	return s.Burstiness[input%len(s.Burstiness)]
}

func (s Switch) share(input, output int) float64 {
	if s.Routing == nil {
		return 1 / float64(s.Ports)
	}
	return s.Routing[input][output]
}

func (s Switch) largestShare(input int) float64 {
	if s.Routing == nil {
		return s.share(input, 0)
	}
	return slices.Max(s.Routing[input])
}

// Output returns output fibre j, counted from 0, of a valid switch.
func (s Switch) Output(j int) Output {
	o := Output{servers: s.servers(), bursty: len(s.Burstiness) > 0, workLimit: MaxWork}
	var sources []source
	for i := range s.Ports {
		if p := s.load(i) * s.share(i, j); p > tiny {
			sources = append(sources, newSource(o.servers, p, s.burstiness(i)))
		}
	}
	slices.SortFunc(sources, compareSources)
	for _, src := range sources {
		if last := len(o.sources) - 1; last >= 0 && compareSources(o.sources[last], src) == 0 {
			o.sources[last].count += src.count
		} else {
			o.sources = append(o.sources, src)
		}
	}
	return o
}

func compareSources(a, b source) int {
	return cmp.Or(cmp.Compare(a.active, b.active), cmp.Compare(a.fall, b.fall))
}

// Outputs returns one output for each kind of traffic that the outputs of a
// valid switch see, and the kind of each output. The kinds share the work limit.
func (s Switch) Outputs() (kinds []Output, kindOf []int) {
	kindOf = make([]int, s.Ports)
	for j := range kindOf {
		o := s.Output(j)
		if kindOf[j] = slices.IndexFunc(kinds, o.Equal); kindOf[j] < 0 {
			kinds, kindOf[j] = append(kinds, o), len(kinds)
		}
		if s.Routing == nil {
			break
		}
	}
	// Half the limit is shared evenly, and half by nearness to a load of 1, where the
	// work soars. The offset keeps an output at that load from taking the whole half.
	const offset, power = 0.02, -3
	weights := make([]float64, len(kinds))
	for k, o := range kinds {
		weights[k] = math.Pow(math.Abs(1-o.Load())+offset, power)
	}
	total := floats.Sum(weights)
	for k := range kinds {
		kinds[k].workLimit *= (1/float64(len(kinds)) + weights[k]/total) / 2
	}
	return kinds, kindOf
}

// servers is the number of wavelengths that share a queue.
func (s Switch) servers() int {
	if s.NoConversion {
		return 1
	}
	return s.Wavelengths
}

// Gates is the number of optical gates that the space switch needs to feed one
// output with b delay lines: N·n·(b + 1).
func (s Switch) Gates(lines int) int64 {
	return int64(s.Ports) * int64(s.Wavelengths) * int64(lines+1)
}

// Converters is the number of tunable wavelength converters: one for each input
// wavelength, or none without conversion or with a single wavelength.
func (s Switch) Converters() int {
	if s.NoConversion || s.Wavelengths == 1 {
		return 0
	}
	return s.Ports * s.Wavelengths
}
