package meaning

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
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
	{text: mixed("L2 bytes,packets\n", ",", "4", "1", "3", "2")},
	{text: "sizeKB,weight\n0.12,4\n0.31,1\n0.88,3\n4,2\n"},
	{text: "kbit in the packet,weight\n0.96,4\n2.48,1\n7.04,3\n32,2\n"},
	{text: mixed("", ",", "4 # ACK", "1, // rare", "3#", "2 # 2 in 10")},
	{text: "size,count\n100-140,4\n300 - 320,1\n880,3\n3000–5000,2\n>5000,0\n"},
	{text: "[ 100- 140]: 4\n[ 300- 320]: 1\n[ 800- 960]: 3\n[3000-5000]: 2\n"},
	{text: "DumpFile: a.pcap\nId: 200703011241\n### Packet Size Distribution ###\n<<<<\n [  100-  140]:   40\n [  300-  320]:   10\n [  800-  960]:   30\n" +
		" [ 3000- 5000]:   20\n>>>>\n[0] total  100 (100.00%)  114300 (100.00%)  1143.00\n"},
	{text: "Klasse;Anzahl;von;bis;Mittel\n80-159;4;81;150;120\n160-319;1;300;319;310\n640-1279;3;700;1000;880\n2560-5119;2;3000;5000;4000\n"},
	{text: "====\nPacket Lengths:\nTopic / Item  Count  Average  Min Val  Max Val  Percent\n----\nPacket Lengths  10  1143.00  81  5000  100%\n 0-19  0  -  -  -  0.00%\n" +
		" 80-159  4  120.00  81  150  40.00%\n 160-319  1  310.00  310  310  10.00%\n 640-1279  3  880.00  700  990  30.00%\n 2560 and greater  2  4000.00  3000  5000  20.00%\n"},
	{text: "Level,Parent,Topic / Item,Count,Average,Min Val,Max Val,Percent\n0,,Packet Lengths,10,1143.00,81,5000,100%\n1,Packet Lengths,0-19,0,-,-,-,0.00%\n" +
		"1,Packet Lengths,20-39,0,-,-,-,0.00%\n1,Packet Lengths,80-159,4,120.00,81,150,40.00%\n1,Packet Lengths,160-319,1,310.00,310,310,10.00%\n" +
		"1,Packet Lengths,640-1279,3,880.00,700,990,30.00%\n1,Packet Lengths,2560 and greater,2,4000.00,3000,5000,20.00%\n"},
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
		"700 60\n90 590\n210 1514":                                            "size_column: ",
		"     90 590\n    210 1514\n    700 60":                               "size_column: ",
		"0.5 40\n0.3 552\n0.2 1500":                                           "size_column: ",
		"50 200\n90 1400\n100 1500":                                           "size_column: ",
		"0 100 0.5\n100 1000 0.8\n1000 5000 1":                                "size_column: ",
		"size,bytes\n40,4000\n1500,30000":                                     "size_column: ",
		mixed("", " ", "0.1", "0.2", "0.3", "0.47"):                           "weights: ",
		mixed("size,cdf\n", ",", "0.1", "0.2", "0.3", "0.47"):                 "ends at 0.47",
		mixed("size,cdf\n", ",", "0.4", "0.3", "0.8", "1"):                    "row 3",
		mixed("", " ", "1", "0.6", "0.5", "0.2"):                              "weights: ",
		"1 0.1\n2 0.3\n3 0.2\n4 0.7\n5 0.9\n6 1":                              "weights: ",
		"0 0.2\n100 0.5\n200 1":                                               "row 1 gives a weight to the size 0",
		"40\n552 0.3\n1500 0.2":                                               "row 1 has a size but no weight",
		"Packet Lengths,Count\n40-79,12\n80-159,30\n>159,2":                   `row 4: ">159" has no middle`,
		mixed("size (Mb),weight\n", ",", "4", "1", "3", "2"):                  "not clearly a unit",
		mixed("size in thousands of bytes,weight\n", ",", "4", "1", "3", "2"): "not clearly a unit",
		mixed("taille (ko),poids\n", ",", "4", "1", "3", "2"):                 "not clearly a unit",
		mixed("Sizes in kB\nsize,weight\n", ",", "4", "1", "3", "2"):          "names kB",
		"40-79,12\n80-159,30\n160-l99,2":                                      `"160-l99"`,
		"a 0.5\nb 0.3\nc 0.2":                                                 "size_column: ",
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

func TestManySizesAreGroupedWithTheirMean(t *testing.T) {
	const n = 3 * maxSizes
	var list, weighted strings.Builder
	for i := range n {
		fmt.Fprintln(&list, 40+i*7919%n)
		fmt.Fprintln(&weighted, 40+i, 1)
	}
	for _, text := range []string{"size\n" + list.String(), "size weight\n" + weighted.String()} {
		got, err := readSizes(t, saved(t, text))
		must(t, err)
		sizes, weights := Grid{Rows: got.Rows}.column(0), Grid{Rows: got.Rows}.column(1)
		mean, variance := stat.PopMeanVariance(sizes, weights)
		// Those of the discrete uniform law.
		if len(sizes) > maxSizes || math.Abs(mean/(40+(n-1)/2.0)-1) > 1e-12 || math.Abs(variance/((n*n-1)/12.0)-1) > 1e-6 ||
			!strings.Contains(strings.Join(got.Sentences(), " "), "grouped") {
			t.Errorf("got %d sizes, a mean of %v and a variance of %v; %q", len(sizes), mean, variance, got.Sentences())
		}
	}
}
