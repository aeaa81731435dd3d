package capture

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
)

// The kinds of block that are read, besides a section's.
const (
	interfaceBlock  = 1
	obsoleteBlock   = 2
	simpleBlock     = 3
	statisticsBlock = 5
	enhancedBlock   = 6
)

// fixedBytes returns the size of the fields that start the body of a block, or 0 for a kind that is not read.
func fixedBytes(kind uint32) int {
	switch kind {
	case enhancedBlock, obsoleteBlock:
		return 20
	case sectionBlock:
		return 16
	case statisticsBlock:
		return 12
	case interfaceBlock:
		return 8
	case simpleBlock:
		return 4
	}
	return 0
}

// The codes of the options that are read, by the kind of their block.
const (
	nameOption, resolutionOption, offsetOption = 2, 9, 14 // of an interface
	flagsOption, dropCountOption               = 2, 4     // of a packet
	interfaceDropsOption, systemDropsOption    = 5, 7     // of statistics
)

const (
	// A block has its kind and its length before its body, and its length again after it.
	blockHead, blockTail = 8, 4

	// largestBlock bounds the memory for a block that is read. Packets have at most 256 kB, or 1 MB on USB.
	largestBlock = 16 << 20

	// mostInterfaces bounds those of one section.
	mostInterfaces = 1 << 16
)

// pcapng reads the blocks of that format. The reader of pcapgo cannot serve: it rounds a tick to
// whole nanoseconds, takes whole seconds for microseconds, and refuses version 1.2.
type pcapng struct {
	source     *bufio.Reader
	order      binary.ByteOrder
	interfaces []described     // of this section
	earlier    map[int]float64 // the drops of the sections before it
}

// described is an interface of a section.
type described struct {
	link linkType
	name string

	// It counts time in ticks per second, from an offset in seconds.
	perSecond, offset uint64

	// Drops may be reported with the packets, in running totals, or in both ways.
	dropsByPackets, interfaceDrops, systemDrops float64
}

func openPcapng(r *bufio.Reader) (reader, error) {
	n := &pcapng{source: r, order: binary.LittleEndian}
	_, body, err := n.readBlock()
	if err != nil {
		return nil, err
	}
	return n, n.startSection(body)
}

func (n *pcapng) next(p *Packet) error {
	for {
		kind, body, err := n.readBlock()
		if err != nil {
			return err
		}
		switch kind {
		case enhancedBlock, obsoleteBlock:
			return n.readPacket(kind, body, p)
		case simpleBlock:
			return n.readUntimed(body, p)
		case sectionBlock:
			err = n.startSection(body)
		case interfaceBlock:
			err = n.addInterface(body)
		case statisticsBlock:
			err = n.readStatistics(body)
		}
		if err != nil {
			return err
		}
	}
}

// readBlock returns the next block, whose body is valid until the next call. It has none if its kind is not read.
func (n *pcapng) readBlock() (kind uint32, body []byte, err error) {
	head, err := n.source.Peek(blockHead + blockTail)
	switch {
	case len(head) == 0:
		return 0, nil, err
	case err != nil:
		return 0, nil, io.ErrUnexpectedEOF
	}
	kind = n.order.Uint32(head)
	if kind == sectionBlock {
		n.order = binary.LittleEndian
		if binary.BigEndian.Uint32(head[blockHead:]) == byteOrderMagic {
			n.order = binary.BigEndian
		}
	}
	length, fixed := int(n.order.Uint32(head[4:])), fixedBytes(kind)
	if length < blockHead+fixed+blockTail || length%4 != 0 || fixed > 0 && length > largestBlock {
		return 0, nil, fmt.Errorf("a block of %d bytes", length)
	}
	var block []byte
	switch {
	case fixed == 0:
		_, err = n.source.Discard(length)
	case length <= n.source.Size():
		block, err = n.source.Peek(length)
		_, _ = n.source.Discard(len(block)) // they are in the buffer
	default:
		block = make([]byte, length)
		_, err = io.ReadFull(n.source, block)
	}
	switch {
	case err != nil:
		return 0, nil, io.ErrUnexpectedEOF
	case fixed == 0:
		return kind, nil, nil
	case int(n.order.Uint32(block[length-blockTail:])) != length:
		return 0, nil, errors.New("a block whose two lengths differ")
	}
	return kind, block[blockHead : length-blockTail], nil
}

// options yields the code and the value of each whole option.
func (n *pcapng) options(data []byte) iter.Seq2[uint16, []byte] {
	return func(yield func(uint16, []byte) bool) {
		for len(data) >= 4 {
			code, size := n.order.Uint16(data), int(n.order.Uint16(data[2:]))
			if code == 0 || 4+padded(size) > len(data) || !yield(code, data[4:4+size]) {
				return
			}
			data = data[4+padded(size):]
		}
	}
}

func padded(size int) int { return (size + 3) &^ 3 }

