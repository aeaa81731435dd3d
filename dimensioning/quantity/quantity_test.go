package quantity

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// The expected values follow from the definitions of the units.
func TestParseReadsValuesAsTyped(t *testing.T) {
	for _, c := range []struct {
		unit  Unit
		want  float64
		texts []string
	}{
		{Number, 0.8, []string{"0.8", "0,8", ".8", "80%", "80 %", "80\u00a0%", "8E-1", "+0.8", "4/5", " 0,800 "}},
		{Number, 1e-9, []string{"1e-9", "1E-09", "10^-9", "10^(-9)", "10**-9", "10⁻⁹", "1×10⁻⁹", "1 x 10^-9", "1·10^−9", "1,000e-9"}},
		{Number, 1234.5, []string{"1,234.5", "1.234,5", "1 234,5", "1'234.5"}},
		{Count, 1e6, []string{"1000000", "1e6", "1,000,000", "1.000.000", "1 000 000", "10⁶"}},
		{Count, 10, []string{"10", "10.0", "10,0"}},
		{Seconds, 5e-7, []string{"500ns", "0.5 µs", "0.5μs", "0,5us", "0.0005ms", "5e-7 s", "500 NS"}},
		{Seconds, 100 * 1.468 / 299792458, []string{"100 m", "0.1km"}},
		{Seconds, 0, []string{"0", "0us", "-0"}},
		{Bytes, 25000, []string{"25kB", "25 KB", "25000B", "25 kbytes", "200 kbit"}},
		{Bytes, 2048, []string{"2KiB"}},
		{BitRate, 1e10, []string{"10 Gb/s", "10Gbps", "10gbps", "10000Mbit/s", "1.25GB/s"}},
		{Metres, 2000, []string{"2km", "2000 m"}},
	} {
		for _, text := range c.texts {
			got, err := Parse(text, c.unit)
			if err != nil || math.Abs(got-c.want) > 1e-15*c.want {
				t.Errorf("Parse(%q) = %v, %v; want %v", text, got, err, c.want)
			}
		}
	}
}

func TestParseRefusesWithTheCause(t *testing.T) {
	for _, c := range []struct {
		text  string
		unit  Unit
		cause string
	}{
		{"", Number, "empty"}, {"NaN", Number, "not a number"}, {"Inf", Number, "not a number"},
		{"0x10", Number, "not a number"}, {"1.2.3", Number, "not a number"}, {"1 2", Number, "not a number"},
		{"1/0", Number, "not a number"}, {"5%", Count, "not a number"},
		{"1e999", Number, "too large"}, {"1e-999", Number, "too small"},
		{"1,000", Count, "write 1000 or 1"}, {"2.000", Count, "ambiguous"}, {"1,500B", Bytes, "write 1500 or 1.5"},
		{"2.5", Count, "whole"}, {"0.5", Seconds, "needs a unit"}, {"3kB", Seconds, "unknown unit"},
		{"25kb", Bytes, "bits or bytes"}, {"10GBPS", BitRate, "bits or bytes"}, {"10GB", BitRate, "unknown unit"},
		{strings.Repeat("1", 300), Number, "too long"},
	} {
		if _, err := Parse(c.text, c.unit); err == nil || !strings.Contains(err.Error(), c.cause) {
			t.Errorf("Parse(%q) gives %v, want an error with %q", c.text, err, c.cause)
		}
	}
}

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		v    float64
		unit Unit
		want string
	}{
		{0, Number, "0"}, {0.0614909, Number, "0.06149"}, {8.56851e-10, Number, "8.569×10⁻¹⁰"}, {1e-9, Number, "1×10⁻⁹"},
		{-0.5, Number, "-0.5"}, {100, Number, "100"}, {20000, Count, "20000"}, {9.9716e-7, Seconds, "997.2 ns"},
		{9.99999e-7, Seconds, "1 µs"}, {0, Seconds, "0 s"}, {25000, Bytes, "25 kB"}, {711.9e3, Metres, "711.9 km"},
		{1e10, BitRate, "10 Gb/s"}, {math.NaN(), Number, "–"},
	} {
		if got := Format(c.v, c.unit); got != c.want {
			t.Errorf("Format(%v) = %q, want %q", c.v, got, c.want)
		}
	}
}

func TestTextRoundTripsExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 3000 {
		u := []Unit{Number, Seconds, Bytes, BitRate, Metres}[r.IntN(5)]
		v := r.NormFloat64() * math.Pow10(r.IntN(60)-30)
		if got, err := Parse(Text(v, u, -1), u); err != nil || got != v {
			t.Fatalf("%v as %q reads back as %v, %v", v, Text(v, u, -1), got, err)
		}
		if got, err := Parse(Format(v, u), u); err != nil || math.Abs(got/v-1) > 1e-3 {
			t.Fatalf("%v as %q reads back as %v, %v", v, Format(v, u), got, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, s := range []string{"0,8", "80 %", "1×10⁻⁹", "0.5 µs", "100 m", "25kB", "10 Gb/s", "1,000", "1/3", "1 234,5"} {
		f.Add(s, uint8(len(s)))
	}
	f.Fuzz(func(t *testing.T, text string, unit uint8) {
		u := Unit(unit % 6)
		v, err := Parse(text, u)
		if err != nil {
			return
		}
		if back, err := Parse(Text(v, u, -1), u); err != nil || back != v {
			t.Fatalf("%q is %v, written %q, read back as %v, %v", text, v, Text(v, u, -1), back, err)
		}
	})
}
