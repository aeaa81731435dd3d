package meaning

import (
	"encoding/binary"
	"math"
	"slices"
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

// readEveryWay checks that whichever reader accepts a file gives what it promises.
func readEveryWay(t *testing.T, path string) {
	if got, err := ReadShares(t.Context(), path, MatrixFormat{}); err == nil {
		checkShape(t, got.Rows, len(got.Rows), math.Inf(-1))
	}
	for _, format := range []MatrixFormat{{}, {Totals: Totals}, {Totals: NoTotals, VolumeColumn: "1", Sheet: "1"}} {
		got, err := ReadDemands(t.Context(), path, format)
		if err != nil {
			continue
		}
		checkShape(t, got.Rows, len(got.Rows), 0)
		got.Figure()
		if got.Names != nil && len(got.Names) != len(got.Rows) {
			t.Fatalf("%q for %v", got.Names, got.Rows)
		}
	}
	for _, weights := range []string{"", CDF, CCDF, Packets} {
		if got, err := ReadSizes(t.Context(), path, SizesFormat{Weights: weights}); err == nil {
			checkShape(t, got.Rows, 2, 0)
			got.Figure()
		}
	}
	for _, format := range []TraceFormat{{}, {Slotted: true}, {Times: Gaps}} {
		got, err := ReadTrace(t.Context(), path, format, nil)
		if err != nil || got.Times == nil {
			continue
		}
		if !slices.IsSorted(got.Times) || got.Times[0] != 0 || !(got.Span() > 0) || !isFinite(got.Span()) || got.Sizes != nil && len(got.Sizes) != len(got.Times) {
			t.Fatalf("got %+v", got)
		}
		got.Figure()
		_, _ = got.Arrivals(got.Span() / 100) // it must not panic
	}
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
	packets := somePackets(3)
	for _, c := range exports {
		f.Add([]byte(listed(packets, c.header, c.line)))
	}
	for _, c := range distributions {
		f.Add([]byte(c.text))
	}
	for _, c := range demandFiles {
		f.Add([]byte(c.text))
	}
	f.Add([]byte(pcap(binary.LittleEndian, true, packets)))
	f.Add([]byte(pcapng(binary.BigEndian, 0x80|30, packets)))
	f.Add([]byte(gzipped(f, pcapng(binary.LittleEndian, 6, packets))))
	f.Fuzz(func(t *testing.T, data []byte) { readEveryWay(t, saved(t, string(data))) })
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
		f.Add(rows)
	}
	f.Fuzz(func(t *testing.T, rows string) { readEveryWay(t, withSheet(t, sound, sheetOf(rows))) })
}
