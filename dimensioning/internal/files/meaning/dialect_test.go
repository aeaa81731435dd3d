package meaning

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"
)

// randomTable returns a routing matrix or a length distribution, in thousandths.
func randomTable(random *rand.Rand) (rows [][]float64, header []string) {
	n := 2 + random.IntN(4)
	square := random.IntN(2) == 0
	for i := range n {
		row := []float64{float64(40 + 400*i + random.IntN(400)), float64(1+random.IntN(999)) / 1000}
		if header = []string{"bytes", "share"}; square {
			row, header = nil, nil
			left := 1000
			for j := range n {
				share := left
				if j < n-1 {
					share = []int{0, left, random.IntN(left + 1), random.IntN(left + 1)}[random.IntN(4)]
				}
				left -= share
				row, header = append(row, float64(share)/1000), append(header, fmt.Sprint("output ", j+1))
			}
		}
		rows = append(rows, row)
	}
	return rows, header
}

// written spells a table in a random dialect. If spoil is set, it replaces one number.
func written(random *rand.Rand, rows [][]float64, header []string, spoil string) string {
	pick := func(options ...string) string { return options[random.IntN(len(options))] }
	sep, mark, quote := pick(",", ", ", ";", "\t", " ", "   "), pick(".", ","), pick("", "", `"`)
	if sep[0] == ',' && mark == "," {
		quote = `"`
	}
	label, percent, end := pick("", "", "input %d", "r%d"), random.IntN(4) == 0, pick("", "", sep)+pick("\n", "\r\n", "\n\n")
	line := func(cells []string) string { return quote + strings.Join(cells, quote+sep+quote) + quote + end }

	text := pick("", "", "Traffic on the core link\n", "# measured, 2 days\n", "Run 7 of 2024, by day\n\n")
	if random.IntN(2) == 0 {
		if label != "" {
			header = append([]string{pick("", "input")}, header...)
		}
		text += line(header)
	}
	spoiltRow, spoiltColumn := random.IntN(len(rows)), random.IntN(len(rows[0]))
	for i, row := range rows {
		var cells []string
		if label != "" {
			cells = append(cells, fmt.Sprintf(label, i+1))
		}
		for j, v := range row {
			cell := strconv.FormatFloat(v, 'f', -1, 64)
			if percent && v <= 1 {
				cell = strconv.FormatFloat(100*v, 'f', 1, 64) + "%"
			}
			if cell = strings.Replace(cell, ".", mark, 1); spoil != "" && i == spoiltRow && j == spoiltColumn {
				cell = spoil
			}
			cells = append(cells, cell)
		}
		text += line(cells)
	}
	return text
}

func TestNoDialectIsMisread(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	const tables = 1500
	refused := 0
	for range tables {
		rows, header := randomTable(random)
		text := written(random, rows, header, "")
		if got, err := ParseGrid(text); err != nil {
			refused++
			t.Logf("%q: %v", text, err)
		} else if !reflect.DeepEqual(got.Rows, rows) {
			t.Errorf("%q: got %v, want %v", text, got.Rows, rows)
		}
	}
	if refused > tables/200 {
		t.Errorf("%d of %d tables were refused", refused, tables)
	}
}

func TestNoSpoiltCellGoesUnnoticed(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for i := range 1500 {
		rows, header := randomTable(random)
		text := written(random, rows, header, []string{"n/a", "O.5", "x", "1o", "#REF!"}[i%5])
		if got, err := ParseGrid(text); err == nil {
			t.Errorf("%q was read as %v", text, got.Rows)
		}
	}
}
