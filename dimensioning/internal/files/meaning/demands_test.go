package meaning

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/internal/note"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"gonum.org/v1/gonum/mat"
)

var demandFiles = []struct{ text, names string }{
	{"0,24,8\n6,0,12\n20,2,0", ""},
	{"Source,1,2,3\n1,0,24,8\n2,6,0,12\n3,20,2,0", ""},
	{",0,1,2\n0,0,24,8\n1,6,0,12\n2,20,2,0", "0 1 2"},
	{",Oslo,Rome,Bern\nOslo,0,24,8\nRome,6,0,12\nBern,20,2,0", "Oslo Rome Bern"},
	{"Oslo Rome Bern\nBern 20 2 0\nOslo 0 24 8\nrome 6 0 12", "Oslo Rome Bern"},
	{"from/to;Oslo;Rome;Bern;Total\nOslo;-;24;8;32\nRome;6;-;12;18\nBern;20;2;-;22\nTotal;26;26;20;72", "Oslo Rome Bern"},
	{",Oslo,Rome,Bern\nOslo,,24,8\nRome,6,,12\nBern,20,2,", "Oslo Rome Bern"},
	{"Mb/s,Oslo,Rome,Bern\nOslo,0,24000,8000\nRome,6000,0,12000\nBern,20000,2000,0", "Oslo Rome Bern"},
	{"0,24 Gb/s,8 Gb/s\n6000 Mb/s,0,12 Gb/s\n20 Gb/s,2 Gb/s,0", ""},
	{"source,destination,volume\nOslo,Rome,24\nOslo,Bern,8\nRome,Oslo,6\nRome,Bern,12\nBern,Oslo,20\nBern,Rome,2", "Oslo Rome Bern"},
	{"id,dst,src,demand_mbps\n1,p2,p1,24000\n2,p3,p1,8000\n3,p1,p2,6000\n4,p3,p2,12000\n5,p1,p3,20000\n6,p2,p3,2000", "p1 p2 p3"},
	{"3 2 2\n1 2 20\n1 3 8\n2 1 6\n2 3 12\n3 1 20\n1 2 4", ""},
	{"Oslo Rome 24\nOslo Bern 8\nRome Oslo 6\nRome Bern 12\nBern Oslo 20\nBern Rome 2", "Oslo Rome Bern"},

	{",Oslo,Rome,Bern,Yhteensä\nOslo,0,24,8,32\nRome,6,0,12,18\nBern,20,2,0,22\nYhteensä,26,26,20,72", "Oslo Rome Bern"},
	{",Oslo,Rome,Bern,Sent\nOslo,-,24,8,32\nRome,6,-,12,18\nBern,20,2,-,22\nReceived,26,26,20,72", "Oslo Rome Bern"},
	{",Sent,Oslo,Rome,Bern\nOslo,32,0,24,8\nRome,18,6,0,12\nBern,22,20,2,0", "Oslo Rome Bern"},
	{",Oslo,Rome,Bern\nOslo,0,24,8\nRome,6,0,12\nBern,20,2,0\n合計,26,27,20", "Oslo Rome Bern"},
	{"Oslo,Rome,Bern,Sent\n0,24,8,32\n6,0,12,18\n20,2,0,22", "Oslo Rome Bern"},
	{"Oslo,Rome,Bern,\n0,24,8,Oslo\n6,0,12,Rome\n20,2,0,Bern", "Oslo Rome Bern"},
	{"src,1,2,3,Sent\n1,0,24,8,32\n2,6,0,12,18\n3,20,2,0,22", ""},
	{",1,2,3,Sent\n1,0,24,8,32\n2,6,0,12,18\n3,20,2,0,22\nGot,26,26,20,72", ""},
	{"Traffic in Mb/s\n" + inMegabits("0 24* 8*\n6* 0 12*\n20* 2* 0"), ""},
	{"See example.org/s\n,\x1b[1ma\x1b[0m,%b,c\na,0,24,8\n%b,6,0,12\nc,20,2,0", "a %b c"},
	{"Source,1E+00,2.0E+00,3.0E+00\n1,0,24,8\n2,6,0,12\n3,20,2,0", "1E+00 2.0E+00 3.0E+00"},
	{"0 24 8 32\n6 0 12 18\n20 2 0 22\n26 26 20 72", ""},
	{"Traffic in Mb/s\n" + inMegabits(",Oslo,Rome,Bern\nOslo,0,24*,8*\nRome,6*,0,12*\nBern,20*,2*,0"), "Oslo Rome Bern"},
	{"# Mbit/s, on links of 100 Gb/s\n# measured\n" + inMegabits("0 24* 8*\n6* 0 12*\n20* 2* 0"), ""},
	{inMegabits("0,24*,8*\n6*,0,12*\n20*,2*,0\n\nAll values in Mbps"), ""},
	{inMegabits("a,b,volume,unit\n1,2,24*,Mb/s\n1,3,8,Gb/s\n2,1,6,Gb/s\n2,3,12,Gb/s\n3,1,20,Gb/s\n3,2,2,Gb/s"), ""},
	{"src,dst,Gb/s\n" + listOf("#1", "#2", "core", ""), "#1 #2 core"},
	{listOf("#1", "#2", "#3", ""), "#1 #2 #3"},
	{listOf("#a", "#b", "c", " # checked"), "#a #b c"},
	{",#1,#2,#3\n#1,0,24,8\n#2,6,0,12\n#3,20,2,0", "#1 #2 #3"},
	{"src,dst,volume\n#1,2,99\n" + listOf("1", "2", "3", ""), ""},
	{"src,dst,2024\n" + listOf("a", "b", "c", ""), "a b c"},
	{"von,nach,2024\n" + listOf("a", "b", "c", ""), "a b c"},
	{nativeSNDlib, "a b c"},
	{xmlSNDlib, "a b c"},
}

