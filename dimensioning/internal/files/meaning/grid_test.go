package meaning

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

var (
	lengths = [][]float64{{40, 0.5}, {552, 0.3}, {1500, 0.2}}
	matrix  = [][]float64{{0.35, 0.45, 0.2}, {0.333, 0.333, 0.334}, {0.25, 0.25, 0.5}}
)

const matrixBody = "0.35,0.45,0.2\n%0.333,0.333,0.334\n%0.25,0.25,0.5\n"

// labelled writes the matrix with a prefix to each row.
func labelled(first, second, third string) string {
	return first + strings.Replace(strings.Replace(matrixBody, "%", second, 1), "%", third, 1)
}

func spaced(text string) string { return strings.ReplaceAll(text, ",", " ") }

var sound = []struct {
	name, text string
	want       [][]float64
}{
	{"bare", "40,0.5\n552,0.3\n1500,0.2", lengths},
	{"header", "bytes,probability\n40,0.5\n552,0.3\n1500,0.2\n", lengths},
	{"padded", " 40 , 0.5\n552,\t0.3\n1500, .2\n", lengths},
	{"semicolons", "40;0,5\n552;0,3\n1500;0,2\n", lengths},
	{"tabs", "40\t0,5\r\n552\t0,3\r\n1500\t0,2\r\n", lengths},
	{"spaces", "  40   0.5\r 552\t0.3\r1500   0.2\r", lengths},
	{"spaces and decimal commas", "40 0,5\n552 0,3\n1500 0,2", lengths},
	{"markdown", "| size | share |\n|---|---|\n| 40 | 0.5 |\n| 552 | 0.3 |\n| 1500 | 0.2 |", lengths},
	{"percentages", "40 50 %\n552 30%\n1500 20 %", lengths},
	{"units", "40 B 0.5\n552B 0.3\n1.5 kB 0.2", lengths},
	{"quoted", "\"size,\nin \"\"B\"\"\",\"p\"\n\"40\",\"0,5\"\n\"552\",\"0,3\"\n\"1500\",\"0,2\"", lengths},
	{"thousands by comma", "40,0.5\n552,0.3\n\"1,500\",0.2", lengths},
	{"thousands by point", "40;0,5\n552;0,3\n1.500;0,2", lengths},
	{"thousands by space", "40;0,5\n552;0,3\n1\u00a0500;0,2", lengths},
	{"declared", "sep=;\n40;0,5\n552;0,3\n1500;0,2", lengths},
	{"title", "3 sizes, seen in 2024\nLinks,3\n\nsize,p\n40,0.5\n552,0.3\n1500,0.2", lengths},
	{"title alone", "Sizes of 19\" racks in 2024\n40 0.5\n552 0.3\n1500 0.2", lengths},
	{"comments and gaps", "# a \"mix\n40,0.5,\n\n,,\n// more\n552,0.3,,\n1500,0.2,\n\x1a", lengths},
	{"notes", "size,p,note\n40,0.5,ACK\n552,0.3\n1500,0.2,MTU\nTotal,1\n\nSource: a core link", lengths},
	{"notes on the first row", "a,40,0.5,ACK,mostly\nb,552,0.3\nc,1500,0.2", lengths},
	{"numbered names", "Mix 2\nsite 7\t40\t0.5\nsite 12\t552\t0.3\nsite 3\t1500\t0.2", lengths},
	{"names and one column", "a 0.5\nb 0.3", [][]float64{{0.5}, {0.3}}},
	{"offset", ",,\n,size,p\n,40,0.5\n,552,0.3\n,1500,0.2", lengths},
	{"index", ",size,p\n0,40,0.5\n1,552,0.3\n2,1500,0.2", lengths},
	{"joined files", "size,p\n40,0.5\n\ufeffsize,p\n552,0.3\n1500,0.2", lengths},
	{"fenced", "```csv\n40,0.5\n552,0.3\n1500,0.2\n```", lengths},
	{"weights first", "probability,bytes\n0.5,40\n0.3,552\n0.2,1500", lengths},
	{"sizes last", "Anteil,Bytes\n0.5,40\n0.3,552\n0.2,1500", lengths},
	{"cumulative", "size,CDF\n40,0.5\n552,0.75\n1500,1", [][]float64{{40, 0.5}, {552, 0.25}, {1500, 0.25}}},
	{"whole weights", "40,7\n576,4\n1500,1", [][]float64{{40, 7}, {576, 4}, {1500, 1}}},
	{"sizes that count", "Sizes\n1,0.5\n2,0.3\n3,0.2", [][]float64{{1, 0.5}, {2, 0.3}, {3, 0.2}}},
	{"decimal commas in one column", "0,05\n1,5\n2", [][]float64{{0.05}, {1.5}, {2}}},
	{"three decimals", "1,125;0,5\n2,250;0,5", [][]float64{{1.125, 0.5}, {2.25, 0.5}}},
	{"identity", "a,0,1\nb,1,0", [][]float64{{0, 1}, {1, 0}}},
	{"small percentages", "12,500 %;0,07%", [][]float64{{0.125, 0.0007}}},
	{"exponents with three decimals", "1.500e3;1,250E+00", [][]float64{{1500, 1.25}}},
	{"one cell", "80 %", [][]float64{{0.8}}},
	{"fractions and powers", "1/4\t2,5E-01\n10^-1\t1×10⁻²", [][]float64{{0.25, 0.25}, {0.1, 0.01}}},

	{"matrix", labelled("", "", ""), matrix},
	{"labels", "input,output 1,output 2,output 3\n" + labelled("input 1,", "input 2,", "input 3,"), matrix},
	{"labels cut by spaces", spaced("input,output 1,output 2,output 3\n" + labelled("input 1,", "input 2,", "input 3,")), matrix},
	{"a label that starts with a digit", labelled("10G uplink,", "west,", "east,"), matrix},
	{"out of order", "out 3,out 1,out 2,\n0.5,0.25,0.25,in 3\n0.2,0.35,0.45,in 1\n0.334,0.333,0.333,in 2", matrix},
	{"empty corner", ",1,2,3\n" + labelled("1,", "2,", "3,"), matrix},
	{"empty corner over words", ",1,2,3\n" + labelled("a,", "b,", "c,"), matrix},
	{"port numbers", ",11,12,14\n" + labelled("11,", "12,", "14,"), matrix},
	{"named corner", "in\\out,0,1,2\n" + labelled("0,", "1,", "2,"), matrix},
	{"named corner over words", "in,1,2,3\n" + labelled("a,", "b,", "c,"), matrix},
	{"numbered rows", "input,a,b,c\n" + labelled("1,", "2,", "3,"), matrix},
	{"numbered columns", "0,1,2\n" + labelled("", "", ""), matrix},
	{"no corner", spaced("1,2,3\n" + labelled("1,", "2,", "3,")), matrix},
}

