package inputs

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"optidim/dimensioning/internal/model"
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

// looksLikeRows tells rows of numbers from the name of a file.
func looksLikeRows(text string) bool {
	if strings.IndexAny(strings.TrimSpace(text), "0123456789.,+-") != 0 {
		return false
	}
	if strings.Contains(text, ";") {
		return true
	}
	_, err := os.Stat(text)
	return err != nil && !strings.ContainsFunc(text, func(r rune) bool { return r >= 'f' && r <= 'z' })
}

// parseTable reads rows as typed, or takes text for the name of a file.
func parseTable(q *model.Param, text string) (model.Value, error) {
	if looksLikeRows(text) {
		rows, err := inlineRows(text)
		if err == nil {
			err = checkShape(q.Grid, rows)
		}
		if err != nil {
			return model.Pending, model.BadInput(q.Key, "%v", err)
		}
		return model.Value{Rows: rows}, nil
	}
	_, err := os.Stat(text)
	if errors.Is(err, fs.ErrNotExist) && len(q.Choices) > 0 && !strings.ContainsAny(text, `./\`) {
		return model.Pending, model.BadInput(q.Key, "%s", words.Misspelt(text, append(q.ChoiceKeys(), "the name of a file")))
	}
	return model.Value{Number: model.Pending.Number, Path: text}, nil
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

// checkShape refuses rows that do not fit a grid.
func checkShape(g model.Grid, rows [][]float64) error {
	if len(rows) == 0 {
		return errors.New("holds no numbers")
	}
	columns, why := len(g.Columns), words.Join(g.Columns, "and")
	if g.Square {
		columns, why = len(rows), "as many as there are rows"
	}
	for i, row := range rows {
		if len(row) != columns {
			return fmt.Errorf("row %d has %s but needs %d: %s",
				i+1, words.Counted(len(row), "number", "numbers"), columns, strings.ToLower(why))
		}
	}
	return nil
}

// NamesText writes the names of a table's rows as the text of its RowNames.
func NamesText(names []string) string {
	return strings.ReplaceAll(strings.ReplaceAll(strings.Join(names, "\n"), ";", ","), "\n", "; ")
}

// SplitNames reads that text.
func SplitNames(text string) []string {
	names := strings.Split(strings.TrimRight(text, "; "), ";")
	for i, name := range names {
		names[i] = strings.TrimSpace(name)
	}
	return names
}