func inMegabits(text string) string { return strings.ReplaceAll(text, "*", "000") }

// listOf writes the demands among three ports, with the same end to each row.
func listOf(a, b, c, end string) string {
	return strings.NewReplacer("A", a, "B", b, "C", c, "\n", end+"\n").Replace("A,B,24\nA,C,8\nB,A,6\nB,C,12\nC,A,20\nC,B,2\n")
}

func eachDemand(layout string) string {
	return regexp.MustCompile(`(\w),(\w),(\d+)`).ReplaceAllString(listOf("a", "b", "c", "000"), layout)
}

var (
	nativeSNDlib = "?SNDlib native format; type: network; version: 1.0\n# a test\nMETA (\n  unit = MBITPERSEC\n)\nNODES (\n  a ( 1 2 )\n  b\n  c ( 3 4 )\n)\n" +
		"LINKS (\n  L1 ( a b ) 0 0 0 1 ( 40 1 )\n)\nDEMANDS (\n" + eachDemand("  ${1}_$2 ( $1 $2 ) 1 $3.00 UNLIMITED") + ")\nADMISSIBLE_PATHS (\n)\n"
	xmlSNDlib = `<?xml version="1.0" encoding="ISO-8859-1"?><network xmlns="http://sndlib.zib.de/network"><meta><unit>MBITPERSEC</unit></meta>` +
		`<networkStructure><nodes><node id="a"/><node id="b"/><node id="c"/></nodes></networkStructure><demands>` +
		eachDemand(`<demand id="$1$2"><source>$1</source><target>$2</target><demandValue> $3 </demandValue></demand>`) + "</demands></network>"
)

func TestEveryFormGivesTheSameDemands(t *testing.T) {
	want := []float64{0, 24, 8, 6, 0, 12, 20, 2, 0}
	for _, c := range demandFiles {
		got, err := ReadDemands(t.Context(), saved(t, c.text), MatrixFormat{})
		if err != nil || len(got.Rows) != 3 || !floats.EqualApprox(slices.Concat(got.Rows...), want, 1e-12) ||
			strings.Join(got.Names, " ") != c.names || !strings.Contains(got.Summary, "mean of 24 ") {
			t.Errorf("%q: got %v, %q, %v; %s", c.text, got.Rows, got.Names, err, got.Summary)
		}
	}
}

func TestDemandsInDoubtAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1 2 30\n2 3 15\n3 1 16":                                          "a matrix or a list",
		"0 1 2 3\n4 5 6 7\n":                                              "a traffic matrix is square",
		",a,b\na,0,-1\nb,2,0":                                             "row 2: a volume cannot be negative",
		",a,b,c\na,0,1,\nb,2,0,3\nc,1,1,0":                                "row 2 has no value",
		",a,b,c\na,0,1,1\nA,2,0,1\nc,1,1,0":                               `"a" is given twice`,
		"src,dst,volume\na,b,\nb,a,2\nb,c,3":                              "row 2",
		"src,dst,volume\na,b,about 5\nb,a,2\nb,c,3":                       "row 2",
		"a,b,n/a\nb,a,2\nb,c,3":                                           "row 1",
		",Oslo,Rome\nOslo,0,1\nRoma,2,0":                                  `"Roma" has no column`,
		"src,dst,2024,2025\n" + listOf("a", "b", "c", ",7"):               `volume_column: is needed to say which column of table holds the volumes: "2024" or "2025"`,
		",a,b,c,Sent,Got\na,0,24,8,32,26\nb,6,0,12,18,26\nc,20,2,0,22,20": `the column "Sent" holds totals`,
		"src,volume\na,1\na,2\nb,3":                                       "a list has a source, a destination and a volume",
		listOf("a", "b", "c", ",7"):                                       "volume_column: ",
		",a,b,c\na,1,1,2\nb,1,1,2\nc,2,2,4":                               "totals: ",
		",a,b,c,d\na,-,24,8,32\nb,6,-,12,18\nc,20,2,-,22\nd,26,26,20,":    "totals: ",
		listOf("a", "b", "c", "") + "a,Σ all,32\nb,Σ all,18\nc,Σ all,22":  "totals: ",
		listOf("a", "b", "c", "") + "all,all,72":                          "totals: ",
		"a;0;5 Mb/s\nb;5;0":                                               "has none",
		strings.TrimSuffix(nativeSNDlib, ")\nADMISSIBLE_PATHS (\n)\n"):    "cut short",
		strings.TrimSuffix(xmlSNDlib, "</demands></network>"):             "cut short",
		strings.Replace(nativeSNDlib, "( c b )", "( c d )", 1):            "not both among the nodes",
		strings.Replace(xmlSNDlib, "8000", "NaN", 1):                      `"NaN"`,
		"src,dst,volume\na,b,1\nb,,2\nb,c,3":                              "row 3",
		"src,dst,volume\na,b,1\nb,a,n/a\nb,c,3":                           "row 3",
	} {
		if got, err := ReadDemands(t.Context(), saved(t, text), MatrixFormat{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %q", text, got.Rows, err, want)
		}
	}
}

func TestKeysSettleDemands(t *testing.T) {
	gravity := ",a,b,c\na,1,1,2\nb,1,1,2\nc,2,2,4"
	for _, c := range []struct {
		text   string
		format MatrixFormat
		want   []float64
	}{
		{gravity, MatrixFormat{Totals: Totals}, []float64{1, 1, 1, 1}},
		{gravity, MatrixFormat{Totals: NoTotals}, []float64{1, 1, 2, 1, 1, 2, 2, 2, 4}},
		{listOf("a", "b", "c", "") + "all,all,72", MatrixFormat{Totals: Totals}, []float64{0, 24, 8, 6, 0, 12, 20, 2, 0}},
		{"src,dst,2024,2025\na,b,1,2\nb,a,3,4", MatrixFormat{VolumeColumn: "2025"}, []float64{0, 2, 4, 0}},
		{"2025,2024,dst,src\n2,1,b,a\n4,3,a,b", MatrixFormat{VolumeColumn: "2025"}, []float64{0, 2, 4, 0}},
		{"1 2 5 6\n2 1 7 8", MatrixFormat{VolumeColumn: "3"}, []float64{0, 5, 7, 0}},
		// Sums that are ports need no key.
		{"a,0,5,5\nb,5,0,5\nc,5,5,0", MatrixFormat{}, []float64{0, 5, 5, 5, 0, 5, 5, 5, 0}},
		{",a,b,c\na,1,1,2\nb,1,1,2\nc,1,1,2", MatrixFormat{}, []float64{1, 1, 2, 1, 1, 2, 1, 1, 2}},
	} {
		got, err := ReadDemands(t.Context(), saved(t, c.text), c.format)
		if err != nil || !slices.Equal(slices.Concat(got.Rows...), c.want) {
			t.Errorf("%q, %+v: got %v, %v", c.text, c.format, got.Rows, err)
		}
	}
}

func TestAColumnOfVolumesDoesNotMakeAMatrixAList(t *testing.T) {
	for _, text := range []string{",a,b,c\na,0,1,2\nb,3,0,4\nc,5,6,0", ",1,2,3\n1,0,1,2\n2,3,0,4\n3,5,6,0"} {
		if got, err := ReadDemands(t.Context(), saved(t, text), MatrixFormat{VolumeColumn: "2"}); err == nil || !strings.Contains(err.Error(), "only for a list") {
			t.Errorf("%q: got %v, %v", text, got.Rows, err)
		}
	}
}

