package app

import (
	"cmp"
	"strconv"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"optidim/dimensioning"
	"optidim/widgets"
)

// fileRows shows the first rows of a file under what each column was taken for.
type fileRows struct {
	grid    *widgets.Grid
	content *fyne.Container
}

// newFileRows makes room for so many rows of the file; more scroll.
func newFileRows(rows int) *fileRows {
	const rowHeight, headings = 23, 2
	f := &fileRows{grid: widgets.NewGrid()}
	f.content = container.NewStack(container.NewGridWrap(fyne.NewSize(0, float32(rows+headings)*rowHeight)), f.grid)
	return f
}

func (f *fileRows) show(r dimensioning.FileReading) {
	widgets.Reveal(f.content, len(r.Columns) > 0)
	names, uses := []widgets.GridCell{{Text: "Column", Bold: true}}, []widgets.GridCell{{Text: "Taken for", Bold: true}}
	for _, c := range r.Columns {
		names = append(names, widgets.GridCell{Text: columnName(c), Bold: true})
		uses = append(uses, columnCell(c, cmp.Or(c.Use, "not read")))
		uses[len(uses)-1].Bold = c.Use != ""
	}
	rows := [][]widgets.GridCell{names, uses}
	for _, cells := range r.Rows {
		row := make([]widgets.GridCell, len(names))
		for i, cell := range cells[:min(len(cells), len(r.Columns))] {
			row[i+1] = columnCell(r.Columns[i], cell)
		}
		rows = append(rows, row)
	}
	f.grid.Display(rows)
}

// columnCell stands out if its column was read.
func columnCell(c dimensioning.FileColumn, text string) widgets.GridCell {
	if c.Use == "" {
		return widgets.GridCell{Text: text, Colour: widgets.Muted}
	}
	return widgets.GridCell{Text: text, Tinted: true}
}

// columnName is how a setting names a column, or empty for one that it cannot.
func columnName(c dimensioning.FileColumn) string {
	if c.Name == "" && c.Place > 0 {
		return strconv.Itoa(c.Place)
	}
	return c.Name
}
