package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/note"
)

// listing is the text that a packet analyser prints. Its lines are sentences
// and not rows, so it has its own way to pick the cells out of each.
type listing struct {
	names []string // of the cells
	split func(cells []string, text string) []string

	// It is known by a good part of its lines being a packet, or else by one line that only it has.
	packet, marker *regexp.Regexp
}

var packetNames = []string{"time", "frame length"}

var listings = []listing{
	{names: packetNames, split: splitTcpdump, packet: tcpdumpLine},
	{names: packetNames, split: splitSummary, packet: summaryLine},
	{
		names: []string{"length", "count"}, marker: regexp.MustCompile(`^<<<<\s*$`), // tcpdstat
		split: splitReport(`^\s*\[\s*\d+-`, `^\s*(\[[^\]]*\]):\s*(\d+)\s*$`),
	},
	{
		names: []string{"length", "count", "average"}, marker: regexp.MustCompile(`^Packet Lengths  +\d+ `), // Wireshark
		split: splitReport(`^\s*\d`, `^\s*(\d+-\d+|\d+ and greater) +(\d+) +(\S+) `),
	},
}

// findListing returns the listing that the lines belong to, or nil.
func findListing(sample []line) *listing {
	for i, l := range listings {
		packets, others := 0, 0
		for _, line := range sample {
			switch {
			case l.marker != nil:
				if l.marker.MatchString(line.text) {
					return &listings[i]
				}
			case l.packet.MatchString(line.text):
				packets++
			case !isComment(line.text) && len(l.split(nil, line.text)) > 0:
				others++
			}
		}
		if packets > others {
			return &listings[i]
		}
	}
	return nil
}

// someTime tells a packet from a title.
var someTime = regexp.MustCompile(`\d[.,]\d{3}`)

func (l *listing) table(sample []line, rest *lineReader) (*Table, error) {
	t := &Table{Listing: l.packet != nil, notation: notation{point: l.packet != nil}}
	width := len(l.names)
	split := func(cells []string, text string) []string {
		if isComment(text) {
			return cells
		}
		cells = l.split(cells, strings.ReplaceAll(text, "\u00a0", " "))
		return cells[:min(len(cells), width)]
	}
	// Without -e, tcpdump prints the frame's length only for a packet that it cannot decode.
	if l.packet == tcpdumpLine {
		t.Notes = tcpdumpLinks(sample)
		if slices.ContainsFunc(sample, lacksLength) {
			width = 1
			t.Notes = append(t.Notes, note.Info("The length that tcpdump printed is the payload's, so no sizes were read. "+
				"For the frames' lengths, give the capture itself or, on most links, run it with -e."))
		}
	}
	for _, line := range sample {
		if t.Head != nil || !t.Listing || someTime.MatchString(line.text) {
			t.Head = appendRow(t.Head, Row{Line: line.number, Cells: split(nil, line.text)})
		}
	}
	body := rowsOfNumbers(t.Head)
	if len(body) == 0 {
		return nil, ErrNoNumbers
	}
	t.findColumns(body, ',')
	for i := range t.Columns {
		t.Columns[i].Name = l.names[i]
	}
	t.rest = rest.rows(split)
	return t, nil
}

var (
	// tcpdumpLine has an optional number and time, and then addresses, a frame's length or the name of a protocol.
	tcpdumpLine = regexp.MustCompile(`^ *(\d+  +)?([\d-]+ )?([\d:.]+ +)?([^\s",;|]+ +){0,12}?` +
		`([^\s",;|]+( \(oui [^)]*\))? > [^\s,]+( \(oui [^)]*\))?[:,](\s|$)|\S+, length \d+: |\((tos|class|flowlabel|hlim) |ARP, |STP 802|LLDP, |(BSSID|RA):)`)
	tcpdumpNumber = regexp.MustCompile(`^ *\d+  +\d+[-:.]\d`) // as -# prints it, before the time
	tcpdumpRemark = regexp.MustCompile(`^(tcpdump:|reading from|listening on|dropped privs|Warning:|\d+ packets? )`)
	// linkHeader is what tcpdump prints with -e for Ethernet, a cooked capture, loopback or PPP.
	linkHeader = regexp.MustCompile(`^(?:[^,]* > [^,]*, [^,]*|[^,]*\b(?:ethertype|802\.[23]|AF) ?[^,]*|IPv[46]|[\w ]+ \(0x[[:xdigit:]]+\)), length (\d+):?$`)
	// tcpdumpLink captures the interface and the direction in a cooked capture.
	tcpdumpLink = regexp.MustCompile(`^[-\d:. ]+ (?:(\S+) +)?(In|Out) `)
)

