package trace

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/table"
	"optidim/models/traffic"
)

// The limits of a trace. Its rows and its slots each take eight bytes.
const (
	maxRows  = 50_000_000
	maxBytes = 4 << 30
)

// chunkLength is the length of the pieces in which a column is kept, so that it
// is never copied as it grows.
const chunkLength = 1 << 15

// reader collects one column of a file.
type reader struct {
	settings
	name string

	head   fileHead
	chosen bool
	at     int // the column that is read

	origins, times []float64 // by column: what is taken off timestamps, and what is left of this row's
	inSeconds      []bool    // by column: its cells carry their own units

	chunks            [][]float64
	rows              int
	last, least, most float64
	rises, falls      int
	fractions         bool

	// gaps counts the runs of rows that were passed over, the first of which starts at firstGap.
	line, gaps, firstGap int

	// clock is a column that numbers or times rows of arrivals, or -1. It should
	// advance by tick in each; skip is the first line where it does not.
	clock, skip    int
	tick, lastTime float64
}

// readArrivals returns the arrivals in each slot, and notes on how the file was read.
func readArrivals(ctx context.Context, path string, s settings, progress func(float64)) ([]float64, []string, error) {
	r := reader{settings: s, name: filepath.Base(path), least: math.Inf(1), most: math.Inf(-1), clock: -1}
	if info, err := os.Stat(path); err == nil && info.Size() > maxBytes {
		return nil, nil, r.fault("it is past the limit of %d GB; analyse a part of it", maxBytes>>30)
	}
	err := table.Scan(ctx, path, progress, r.row)
	if err == nil && !r.chosen {
		err = r.start()
	}
	switch {
	case ctx.Err() != nil:
		return nil, nil, ctx.Err()
	case model.Refusal(err) != nil:
		return nil, nil, model.Refusal(err)
	case err != nil:
		return nil, nil, model.BadInput(fileKey, "%v", err)
	case s.slot > 0:
		return r.countIntoSlots(ctx)
	}
	return r.arrivals(ctx)
}

func (r *reader) fault(format string, args ...any) error {
	return model.BadInput(fileKey, "%s: %s", r.name, fmt.Sprintf(format, args...))
}

func (r *reader) row(row *table.Row) error {
	cells := row.Values
	if r.slot > 0 {
		cells = r.sinceOrigin(row)
	}
	if r.chosen {
		return r.take(row.Line, cells)
	}
	r.head = fileHead{row.Header, append(r.head.rows, slices.Clone(cells)), append(r.head.lines, row.Line)}
	if len(r.head.rows) < headRows {
		return nil
	}
	return r.start()
}

// sinceOrigin counts timestamps from the whole part of the first, since a float
// cannot hold both the date and the nanosecond.
func (r *reader) sinceOrigin(row *table.Row) []float64 {
	if r.origins == nil {
		r.origins, r.times = make([]float64, len(row.Values)), make([]float64, len(row.Values))
		r.inSeconds = make([]bool, len(row.Values))
		for i := range r.origins {
			r.origins[i], _ = row.Split(i)
		}
	}
	for i := range r.times {
		if !r.chosen || i == r.at {
			whole, fraction := row.Split(i)
			r.times[i] = whole - r.origins[i] + fraction
			r.inSeconds[i] = r.inSeconds[i] || !r.chosen && row.HasUnit(i)
		}
	}
	return r.times
}

// start chooses the column, and takes the rows that were held back for that.
func (r *reader) start() (err error) {
	if len(r.head.rows) < 2 {
		return r.fault("it has only one row of numbers; write each slot or packet on a row of its own")
	}
	if r.at, err = r.head.choose(r.settings); err != nil {
		return err
	}
	r.chosen = true
	if r.slot == 0 && r.at > 0 && r.head.rises(0) {
		r.clock = 0
		r.tick, _ = r.head.steps(r.clock)
	}
	for i, cells := range r.head.rows {
		if err := r.take(r.head.lines[i], cells); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) take(line int, cells []float64) error {
	x := cells[r.at]
	switch {
	case r.slot == 0 && !(x >= 0 && x <= 1e15):
		return r.fault("row %d: %g is not a number of arrivals, which runs from 0 to 1e15; for timestamps, give the slot", line, x)
	case r.rows == maxRows:
		return r.fault("row %d is past the limit of %d million rows; analyse a part of it", line, maxRows/1_000_000)
	case r.rows == 0:
	case x > r.last:
		r.rises++
	case x < r.last:
		r.falls++
	}
	if r.rows > 0 && line > r.line+1 {
		r.gaps, r.firstGap = r.gaps+1, cmp.Or(r.firstGap, r.line+1)
	}
	r.line = line
	if r.clock >= 0 {
		if r.rows > 0 && r.skip == 0 && cells[r.clock]-r.lastTime > 1.5*r.tick {
			r.skip = line
		}
		r.lastTime = cells[r.clock]
	}
	if r.rows%chunkLength == 0 {
		r.chunks = append(r.chunks, make([]float64, 0, chunkLength))
	}
	chunk := &r.chunks[len(r.chunks)-1]
	*chunk = append(*chunk, x)
	r.rows++
	r.last, r.least, r.most = x, min(r.least, x), max(r.most, x)
	r.fractions = r.fractions || x != math.Trunc(x)
	return nil
}

// arrivals takes each row for a slot.
func (r *reader) arrivals(ctx context.Context) (arrivals []float64, notes []string, err error) {
	switch {
	case r.falls == 0 && r.rises >= 5:
		return nil, nil, model.BadInput(slotKey, "is needed, since the numbers in %s never fall and so seem to be timestamps; give it as in slot=1us", r.name)
	case r.rows < traffic.MinSlots:
		return nil, nil, r.fault("it has %d rows of numbers, and a trace needs at least %d", r.rows, traffic.MinSlots)
	}
	if r.head.width() > 1 && r.column == "" {
		notes = append(notes, fmt.Sprintf("The arrivals were read from column %s.", r.head.label(r.at)))
	}
	if r.skip > 0 {
		notes = append(notes, fmt.Sprintf("Column %s skips ahead at row %d, but each row was taken for the next slot. "+
			"List empty slots as 0 or, if the rows are packets, give the slot.", r.head.label(r.clock), r.skip))
	}
	// In a lone column an empty cell is an empty row. A gap after every row is only spacing.
	if r.head.width() == 1 && r.gaps > 0 && r.gaps < r.rows-1 {
		notes = append(notes, fmt.Sprintf("Rows without a number, first row %d, were passed over. If they are empty slots, write 0 in them.", r.firstGap))
	}
	if r.fractions {
		notes = append(notes, "Some arrivals are not whole numbers. They are taken as packets per slot all the same.")
	}
	arrivals = make([]float64, 0, r.rows)
	for _, chunk := range r.chunks {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		arrivals = append(arrivals, chunk...)
	}
	return arrivals, notes, nil
}