// TestTotalsNeverBecomeAPort rounds the cells and their totals apart, as a report does.
func TestTotalsNeverBecomeAPort(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		n, withRow, withColumn := 3+random.IntN(5), random.IntN(2), random.IntN(2)
		cells := mat.NewDense(n+1, n+1, nil)
		for i := range n {
			for j := range n {
				if x := 5 + 90*random.Float64(); i != j {
					for _, at := range [][2]int{{i, j}, {i, n}, {n, j}, {n, n}} {
						cells.Set(at[0], at[1], cells.At(at[0], at[1])+x)
					}
				}
			}
		}
		text := strings.Join(strings.Split(" abcdefg"[:n+1]+"z"[:withColumn], ""), ",")
		for i, name := range "abcdefg"[:n] + "z"[:withRow] {
			text += "\n" + string(name)
			for j := range n + withColumn {
				text += fmt.Sprintf(",%.0f", cells.At(i, j))
			}
		}
		if got, err := ReadDemands(t.Context(), saved(t, text), MatrixFormat{}); err != nil || len(got.Rows) != n {
			t.Errorf("%s\ngot %v, %v", text, got.Names, err)
		}
	}
}

func TestAUnitIsReadOrKeepsTheDemandsFromPassingForRates(t *testing.T) {
	const notRates = 0
	for heading, gigabits := range map[string]float64{
		"volume": 1, "Mbit/sec": 1e-3, "demandMbps": 1e-3, "demand_mbit_s": 1e-3, "Megabits per second": 1e-3, "rate [kbit/s]": 1e-6, "Tbps": 1e3, "bps": 1e-9,
		"MB/s": 8e-3, "KiB/s": 8192e-9, "GB/h": 8.0 / 3600, "traffic 2024 Mb/s": 1e-3, "traffic (peak)": 1, "MBit/s": 1e-3, "b/s": 1e-9, "MBps": 8e-3,
		"M bit/s": 1e-3, "L2 Mb/s": 1e-3, "millions of bits per second": notRates,
		"bytes": notRates, "GB": notRates, "Mbit": notRates, "MBPS": notRates, "Mo/s": notRates, "Мбит/с": notRates, "TB/month": notRates, "Mpps": notRates,
		"units of 100 Mb/s": notRates, "demandmbps": notRates, "traffic (M)": notRates, "Mb/s x1000": notRates, "Erlang": notRates, "load (%)": notRates,
	} {
		got, err := ReadDemands(t.Context(), saved(t, "src,dst,"+heading+"\na,b,5\nb,a,7"), MatrixFormat{})
		if err != nil || (got.NotRates != "") != (gigabits == notRates) || !scalar.EqualWithinRel(got.Rows[0][1], 5*cmp.Or(gigabits, 1), 1e-12) {
			t.Errorf("%s: got %v, %q, %v", heading, got.Rows, got.NotRates, err)
		}
	}
}

func TestWhatMayBeAMistakeInDemandsIsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		",a,b,c\na,0,1,5\nb,2,0,3":                                           `"c" stands only in the columns`,
		listOf("a", "b", "c", "") + "a,cc,1":                                 `"cc" stands only as a destination`,
		listOf("a", "b", "c", "") + "#d,a,1":                                 "Row 7 was passed over as a comment",
		listOf("a", "b", "c", "") + "a,b,1":                                  "were added",
		",a,b,c,mean\na,0,5,4,3\nb,15,0,18,11\nc,6,15,0,7\nmean,7,6.7,7.3,7": "Only the last port",
		"x,y,2000\n" + listOf("a", "b", "c", ""):                             "Row 1 was taken for a header",
		",x,y\na,0,1\nb,2,0":                                                 "no name in common",
		"src,dst,Mb/s\n" + listOf("a", "b", "c", ""):                         "",
	} {
		got, err := ReadDemands(t.Context(), saved(t, text), MatrixFormat{})
		must(t, err)
		warnings := strings.Join(note.Texts(slices.DeleteFunc(got.Notes, func(n note.Note) bool { return !n.Warning })), " ")
		if !strings.Contains(warnings, want) || (want == "") != (warnings == "") {
			t.Errorf("%q: got %q, want %q", text, warnings, want)
		}
	}
}
