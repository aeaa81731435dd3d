package table

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxSheetColumns = 1024

// uncalculated stands for a formula without a value. It is spelt like a
// spreadsheet's own error values, so that it is never taken for a label.
const uncalculated = "#UNCALCULATED!"

var errUncalculated = errors.New("its formula has no saved value; open the workbook in a spreadsheet and save it again")

// sheetReader streams the rows of a sheet as text.
type sheetReader struct {
	book    *workbook
	name    string
	stored  *progressReader
	decoder *xml.Decoder
	line    int
	remarks []string // the comments, and the words in number formats that are no known unit
}

type rowElement struct {
	Line   int           `xml:"r,attr"`
	Hidden bool          `xml:"hidden,attr"`
	Cells  []cellElement `xml:"c"`
}

type cellElement struct {
	Place   string    `xml:"r,attr"`
	Type    string    `xml:"t,attr"`
	Style   int       `xml:"s,attr"`
	Formula *struct{} `xml:"f"`
	Value   string    `xml:"v"`
	Inline  richText  `xml:"is"`
}

func (b *workbook) openSheet(ctx context.Context, part sheetPart) (*sheetReader, error) {
	contents, size, err := b.open(part.path)
	if err != nil {
		return nil, errWorkbook
	}
	stored := &progressReader{ctx: ctx, source: contents, size: size}
	return &sheetReader{book: b, name: part.name, stored: stored, decoder: xml.NewDecoder(stored)}, nil
}

func (s *sheetReader) sample() (rows []Row, err error) {
	for size := 0; len(rows) < sampleRows && size < sampleBytes; {
		row, err := s.next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return nil, err
		}
		rows, size = appendRow(rows, row), size+len(row.Cells)
	}
	return rows, nil
}

// next returns the next row that is neither empty nor a comment.
func (s *sheetReader) next() (Row, error) {
	for {
		token, err := s.decoder.Token()
		if errors.Is(err, io.EOF) {
			return Row{}, err
		} else if err != nil {
			return Row{}, s.damaged()
		}
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "row" {
			row, err := s.readRow(start)
			if err != nil || len(row.Cells) > 0 && (!isComment(row.Cells[0]) || holds(row.Cells, number)) {
				return row, err
			}
			s.remark(strings.Join(row.Cells, " "))
		}
	}
}

func (s *sheetReader) remark(text string) {
	if text != "" && len(s.remarks) < maxRemarks && !slices.Contains(s.remarks, text) {
		s.remarks = append(s.remarks, text)
	}
}

func (s *sheetReader) damaged() error {
	return fmt.Errorf("the sheet %q is cut short or damaged after row %d; save it again as XLSX or CSV", s.name, s.line)
}

func (s *sheetReader) readRow(start xml.StartElement) (Row, error) {
	element := rowElement{Line: s.line + 1}
	if err := s.decoder.DecodeElement(&element, &start); err != nil || element.Line <= s.line || element.Line > excelize.TotalRows {
		return Row{}, s.damaged()
	}
	row := Row{Line: element.Line, hidden: element.Hidden}
	column := 0
	for _, c := range element.Cells {
		before := column
		column++
		if c.Place != "" {
			column, _, _ = excelize.CellNameToCoordinates(c.Place)
		}
		text, ok := s.book.cellText(c)
		switch {
		case !ok || column <= before:
			return Row{}, s.damaged()
		case text == "":
		case column > maxSheetColumns:
			return Row{}, fmt.Errorf("row %d of the sheet %q is past the limit of %d columns", row.Line, s.name, maxSheetColumns)
		default:
			s.remark(s.book.style(c).remark)
			row.Cells = append(row.Cells, make([]string, column-len(row.Cells))...)
			row.Cells[column-1] = unquote(strings.TrimSpace(invisible.Replace(text)))
		}
	}
	s.line = row.Line
	return row, nil
}

// cellText writes a cell as it would stand in a text file.
func (b *workbook) cellText(c cellElement) (text string, ok bool) {
	if c.Formula != nil && (c.Value == "" && c.Type != "str" || c.Value == "0" && b.stale) {
		return uncalculated, true
	}
	switch c.Type {
	case "inlineStr":
		return c.Inline.String(), true
	case "s":
		i, err := strconv.Atoi(strings.TrimSpace(c.Value))
		if err != nil || i < 0 || i >= len(b.texts) {
			return "", c.Value == ""
		}
		return b.texts[i], true
	case "b":
		return strconv.FormatBool(c.Value == "1"), true
	case "", "n":
		return b.style(c).write(c.Value), true
	}
	return c.Value, true
}

func (b *workbook) style(c cellElement) cellStyle {
	if c.Style < 0 || c.Style >= len(b.styles) {
		return cellStyle{}
	}
	return b.styles[c.Style]
}
