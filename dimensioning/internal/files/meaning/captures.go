package meaning

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/files/capture"
	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/quantity"
)

func isCapture(f *table.File) bool { return capture.Is(f.Reader) }

// visitCaptured visits the whole packets of a capture that belong to a link, which may be nil for all. They are numbered from 1.
func visitCaptured(f *table.File, a *Account, only *link, visit func(number int, p *capture.Packet) error) (*capture.Census, error) {
	if err := f.Limit(maxCaptureBytes); err != nil {
		return nil, err
	}
	a.Columns = []Column{{Name: "time"}, {Name: "original length", Use: "sizes"}}
	number := 0
	var refusal error
	census, err := capture.Each(f.Reader, func(p *capture.Packet) error {
		number++
		if only != nil && !only.has(p) {
			return nil
		}
		if len(a.Rows) < shownRows {
			a.Rows = append(a.Rows, []string{fmt.Sprintf("%d.%09.0f", p.Seconds, p.Fraction*1e9), strconv.Itoa(p.Length)})
		}
		refusal = visit(number, p)
		return refusal
	})
	switch {
	case refusal != nil:
		return nil, refusal
	case errors.Is(f.Err(), table.ErrCut), f.Err() == nil && errors.Is(err, capture.ErrCut):
		a.note("The capture is cut short after packet %d; its whole packets were read.", number)
	case f.Err() != nil:
		return nil, f.Err()
	case err != nil:
		return nil, err
	}
	return census, nil
}

// eachOnLink is visitCaptured for the reading that counts. It notes what the capture mixes and what it
// lost, and without an MTU warns of frames that are too large.
func eachOnLink(f *table.File, a *Account, chosen *link, mtu float64, visit func(number int, p *capture.Packet) error) error {
	oversized := 0
	census, err := visitCaptured(f, a, chosen, func(number int, p *capture.Packet) error {
		if mtu == 0 && p.Length > ethernetMTU && frameOf(p).isOversized() {
			oversized++
		}
		return visit(number, p)
	})
	if err != nil {
		return err
	}
	if chosen == nil {
		chosen, _ = chooseLink(census, a.Name, LinkFormat{}) // only a choice can be refused
	}
	a.Links, a.Notes = chosen.Links, slices.Concat(a.Notes, chosen.notes(), oversizeWarning(oversized))
	return nil
}

// countCaptured counts the frames of a link, which may be nil for all, by their size on the wire.
func (t *Table) countCaptured(f *table.File, mtu float64, chosen *link) error {
	h := histogram{}
	var cuts cuts
	err := eachOnLink(f, &t.Account, chosen, mtu, func(number int, p *capture.Packet) error {
		size := float64(p.Length)
		if mtu > 0 {
			var count, full float64
			count, full, size = cuts.add(frameOf(p), mtu)
			if count > 1 {
				h.addWeight(full, count-1)
			}
		}
		return h.add("packet", number, size)
	})
	if err != nil {
		return err
	}
	t.Notes = append(t.Notes, cuts.notes()...)
	return t.takeHistogram(h, "their original lengths", quantity.Bytes)
}

// checkForCapture refuses the keys that only a table can use.
func (format TraceFormat) checkForCapture(name string) error {
	for _, k := range []struct {
		key   string
		given bool
	}{
		{ColumnKey, format.Column != ""}, {SizeColumnKey, format.SizeColumn != "" && !format.leavesOutSizes()},
		{TimesKey, format.Times != "" && format.Times != Stamps}, {TimeUnitKey, format.TimeUnit != 0 && format.TimeUnit != 1},
	} {
		if k.given {
			return doubt(k.key, "is only for tables, and %s is a capture; leave it out", name)
		}
	}
	return nil
}

func (format TraceFormat) leavesOutSizes() bool {
	return strings.EqualFold(format.SizeColumn, NoColumn)
}

// readCapture takes the packets of a link, which may be nil for all.
func (t *Trace) readCapture(f *table.File, format TraceFormat, chosen *link) error {
	if err := format.checkForCapture(t.Name); err != nil {
		return err
	}
	p := packets{row: "packet", unit: 1}
	needsSizes := !format.leavesOutSizes() || format.MTU > 0
	err := eachOnLink(f, &t.Account, chosen, format.MTU, func(number int, c *capture.Packet) error {
		if c.Untimed {
			return fmt.Errorf("packet %d was saved without its time", number)
		}
		if needsSizes {
			if err := p.addSize(number, float64(c.Length)); err != nil {
				return err
			}
		}
		if format.MTU > 0 {
			t.headers = append(t.headers, c.Headers())
		}
		t.tick = max(t.tick, c.Tick)
		return p.addStamp(number, float64(c.Seconds), c.Fraction)
	})
	if err != nil {
		return err
	}
	if err := t.take(&p, false, false); err != nil {
		return err
	}
	if err := t.cut(format.MTU); err != nil {
		return err
	}
	t.Columns[0].Use = "timestamps"
	if format.leavesOutSizes() {
		t.Columns[1].Use, t.Sizes, t.bytes = "", nil, 0
		t.summarise("their timestamps")
	} else {
		t.summarise("their timestamps and original lengths")
	}
	return nil
}
