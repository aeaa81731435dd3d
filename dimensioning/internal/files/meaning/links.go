package meaning

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"optidim/dimensioning/internal/files/capture"
	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
)

// The keys that choose one link of a capture, and that cut its frames, as users type them.
const (
	InterfaceKey = "interface"
	DirectionKey = "direction"
	MTUKey       = "mtu"
)

// LinkFormat makes a capture the traffic of one wire. Any field may be zero.
type LinkFormat struct {
	Interface string  // by its number or its name
	Direction string  // as package capture names them
	MTU       float64 // in bytes, that larger frames are cut to; a table of packets takes it too
}

func (format LinkFormat) choosesLink() bool { return format.Interface != "" || format.Direction != "" }

// refuse names the first of the keys that is given, for a file that is no capture.
func (format LinkFormat) refuse(name string) error {
	key := MTUKey
	switch {
	case format.Interface != "":
		key = InterfaceKey
	case format.Direction != "":
		key = DirectionKey
	}
	return doubt(key, "is only for captures, and %s is not one; leave it out", name)
}

// findLink returns the link that a format chooses, or nil if it chooses none. That is known only at the end of a capture,
// so it reads through the file, and returns the progress that is left for reading it again.
func findLink(ctx context.Context, path string, format LinkFormat, progress func(float64), a *Account) (chosen *link, rest func(float64), err error) {
	if !format.choosesLink() {
		return nil, progress, nil
	}
	var first func(float64)
	if progress != nil {
		first, rest = func(done float64) { progress(done / 2) }, func(done float64) { progress((1 + done) / 2) }
	}
	err = readFile(ctx, path, first, a, func(f *table.File) error {
		if !isCapture(f) {
			return format.refuse(a.Name)
		}
		census, err := visitCaptured(f, new(Account), nil, func(int, *capture.Packet) error { return nil })
		if err != nil {
			return err
		}
		chosen, err = chooseLink(census, a.Name, format)
		a.Links = chosen.Links
		return err
	})
	return chosen, rest, err
}

// Links is what there is to choose from in a capture.
type Links struct {
	Interfaces []LinkChoice
	Directions []LinkChoice // on the interface that was chosen, or on all
}

// LinkChoice is a value of InterfaceKey or DirectionKey.
type LinkChoice struct {
	Key     string // as users type it
	Label   string // the name of an interface, or else the Key
	Packets int
}

// String writes "eth0 (300 packets)".
func (c LinkChoice) String() string {
	return c.Label + " (" + words.Counted(c.Packets, "packet", "packets") + ")"
}

// choicesOf lists the parts that have packets.
func choicesOf(parts []capture.Part) (choices []LinkChoice) {
	for _, p := range parts {
		if p.Packets > 0 {
			choices = append(choices, LinkChoice{Key: p.Key, Label: cmp.Or(p.Name, p.Key), Packets: p.Packets})
		}
	}
	return choices
}

// listChoices joins the first few for a sentence.
func listChoices(choices []LinkChoice, conjunction string) string {
	const mostListed = 8
	var items []string
	for _, c := range choices[:min(len(choices), mostListed)] {
		items = append(items, c.String())
	}
	if len(choices) > mostListed {
		items = append(items, fmt.Sprint(len(choices)-mostListed, " more"))
	}
	return words.Join(items, conjunction)
}

// link is the packets of a capture that were chosen.
type link struct {
	Links
	format        LinkFormat
	onPort, onWay capture.Part
	whole, kept   *capture.Census
}

func (l *link) has(p *capture.Packet) bool { return l.onPort.Has(p) && l.onWay.Has(p) }