// splitTcpdump gives no cells for the indented lines that go on with a packet, or for tcpdump's own remarks.
func splitTcpdump(cells []string, text string) []string {
	if tcpdumpNumber.MatchString(text) {
		text = strings.TrimLeft(strings.TrimSpace(text), "0123456789")
	} else if strings.HasPrefix(text, "  ") || strings.HasPrefix(text, "\t") {
		return cells
	}
	text = strings.TrimSpace(text)
	end := stampLength(text)
	for end < len(text) && text[end] != ' ' {
		end++
	}
	if !strings.Contains(text[:end], ".") && (text == "" || tcpdumpRemark.MatchString(text)) {
		return cells
	}
	cells = append(cells, text[:end])
	// Any length after the first colon is that of a payload.
	header, _, _ := strings.Cut(text[end:], ": ")
	if length, ok := frameLength(strings.TrimSpace(header)); ok {
		cells = append(cells, strconv.Itoa(length))
	}
	return cells
}

// frameLength reads what tcpdump prints of a link's header. As in a capture, Ethernet's header takes the place of a cooked one.
func frameLength(header string) (length int, ok bool) {
	const ethernetHeader, cookedHeader, cookedHeader2, leastEthernetFrame = 14, 16, 20, 60
	if !strings.Contains(header, ", length ") {
		return 0, false
	}
	m := linkHeader.FindStringSubmatch(header)
	if m == nil {
		return 0, false
	}
	length, err := strconv.Atoi(m[1])
	switch first, _, _ := strings.Cut(header, " "); {
	case strings.Contains(header, ", 802.3, "): // its length leaves out the header and the padding
		length = max(length+ethernetHeader, leastEthernetFrame)
	case strings.Contains(header, " ifindex "):
		length += ethernetHeader - cookedHeader2
	case slices.Contains([]string{"In", "Out", "B", "M", "P"}, first):
		length += ethernetHeader - cookedHeader
	}
	return length, err == nil
}

func lacksLength(l line) bool {
	return len(splitTcpdump(nil, l.text)) == 1 && tcpdumpLine.MatchString(l.text)
}

// tcpdumpLinks warns of packets of more than one interface or direction.
func tcpdumpLinks(sample []line) []note.Note {
	first := ""
	for _, l := range sample {
		if m := tcpdumpLink.FindStringSubmatch(l.text); m != nil {
			first = cmp.Or(first, m[1]+m[2])
			if m[1]+m[2] != first {
				return []note.Note{note.Warn("The packets of several interfaces or of both directions were taken together, though no one link carries them all. " +
					"Keep the lines of one, or give the capture itself.")}
			}
		}
	}
	return nil
}

// summaryLine is a line of tshark, or of Wireshark's plain text: number, time, source, destination, protocol, length and more.
// An address may be missing or have several words, and so may a protocol, which only after ISO and the like has a whole number for one.
var summaryLine = regexp.MustCompile(`^ *\d+ +((?:[\d-]{10} |-)?[\d:]+[.,]\d+) +` +
	`(?:(?:\S+ +){0,4}?(?:→|->) +(?:\d+ +)?|\S*[.:]\S*[.:]\S* +[^\s>]\S* +)` +
	`(?:(?:ISO|IEC|IEEE|ANSI) \d+ +|\S*[^\d\s]\S* +){1,8}?(\d+)(?: |$)`)

var summaryHeading = []string{"No.", "Time", "Source", "Destination", "Protocol", "Length", "Info"}

func splitSummary(cells []string, text string) []string {
	if m := summaryLine.FindStringSubmatch(text); m != nil {
		return append(cells, m[1], m[2])
	}
	text = strings.TrimSpace(text)
	if text == "" || slices.Equal(strings.Fields(text), summaryHeading) {
		return cells
	}
	return append(cells, text)
}

// splitReport passes over the lines of a report that do not start as a row does. A row that is spoilt stays whole, to be refused.
func splitReport(start, row string) func(cells []string, text string) []string {
	starts, captures := regexp.MustCompile(start), regexp.MustCompile(row)
	return func(cells []string, text string) []string {
		if m := captures.FindStringSubmatch(text); m != nil {
			return append(cells, m[1:]...)
		}
		if starts.MatchString(text) {
			return append(cells, strings.TrimSpace(text))
		}
		return cells
	}
}
