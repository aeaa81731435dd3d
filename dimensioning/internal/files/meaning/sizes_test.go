package meaning

import (
	"math"
	"strings"
	"testing"
)

// shares returns the share of each size that has any.
func shares(rows [][]float64) map[float64]float64 {
	total, all := 0.0, map[float64]float64{}
	for _, row := range rows {
		total += row[1]
	}
	for _, row := range rows {
		if row[1] > 0 {
			all[row[0]] += row[1] / total
		}
	}
	return all
}

func sameShares(got, want [][]float64) bool {
	g, w := shares(got), shares(want)
	for size, share := range w {
		if math.Abs(g[size]/share-1) > 1e-12 {
			return false
		}
	}
	return len(g) == len(w)
}

var mix = [][]float64{{120, 0.4}, {310, 0.1}, {880, 0.3}, {4000, 0.2}}

// mixed writes a row for each size of the mix, with the cells after it.
func mixed(header, separator string, rest ...string) string {
	for i, size := range []string{"120", "310", "880", "4000"} {
		header += size + separator + rest[i] + "\n"
	}
	return header
}

func cdfUnder(header string) string { return mixed(header, ",", "0.4", "0.5", "0.8", "1") }

var distributions = []struct {
	text   string
	format SizesFormat
}{
	{text: mixed("", " ", "0.4", "0.1", "0.3", "0.2")},
	{text: mixed("", ",", "40", "10", "30", "20")},
	{text: mixed("", ",", "4", "1", "3", "2")},
	{text: mixed("", ",", "4000", "1000", "3000", "2000")},
	{text: cdfUnder("")},
	{text: cdfUnder("size,cum_prob\n")},
	{text: cdfUnder("bytes,probability\n")},
	{text: cdfUnder("x,P(X<=x)\n")},
	{text: cdfUnder("x,F(x)\n")},
	{text: cdfUnder("Flow size,Cumulative fraction of flows\n")},
	{text: cdfUnder("0,0\n")},
	{text: mixed("1143.0\n", "   ", "0.4", "0.5", "0.8", "1.0")},
	{text: mixed("0 0\n", " ", "40", "50", "80", "100")},
	{text: mixed("", "\t", "40%", "50%", "80%", "100%")},
	{text: mixed("120 1 0\n", " 1 ", "0.4", "0.5", "0.8", "1")},
	{text: mixed("", " ", "0.4 0.4", "0.1 0.5", "0.3 0.8", "0.2 1")},
	{text: mixed("size,count,percent,cumulative percent\n", ",", "8,40,40", "2,10,50", "6,30,80", "4,20,100")},
	{text: mixed("size,cumulative count\n", ",", "8", "10", "16", "20")},
	{text: mixed("size,ccdf\n", ",", "0.6", "0.5", "0.2", "0")},
	{text: mixed("size,1-CDF\n0,100\n", ",", "60", "50", "20", "0")},
	{text: mixed("", ",", "0.6", "0.5", "0.2", "0")},
	{text: mixed("size,ccdf\n", ",", "1", "0.6", "0.5", "0.2")},
	{text: mixed("x,P(X>=x)\n", ",", "1", "0.6", "0.5", "0.2")},
	{text: mixed("x,P(X<x)\n", ",", "0", "0.4", "0.5", "0.8")},
	{text: "percentile,size\n40,120\n50,310\n80,880\n100,4000\n"},
	{text: "4000 1\n880 0.8\n310 0.5\n120 0.4\n"},
	{text: "size (kB),weight\n0.12,4\n0.31,1\n0.88,3\n4,2\n"},
	{text: "     40 120\n     10 310\n     30 880\n     20 4000\n"},
	{text: "size\n120\n880\n120\n310\n4000\n880\n120\n880\n4000\n120\n"},
	{"100 310\n200 4000\n300 880\n400 120\n", SizesFormat{SizeColumn: "2"}},
	{mixed("", ",", "8", "10", "16", "20"), SizesFormat{Weights: CDF}},
	{mixed("", ",", "7,4", "9,1", "2,3", "5,2"), SizesFormat{SizeColumn: "1", WeightColumn: "3"}},
}

