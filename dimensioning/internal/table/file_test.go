package table

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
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

func TestEveryEncodingAndLineEndGivesTheSameTable(t *testing.T) {
	const text = "Größe;Anteil – µ\n40;50\u00a0%\n552;0,3\n1\u00a0500;0,2\n"
	want := Table{[]string{"Größe", "Anteil – µ"}, lengths, []int{2, 3, 4}}
	for _, e := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			data, err := e.NewEncoder().String(strings.ReplaceAll(text, "\n", end))
			must(t, err)
			if got, err := Read(saved(t, data)); err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("Read, %v, %q: got %v, %v", e, end, got, err)
			}
			if got, err := Decode([]byte(data)); err != nil || got != text {
				t.Errorf("Decode, %v, %q: got %q, %v", e, end, got, err)
			}
		}
	}
}

type sheet struct {
	name   string
	hidden bool
	rows   [][]any
}

func workbook(t testing.TB, sheets ...sheet) string {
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
	data := sheet{name: "Mix", rows: [][]any{{"Sizes"}, {}, {"size", "share"}, {40, "0,5"}, {" 552 ", "30 %"}, {1.125, 0.2}}}
	other := sheet{name: "Old", hidden: true, rows: [][]any{{1, 2}, {3, 4}}}
	got, err := Read(workbook(t, sheet{name: "Notes", rows: [][]any{{"Year", 2024}}}, other, data))
	want := Table{[]string{"size", "share"}, [][]float64{{40, 0.5}, {552, 0.3}, {1.125, 0.2}}, []int{4, 5, 6}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
	other.hidden = false
	if _, err := Read(workbook(t, other, data)); err == nil || !strings.Contains(err.Error(), `"Old" and "Mix"`) {
		t.Errorf("with two tables: got %v", err)
	}
}

func TestReadRefusesWhatIsNotASmallTable(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "xl/worksheets/sheet1.xml", Method: zip.Deflate, UncompressedSize64: 1 << 33})
	must(t, errors.Join(err, archive.Close()))
	huge := saved(t, "")
	must(t, os.Truncate(huge, MaxBytes+1))

	for path, want := range map[string]string{
		t.TempDir():                             "folder",
		os.DevNull:                              "device",
		"absent.csv":                            "absent.csv: ",
		huge:                                    "9 MB is past the limit of 8 MB",
		saved(t, bomb.String()):                 "once unpacked",
		saved(t, "PK\x03\x04 and nothing more"): "not a sound XLSX",
		saved(t, "\xd0\xcf\x11\xe0"):            "save it as XLSX",
		saved(t, strings.Repeat("1\n", MaxCells+1)):      "limit of 250000 cells",
		saved(t, strings.Repeat("1 ", maxLineBytes/2+9)): "row 1 is longer",
	} {
		if _, err := Read(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func trace(rows int, format func(i int) string) string {
	var b strings.Builder
	for i := range rows {
		b.WriteString(format(i))
	}
	return b.String()
}

func TestScanReadsPastTheSampleAndAcrossBlocks(t *testing.T) {
	const rows = 40_000
	path := saved(t, "slot;load\r\n"+trace(rows, func(i int) string { return fmt.Sprintf("%d;%d,25\r\n", i, i%7) })+"7;x\r\n")
	var done []float64
	seen := 0
	err := Scan(t.Context(), path, func(f float64) { done = append(done, f) }, func(r *Row) error {
		if r.Line != seen+2 || r.Header[1] != "load" || !slices.Equal(r.Values, []float64{float64(seen), float64(seen%7) + 0.25}) {
			t.Fatalf("row %d is %v", seen, r)
		}
		seen++
		return nil
	})
	if seen != rows || err == nil || !strings.Contains(err.Error(), `table: row 40002, column 2: "x"`) {
		t.Errorf("read %d rows, then %v", seen, err)
	}
	if len(done) < 3 || !slices.IsSorted(done) || done[len(done)-1] > 1 {
		t.Errorf("progress went %v", done)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	seen = 0
	err = Scan(ctx, path, nil, func(*Row) error { seen++; cancel(); return nil })
	if !errors.Is(err, context.Canceled) || seen > rows/2 {
		t.Errorf("once cancelled, read %d rows, then %v", seen, err)
	}
}

func TestRowsPastTheSampleAreReadLikeThoseInIt(t *testing.T) {
	read := func(text string) (last []float64, after int, failed bool) {
		err := Scan(t.Context(), saved(t, text), nil, func(r *Row) error {
			if r.Values[0] != 9 {
				last, after = slices.Clone(r.Values), -r.Line
			} else if after < 0 {
				after += r.Line
			}
			return nil
		})
		return last, after, err != nil
	}
	for _, usual := range []string{"9;0,5\n", "9;0.5\r\n", "9;5\r"} {
		for _, row := range []string{"1;1,500", "1;1.500", "1;2,", "1;2.5.1", "1;", "1;2;3", "1;2e1", "1; 2", "1;-2", "1;2%", "1;12345678901234567890123", "1;2\r\r"} {
			near, nearAfter, nearFailed := read(strings.Repeat(usual, 5) + row + "\n" + usual + usual)
			far, farAfter, farFailed := read(strings.Repeat(usual, sampleRows+5) + row + "\n" + usual + usual)
			if !slices.Equal(near, far) || nearAfter != farAfter || nearFailed != farFailed {
				t.Errorf("%q after %q: %v, %d, %v in the sample but %v, %d, %v past it", row, usual, near, nearAfter, nearFailed, far, farAfter, farFailed)
			}
		}
	}
}

func TestScanTellsDecimalCommasFromSeparators(t *testing.T) {
	for text, want := range map[string][]float64{
		"time\n1,5\n2,7\n4,1":       {4.1},
		"0,001\n1,500\n2,250":       {2.25},
		"slot,count\n1,5\n2,7\n4,1": {4, 1},
		"1,5\n2,7\n3,1":             {3, 1},
		"1,5\n2,7\n4,1":             nil,
	} {
		var last []float64
		err := Scan(t.Context(), saved(t, text), nil, func(r *Row) error { last = slices.Clone(r.Values); return nil })
		if !slices.Equal(last, want) || (err != nil) != (want == nil) {
			t.Errorf("%q ends with %v, %v; want %v", text, last, err, want)
		}
	}
}

func TestSplitKeepsEveryDigitOfATimestamp(t *testing.T) {
	path := saved(t, "1700000000,123456789;1700000000123456789;2,5e0;1.500;7")
	want := [][2]float64{{1700000000, 0.123456789}, {17e17, 123456789}, {2, 0.5}, {1500, 0}, {7, 0}}
	var got [][2]float64
	must(t, Scan(t.Context(), path, nil, func(r *Row) error {
		for i := range r.Values {
			whole, fraction := r.Split(i)
			got = append(got, [2]float64{whole, fraction})
		}
		return nil
	}))
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestScanSaysWhichCellsCarryAUnit(t *testing.T) {
	must(t, Scan(t.Context(), saved(t, "kind,time_ms,count\nack,0.95 ms,2"), nil, func(r *Row) error {
		if !r.HasUnit(0) || r.HasUnit(1) || r.Values[0] != 0.95e-3 {
			t.Errorf("got %+v", r)
		}
		return nil
	}))
}

func TestPlainAgreesWithStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		text := strconv.FormatFloat(random.NormFloat64()*float64(random.Int64N(1<<random.IntN(50))), "fe"[random.IntN(2)], random.IntN(18), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, _, ok := plain(strings.Replace(text, ".", ",", random.IntN(2))); !ok || got != want {
			t.Fatalf("%s: got %v, %v", text, got, ok)
		}
	}
}

func BenchmarkParseMatrixOfPercentages(b *testing.B) {
	text := strings.Repeat(strings.Repeat("0,78125%\t", 128)+"\n", 128)
	b.ReportAllocs()
	for b.Loop() {
		_, err := Parse(text)
		must(b, err)
	}
}

func BenchmarkScanTenMillionRows(b *testing.B) {
	for name, format := range map[string]func(int) string{
		"counts":     func(i int) string { return fmt.Sprintf("%d\n", i*i%13) },
		"slots":      func(i int) string { return fmt.Sprintf("%d,%d\n", i, i*i%13) },
		"timestamps": func(i int) string { return fmt.Sprintf("1700000000.%09d\n", i*997) },
	} {
		b.Run(name, func(b *testing.B) {
			path := saved(b, strings.Repeat(trace(100_000, format), 100))
			b.ReportAllocs()
			for b.Loop() {
				must(b, Scan(b.Context(), path, nil, func(r *Row) error { r.Split(0); return nil }))
			}
		})
	}
}
