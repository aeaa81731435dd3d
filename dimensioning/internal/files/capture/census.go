package capture

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The directions, as users type them. The first two need a capture that records them.
const (
	In      = "in"
	Out     = "out"
	Busier  = "busier" // that which carries more bytes
	Quieter = "quieter"
)

// way is the direction that a capture records for a packet.
type way uint8

const (
	unrecorded way = iota
	inbound
	outbound
)

// address is a station's on Ethernet.
type address [6]byte

func (a address) isGroup() bool { return a[0]&1 == 1 }

// port is the interface that a packet was seen on.
type port struct {
	place        int    // among those that the file describes
	name         string // that the file gives it, if that may be shown
	oneOfSeveral bool   // the file describes others
	index        uint32 // that a cooked header gives it, or 0
}

// id is the number by which Wireshark knows the interface.
func (p port) id() string {
	switch {
	case p.index == 0:
		return strconv.Itoa(p.place)
	case p.oneOfSeveral:
		return fmt.Sprintf("%d.%d", p.place, p.index)
	}
	return strconv.Itoa(int(p.index))
}

// ownName is empty where the name is that of the device "any".
func (p port) ownName() string {
	if p.index != 0 {
		return ""
	}
	return p.name
}

// shortName is too short to hold an address, as some names do: enx0200000000a1.
var shortName = regexp.MustCompile(`^[A-Za-z][\w.-]{0,9}$`)

func showable(name string) string {
	if shortName.MatchString(name) {
		return name
	}
	return ""
}

// route is all that tells the packets of one link and direction from the others.
type route struct {
	port
	way       way
	from, to  address
	addressed bool
}

type tally struct {
	packets int
	bytes   float64
}

// mostRoutes bounds the memory of a census. Past it, new addresses are not told apart.
const mostRoutes = 1 << 16

// Census counts the packets of a capture, or some of them, by interface and direction.
type Census struct {
	routes  map[route]*tally
	dropped map[int]float64 // by the place of the interface
	crowded bool            // there were more than mostRoutes

	// Most packets take the route of the one before.
	last      route
	lastTally *tally
}

func newCensus() *Census { return &Census{routes: map[route]*tally{}} }

func (c *Census) count(p *Packet) {
	if c.lastTally == nil || p.route != c.last {
		c.last, c.lastTally = p.route, c.tallyOf(p.route)
	}
	c.lastTally.packets++
	c.lastTally.bytes += float64(p.Length)
}

func (c *Census) tallyOf(r route) *tally {
	t := c.routes[r]
	if t == nil && len(c.routes) >= mostRoutes {
		c.crowded = true
		r = route{port: r.port, way: r.way}
		if len(c.routes) >= 2*mostRoutes { // only a damaged capture has so many interfaces
			r = route{}
		}
		t = c.routes[r]
	}
	if t == nil {
		t = new(tally)
		c.routes[r] = t
	}
	return t
}

// Part is the packets of one interface or direction.
type Part struct {
	Key     string // as users type it
	Name    string // of an interface; may be empty
	Packets int
	Bytes   float64

	has func(route) bool
}

// Has reports whether a packet belongs to the part.
func (part Part) Has(p *Packet) bool { return part.has(p.route) }

// Is reports whether a text names the part.
func (part Part) Is(text string) bool {
	return strings.EqualFold(text, part.Key) || strings.EqualFold(text, part.Name)
}

func (c *Census) part(key string, has func(route) bool) Part {
	part := Part{Key: key, has: has}
	for r, t := range c.routes {
		if has(r) {
			part.Packets += t.packets
			part.Bytes += t.bytes
		}
	}
	return part
}

// All returns the part that holds every packet.
func (c *Census) All() Part { return c.part("", func(route) bool { return true }) }

// Of returns the census of a part.
func (c *Census) Of(part Part) *Census {
	routes := maps.Clone(c.routes)
	maps.DeleteFunc(routes, func(r route, _ *tally) bool { return !part.has(r) })
	return &Census{routes: routes, dropped: c.dropped, crowded: c.crowded}
}

// Dropped returns how many packets the capture reports as dropped on the interfaces that have packets.
func (c *Census) Dropped() (packets float64) {
	counted := map[int]bool{}
	for r := range c.routes {
		if !counted[r.place] {
			counted[r.place] = true
			packets += c.dropped[r.place]
		}
	}
	return packets
}

// Interfaces returns those that have packets, in order.
func (c *Census) Interfaces() []Part {
	type number struct {
		place int
		index uint32
	}
	parts := map[number]Part{}
	for r, t := range c.routes {
		n := number{r.place, r.index}
		part := parts[n]
		// The sections of a file may differ in these two, and the greater is taken so that the order does not matter.
		part.Key, part.Name = max(part.Key, r.id()), max(part.Name, r.ownName())
		part.Packets += t.packets
		part.Bytes += t.bytes
		part.has = func(r route) bool { return r.place == n.place && r.index == n.index }
		parts[n] = part
	}
	var sorted []Part
	for _, n := range slices.SortedFunc(maps.Keys(parts), func(a, b number) int {
		return cmp.Or(cmp.Compare(a.place, b.place), cmp.Compare(a.index, b.index))
	}) {
		sorted = append(sorted, parts[n])
	}
	return sorted
}

// Directions returns In and Out if the capture records them, and then Busier
// and Quieter if the packets are those of one link. Any may have no packets.
func (c *Census) Directions() (parts []Part) {
	one := c.part(In, func(r route) bool { return r.way == inbound })
	other := c.part(Out, func(r route) bool { return r.way == outbound })
	recorded := one.Packets + other.Packets
	if recorded > 0 {
		parts = []Part{one, other}
	}
	if recorded < c.All().Packets {
		station, found := c.station()
		if !found {
			return parts
		}
		one = c.part("", func(r route) bool { return r.from == station })
		other = c.part("", func(r route) bool { return r.from != station })
	}
	if other.Bytes > one.Bytes {
		one, other = other, one
	}
	one.Key, other.Key = Busier, Quieter
	return append(parts, one, other)
}

// station finds the address at one end of the link. It sends or receives nearly all the frames that
// are meant for a single station; the rest are strays that a switch floods, or its own protocols.
func (c *Census) station() (best address, found bool) {
	const leastShare = 0.95
	var unicast int
	ofUnicast, ofAll := map[address]int{}, map[address]int{}
	for r, t := range c.routes {
		if !r.addressed || c.crowded {
			return best, false
		}
		ofAll[r.from] += t.packets
		if r.to.isGroup() {
			continue
		}
		unicast += t.packets
		ofUnicast[r.from] += t.packets
		if r.to != r.from {
			ofUnicast[r.to] += t.packets
			ofAll[r.to] += t.packets
		}
	}
	if len(ofAll) == 0 {
		return best, false
	}
	best = slices.MaxFunc(slices.Collect(maps.Keys(ofAll)), func(a, b address) int {
		return cmp.Or(cmp.Compare(ofUnicast[a], ofUnicast[b]), cmp.Compare(ofAll[a], ofAll[b]), bytes.Compare(a[:], b[:]))
	})
	return best, float64(ofUnicast[best]) >= leastShare*float64(unicast) && (unicast > 0 || len(ofAll) <= 2)
}