func TestParseReadsTablesAsPeopleWriteThem(t *testing.T) {
	for _, c := range sound {
		got, err := ParseGrid(c.text)
		if err != nil || !reflect.DeepEqual(got.Rows, c.want) {
			t.Errorf("%s: got %v, %v; want %v", c.name, got.Rows, err, c.want)
		}
	}
}

func TestParseKeepsTheHeaderAndTheSourceRows(t *testing.T) {
	for _, text := range []string{
		"Mix\nname,size,share\nack,40,0.5\n\nfull,1500,0.5",
		"# Mix\n# size share\n40 0.5\n\n1500 0.5",
		"\r\r\n\"size\" \"share\"\r\r\n\"1\" 40 0.5\r\r\n\r\r\n\"2\" 1500 0.5",
	} {
		got, err := ParseGrid(text)
		if err != nil || !slices.Equal(got.Header, []string{"size", "share"}) || !slices.Equal(got.Lines, []int{3, 5}) {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

var unsound = []struct{ text, want string }{
	{"", "no table"},
	{"size,weight\n", "no table"},
	{"input,output 1,output 2\n", "no table"},
	{"4O,0.5\n552,0.3\n1500,0.2", `row 1, column 1: "4O"`},
	{"forty,0.5\n552,0.3\n1500,0.2", `row 1, column 1: "forty"`},
	{"size,p\n40\n552,0.3\n1500,0.2", "row 2 has no value in column 2"},
	{"40,0.5\n552,\n1500,0.2", "row 2 has no value in column 2"},
	{"40,0.5\n552,0.3,7\n1500,0.2", "row 2 has a value in column 3"},
	{"40,0.5\n552,0.3\n1500,n/a", `row 3, column 2: "n/a"`},
	{"40,0.5\nsee below\n1500,0.2", "row 2"},
	{"a,40,0.5\nb,552,0.3\nc", "row 3"},
	{"1\n2\n#N/A\n3", "row 3"},
	{"NaN\n1\n2", "row 1"},
	{"arrivals\nabout 3\n0\n1", "row 2"},
	{"arrivals\n３\n0\n1", "row 2"},
	{"1\n2\nx", "row 3"},
	{"1\n1e999", "too large"},
	{"40;7\n1,500;1", `row 2, column 1: "1,500" is ambiguous`},
	{"40\t7\n1.500\t1", `row 2, column 1: "1.500" is ambiguous`},
	{"40;0.5\n552;0,3\n1.500;0,2", "ambiguous"},
	{"0,5\n0,3", "row 1: \"0,5\" may be two cells or one"},
	{"size,p\n40,0,5\n552,0,3", "row 2 has 3 cells under a header of 2"},
	{"40,0.5\n1.5kB,0.5", "needs a unit"},
	{"2024-01-01,5\n2024-01-02,6", `row 1, column 1: "2024-01-01"`},
	{"40,0.5\n\"552,0.3\n1500,0.2", "row 2 opens a quotation"},
	{"1,2\n3,\x004", "row 2 holds binary"},
}

func TestParseNamesTheRowAndTheCause(t *testing.T) {
	for _, c := range unsound {
		if got, err := ParseGrid(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, %v; want an error with %q", c.text, got.Rows, err, c.want)
		}
	}
}
