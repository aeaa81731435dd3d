// Package meaning decides what the columns of a file mean, and reads it as a
// trace, a distribution of sizes or a matrix. Package table finds the columns.
//
// A file is read right or refused. Where its names and its values leave a doubt,
// the refusal is a [Doubt], which names the key that settles it. Whatever is read
// comes with an [Account] of how.
package meaning

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/note"
)

// The keys that settle doubts, as users type them.
const (
	ColumnKey       = "column"
	SizeColumnKey   = "size_column"
	WeightColumnKey = "weight_column"
	VolumeColumnKey = "volume_column"
	TotalsKey       = "totals"
	SheetKey        = "sheet"
	WeightsKey      = "weights"
	TimesKey        = "times"
	TimeUnitKey     = "time_unit"
	SlotKey         = "slot"
)

// Doubt is a refusal that a key settles. The message follows the key.
type Doubt struct{ Key, Message string }

func (d *Doubt) Error() string { return d.Key + ": " + d.Message }

func doubt(key, format string, args ...any) error { return &Doubt{key, fmt.Sprintf(format, args...)} }

// Account says how a file was read.
type Account struct {
	Name    string      // of the file, without its folder
	Summary string      // how many rows, which columns, as what, and their mean
	Notes   []note.Note // what was left out or assumed

	Columns []Column
	Rows    [][]string // the first few, as written

	// IsList says that it is a list of demands, and HasSums that it has volumes which may be totals.
	IsList, HasSums bool

	Sheets []string // of a workbook, that hold a table
	Links  Links    // empty unless the file is a capture
}

// Column says what one column was taken for.
type Column struct {
	Name  string // empty without a header
	Place int    // among the columns of numbers, from 1; 0 for any other
	Use   string // such as "timestamps"; empty if it was not read
}

// shownRows is how many rows an Account keeps.
const shownRows = 8

// AllNotes returns the summary and then the notes.
func (a *Account) AllNotes() []note.Note { return append(note.Infos(a.Summary), a.Notes...) }

// Sentences returns what they say.
func (a *Account) Sentences() []string { return note.Texts(a.AllNotes()) }

func (a *Account) note(format string, args ...any) {
	a.Notes = append(a.Notes, note.Info(format, args...))
}

func (a *Account) warn(format string, args ...any) {
	a.Notes = append(a.Notes, note.Warn(format, args...))
}

// readFile opens a file for read, and names it in any error but a Doubt.
func readFile(ctx context.Context, path string, progress func(float64), a *Account, read func(*table.File) error) error {
	a.Name = filepath.Base(path)
	f, err := table.Open(ctx, path, progress)
	if err == nil {
		defer f.Close()
		err = read(f)
	}
	_, isDoubt := errors.AsType[*Doubt](err)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err == nil || isDoubt:
		return err
	}
	return table.Named(path, err)
}

// readTable finds the table in a file for read, and adds the notes on it.
func (a *Account) readTable(f *table.File, comma table.LoneComma, sheet string, read func(*table.Table) error) error {
	if isSNDlib(f) {
		return errors.New("this is a network of SNDlib; give it as demands")
	}
	found, err := f.Table(comma, sheet)
	a.Sheets = f.Sheets
	if unclear, ok := errors.AsType[table.SheetError](err); ok {
		return doubt(SheetKey, "%v", unclear)
	}
	if err != nil {
		return err
	}
	err = read(found)
	a.Notes = append(a.Notes, found.Notes...)
	return err
}
