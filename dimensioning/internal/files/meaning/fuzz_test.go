package meaning

import (
	"encoding/binary"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"optidim/dimensioning/internal/files/table"
)

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func checkShape(t *testing.T, rows [][]float64, width int, least float64) {
	t.Helper()
	if len(rows) == 0 || width == 0 {
		t.Fatal("no numbers, and no error")
	}
	for _, row := range rows {
		if len(row) != width || slices.ContainsFunc(row, func(x float64) bool { return !isFinite(x) || x < least }) {
			t.Fatalf("got %v", rows)
		}
	}
}

// The readers, each of which is checked to give what it promises if it accepts a file.
const asShares, asDemands, asSizes, asTrace, readers = 0, 1, 2, 3, 4

// readOneWay takes the reader, and then its format, from a number.
func readOneWay(t *testing.T, path string, way uint8) {
	format := int(way / readers)
	switch way % readers {
	case asShares:
		if got, err := ReadShares(t.Context(), path, MatrixFormat{}); err == nil {
			checkShape(t, got.Rows, len(got.Rows), math.Inf(-1))
		}
	case asDemands:
		formats := []MatrixFormat{{}, {Totals: Totals}, {Totals: NoTotals}, {VolumeColumn: "1", Sheet: "1"}}
		if got, err := ReadDemands(t.Context(), path, formats[format%len(formats)]); err == nil {
			checkShape(t, got.Rows, len(got.Rows), 0)
			got.Figure()
			if got.Names != nil && len(got.Names) != len(got.Rows) {
				t.Fatalf("%q for %v", got.Names, got.Rows)
			}
		}
	case asSizes:
		weights := []string{"", CDF, CCDF, Packets}
		if got, err := ReadSizes(t.Context(), path, SizesFormat{Weights: weights[format%len(weights)]}); err == nil {
			checkShape(t, got.Rows, 2, 0)
			got.Figure()
		}
	case asTrace:
		formats := []TraceFormat{{}, {Slotted: true}, {Times: Gaps}}
		got, err := ReadTrace(t.Context(), path, formats[format%len(formats)], nil)
		if err != nil || got.Times == nil {
			return
		}
		if !slices.IsSorted(got.Times) || got.Times[0] != 0 || !(got.Span() > 0) || !isFinite(got.Span()) || got.Sizes != nil && len(got.Sizes) != len(got.Times) {
			t.Fatalf("got %+v", got)
		}
		got.Figure()
		_, _ = got.Arrivals(got.Span() / 100) // it must not panic
	}
}

// soundFiles visits a file of each form, with the reader that it is meant for.
func soundFiles(visit func(text string, way uint8)) {
	packets := somePackets(3)
	for _, c := range exports {
		visit(listed(packets, c.header, c.line), asTrace)
	}
	for _, c := range distributions {
		visit(c.text, asSizes)
	}
	for _, c := range demandFiles {
		visit(c.text, asDemands)
	}
	for _, c := range sound {
		visit(c.text, asShares)
	}
}

// TestNoEditOfASoundFileBreaksAReader drops, repeats and replaces whole cells and rows, which the fuzzer seldom does.
func TestNoEditOfASoundFileBreaksAReader(t *testing.T) {
	const editsOfEach = 4
	random := rand.New(rand.NewPCG(9, 10))
	cells := []string{"", "0", "1", "-", "1e308", "1e-320", "2024", "40-79", ">5", "#1", "# a", "Total", "Mb/s", "TB", "a", "src", "dst", "10.0.0.1", "\n", ",", `"`}
	pieces := []*regexp.Regexp{regexp.MustCompile(`[^,;\s]+|[,;\s]`), regexp.MustCompile(`.*\n?`)}
	path := saved(t, "")
	soundFiles(func(text string, way uint8) {
		for range editsOfEach {
			edited := text
			for range 1 + random.IntN(3) {
				parts := append(pieces[random.IntN(2)].FindAllString(edited, -1), "")
				choices := []string{"", parts[random.IntN(len(parts))], cells[random.IntN(len(cells))]}
				parts[random.IntN(len(parts))] = choices[random.IntN(len(choices))]
				edited = strings.Join(parts, "")
			}
			must(t, os.WriteFile(path, []byte(edited), 0o600))
			t.Run("", func(t *testing.T) {
				t.Logf("%q", edited)
				readOneWay(t, path, way+readers*uint8(random.IntN(4)))
				readOneWay(t, path, uint8(random.IntN(256)))
			})
		}
	})
}

func FuzzParse(f *testing.F) {
	for _, c := range sound {
		f.Add([]byte(c.text))
	}
	for _, c := range unsound {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := table.Decode(data); err == nil && !utf8.ValidString(text) {
			t.Fatalf("decoded to %q", text)
		}
		if got, err := ParseGrid(string(data)); err == nil {
			checkShape(t, got.Rows, len(got.Rows[0]), math.Inf(-1))
		}
	})
}

// FuzzFile covers timestamps, the listings of analysers, event logs, distributions, demands and captures.
func FuzzFile(f *testing.F) {
	soundFiles(func(text string, way uint8) { f.Add([]byte(text), way) })
	packets := somePackets(3)
	f.Add([]byte(pcap(binary.LittleEndian, true, packets)), uint8(asTrace))
	f.Add([]byte(pcapng(binary.BigEndian, 0x80|30, packets)), uint8(asSizes))
	f.Add([]byte(gzipped(f, pcapng(binary.LittleEndian, 6, packets))), uint8(asTrace))
	f.Fuzz(func(t *testing.T, data []byte, way uint8) { readOneWay(t, saved(t, string(data)), way) })
}

// FuzzWorkbook damages the sheet inside a sound workbook.
func FuzzWorkbook(f *testing.F) {
	sound := workbook(f, worksheet{name: "Sheet1", rows: [][]any{{"size", "share", somePackets(1)[0].at}}})
	for _, rows := range []string{
		`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="2"><c r="A2"><v>0.5</v></c><c t="inlineStr"><is><t>5 %</t></is></c></row>`,
		`<row><c t="s"><v>-1</v></c><c t="s"><v>99</v></c><c t="b" s="-7"><v>1</v></c><c t="d"><v>x</v></c><c t="e"><v>#N/A</v></c></row>`,
		`<row><c s="1"><v>44286.5</v></c><c><v>60</v></c></row><row hidden="0"><c s="1"><v>44286.6</v></c><c><f>1</f><v>70</v></c></row>`,
		`<row r="2000000000"><c r="A0"><f>1+1</f></c></row>`,
		`<row r="5"><c r="XFD5"><v>1</v></c></row><row r="-2"><c r="B2"><v>1</v></c><c r="A2"><v>1</v></c>`,
	} {
		for way := range uint8(readers) {
			f.Add(rows, way)
		}
	}
	f.Fuzz(func(t *testing.T, rows string, way uint8) { readOneWay(t, withSheet(t, sound, sheetOf(rows)), way) })
}