func (n *pcapng) startSection(body []byte) error {
	major, minor := n.order.Uint16(body[4:]), n.order.Uint16(body[6:])
	if major != 1 || minor != 0 && minor != 2 { // some programs wrote 1.2 for 1.0
		return fmt.Errorf("version %d.%d of pcapng", major, minor)
	}
	n.earlier, n.interfaces = n.dropped(), nil
	return nil
}

func (n *pcapng) addInterface(body []byte) (err error) {
	if len(n.interfaces) == mostInterfaces {
		return fmt.Errorf("more than %d interfaces", mostInterfaces)
	}
	d := described{link: linkType(n.order.Uint16(body)), perSecond: 1e6}
	for code, value := range n.options(body[fixedBytes(interfaceBlock):]) {
		switch {
		case code == nameOption:
			d.name = showable(string(bytes.TrimRight(value, "\x00")))
		case code == resolutionOption && len(value) == 1:
			d.perSecond, err = ticksPerSecond(value[0])
		case code == offsetOption && len(value) == 8:
			d.offset = n.order.Uint64(value)
		}
	}
	n.interfaces = append(n.interfaces, d)
	return err
}

// ticksPerSecond reads a resolution: a negative power of ten or, if its top bit is set, of two.
func ticksPerSecond(resolution byte) (uint64, error) {
	const binaryBit, mostBits, mostDigits = 0x80, 63, 19 // that a uint64 holds
	switch exponent := resolution &^ binaryBit; {
	case resolution <= mostDigits:
		return uint64(math.Pow10(int(exponent))), nil
	case resolution < binaryBit:
		return 0, fmt.Errorf("a time resolution of 1e-%d s", exponent)
	case exponent > mostBits:
		return 0, fmt.Errorf("a time resolution of 2^-%d s", exponent)
	default:
		return 1 << exponent, nil
	}
}

func (n *pcapng) describedAt(place int) (*described, error) {
	if place >= len(n.interfaces) {
		return nil, fmt.Errorf("interface %d is not described", place)
	}
	return &n.interfaces[place], nil
}

func (n *pcapng) readPacket(kind uint32, body []byte, p *Packet) error {
	const unknownDrops = 0xffff
	place, drops := int(n.order.Uint32(body)), uint16(0)
	if kind == obsoleteBlock {
		place, drops = int(n.order.Uint16(body)), n.order.Uint16(body[2:])
	}
	d, err := n.describedAt(place)
	if err != nil {
		return err
	}
	if drops != unknownDrops {
		d.dropsByPackets += float64(drops)
	}
	ticks := uint64(n.order.Uint32(body[4:]))<<32 | uint64(n.order.Uint32(body[8:]))
	captured, rest := int(n.order.Uint32(body[12:])), body[fixedBytes(kind):]
	if captured > len(rest) {
		return fmt.Errorf("%d bytes in a block of %d", captured, blockHead+len(body)+blockTail)
	}
	perSecond := float64(d.perSecond)
	*p = Packet{
		Seconds: int64(ticks/d.perSecond + d.offset), Fraction: float64(ticks%d.perSecond) / perSecond, Tick: 1 / perSecond,
		Length: int(n.order.Uint32(body[16:])), link: d.link, data: rest[:captured],
	}
	p.route.port = port{place: place, name: d.name, oneOfSeveral: len(n.interfaces) > 1}
	for code, value := range n.options(rest[padded(captured):]) {
		switch {
		case code == flagsOption && len(value) == 4:
			p.route.way = [...]way{unrecorded, inbound, outbound, unrecorded}[n.order.Uint32(value)&3]
		case code == dropCountOption:
			d.dropsByPackets += n.count(value)
		}
	}
	return nil
}

func (n *pcapng) readUntimed(body []byte, p *Packet) error {
	d, err := n.describedAt(0)
	if err != nil {
		return err
	}
	*p = Packet{Untimed: true, Length: int(n.order.Uint32(body)), link: d.link, data: body[fixedBytes(simpleBlock):]}
	return nil
}

func (n *pcapng) readStatistics(body []byte) error {
	d, err := n.describedAt(int(n.order.Uint32(body)))
	if err != nil {
		return err
	}
	for code, value := range n.options(body[fixedBytes(statisticsBlock):]) {
		switch code {
		case interfaceDropsOption:
			d.interfaceDrops = n.count(value)
		case systemDropsOption:
			d.systemDrops = n.count(value)
		}
	}
	return nil
}

// count reads a counter. One with every bit set is unknown.
func (n *pcapng) count(value []byte) float64 {
	if len(value) != 8 || n.order.Uint64(value) == math.MaxUint64 {
		return 0
	}
	return float64(n.order.Uint64(value))
}

// dropped adds this section's drops to the earlier ones, and so must be the last use of the section.
func (n *pcapng) dropped() map[int]float64 {
	all := n.earlier
	if all == nil {
		all = map[int]float64{}
	}
	for place, d := range n.interfaces {
		all[place] += max(d.dropsByPackets, d.interfaceDrops+d.systemDrops)
	}
	return all
}
