package meaning

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"math"
	"slices"
	"testing"
	"unicode/utf8"

	"optidim/dimensioning/internal/table"
)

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
			checkShape(t, got)
		}
	})
}

func checkShape(t *testing.T, got Grid) {
	t.Helper()
	if len(got.Rows) == 0 || len(got.Lines) != len(got.Rows) {
		t.Fatalf("got %v", got)
	}
	for _, row := range got.Rows {
		if len(row) == 0 || len(row) != len(got.Rows[0]) || got.Header != nil && len(row) != len(got.Header) ||
			slices.ContainsFunc(row, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
			t.Fatalf("got %v", got)
		}
	}
}

// FuzzWorkbook damages the sheet inside a sound workbook.
func FuzzWorkbook(f *testing.F) {
	const part = "xl/worksheets/sheet1.xml"
	sound, err := zip.OpenReader(workbook(f, worksheet{name: "Sheet1", rows: [][]any{{"size", "share"}}}))
	must(f, err)
	defer sound.Close()
	for _, rows := range []string{
		`<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="2"><c r="A2"><v>0.5</v></c><c t="inlineStr"><is><t>5 %</t></is></c></row>`,
		`<row><c t="s"><v>-1</v></c><c t="s"><v>99</v></c><c t="b" s="-7"><v>1</v></c><c t="d"><v>x</v></c><c t="e"><v>#N/A</v></c></row>`,
		`<row r="2000000000"><c r="A0"><f>1+1</f></c></row>`,
		`<row r="5"><c r="XFD5"><v>1</v></c></row><row r="-2"><c r="B2"><v>1</v></c><c r="A2"><v>1</v></c>`,
	} {
		f.Add(rows)
	}
	f.Fuzz(func(t *testing.T, rows string) {
		var data bytes.Buffer
		archive := zip.NewWriter(&data)
		for _, file := range sound.File {
			if file.Name != part {
				must(t, archive.Copy(file))
			}
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part})
		must(t, err)
		_, err = io.WriteString(w, "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
		must(t, errors.Join(err, archive.Close()))
		if got, err := ReadGrid(saved(t, data.String())); err == nil {
			checkShape(t, got)
		}
	})
}
