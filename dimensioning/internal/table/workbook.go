package table

import (
	"archive/zip"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// The limits on a workbook once it is unpacked.
const (
	maxSmallUnpacked = 32 << 20
	maxUnpacked      = 160 << 20
	maxSheetRows     = 1 << 20
	maxSheetColumns  = 1024
)

var (
	errWorkbook = errors.New("this is not a sound XLSX workbook; save it again as XLSX or CSV")
)

// readWorkbook finds the table on the one visible sheet that holds one.
func (f *File) readWorkbook() (*Table, error) {
	limit := int64(maxUnpacked)
	if f.contents.limit <= SmallBytes {
		limit = maxSmallUnpacked
	}
	if err := f.Limit(min(limit, f.contents.limit)); err != nil {
		return nil, err
	}
	data, err := io.ReadAll(f)
	if err != nil {
		return nil, err
	}
	book, err := openWorkbook(bytes.NewReader(data), int64(len(data)), limit)
	if err != nil {
		return nil, err
	}
	sample, rest, err := findSheet(f.ctx, book)
	if err != nil {
		return nil, err
	}
	t, err := findLayout(sample, nil, '\t', rest)
	if err == nil {
		t.notation.stored = true
	}
	return t, err
}

func openWorkbook(source io.ReaderAt, size, limit int64) (*excelize.File, error) {
	archive, err := zip.NewReader(source, size)
	if err != nil {
		return nil, errWorkbook
	}
	unpacked := size
	for _, f := range archive.File {
		unpacked += int64(min(f.UncompressedSize64, 1<<40)) // capped, so that the sum cannot overflow
	}
	if unpacked > limit {
		return nil, fmt.Errorf("once unpacked, %w; save the sheet as CSV", tooLarge(unpacked, limit))
	}
	// With equal limits nothing is unpacked to temporary files.
	book, err := excelize.OpenReader(io.NewSectionReader(source, 0, size),
		excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit})
	if err != nil || book.SheetCount == 0 {
		return nil, errWorkbook
	}
	return book, nil
}

// findSheet returns the first rows of the sheet with the table, and the rest. A
// sheet with a number or two is a cover or notes, unless there is no other.
func findSheet(ctx context.Context, book *excelize.File) (sample []Row, rest source, err error) {
	sheet, most := "", 0
	for _, name := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(name); err == nil && !visible {
			continue
		}
		next := sheetRows(ctx, book, name)
		var rows []Row
		for size := 0; len(rows) < sampleRows && size < sampleBytes; {
			row, err := next()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				return nil, nil, err
			}
			rows, size = appendRow(rows, row), size+len(row.Cells)
		}
		numbers := 0
		for _, r := range rows {
			numbers += r.pattern.count(number)
		}
		if min(numbers, most) > 2 {
			return nil, nil, fmt.Errorf("the sheets %q and %q both hold numbers; hide or delete the one that is not meant", sheet, name)
		}
		if numbers > most {
			sheet, sample, rest, most = name, rows, next, numbers
		}
	}
	if most == 0 {
		return nil, nil, errNoNumbers
	}
	return sample, rest, nil
}

// sheetRows returns the rows of a sheet that are neither empty nor comments.
func sheetRows(ctx context.Context, book *excelize.File, sheet string) source {
	rows, err := book.Rows(sheet)
	line := 0
	return func() (Row, error) {
		for err == nil && rows.Next() {
			if err := ctx.Err(); err != nil {
				return Row{}, err
			}
			line++
			cells, err := rows.Columns(excelize.Options{RawCellValue: true})
			if err != nil || line > maxSheetRows {
				return Row{}, errWorkbook
			}
			if len(cells) > maxSheetColumns {
				return Row{}, fmt.Errorf("row %d of the sheet %q is past the limit of %d columns", line, sheet, maxSheetColumns)
			}
			if len(cells) == 0 || isComment(cells[0]) && !holds(cells, number) {
				continue
			}
			for i, cell := range cells {
				cells[i] = unquote(strings.TrimSpace(invisible.Replace(cell)))
			}
			return Row{Line: line, Cells: cells}, nil
		}
		if err != nil || rows.Error() != nil {
			return Row{}, errWorkbook
		}
		return Row{}, io.EOF
	}
}
