package model

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"optidim/dimensioning/internal/words"
	"optidim/dimensioning/quantity"
)

// RowsText writes a table as the text of a Table parameter.
func RowsText(rows [][]float64) string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		cells := make([]string, len(row))
		for j, x := range row {
			cells[j] = quantity.Text(x, quantity.Number, -1)
		}
		lines[i] = strings.Join(cells, " ")
	}
	return strings.Join(lines, "; ")
}

// LooksLikeRows tells rows of numbers from the name of a file.
func LooksLikeRows(text string) bool {
	if strings.IndexAny(strings.TrimSpace(text), "0123456789.,+-") != 0 {
		return false
	}
	if strings.Contains(text, ";") {
		return true
	}
	_, err := os.Stat(text)
	return err != nil && !strings.ContainsFunc(text, func(r rune) bool { return r >= 'f' && r <= 'z' })
}

// parseTable reads rows as typed, or from the file that text names, as the inputs say.
func (q *Param) parseTable(text string, inputs map[string]string) (Value, error) {
	if LooksLikeRows(text) {
		rows, err := inlineRows(text)
		if err == nil {
			err = q.Grid.fits(rows)
		}
		if err != nil {
			return pending, BadInput(q.Key, "%v", err)
		}
		return Value{Rows: rows}, nil
	}
	if _, err := os.Stat(text); errors.Is(err, fs.ErrNotExist) && len(q.Choices) > 0 && !strings.ContainsAny(text, `./\`) {
		return pending, BadInput(q.Key, "%s", words.Misspelt(text, append(q.choiceKeys(), "the name of a file")))
	}
	t, err := q.ReadFile(context.Background(), text, inputs)
	if err != nil { // the keys that may settle it apply
		return Value{Number: pending.Number, File: t}, err
	}
	return Value{Rows: t.Rows, File: t}, nil
}

// inlineRows reads rows split at ";" or line ends, whose cells are split at
// spaces or, in a text without any, at commas.
func inlineRows(text string) ([][]float64, error) {
	var lines [][]string
	spaced := false
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || r == '\n' }) {
		if cells := strings.Fields(strings.ReplaceAll(line, " %", "%")); len(cells) > 0 {
			lines, spaced = append(lines, cells), spaced || len(cells) > 1
		}
	}
	rows := make([][]float64, len(lines))
	for i, cells := range lines {
		if !spaced {
			cells = strings.Split(cells[0], ",")
		}
		for j, cell := range cells {
			x, err := quantity.Parse(strings.TrimSuffix(cell, ","), quantity.Number)
			if err != nil {
				return nil, fmt.Errorf("row %d, column %d: %w", i+1, j+1, err)
			}
			rows[i] = append(rows[i], x)
		}
	}
	return rows, nil
}

func (g Grid) fits(rows [][]float64) error {
	if len(rows) == 0 {
		return errors.New("holds no numbers")
	}
	columns, why := len(g.Columns), words.Join(g.Columns, "and")
	if g.Square {
		columns, why = len(rows), "as many as there are rows"
	}
	for i, row := range rows {
		if len(row) != columns {
			return fmt.Errorf("row %d has %s but needs %d: %s", i+1, words.Counted(len(row), "number", "numbers"), columns, strings.ToLower(why))
		}
	}
	return nil
}
