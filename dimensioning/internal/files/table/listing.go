package table

import (
	"regexp"
	"slices"
	"strings"
)

// listing is the text that a packet analyser prints. Its lines are sentences
// and not rows, so it has its own way to pick the time and the frame's length out of each.
type listing struct {
	packet *regexp.Regexp // matches the line of a packet
	split  func(cells []string, text string) []string
	note   string // for when it gives no lengths
}

var listings = []listing{
	{
		packet: regexp.MustCompile(`^ ?([\d-]+ )?([\d:.]+ )?(\S+ +(In|Out|[BMP]) +)?(IP6? (\(|\S+ > )|ARP, |STP |LLDP, |\S+( \(oui [^)]*\))? > [^,]+, (ethertype|802\.3))`),
		split:  splitTcpdump,
		note:   "The length that tcpdump prints is the payload's, so no sizes were read. For the frames' lengths, run it with -e or give the capture itself.",
	},
	{packet: summaryLine, split: splitSummary},
}

// findListing returns the listing that a good part of the lines belong to, or nil.
func findListing(sample []line) *listing {
	for i, l := range listings {
		packets, others := 0, 0
		for _, line := range sample {
			if l.packet.MatchString(line.text) {
				packets++
			} else if len(l.split(nil, line.text)) > 0 {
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
	t := &Table{Listing: true, rest: rest.rows(l.split), notation: notation{point: true}}
	for _, line := range sample {
		if !isComment(line.text) && (t.Head != nil || someTime.MatchString(line.text)) {
			t.Head = appendRow(t.Head, Row{Line: line.number, Cells: l.split(nil, line.text)})
		}
	}
	body := rowsOfNumbers(t.Head)
	if len(body) == 0 {
		return nil, ErrNoNumbers
	}
	t.findColumns(body, ',')
	t.Columns[0].Name = "time"
	if len(t.Columns) > 1 {
		t.Columns[1].Name = "frame length"
	} else {
		t.Notes = []string{l.note}
	}
	return t, nil
}

var (
	tcpdumpRemark = regexp.MustCompile(`^(tcpdump:|reading from|listening on|dropped privs|\d+ packets? )`)
	// frameLength is in the link-level header, which tcpdump prints with -e.
	frameLength = regexp.MustCompile(`^[^,]*,? (?:ethertype [^,]*|802\.3), length (\d+)`)
)

// splitTcpdump gives no cells for the indented lines that go on with a packet, or for tcpdump's own remarks.
func splitTcpdump(cells []string, text string) []string {
	if strings.HasPrefix(text, "  ") || strings.HasPrefix(text, "\t") {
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
	if strings.Contains(text, " ethertype ") || strings.Contains(text, " 802.3, ") {
		if m := frameLength.FindStringSubmatch(text); m != nil {
			cells = append(cells, m[1])
		}
	}
	return cells
}

// summaryLine is a line of tshark, or of Wireshark's plain text: number, time, source, destination, protocol, length and more.
var summaryLine = regexp.MustCompile(`^ *\d+ +((?:[\d-]{10} )?[\d:]+[.,]\d+) +(?:\S* +(?:→|->) +\S*|\S*[.:]\S*[.:]\S* +\S+) +[^\d\s]\S* +(\d+)(?: |$)`)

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
