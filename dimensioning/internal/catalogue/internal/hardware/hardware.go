// Package hardware counts the parts of a whole switch by one rule, so that the costs of different models compare.
//
// The fabric is broadcast-and-select. A gate joins each input channel to each path or pooled converter
// that it can reach, and each pooled converter to each path that it can reach. An output with N delay
// lines has N + 1 paths.
package hardware

// Conversion says where the wavelength converters of a switch are.
type Conversion int

// The arrangements of converters.
const (
	NoConversion   Conversion = iota
	FullConversion            // one at each input channel, with no gates of its own
	OnePool                   // a pool that reaches every output
	PoolPerFibre              // a pool for each output fibre, which reaches only that
)

// Switch is the hardware of a whole switch.
type Switch struct {
	Ports       int // F, the input fibres, and as many output fibres
	Wavelengths int // W, of each fibre

	Conversion Conversion
	Pool       int // C, the converters in each pool

	Lines int // the delay lines of the whole switch

	// SharedLines says that the lines lead from the fabric back into it, so that each is one more
	// input and output. Otherwise each belongs to an output fibre.
	SharedLines bool
}

// channels counts the wavelengths that enter the fabric.
func (s Switch) channels() int {
	if s.SharedLines {
		return (s.Ports + s.Lines) * s.Wavelengths
	}
	return s.Ports * s.Wavelengths
}

// paths counts the ways out of the fabric.
func (s Switch) paths() int { return s.Ports + s.Lines }

// pooled counts the converters of all the pools.
func (s Switch) pooled() int {
	switch s.Conversion {
	case OnePool:
		return s.Pool
	case PoolPerFibre:
		return s.Ports * s.Pool
	}
	return 0
}

// Converters counts the converters. Full conversion of one wavelength needs none.
func (s Switch) Converters() int {
	if s.Conversion == FullConversion && s.Wavelengths > 1 {
		return s.channels()
	}
	return s.pooled()
}

// Gates counts the gates of the fabric.
func (s Switch) Gates() float64 {
	gates := float64(s.channels()) * float64(s.paths()+s.pooled())
	if s.pooled() > 0 {
		// Whether there is one pool or one for each fibre, C converters reach each path.
		gates += float64(s.Pool) * float64(s.paths())
	}
	return gates
}