func TestEveryFormGivesTheSameDistribution(t *testing.T) {
	for _, c := range distributions {
		got, err := ReadSizes(t.Context(), saved(t, c.text), c.format)
		if err != nil || !sameShares(got.Rows, mix) || !strings.Contains(got.Summary, "1143") && !strings.Contains(got.Summary, "1.143 kB") {
			t.Errorf("%q: got %v, %v; %s", c.text, got.Rows, err, got.Summary)
		}
	}
}

func TestPlainWeightsStayWeights(t *testing.T) {
	for _, c := range sound {
		if len(c.want[0]) != 2 || c.want[0][0] != 40 {
			continue
		}
		if got, err := readSizes(t, saved(t, c.text)); err != nil || !sameShares(got.Rows, c.want) {
			t.Errorf("%s: got %v, %v", c.name, got.Rows, err)
		}
	}
	for text, want := range map[string][][]float64{
		"40 1\n1500 1":                        {{40, 1}, {1500, 1}},
		"40 0.2\n552 0.3\n1500 0.5":           {{40, 2}, {552, 3}, {1500, 5}},
		"size,weight\n40,0.5\n1500,1":         {{40, 1}, {1500, 2}},
		"40 700\n576 90\n1500 210":            {{40, 700}, {576, 90}, {1500, 210}},
		"time (us),probability\n1,0.5\n3,0.5": {{1, 1}, {3, 1}},
	} {
		if got, err := readSizes(t, saved(t, text)); err != nil || !sameShares(got.Rows, want) {
			t.Errorf("%q: got %v, %v", text, got.Rows, err)
		}
	}
}

func TestAListOfPacketsBecomesAHistogram(t *testing.T) {
	packets := somePackets(200)
	var want [][]float64
	for _, p := range packets {
		want = append(want, []float64{float64(p.size), 1})
	}
	for name, data := range everyCapture(packets) {
		if got, err := readSizes(t, saved(t, data)); err != nil || !sameShares(got.Rows, want) {
			t.Errorf("%s: got %v, %v", name, got.Rows, err)
		}
	}
	for _, c := range exports {
		got, err := ReadSizes(t.Context(), saved(t, listed(packets, c.header, c.line)), SizesFormat{SizeColumn: c.format.SizeColumn})
		if unclear := c.noSizes || c.format.Times != ""; unclear != (err != nil) || err == nil && !sameShares(got.Rows, want) {
			t.Errorf("%s: got %v, %v", c.name, got.Summary, err)
		}
	}
	for _, line := range []string{"{n} {size}", "{gap us} {size}", "{size} {gap}", "{n}000 {size}", "{time}", "{n}"} {
		if got, err := readSizes(t, saved(t, listed(packets, "", line))); err == nil && !sameShares(got.Rows, want) {
			t.Errorf("%s: %s", line, got.Summary)
		}
	}
}

func TestSizesInDoubtAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"700 60\n90 590\n210 1514":                            "size_column: ",
		"     90 590\n    210 1514\n    700 60":               "size_column: ",
		"0.5 40\n0.3 552\n0.2 1500":                           "size_column: ",
		"50 200\n90 1400\n100 1500":                           "size_column: ",
		"0 100 0.5\n100 1000 0.8\n1000 5000 1":                "size_column: ",
		"size,bytes\n40,4000\n1500,30000":                     "size_column: ",
		mixed("", " ", "0.1", "0.2", "0.3", "0.47"):           "weights: ",
		mixed("size,cdf\n", ",", "0.1", "0.2", "0.3", "0.47"): "ends at 0.47",
		mixed("size,cdf\n", ",", "0.4", "0.3", "0.8", "1"):    "row 3",
		mixed("", " ", "1", "0.6", "0.5", "0.2"):              "weights: ",
		"1 0.1\n2 0.3\n3 0.2\n4 0.7\n5 0.9\n6 1":              "weights: ",
		"0 0.2\n100 0.5\n200 1":                               "row 1 gives a weight to the size 0",
		"40\n552 0.3\n1500 0.2":                               "row 1 has a size but no weight",
		"Packet Lengths,Count\n40-79,12\n80-159,30":           `"40-79"`,
		"a 0.5\nb 0.3\nc 0.2":                                 "size_column: ",
	} {
		if got, err := readSizes(t, saved(t, text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", text, got.Rows, err, want)
		}
	}
	for _, c := range unsound {
		if got, err := readSizes(t, saved(t, c.text)); err == nil {
			t.Errorf("%q: got %v", c.text, got.Rows)
		}
	}
}
