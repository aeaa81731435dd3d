package meaning

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"optidim/dimensioning/internal/files/table"
)

// An event log has a row for each thing that happens to a packet, so that its rows must not all be counted.
var (
	eventLetter = regexp.MustCompile(`^[-+rdsfhtDc]$`) // in the first column, as simulators write them
	eventWord   = regexp.MustCompile(`^(?i:[-+rd]|(en|de)q(ueued?)?|arriv(e|al|ed)|depart(ure|ed)?|drop(ped)?|sen[dt]|recv|received?)$`)
	ns2Flags    = regexp.MustCompile(`^[-A-Z]{6,7}$`)
)

// The columns of a wired trace of ns-2.
const ns2Time, ns2From, ns2To, ns2Size, ns2FlagsColumn = 1, 2, 3, 5, 6

// events returns the different cells of a column, in order.
func (s *sheet) events(at int) []string {
	var events []string
	for _, row := range s.Head {
		events = append(events, row.Cell(at))
	}
	slices.Sort(events)
	return slices.Compact(events)
}

func (s *sheet) isNS2() bool {
	first := s.Head[0]
	return eventLetter.MatchString(first.Cell(0)) && ns2Flags.MatchString(first.Cell(ns2FlagsColumn)) &&
		len(s.numeric) > 3 && s.numeric[0].at == ns2Time && s.numeric[3].at == ns2Size
}

// eventColumn returns the column that says what happened in each row, or -1.
func (s *sheet) eventColumn() int {
	if s.isNS2() {
		return 0
	}
	for at, c := range s.Columns {
		if c.Kind != table.Words {
			continue
		}
		events := s.events(at)
		known := slices.DeleteFunc(slices.Clone(events), func(e string) bool { return !eventWord.MatchString(e) && (at > 0 || !eventLetter.MatchString(e)) })
		if len(known) > 1 && 2*len(known) > len(events) {
			return at
		}
	}
	return -1
}

// rowFilter reports whether a row is a packet.
type rowFilter func(*table.Row) (bool, error)

// packetRows returns which rows are packets. For a trace of ns-2 it also fills in the columns of format.
func (s *sheet) packetRows(format *TraceFormat) (rowFilter, error) {
	at := s.eventColumn()
	if at < 0 {
		return func(*table.Row) (bool, error) { return true, nil }, nil
	}
	events := s.events(at)
	if !s.isNS2() || len(events) > 1 && !slices.Contains(events, "+") {
		return nil, fmt.Errorf("it is a log of events (%s in column %d), which may list a packet several times; keep only the rows of one event at one link",
			strings.Join(events, ", "), at+1)
	}
	if format.Column == "" {
		format.Column = "1"
	}
	if format.SizeColumn == "" {
		format.SizeColumn = "4"
	}
	kept, from, to := events[0], "", "" // "+" sorts first
	s.account.Columns[at].Use = "event"
	s.account.note("It is a trace of ns-2, so only its %q events were taken for packets.", kept)
	return func(row *table.Row) (bool, error) {
		switch {
		case row.Cells[0] != kept:
			return false, nil
		case from == "":
			from, to = row.Cell(ns2From), row.Cell(ns2To)
		case from != row.Cell(ns2From) || to != row.Cell(ns2To):
			return false, fmt.Errorf("row %d: this trace of ns-2 covers several links, and would count a packet on each; "+
				"keep the rows of one, as awk '$3==%s && $4==%s' does",
				row.Line, from, to)
		}
		return true, nil
	}, nil
}
