package meaning

import (
	"context"
	"errors"
	"fmt"

	"optidim/dimensioning/internal/files/capture"
	"optidim/dimensioning/internal/files/table"
)

// The limits of a trace. A capture's payload is passed over, so it may be larger than a table.
const (
	MaxRows         = 50_000_000
	maxTraceBytes   = 4 << 30
	maxCaptureBytes = 128 << 30
)

// What the main column of a trace holds.
const (
	Stamps = "stamps" // the time of each packet
	Gaps   = "gaps"   // the time since the packet before
	Counts = "counts" // the arrivals in each slot
)

// NoColumn is the column of sizes that leaves them out.
const NoColumn = "none"

// TraceFormat settles what a trace's file leaves in doubt. Any field may be zero.
type TraceFormat struct {
	Sheet      string  // of a workbook, by name or place
	Column     string  // the name or the place of the times or counts
	SizeColumn string  // likewise, or NoColumn
	Times      string  // Stamps, Gaps or Counts
	TimeUnit   float64 // in seconds, of bare times

	LinkFormat

	// Slotted says that the user gave a slot to count timestamps into, so that the file cannot hold counts.
	Slotted bool
}

// Trace is measured traffic: either packets or the arrivals in each slot. It is never changed once read.
type Trace struct {
	Account

	Times []float64 // of at least two packets, in seconds from the first, in order
	Sizes []float32 // of each packet in bytes, above 0; or nil

	// SizeDoubt is not nil if Sizes is nil because it is unclear which column
	// holds them. Whoever needs sizes refuses with it.
	SizeDoubt *Doubt

	Counts []float64 // of at least two slots, if Times is nil

	// Bare says that only their order showed nameless numbers to be timestamps.
	Bare bool

	bytes  float64 // the sum of Sizes
	start  instant // of the first packet
	tick   float64 // of the clock in seconds, or 0 if nothing shows that the times are rounded
	trains []train // in order

	headers []capture.Headers // of each frame of a capture, until they are cut
}

// Span returns the seconds from the first packet to the last.
func (t *Trace) Span() float64 { return t.Times[len(t.Times)-1] }

// MeanSize is in bytes, and 0 without sizes.
func (t *Trace) MeanSize() float64 { return t.bytes / float64(max(len(t.Sizes), 1)) }

// Throughput returns the bits of all the packets over the Span, which is never 0.
func (t *Trace) Throughput() float64 { return 8 * t.bytes / t.Span() }

// ReadTrace reads a capture, or a table with a row for each packet or for each
// slot. If progress is not nil, it is told the fraction read now and then.
// With an error the trace has only an Account, of the rows and columns that were found.
func ReadTrace(ctx context.Context, path string, format TraceFormat, progress func(done float64)) (*Trace, error) {
	t := new(Trace)
	chosen, progress, err := findLink(ctx, path, format.LinkFormat, progress, &t.Account)
	if err != nil {
		return t, err
	}
	err = readFile(ctx, path, progress, &t.Account, func(f *table.File) error {
		if isCapture(f) {
			return t.readCapture(f, format, chosen)
		}
		if err := f.Limit(maxTraceBytes); err != nil {
			return fmt.Errorf("%w; analyse a part of it", err)
		}
		return t.readTable(f, table.Decimal, format.Sheet, func(found *table.Table) error { return t.readRows(found, format) })
	})
	if err != nil {
		return &Trace{Account: t.Account}, err
	}
	return t, nil
}

func (t *Trace) readRows(found *table.Table, format TraceFormat) error {
	if len(found.Head) < 2 {
		return errOneRow
	}
	s := newSheet(found, &t.Account)
	if s.holdsPackets(format) {
		return t.readPackets(s, format)
	}
	if err := t.readCounts(s, format); err != nil {
		return err
	}
	return t.cut(format.MTU) // which refuses any
}

var errOneRow = errors.New("it has only one row of numbers; write each slot or packet on a row of its own")

func pastRowLimit(row string, line int) error {
	return fmt.Errorf("%s %d is past the limit of %d million; analyse a part of the file", row, line, MaxRows/1_000_000)
}

// series grows in pieces, so that it is copied only once, into a slice of the right length.
type series[T float32 | float64] struct {
	pieces [][]T
	length int
}

func (s *series[T]) add(x T) {
	const pieceLength = 1 << 15
	if s.length%pieceLength == 0 {
		s.pieces = append(s.pieces, make([]T, 0, pieceLength))
	}
	last := &s.pieces[len(s.pieces)-1]
	*last = append(*last, x)
	s.length++
}

// join returns the whole series, or nil if it is empty, and lets go of the pieces.
func (s *series[T]) join() []T {
	if s.length == 0 {
		return nil
	}
	all := make([]T, 0, s.length)
	for _, piece := range s.pieces {
		all = append(all, piece...)
	}
	s.pieces = nil
	return all
}