// chooseLink finds the interface and the direction that a format names. Even after a refusal the link has the choices.
func chooseLink(census *capture.Census, name string, format LinkFormat) (*link, error) {
	l := &link{format: format, whole: census, onPort: census.All(), onWay: census.All()}
	interfaces := census.Interfaces()
	l.Interfaces = choicesOf(interfaces)
	if format.Interface != "" && interfaces != nil {
		at := slices.IndexFunc(interfaces, func(p capture.Part) bool { return p.Is(format.Interface) })
		if at < 0 {
			return l, doubt(InterfaceKey, "%s has no packets on %.40q; use %s", name, format.Interface, listChoices(l.Interfaces, "or"))
		}
		l.onPort = interfaces[at]
	}
	onPort := census.Of(l.onPort)
	directions := onPort.Directions()
	l.Directions = choicesOf(directions)
	if format.Direction != "" && interfaces != nil {
		at := slices.IndexFunc(directions, func(p capture.Part) bool { return p.Key == format.Direction })
		if at < 0 || directions[at].Packets == 0 {
			return l, l.noSuchDirection(name, at >= 0)
		}
		l.onWay = directions[at]
	}
	l.kept = onPort.Of(l.onWay)
	return l, nil
}

// noSuchDirection refuses a direction that is known to have no packets, or that the capture cannot tell.
func (l *link) noSuchDirection(name string, known bool) error {
	remedy := "leave it out, and filter the capture down to one link"
	switch {
	case l.Directions != nil:
		remedy = "use " + listChoices(l.Directions, "or")
	case len(l.Interfaces) > 1 && l.format.Interface == "":
		remedy = "choose an interface first"
	}
	switch direction := l.format.Direction; {
	case known:
		return doubt(DirectionKey, "%s has no packets in the direction %q; %s", name, direction, remedy)
	case direction == capture.In || direction == capture.Out:
		return doubt(DirectionKey, "%s does not record which packets came in and which went out; %s", name, remedy)
	}
	return doubt(DirectionKey, "the packets of %s are not those to and from one Ethernet address, so they have no two directions; %s", name, remedy)
}

// notes says which packets were kept, which the capture lost, and where they are not those of one link.
func (l *link) notes() []note.Note {
	notes := append(l.mixtures(), l.drops()...)
	var chosen []string
	if l.format.Interface != "" {
		chosen = append(chosen, "on interface "+l.onPort.Key)
	}
	if l.format.Direction != "" {
		chosen = append(chosen, fmt.Sprintf("in the direction %q", l.onWay.Key))
	}
	if chosen != nil {
		notes = append(notes, note.Info("Of the capture's %d packets, the %d %s were taken.",
			l.whole.All().Packets, l.kept.All().Packets, words.Join(chosen, "and")))
	}
	return notes
}

// mixtures warns of several interfaces, and of two directions. Each edit keeps the one with the most bytes.
func (l *link) mixtures() (notes []note.Note) {
	byBytes := func(a, b capture.Part) int { return cmp.Compare(a.Bytes, b.Bytes) }
	interfaces := l.kept.Interfaces()
	if len(interfaces) > 1 {
		busiest := slices.MaxFunc(interfaces, byBytes)
		warning := note.Warn("The packets of %d interfaces are taken together, so one that was forwarded counts twice: %s.",
			len(interfaces), listChoices(choicesOf(interfaces), "and"))
		notes = append(notes, warning.Setting("Take only interface "+cmp.Or(busiest.Name, busiest.Key), InterfaceKey, busiest.Key))
	}
	if l.format.Direction != "" {
		return notes
	}
	for pair := range slices.Chunk(l.kept.Directions(), 2) {
		if pair[0].Packets > 0 && pair[1].Packets > 0 {
			busier := slices.MaxFunc(pair, byBytes).Key
			warning := note.Warn("Both directions are taken together, although a buffer serves only one: %s.", listChoices(choicesOf(pair), "and"))
			return append(notes, warning.Setting("Take the busier direction", DirectionKey, busier))
		}
	}
	return notes
}

// drops says how many packets the capture reports as lost. Since they are lost in bursts, even few are a warning.
func (l *link) drops() []note.Note {
	dropped := l.kept.Dropped()
	if dropped == 0 {
		return nil
	}
	return []note.Note{note.Warn("The capture dropped %.0f of the packets that reached it, most likely in bursts. "+
		"The real traffic was heavier, and may need a larger buffer. Capture it again with a larger capture buffer, or keep only the headers.", dropped)}
}
