package capture

import "encoding/binary"

// linkType is the kind of header that the packets of an interface start with.
type linkType uint16

// The kinds whose headers are read, as tcpdump.org numbers them.
const (
	nullLink     linkType = 0
	ethernetLink linkType = 1
	rawLink      linkType = 101
	loopLink     linkType = 108
	cookedLink   linkType = 113 // of Linux's device "any"
	ipv4Link     linkType = 228
	ipv6Link     linkType = 229
	cooked2Link  linkType = 276 // which adds the interface
)

// The sizes of headers in bytes.
const (
	ethernetBytes, cookedBytes, cooked2Bytes, loopBytes, tagBytes = 14, 16, 20, 4, 4
	ipv4Bytes, ipv6Bytes, tcpBytes, udpBytes                      = 20, 40, 20, 8
)

// readLinkHeader takes the route from the header, and counts a cooked one as Ethernet's.
func (p *Packet) readLinkHeader() {
	switch d := p.data; p.link {
	case ethernetLink:
		if len(d) >= ethernetBytes {
			p.route.to, p.route.from, p.route.addressed = address(d), address(d[6:]), true
		}
	case cookedLink:
		p.Length -= cookedBytes - ethernetBytes
		if len(d) >= cookedBytes {
			p.route.way = cookedWay(d[1])
		}
	case cooked2Link:
		p.Length -= cooked2Bytes - ethernetBytes
		if len(d) >= cooked2Bytes {
			p.route.index, p.route.way = binary.BigEndian.Uint32(d[4:]), cookedWay(d[10])
		}
	}
}

func cookedWay(packetType byte) way {
	const sentByUs = 4
	if packetType == sentByUs {
		return outbound
	}
	return inbound
}

// Headers are the bytes of a frame that each of its pieces would repeat, were it cut into smaller ones.
type Headers struct {
	Link    uint8 // outside the IP packet: the link's header, its tags and any checksum
	Network uint8 // of IP and of TCP or UDP; 0 if the frame is not known to hold IP
}

// Headers reads those of the packet. Where too little was captured, TCP is taken to have no options.
func (p *Packet) Headers() Headers {
	const checksumBytes, tcp, udp = 4, 6, 17
	link, ip := p.ipPacket()
	var header, length int
	var protocol byte
	switch {
	case len(ip) >= ipv4Bytes && ip[0]>>4 == 4:
		header, length, protocol = max(4*int(ip[0]&0xf), ipv4Bytes), int(binary.BigEndian.Uint16(ip[2:])), ip[9]
	case len(ip) >= ipv6Bytes && ip[0]>>4 == 6:
		header, length, protocol = ipv6Bytes, ipv6Bytes+int(binary.BigEndian.Uint16(ip[4:])), ip[6]
	default:
		return Headers{}
	}
	if p.Length == link+length+checksumBytes {
		link += checksumBytes
	}
	const tcpOffsetAt = 12
	switch {
	case protocol == udp:
		header += udpBytes
	case protocol == tcp && len(ip) > header+tcpOffsetAt:
		header += max(4*int(ip[header+tcpOffsetAt]>>4), tcpBytes)
	case protocol == tcp:
		header += tcpBytes
	}
	return Headers{Link: uint8(link), Network: uint8(header)}
}

// ipPacket returns what was captured from the start of IP, if the packet holds that, and how much of its Length comes before.
func (p *Packet) ipPacket() (link int, ip []byte) {
	const ipv4, ipv6, tag, outerTag, mostTags = 0x0800, 0x86dd, 0x8100, 0x88a8, 4
	var typeAt, start int
	switch p.link {
	case rawLink, ipv4Link, ipv6Link:
		return 0, p.data
	case nullLink, loopLink:
		return loopBytes, p.data[min(loopBytes, len(p.data)):]
	case ethernetLink:
		typeAt, start = ethernetBytes-2, ethernetBytes
	case cookedLink:
		typeAt, start = cookedBytes-2, cookedBytes
	case cooked2Link:
		typeAt, start = 0, cooked2Bytes
	default:
		return 0, nil
	}
	for tags := 0; tags <= mostTags && start <= len(p.data); tags++ {
		switch binary.BigEndian.Uint16(p.data[typeAt:]) {
		case ipv4, ipv6:
			return ethernetBytes + tags*tagBytes, p.data[start:]
		case tag, outerTag:
			typeAt, start = start+2, start+tagBytes
		default:
			return 0, nil
		}
	}
	return 0, nil
}
