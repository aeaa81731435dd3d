// Package capture reads the times and lengths of the packets in a pcap or pcapng
// file. Nothing of their contents leaves it.
package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/gopacket/gopacket/pcapgo"
)

// Packet is what is read of one packet.
type Packet struct {
	Seconds   int64   // since 1970
	Fraction  float64 // of a second
	Untimed   bool    // it was saved without a time
	Length    int     // on the wire, however little of it was captured
	Interface int
}

// ErrCut is the end of a capture that stops inside a packet.
var ErrCut = errors.New("the capture is cut short")

// The numbers that a file starts with, in either byte order.
const (
	microsecondMagic = 0xa1b2c3d4
	nanosecondMagic  = 0xa1b23c4d
	sectionBlock     = 0x0a0d0d0a
	byteOrderMagic   = 0x1a2b3c4d
)

func hasMagic(head []byte, magic uint32) bool {
	return len(head) >= 4 && (binary.LittleEndian.Uint32(head) == magic || binary.BigEndian.Uint32(head) == magic)
}

// Is reports whether r is at the start of a capture.
func Is(r *bufio.Reader) bool {
	head, _ := r.Peek(12)
	return hasMagic(head, microsecondMagic) || hasMagic(head, nanosecondMagic) ||
		len(head) == 12 && hasMagic(head, sectionBlock) && hasMagic(head[8:], byteOrderMagic)
}

// Each calls visit for each whole packet, and stops at the first error.
func Each(r *bufio.Reader, visit func(Packet) error) error {
	open := openPcap
	if head, _ := r.Peek(4); hasMagic(head, sectionBlock) {
		open = openPcapng
	}
	next, err := open(r)
	if err != nil {
		return fmt.Errorf("the capture's header cannot be read (%w); save it again with Wireshark or editcap", err)
	}
	for number := 1; ; number++ {
		p, err := next()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return ErrCut
		case err != nil:
			return fmt.Errorf("the capture is damaged at packet %d (%w)", number, err)
		}
		if err := visit(p); err != nil {
			return err
		}
	}
}

func openPcap(r *bufio.Reader) (next func() (Packet, error), err error) {
	file, err := pcapgo.NewReader(r)
	return func() (Packet, error) {
		_, info, err := file.ZeroCopyReadPacketData()
		if errors.Is(err, io.EOF) && info.CaptureLength > 0 { // the file ends with a packet's header
			err = io.ErrUnexpectedEOF
		}
		return Packet{Seconds: info.Timestamp.Unix(), Fraction: float64(info.Timestamp.Nanosecond()) / 1e9, Length: info.Length}, err
	}, err
}
