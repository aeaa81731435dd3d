package meaning

import (
	"archive/zip"
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"optidim/dimensioning/internal/files/table"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func saved(t testing.TB, data string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "table")
	must(t, os.WriteFile(path, []byte(data), 0o600))
	return path
}

func readSizes(t testing.TB, path string) (*Table, error) {
	return ReadSizes(t.Context(), path, SizesFormat{})
}

func TestEveryEncodingAndLineEndGivesTheSameTable(t *testing.T) {
	const text = "Größe;Anteil – µ\n40;50\u00a0%\n552;0,3\n1\u00a0500;0,2\n"

	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
			must(t, err)
			if got, err := readSizes(t, saved(t, data)); err != nil || !reflect.DeepEqual(got.Rows, lengths) || got.Columns[1].Name != "Anteil – µ" {
				t.Errorf("Read, %v, %q: got %v, %v", e, end, got, err)
			}
			if got, err := table.Decode([]byte(data)); err != nil || got != text {
				t.Errorf("Decode, %v, %q: got %q, %v", e, end, got, err)
			}
		}
	}
}

type worksheet struct {
	name   string
	hidden bool
	rows   [][]any
}

func workbook(t testing.TB, sheets ...worksheet) string {
	t.Helper()
	book := excelize.NewFile()
	for _, s := range sheets {
		_, err := book.NewSheet(s.name)
		must(t, err)
		for i, row := range s.rows {
			must(t, book.SetSheetRow(s.name, "B"+strconv.Itoa(i+1), &row))
		}
		must(t, book.SetSheetVisible(s.name, !s.hidden))
	}
	data, err := book.WriteToBuffer()
	must(t, err)
	return saved(t, data.String())
}

func TestReadFindsTheTableInAWorkbook(t *testing.T) {
	data := worksheet{name: "Mix", rows: [][]any{{"Sizes"}, {}, {"size", "share"}, {40, "0,5"}, {" 552 ", "30 %"}, {1.125, 0.2}}}
	other := worksheet{name: "Old", hidden: true, rows: [][]any{{1, 2}, {3, 4}}}
	got, err := readSizes(t, workbook(t, worksheet{name: "Notes", rows: [][]any{{"Year", 2024}}}, other, data))
	want := [][]float64{{40, 0.5}, {552, 0.3}, {1.125, 0.2}}
	if err != nil || !reflect.DeepEqual(got.Rows, want) {
		t.Errorf("got %v, %v", got, err)
	}
	other.hidden = false
	if _, err := readSizes(t, workbook(t, other, data)); err == nil || !strings.Contains(err.Error(), `sheet: is needed, since several hold numbers; use "Old" or "Mix"`) {
		t.Errorf("with two tables: got %v", err)
	}
}

func TestReadRefusesWhatIsNotASmallTable(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 33})
	must(t, errors.Join(err, archive.Close()))
	huge := saved(t, "")
	must(t, os.Truncate(huge, table.SmallBytes+1))

	for path, want := range map[string]string{
		t.TempDir():                             "folder",
		os.DevNull:                              "device",
		"absent.csv":                            "absent.csv: ",
		huge:                                    "9 MB is past the limit of 8 MB",
		saved(t, bomb.String()):                 "once unpacked",
		saved(t, "PK\x03\x04 and nothing more"): "not a sound XLSX",
		saved(t, "\xd0\xcf\x11\xe0"):            "save it as XLSX",
		saved(t, strings.Repeat("1\n", maxCells+1)): "limit of 250000 cells",
		saved(t, strings.Repeat("1 ", 33_000)):      "row 1 is longer",
	} {
		if _, err := ReadShares(t.Context(), path, MatrixFormat{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkParseMatrixOfPercentages(b *testing.B) {
	text := strings.Repeat(strings.Repeat("0,78125%\t", 128)+"\n", 128)
	b.ReportAllocs()
	for b.Loop() {
		_, err := ParseGrid(text)
		must(b, err)
	}
}
