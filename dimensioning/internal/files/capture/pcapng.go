package capture

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/gopacket/gopacket/pcapgo"
)

// The blocks of pcapng that hold a packet, and where two of them keep its time and its captured length.
const (
	obsoleteBlock, simpleBlock, enhancedBlock = 2, 3, 6

	ticksAt, capturedAt, packetHeaderBytes = 12, 20, 28
)

// pcapng reads packets through pcapgo, but works out their times from the ticks
// in the file. pcapgo rounds a tick to a whole number of nanoseconds, or of ticks
// in a nanosecond, which makes a resolution of 2⁻³⁰ s wrong by 7%.
type pcapng struct {
	source *bufio.Reader // shared with file, which adds no buffer of its own
	order  binary.ByteOrder
	file   *pcapgo.NgReader
	clocks []clock // of the interfaces of this section
}

// clock is how an interface counts time: in ticks per second, from an offset in seconds.
type clock struct{ perSecond, offset uint64 }

func openPcapng(r *bufio.Reader) (next func() (Packet, error), err error) {
	n := &pcapng{source: r}
	head, err := r.Peek(12)
	if err != nil {
		return nil, io.ErrUnexpectedEOF
	}
	n.startSection(head)
	// Without this option, the packets of a second kind of link are dropped.
	n.file, err = pcapgo.NewNgReader(r, pcapgo.NgReaderOptions{WantMixedLinkType: true})
	return n.next, err
}

func (n *pcapng) startSection(section []byte) {
	n.order, n.clocks = binary.LittleEndian, nil
	if binary.BigEndian.Uint32(section[8:]) == byteOrderMagic {
		n.order = binary.BigEndian
	}
}

func (n *pcapng) next() (Packet, error) {
	ticks, err := n.peekTicks()
	if err != nil {
		return Packet{}, err
	}
	_, info, err := n.file.ZeroCopyReadPacketData()
	if err != nil {
		return Packet{}, err
	}
	for len(n.clocks) <= info.InterfaceIndex {
		link, err := n.file.Interface(len(n.clocks))
		if err != nil {
			return Packet{}, err
		}
		perSecond, err := ticksPerSecond(link.TimestampResolution)
		if err != nil {
			return Packet{}, err
		}
		n.clocks = append(n.clocks, clock{perSecond, link.TimestampOffset})
	}
	c := n.clocks[info.InterfaceIndex]
	return Packet{
		Seconds: int64(ticks/c.perSecond + c.offset), Fraction: float64(ticks%c.perSecond) / float64(c.perSecond),
		Untimed: info.Timestamp.IsZero(), Length: info.Length, Interface: info.InterfaceIndex,
	}, nil
}

func ticksPerSecond(r pcapgo.NgResolution) (uint64, error) {
	const mostDigits = 19 // that a uint64 holds
	switch {
	case r.Binary():
		return 1 << r.Exponent(), nil
	case r.Exponent() > mostDigits:
		return 0, fmt.Errorf("a time resolution of 1e-%d s", r.Exponent())
	}
	return uint64(math.Pow10(int(r.Exponent()))), nil
}

// peekTicks returns the time of the next packet, looking past the sections and
// interfaces before it. It drops any other block that comes first, such as names and keys.
func (n *pcapng) peekTicks() (uint64, error) {
	const interfaceBlock, leastBlock = 1, 12
	for at := 0; ; {
		ahead, err := n.source.Peek(at + packetHeaderBytes)
		switch {
		case errors.Is(err, bufio.ErrBufferFull):
			return 0, errors.New("too long a description of its interfaces")
		case len(ahead) == at:
			return 0, err
		case len(ahead) < at+leastBlock:
			return 0, io.ErrUnexpectedEOF
		}
		block := ahead[at:]
		kind := n.order.Uint32(block)
		if kind == sectionBlock {
			n.startSection(block)
		}
		length := int(n.order.Uint32(block[4:]))
		switch {
		case length < leastBlock || length%4 != 0:
			return 0, fmt.Errorf("a block of %d bytes", length)
		case kind == simpleBlock:
			return 0, nil
		case kind == enhancedBlock || kind == obsoleteBlock:
			if len(block) < packetHeaderBytes {
				return 0, io.ErrUnexpectedEOF
			}
			if captured := int(n.order.Uint32(block[capturedAt:])); captured > length-packetHeaderBytes {
				return 0, fmt.Errorf("%d bytes in a block of %d", captured, length)
			}
			return uint64(n.order.Uint32(block[ticksAt:]))<<32 | uint64(n.order.Uint32(block[ticksAt+4:])), nil
		case at > 0 || kind == sectionBlock || kind == interfaceBlock:
			at += length
		default:
			if _, err := n.source.Discard(length); err != nil {
				return 0, io.ErrUnexpectedEOF
			}
		}
	}
}
