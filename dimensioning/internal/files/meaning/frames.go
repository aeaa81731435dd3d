package meaning

import (
	"fmt"
	"math"

	"optidim/dimensioning/internal/files/capture"
	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
)

// LeastMTU leaves room for some payload behind the longest headers.
const LeastMTU = 256

const (
	ethernetMTU = 1500

	// largestMerged is the frame that offload makes of the largest IP packet, with room for any link's header.
	largestMerged = 1<<16 + unknownSlack

	// unknownSlack is how far a frame may pass the MTU by headers that were not read: labels, tunnels or those of Wi-Fi.
	unknownSlack = 200
)

// usualHeaders are those of Ethernet, IPv4 and TCP, which a frame is taken to have where its own are not known.
var usualHeaders = capture.Headers{Link: 14, Network: 40}

// frame is a packet as it was recorded, which may stand for several on the wire.
type frame struct {
	size    float64
	headers capture.Headers
}

func frameOf(p *capture.Packet) frame { return frame{float64(p.Length), p.Headers()} }

// pieces returns into how many frames the wire cuts it, and their sizes. All but the last are full.
func (f frame) pieces(mtu float64) (count, full, last float64) {
	mtu = math.Floor(mtu)
	h, limit := f.headers, mtu
	if h.Network == 0 {
		h, limit = usualHeaders, mtu+unknownSlack
	}
	link, network := float64(h.Link), float64(h.Network)
	if f.size-link <= limit {
		return 1, f.size, f.size
	}
	payload, room := f.size-link-network, mtu-network
	count = math.Ceil(payload / room)
	return count, link + mtu, f.size - (count-1)*room
}

func (f frame) isOversized() bool {
	count, _, _ := f.pieces(ethernetMTU)
	return count > 1
}

// cuts counts the frames that an MTU has cut.
type cuts struct {
	merged, pieces float64
	guessed        float64 // of the merged, those whose headers are not known
}

// add returns the pieces of a frame, and counts them if there are several.
func (c *cuts) add(f frame, mtu float64) (count, full, last float64) {
	count, full, last = f.pieces(mtu)
	if count > 1 {
		c.merged++
		c.pieces += count
	}
	if count > 1 && f.headers.Network == 0 {
		c.guessed++
	}
	return count, full, last
}

func (c *cuts) notes() (notes []note.Note) {
	if c.merged > 0 {
		merged := words.Counted(int(c.merged), "merged frame was", "merged frames were")
		notes = append(notes, note.Info("%s cut into %.0f, each with its headers.", merged, c.pieces))
	}
	if c.guessed > 0 {
		notes = append(notes, note.Info("The headers of %.0f of them are not known, and were taken for the 54 bytes of Ethernet, IPv4 and TCP.", c.guessed))
	}
	return notes
}

// oversizeWarning is empty if there are no frames that an ordinary wire cannot carry.
func oversizeWarning(frames int) []note.Note {
	if frames == 0 {
		return nil
	}
	warning := note.Warn("%s too large for an ordinary wire. Unless the link carries jumbo frames, and so has an MTU such as 9000 B, "+
		"offload has merged several packets into each, and the buffer will come out far too large.", words.Counted(frames, "frame is", "frames are"))
	return []note.Note{warning.Setting("Cut them to an MTU of 1500 B", MTUKey, fmt.Sprint(ethernetMTU, "B"))}
}

// cutListed cuts the frames of a table to an MTU. Without one it warns of those that look
// merged, unless some size shows that they are no frames at all, but bursts or draws from a law.
func (t *Trace) cutListed(mtu float64) error {
	switch {
	case mtu > 0 && t.SizeDoubt != nil:
		return t.SizeDoubt
	case mtu > 0:
		return t.cut(mtu)
	}
	oversized := 0
	for _, size := range t.Sizes {
		size := float64(size)
		if size < leastFrame || size > largestMerged || hasFraction(size) {
			return nil
		}
		if (frame{size: size}).isOversized() {
			oversized++
		}
	}
	if oversized < len(t.Sizes) {
		t.Notes = append(t.Notes, oversizeWarning(oversized)...)
	}
	return nil
}

// cut replaces each frame that is larger than an MTU, if that is not 0, by those of the wire.
// They keep its time, until a [Timing] spaces them.
func (t *Trace) cut(mtu float64) error {
	switch {
	case mtu == 0:
		return nil
	case t.Sizes == nil:
		return doubt(MTUKey, "needs the size of each packet, and none were read from %s; leave it out", t.Name)
	}
	sizes, headers := t.Sizes, t.headers
	t.headers = nil
	if headers == nil {
		headers = make([]capture.Headers, len(sizes))
	}
	var cuts cuts
	for i, size := range sizes {
		cuts.add(frame{float64(size), headers[i]}, mtu)
	}
	total := float64(len(sizes)) - cuts.merged + cuts.pieces
	switch {
	case cuts.merged == 0:
		return nil
	case total > MaxRows:
		return doubt(MTUKey, "cuts the frames of %s into more than the limit of %d million; check it, or analyse a part of the file", t.Name, MaxRows/1_000_000)
	}
	times := t.Times
	t.Times, t.Sizes, t.bytes = make([]float64, 0, int(total)), make([]float32, 0, int(total)), 0
	for i, size := range sizes {
		count, full, last := frame{float64(size), headers[i]}.pieces(mtu)
		if count > 1 {
			t.trains = append(t.trains, train{first: len(t.Times), pieces: int(count), size: full})
		}
		for range int(count) - 1 {
			t.Times, t.Sizes = append(t.Times, times[i]), append(t.Sizes, float32(full))
		}
		t.Times, t.Sizes = append(t.Times, times[i]), append(t.Sizes, float32(last))
		t.bytes += (count-1)*full + last
	}
	t.Notes = append(t.Notes, cuts.notes()...)
	return nil
}

// train is the pieces that a merged frame was cut into.
type train struct {
	first, pieces int     // in the trace
	size          float64 // of each but the last
}
