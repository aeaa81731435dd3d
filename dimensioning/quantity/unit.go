// Package quantity reads values as people type them and writes them as people
// read them. It is the one parser for fields, flags and files.
package quantity

// Unit is the dimension of a value. Values are held in the base unit.
type Unit int

// The units.
const (
	Number        Unit = iota // a pure number, which may be typed as a percentage
	Count                     // a whole number
	Seconds                   // a time, which may be typed as a length of fibre
	Bytes                     // a size; kB is 1000 bytes and KiB 1024
	BitRate                   // bits per second
	Metres                    // a length
	Decibels                  // an optical loss, which may be typed without its symbol
	DecibelsPerKm             // the attenuation of fibre, likewise
)

// fibreSpeed is the speed of light in metres per second over the group index
// of standard single-mode fibre, 1.468.
const fibreSpeed = 299792458 / 1.468

// FibreLength returns the metres of fibre that delay light by the given time.
func FibreLength(seconds float64) float64 { return seconds * fibreSpeed }

// multiple is a unit symbol worth 10^exponent base units.
type multiple struct {
	symbol   string
	exponent int
}

// multiples lists the symbols that are written, in rising order.
var multiples = map[Unit][]multiple{
	Seconds:       {{"ps", -12}, {"ns", -9}, {"µs", -6}, {"ms", -3}, {"s", 0}},
	Bytes:         {{"B", 0}, {"kB", 3}, {"MB", 6}, {"GB", 9}},
	BitRate:       {{"bit/s", 0}, {"kb/s", 3}, {"Mb/s", 6}, {"Gb/s", 9}, {"Tb/s", 12}},
	Metres:        {{"mm", -3}, {"m", 0}, {"km", 3}},
	Decibels:      {{"dB", 0}},
	DecibelsPerKm: {{"dB/km", 0}},
}

// Symbol returns the symbol of the base unit, or "" for a number or a count.
func (u Unit) Symbol() string {
	for _, m := range multiples[u] {
		if m.exponent == 0 {
			return m.symbol
		}
	}
	return ""
}

// examples shows how a value of the unit is typed.
func (u Unit) examples() string {
	switch u {
	case Count:
		return "16"
	case Seconds:
		return "500ns, 0.5us or 100m of fibre"
	case Bytes:
		return "1500B or 25kB"
	case BitRate:
		return "100Mb/s or 10Gb/s"
	case Metres:
		return "100m or 2km"
	case Decibels:
		return "3dB"
	case DecibelsPerKm:
		return "0.2dB/km"
	}
	return "0.8, 80% or 1e-9"
}
