package export

import (
	"cmp"
	"io"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"optidim/dimensioning"
)

const (
	minColumnWidth, maxColumnWidth = 12, 60 // characters
	measuredRows                   = 200    // enough to choose a column's width from
	maxTabName                     = 26     // leaves room for a number within Excel's 31 characters
)

// writeWorkbook gives each sheet a tab. Text is stored as a string, which a
// spreadsheet never evaluates.
func writeWorkbook(w io.Writer, sheets []dimensioning.Sheet) error {
	book := excelize.NewFile()
	defer book.Close()
	if err := book.SetDocProps(&excelize.DocProperties{Creator: "Optidim"}); err != nil {
		return err
	}
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return err
	}
	tabs := names{"history": true} // Excel keeps that name for itself
	for i, s := range sheets {
		tab := tabs.unique(tabName(s.Name))
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), tab)
		} else {
			_, err = book.NewSheet(tab)
		}
		if err != nil {
			return err
		}
		if err := writeTab(book, tab, withUnits(s.Rows), bold); err != nil {
			return err
		}
	}
	return book.Write(w)
}

func writeTab(book *excelize.File, tab string, rows [][]dimensioning.Cell, headStyle int) error {
	stream, err := book.NewStreamWriter(tab)
	if err != nil {
		return err
	}
	for column := range rows[0] {
		width := minColumnWidth
		for _, row := range rows[:min(len(rows), measuredRows)] {
			width = max(width, utf8.RuneCountInString(row[column].Text))
		}
		if err := stream.SetColWidth(column+1, column+1, float64(min(width, maxColumnWidth)+2)); err != nil {
			return err
		}
	}
	if err := stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	for i, row := range rows {
		cells := make([]any, len(row))
		for column, c := range row {
			switch {
			case i == 0:
				cells[column] = excelize.Cell{StyleID: headStyle, Value: OneLine(c.Text)}
			case isNumber(c):
				cells[column] = spreadsheetDigits(c.Value)
			case c.Text != "":
				cells[column] = OneLine(c.Text)
			}
		}
		first, err := excelize.CoordinatesToCellName(1, i+1)
		if err != nil {
			return err
		}
		if err := stream.SetRow(first, cells); err != nil {
			return err
		}
	}
	return stream.Flush()
}

// spreadsheetDigits rounds to the 15 digits of a spreadsheet, at which excelize
// would cut 0.7999999999999999 to 0.799999999999999.
func spreadsheetDigits(v float64) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', 14, 64), 64)
	if err != nil {
		return v
	}
	return rounded
}

// tabName drops what the name of a tab may not hold.
func tabName(name string) string {
	runes := []rune(strings.Join(strings.FieldsFunc(OneLine(name), func(r rune) bool { return strings.ContainsRune(` :\/?*[]'`, r) }), " "))
	runes = runes[:min(len(runes), maxTabName)]
	for len(utf16.Encode(runes)) > maxTabName {
		runes = runes[:len(runes)-1]
	}
	return cmp.Or(strings.TrimSpace(string(runes)), "Table")
}
