package meaning

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/files/capture"
	"optidim/dimensioning/internal/files/table"
)

func isCapture(f *table.File) bool { return capture.Is(f.Reader) }

// eachCaptured visits the whole packets of a capture, numbered from 1, and notes what it left out or joined.
func eachCaptured(f *table.File, a *Account, visit func(number int, p capture.Packet) error) error {
	if err := f.Limit(maxCaptureBytes); err != nil {
		return err
	}
	a.Columns = []Column{{Name: "time"}, {Name: "original length", Use: "sizes"}}
	number, interfaces := 0, map[int]bool{}
	lastInterface := -1
	var refusal error
	err := capture.Each(f.Reader, func(p capture.Packet) error {
		number++
		if number <= shownRows {
			a.Rows = append(a.Rows, []string{fmt.Sprintf("%d.%09.0f", p.Seconds, p.Fraction*1e9), strconv.Itoa(p.Length)})
		}
		if p.Interface != lastInterface {
			interfaces[p.Interface], lastInterface = true, p.Interface
		}
		refusal = visit(number, p)
		return refusal
	})
	switch {
	case refusal != nil:
		return refusal
	case errors.Is(f.Err(), table.ErrCut), f.Err() == nil && errors.Is(err, capture.ErrCut):
		a.note("The capture is cut short after packet %d; its whole packets were read.", number)
	case f.Err() != nil:
		return f.Err()
	case err != nil:
		return err
	}
	if len(interfaces) > 1 {
		a.note("The packets of %d interfaces were taken together.", len(interfaces))
	}
	return nil
}

func (t *Trace) readCapture(f *table.File, format TraceFormat) error {
	withSizes := !strings.EqualFold(format.SizeColumn, NoColumn)
	for _, k := range []struct {
		key   string
		given bool
	}{
		{ColumnKey, format.Column != ""}, {SizeColumnKey, format.SizeColumn != "" && withSizes},
		{TimesKey, format.Times != "" && format.Times != Stamps}, {TimeUnitKey, format.TimeUnit != 0 && format.TimeUnit != 1},
	} {
		if k.given {
			return doubt(k.key, "is only for tables, and %s is a capture; leave it out", t.Name)
		}
	}
	p := packets{row: "packet", unit: 1}
	err := eachCaptured(f, &t.Account, func(number int, c capture.Packet) error {
		if c.Untimed {
			return fmt.Errorf("packet %d was saved without its time", number)
		}
		if withSizes {
			if err := p.addSize(number, float64(c.Length)); err != nil {
				return err
			}
		}
		return p.addStamp(number, float64(c.Seconds), c.Fraction)
	})
	if err == nil {
		err = t.take(&p, false, false)
	}
	if err != nil {
		return err
	}
	t.Columns[0].Use = "timestamps"
	if withSizes {
		t.summarise("their timestamps and original lengths")
	} else {
		t.Columns[1].Use = ""
		t.summarise("their timestamps")
	}
	return nil
}
