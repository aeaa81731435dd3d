package table

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"optidim/dimensioning/quantity"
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

type scanned struct {
	Line   int
	Values []float64
	cells  []Value
}

// scan visits the rows of a file with every column of numbers in use.
func scan(ctx context.Context, path string, progress func(float64), visit func(scanned) error) error {
	f, err := Open(ctx, path, progress)
	if err != nil {
		return err
	}
	defer f.Close()
	t, err := f.Table(Decimal, "")
	if err != nil {
		return err
	}
	var inUse []int
	for at, c := range t.Columns {
		if c.Kind != Words && c.Kind != Empty {
			inUse = append(inUse, at)
		}
	}
	return t.Each(inUse, func(row *Row, values []Value) error {
		r := scanned{Line: row.Line, cells: values}
		for _, v := range values {
			r.Values = append(r.Values, v.Number)
		}
		return visit(r)
	})
}

func trace(rows int, format func(i int) string) string {
	var b strings.Builder
	for i := range rows {
		b.WriteString(format(i))
	}
	return b.String()
}

func TestEachReadsPastTheSampleAndAcrossBlocks(t *testing.T) {
	const rows = 200_000
	path := saved(t, "slot;load\r\n"+trace(rows, func(i int) string { return fmt.Sprintf("%d;%d,25\r\n", i, i%7) })+"7;x\r\n")
	var done []float64
	seen := 0
	err := scan(t.Context(), path, func(f float64) { done = append(done, f) }, func(r scanned) error {
		if r.Line != seen+2 || !slices.Equal(r.Values, []float64{float64(seen), float64(seen%7) + 0.25}) {
			t.Fatalf("row %d is %v", seen, r)
		}
		seen++
		return nil
	})
	if seen != rows || err == nil || !strings.Contains(err.Error(), `row 200002, column 2: "x"`) {
		t.Errorf("read %d rows, then %v", seen, err)
	}
	if len(done) < 3 || !slices.IsSorted(done) || done[len(done)-1] > 1 {
		t.Errorf("progress went %v", done)
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	seen = 0
	err = scan(ctx, path, nil, func(scanned) error { seen++; cancel(); return nil })
	if !errors.Is(err, context.Canceled) || seen > rows/2 {
		t.Errorf("once cancelled, read %d rows, then %v", seen, err)
	}
}

func TestRowsPastTheSampleAreReadLikeThoseInIt(t *testing.T) {
	read := func(text string) (last []float64, after int, failed bool) {
		err := scan(t.Context(), saved(t, text), nil, func(r scanned) error {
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

func TestEachTellsDecimalCommasFromSeparators(t *testing.T) {
	for text, want := range map[string][]float64{
		"time\n1,5\n2,7\n4,1":       {4.1},
		"0,001\n1,500\n2,250":       {2.25},
		"slot,count\n1,5\n2,7\n4,1": {4, 1},
		"1,5\n2,7\n3,1":             {3, 1},
		"1,5\n2,7\n4,1":             nil,
	} {
		var last []float64
		err := scan(t.Context(), saved(t, text), nil, func(r scanned) error { last = slices.Clone(r.Values); return nil })
		if !slices.Equal(last, want) || (err != nil) != (want == nil) {
			t.Errorf("%q ends with %v, %v; want %v", text, last, err, want)
		}
	}
}

func TestSplitKeepsEveryDigitOfATimestamp(t *testing.T) {
	path := saved(t, "1700000000,123456789;1700000000123456789;2,5e0;1.500;7")
	want := [][2]float64{{1700000000, 0.123456789}, {17e17, 123456789}, {2, 0.5}, {1500, 0}, {7, 0}}
	var got [][2]float64
	must(t, scan(t.Context(), path, nil, func(r scanned) error {
		for i := range r.Values {
			whole, fraction := r.cells[i].Split()
			got = append(got, [2]float64{whole, fraction})
		}
		return nil
	}))
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestColumnsSayWhichCellsCarryAUnit(t *testing.T) {
	got, err := Parse("kind,time_ms,count\nack,0.95 ms,2")
	must(t, err)
	if got.Columns[1].Unit != quantity.Seconds || got.Columns[2].Unit != quantity.Number || got.Sample(1)[0].Number != 0.95e-3 {
		t.Errorf("got %+v", got)
	}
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
