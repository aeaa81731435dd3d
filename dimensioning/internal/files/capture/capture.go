// Package capture reads the times and lengths of the packets in a pcap or pcapng file,
// and tells apart the links that they were seen on. Nothing of their contents leaves it.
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
	Seconds  int64   // since 1970
	Fraction float64 // of a second
	Untimed  bool    // it was saved without a time
	Tick     float64 // the resolution of its time, in seconds

	// Length is that on the wire, however little was captured. A cooked header counts as Ethernet's.
	Length int

	route route
	link  linkType
	data  []byte // what was captured, until the next packet is read
}

// reader is a capture of one format.
type reader interface {
	// next returns io.EOF at the end of the capture, and io.ErrUnexpectedEOF if that is inside a record.
	next(p *Packet) error

	// dropped returns how many packets each interface has reported as dropped so far, by its place in the file.
	dropped() map[int]float64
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

// Each calls visit for each whole packet, and stops at the first error. The packet is valid only during the call.
// Even with an error, the census covers the packets that were visited.
func Each(r *bufio.Reader, visit func(*Packet) error) (*Census, error) {
	census := newCensus()
	open := openPcap
	head, _ := r.Peek(4)
	if hasMagic(head, sectionBlock) {
		open = openPcapng
	}
	file, err := open(r)
	if err != nil {
		return census, fmt.Errorf("the capture's header cannot be read (%w); save it again with Wireshark or editcap", err)
	}
	defer func() { census.dropped = file.dropped() }()
	var p Packet
	for number := 1; ; number++ {
		err := file.next(&p)
		switch {
		case errors.Is(err, io.EOF):
			return census, nil
		case errors.Is(err, io.ErrUnexpectedEOF):
			return census, ErrCut
		case err != nil:
			return census, fmt.Errorf("the capture is damaged at packet %d (%w)", number, err)
		}
		p.readLinkHeader()
		census.count(&p)
		if err := visit(&p); err != nil {
			return census, err
		}
	}
}

// pcap is a capture of the older format, which has one interface and records no drops.
type pcap struct {
	file *pcapgo.Reader
	tick float64
}

func openPcap(r *bufio.Reader) (reader, error) {
	c := &pcap{tick: 1e-6}
	head, _ := r.Peek(4)
	if hasMagic(head, nanosecondMagic) {
		c.tick = 1e-9
	}
	var err error
	c.file, err = pcapgo.NewReader(r)
	return c, err
}

func (c *pcap) next(p *Packet) error {
	data, info, err := c.file.ZeroCopyReadPacketData()
	if errors.Is(err, io.EOF) && info.CaptureLength > 0 { // the file ends with a packet's header
		err = io.ErrUnexpectedEOF
	}
	*p = Packet{
		Seconds: info.Timestamp.Unix(), Fraction: float64(info.Timestamp.Nanosecond()) / 1e9, Tick: c.tick,
		Length: info.Length, link: linkType(c.file.LinkType()), data: data,
	}
	return err
}

func (*pcap) dropped() map[int]float64 { return nil }
