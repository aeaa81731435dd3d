package meaning

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// withSheet returns a sound workbook whose sheet is replaced by some XML.
func withSheet(t testing.TB, sound, xml string) string {
	const part = "xl/worksheets/sheet1.xml"
	parts, err := zip.OpenReader(sound)
	must(t, err)
	defer parts.Close()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, file := range parts.File {
		if file.Name != part {
			must(t, archive.Copy(file))
		}
	}
	w, err := archive.CreateHeader(&zip.FileHeader{Name: part})
	must(t, err)
	_, err = io.WriteString(w, xml)
	must(t, errors.Join(err, archive.Close()))
	return saved(t, data.String())
}

func sheetOf(rows string) string { return "<worksheet><sheetData>" + rows + "</sheetData></worksheet>" }

func TestNoRowOfASheetVanishes(t *testing.T) {
	sound := workbook(t, worksheet{name: "Sheet1", rows: [][]any{{"size", "share"}}})
	const first, last = `<row r="1"><c><v>40</v></c><c><v>0.5</v></c></row>`, `<row r="3"><c><v>1500</v></c><c><v>0.2</v></c></row>`
	around := func(row string) string { return sheetOf(first + row + last) }
	for xml, want := range map[string]string{
		around(`<row r="2"><c><f>500+52</f><v>552</v></c><c><v>0.3</v></c></row>`): "",
		around(`<row r="2"><c><f>500+52</f><v/></c><c><f>3/10</f></c></row>`):      "row 2, column 1: its formula has no saved value",
		around(`<row r="2" hidden="1"><c><v>552</v></c><c><v>0.3</v></c></row>`):   "row 2 is hidden",
		around(`<row r="2"><c><v>552</v></c><c t="b"><v>1</v></c></row>`):          "row 2",
		around(`<row r="2"><c t="s"><v>99</v></c><c t="s"><v>98</v></c></row>`):    "damaged after row 1",
		around(`<row r="2"><c><v>552</v></c><c><v>0.3</c></row>`):                  "damaged after row 1",
		"<worksheet><sheetData>" + first + last:                                    "cut short or damaged after row 3",
		sheetOf(`<row r="1"><c><f>20*2</f></c><c><f>1/2</f></c></row>`):            "no saved value",
	} {
		got, err := readSizes(t, withSheet(t, sound, xml))
		if want == "" && !sameShares(got.Rows, lengths) || want != "" && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("%s: got %v, %v; want %q", xml, got.Rows, err, want)
		}
	}
}

func TestTheTimesOfAWorkbookAreNotDays(t *testing.T) {
	packets := somePackets(150)
	for _, c := range []struct {
		format    string
		day       float64 // of the first packet
		tolerance float64
	}{{"yyyy-mm-dd hh:mm:ss.000", 44286, 1.5e-5}, {"hh:mm:ss.000", 0, 2e-9}, {"[h]:mm:ss", 0, 2e-9}} {
		book := excelize.NewFile()
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &c.format})
		must(t, err)
		for i, p := range packets {
			must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &[]any{c.day + (86399+p.time)/86400, p.size}))
		}
		must(t, book.SetCellStyle("Sheet1", "A1", "A150", style))
		data, err := book.WriteToBuffer()
		must(t, err)
		got, err := ReadTrace(t.Context(), saved(t, gzipped(t, data.String())), TraceFormat{}, nil)
		must(t, err)
		checkPackets(t, c.format, got, packets, true, c.tolerance)
	}
}

func TestNumbersOfAWorkbookInDoubtAreRefused(t *testing.T) {
	for want, rows := range map[string][][]any{
		"time_unit": {{"time"}, {44260.385416}, {44260.385417}, {44260.385419}},
		"ambiguous": {{"time", "length"}, {1, 60}, {3, "1.514"}, {4, 74}},
	} {
		if _, err := ReadTrace(t.Context(), workbook(t, worksheet{name: "Sheet1", rows: rows}), TraceFormat{}, nil); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestLimitsApplyToWhatIsUnpacked(t *testing.T) {
	path := saved(t, gzipped(t, "1,0\n0,1\n"+strings.Repeat("#"+strings.Repeat(" ", 999)+"\n", 9000)))
	if info, err := os.Stat(path); err != nil || info.Size() > 1<<20 {
		t.Fatal(info, err)
	}
	if _, err := ReadShares(t.Context(), path, MatrixFormat{}); err == nil || !strings.Contains(err.Error(), "once unpacked, it is past the limit of 8 MB") {
		t.Errorf("got %v", err)
	}
}

func TestAUnitInTheNumberFormatIsRead(t *testing.T) {
	for format, want := range map[string]float64{
		`0.000" kB"`: 1125, `0.0\ \k\B`: 1125, `General" KiB"`: 1152, `0.0,"kB"`: 1.125, `[>=1000000]0.0,," MB";0.0," kB"`: 1.125,
		`0.0,,"M"`: 1.125, `0" pieces"`: 1.125, `[Blue]0.00`: 1.125,
	} {
		book := excelize.NewFile()
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
		must(t, err)
		for i, row := range [][]any{{"size", "weight"}, {1.125, 5}, {2, 3}} {
			must(t, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row))
		}
		must(t, book.SetCellStyle("Sheet1", "A2", "A3", style))
		data, err := book.WriteToBuffer()
		must(t, err)
		if got, err := readSizes(t, saved(t, data.String())); err != nil || math.Abs(got.Rows[0][0]/want-1) > 1e-12 {
			t.Errorf("%s: got %v, %v", format, got.Rows, err)
		}
	}
}

func TestASheetIsChosenByItsNameOrItsPlace(t *testing.T) {
	path := workbook(t, worksheet{name: "2024", rows: [][]any{{1, 0}, {0, 1}}}, worksheet{name: "Next year", rows: [][]any{{0, 1}, {1, 0}}})
	for sheet, first := range map[string]float64{"2024": 1, "next YEAR": 0, "2": 1, "3": 0} { // after the empty one that a new workbook has
		if got, err := ReadShares(t.Context(), path, MatrixFormat{Sheet: sheet}); err != nil || got.Rows[0][0] != first || len(got.Sheets) != 2 {
			t.Errorf("%s: got %v, %v", sheet, got, err)
		}
	}
	if _, err := ReadShares(t.Context(), path, MatrixFormat{Sheet: "2025"}); err == nil || !strings.Contains(err.Error(), `sheet: "2025" is not`) {
		t.Errorf("got %v", err)
	}
}

func TestThePartsOfAWorkbookMayBeNamedInAnyCase(t *testing.T) {
	parts, err := zip.OpenReader(workbook(t, worksheet{name: "Sheet1", rows: [][]any{{"size", "share"}, {40, 0.5}, {552, 0.3}, {1500, 0.2}}}))
	must(t, err)
	defer parts.Close()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	for _, file := range parts.File {
		file.Name = strings.Replace(file.Name, "sharedStrings", "SharedStrings", 1)
		must(t, archive.Copy(file))
	}
	must(t, archive.Close())
	if got, err := readSizes(t, saved(t, data.String())); err != nil || !sameShares(got.Rows, lengths) {
		t.Errorf("got %v, %v", got, err)
	}
}
