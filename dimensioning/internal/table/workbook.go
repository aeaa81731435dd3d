package table

import (
	"archive/zip"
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

const progressRows = 8192 // between reports of progress

var (
	errWorkbook = errors.New("this is not a sound XLSX workbook; save it again as XLSX or CSV")
	errSampled  = errors.New("enough rows")
)

// readWorkbook reads the one visible sheet that holds a table.
func (r *reader) readWorkbook(ctx context.Context, source io.ReaderAt, size int64, progress func(float64)) error {
	limit := int64(maxUnpacked)
	if r.small {
		limit = maxSmallUnpacked
	}
	book, err := openWorkbook(source, size, limit)
	if err != nil {
		return err
	}
	defer book.Close()
	sheet, sample, err := findSheet(ctx, book)
	if err != nil {
		return err
	}
	if err := r.start(sample, nil, '\t', true); err != nil {
		return err
	}
	sampled := sample[len(sample)-1].line
	return eachRow(ctx, book, sheet, func(line int, cells []string) error {
		if line%progressRows == 0 {
			progress(float64(line) / maxSheetRows)
		}
		if line <= sampled {
			return nil
		}
		return r.take(line, cells)
	})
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

// findSheet returns the sheet with the table, and its first rows. A sheet with
// a number or two is a cover or notes, unless there is no other.
func findSheet(ctx context.Context, book *excelize.File) (sheet string, sample []record, err error) {
	most := 0
	for _, name := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(name); err == nil && !visible {
			continue
		}
		var rows []record
		size := 0
		err := eachRow(ctx, book, name, func(line int, cells []string) error {
			rows = appendRecord(rows, line, cells)
			if size += len(cells); len(rows) == sampleRows || size > MaxCells {
				return errSampled
			}
			return nil
		})
		if err != nil && !errors.Is(err, errSampled) {
			return "", nil, err
		}
		numbers := 0
		for _, r := range rows {
			numbers += r.pattern.count(number)
		}
		if min(numbers, most) > 2 {
			return "", nil, fmt.Errorf("the sheets %q and %q both hold numbers; hide or delete the one that is not meant", sheet, name)
		}
		if numbers > most {
			sheet, sample, most = name, rows, numbers
		}
	}
	if most == 0 {
		return "", nil, errNoNumbers
	}
	return sheet, sample, nil
}

// eachRow visits the rows of a sheet that are neither empty nor comments.
func eachRow(ctx context.Context, book *excelize.File, sheet string, visit func(line int, cells []string) error) error {
	rows, err := book.Rows(sheet)
	if err != nil {
		return errWorkbook
	}
	defer rows.Close()
	for line := 1; rows.Next(); line++ {
		if err := ctx.Err(); err != nil {
			return err
		}
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil || line > maxSheetRows {
			return errWorkbook
		}
		if len(cells) > maxSheetColumns {
			return fmt.Errorf("row %d of the sheet %q is past the limit of %d columns", line, sheet, maxSheetColumns)
		}
		if len(cells) == 0 || isComment(cells[0]) && !holds(cells, number) {
			continue
		}
		for i, cell := range cells {
			cells[i] = unquote(strings.TrimSpace(invisible.Replace(cell)))
		}
		if err := visit(line, cells); err != nil {
			return err
		}
	}
	if rows.Error() != nil {
		return errWorkbook
	}
	return nil
}
