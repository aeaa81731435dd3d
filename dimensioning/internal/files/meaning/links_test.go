package meaning

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var little, network = binary.LittleEndian, binary.BigEndian

// ngFile builds a pcapng file block by block.
type ngFile []byte

func (f ngFile) block(kind uint32, parts ...[]byte) ngFile {
	body := slices.Concat(parts...)
	body = append(body, make([]byte, -len(body)&3)...)
	length := uint32(len(body) + 12)
	return little.AppendUint32(append(appendWords(little, f, kind, length), body...), length)
}

func option(code uint16, value ...byte) []byte {
	head := little.AppendUint16(little.AppendUint16(nil, code), uint16(len(value)))
	return slices.Concat(head, value, make([]byte, -len(value)&3))
}

func counter(code uint16, n uint64) []byte { return option(code, little.AppendUint64(nil, n)...) }

func (f ngFile) section(minor uint32) ngFile {
	return f.block(0x0a0d0d0a, appendWords(little, nil, 0x1a2b3c4d, minor<<16|1, 1<<32-1, 1<<32-1))
}

func (f ngFile) device(link uint32, options ...[]byte) ngFile {
	return f.block(1, appendWords(little, nil, link, 0), slices.Concat(options...))
}

func (f ngFile) packet(device, ticks, length int, data []byte, options ...[]byte) ngFile {
	head := appendWords(little, nil, uint32(device), 0, uint32(ticks), uint32(len(data)), uint32(length))
	return f.block(6, head, data, make([]byte, -len(data)&3), slices.Concat(options...))
}

func (f ngFile) read(t *testing.T, format LinkFormat) (*Trace, error) {
	return ReadTrace(t.Context(), saved(t, string(f)), TraceFormat{LinkFormat: format}, nil)
}

// ethernet returns a header between two stations. Station 0xff is the broadcast address.
func ethernet(from, to byte, kind ...byte) []byte {
	return slices.Concat([]byte{to&(to>>7) | 2, 0xa, 0xb, 0xc, 0xd, to, 2, 0xa, 0xb, 0xc, 0xd, from}, kind)
}

func between(from, to byte) []byte { return ethernet(from, to, 0x08, 0x06) }

// edits lists what the warnings of a file would set.
func edits(a Account) (all string) {
	for _, n := range a.Notes {
		if n.Warning && n.Edit != nil {
			all += fmt.Sprint(n.Edit.Inputs)
		}
	}
	return all
}

func TestOneLinkOfACaptureIsChosen(t *testing.T) {
	start := ngFile{}.section(0)
	// Station 1 sends more bytes in fewer packets, and some of the others' are broadcast.
	pair, host, hub := slices.Clone(start).device(1), slices.Clone(start).device(1), slices.Clone(start).device(1)
	flagged := slices.Clone(start).device(1, option(2, []byte("eth0")...)).device(1, option(2, []byte("enx020a0b0c0d01")...))
	cooked, cooked2 := slices.Clone(start).device(113), slices.Clone(start).device(276, option(2, []byte("any")...))
	for i := range 10 {
		pair = pair.packet(0, 9*i, 1000, between(1, 2)).packet(0, 9*i+1, 60, between(2, 1)).packet(0, 9*i+2, 60, between(2, 0xff))
		host = host.packet(0, 9*i, 1000, between(byte(2+i), 1)).packet(0, 9*i+1, 60, between(1, byte(2+i)))
		hub = hub.packet(0, 9*i, 100, between(1, 2)).packet(0, 9*i+1, 100, between(3, 4))
		flagged = flagged.packet(0, 9*i, 100, nil, option(2, 1, 0, 0, 0)).packet(0, 9*i+1, 200, nil, option(2, 2, 0, 0, 0)).packet(1, 9*i+2, 600, nil)
		sll, sll2 := make([]byte, 16), make([]byte, 20)
		sll2[7] = 2
		cooked, cooked2 = cooked.packet(0, 9*i, 102, sll), cooked2.packet(0, 9*i, 106, sll2)
		sll[1], sll2[7], sll2[10] = 4, 5, 4
		cooked, cooked2 = cooked.packet(0, 9*i+1, 202, sll), cooked2.packet(0, 9*i+1, 206, sll2)
	}
	for i, c := range []struct {
		file    ngFile
		format  LinkFormat
		packets int
		size    float64
		edits   string
		refusal string
	}{
		{file: pair, packets: 30, size: 1120.0 / 3, edits: "map[direction:busier]"},
		{file: pair, format: LinkFormat{Direction: "busier"}, packets: 10, size: 1000},
		{file: pair, format: LinkFormat{Direction: "quieter"}, packets: 20, size: 60},
		{file: pair, format: LinkFormat{Direction: "in"}, refusal: "use busier (10 packets) or quieter (20 packets)"},
		{file: host, format: LinkFormat{Direction: "busier"}, packets: 10, size: 1000},
		{file: hub, packets: 20, size: 100},
		{file: hub, format: LinkFormat{Direction: "busier"}, refusal: "no two directions"},
		{file: flagged, packets: 30, size: 300, edits: "map[interface:1]map[direction:out]"},
		{file: flagged, format: LinkFormat{Interface: "ETH0"}, packets: 20, size: 150, edits: "map[direction:out]"},
		{file: flagged, format: LinkFormat{Interface: "0", Direction: "in"}, packets: 10, size: 100},
		{file: flagged, format: LinkFormat{Interface: "0", Direction: "busier"}, packets: 10, size: 200},
		{file: flagged, format: LinkFormat{Interface: "2"}, refusal: "use eth0 (20 packets) or 1 (10 packets)"},
		{file: cooked, format: LinkFormat{Direction: "out"}, packets: 10, size: 200},
		{file: cooked2, format: LinkFormat{Interface: "2"}, packets: 10, size: 100},
		{file: cooked2, format: LinkFormat{Direction: "out"}, packets: 10, size: 200},
		{file: cooked2, format: LinkFormat{Interface: "2", Direction: "out"}, refusal: "no packets in the direction"},
		{file: ngFile("0.1 60\n0.2 70\n"), format: LinkFormat{Interface: "1"}, refusal: "interface: is only for captures"},
	} {
		got, err := c.file.read(t, c.format)
		if said := fmt.Sprint(got.Account, err); strings.Contains(said, "0a0b") || strings.Contains(said, "0a:0b") {
			t.Errorf("case %d shows an address: %s", i, said)
		}
		if c.refusal != "" {
			if _, isDoubt := errors.AsType[*Doubt](err); !isDoubt || !strings.Contains(err.Error(), c.refusal) {
				t.Errorf("case %d: got %v", i, err)
			}
			continue
		}
		must(t, err)
		if len(got.Times) != c.packets || math.Abs(got.MeanSize()/c.size-1) > 1e-12 || edits(got.Account) != c.edits {
			t.Errorf("case %d: %q with the edits %s", i, got.Sentences(), edits(got.Account))
		}
		sizes, err := ReadSizes(t.Context(), saved(t, string(c.file)), SizesFormat{LinkFormat: c.format})
		if err != nil || math.Abs(meanSize(sizes.Rows)/c.size-1) > 1e-12 || edits(sizes.Account) != c.edits {
			t.Errorf("case %d as sizes: %q, %v", i, sizes.Sentences(), err)
		}
	}
}

func TestEveryFormOfPcapngIsRead(t *testing.T) {
	const large = 1 << 20
	f := ngFile{}.section(2).device(1, option(9, 0)).block(10, make([]byte, large)).device(1, option(9, 0), option(1, make([]byte, 60000)...))
	got, err := f.packet(0, 5, 100, nil).packet(0, 7, large, make([]byte, large)).packet(0, 8, 100, nil).read(t, LinkFormat{})
	if err != nil || !slices.Equal(got.Times, []float64{0, 2, 3}) {
		t.Errorf("got %v, %v", got.Times, err)
	}
}

func TestDropsAreCountedOnce(t *testing.T) {
	statistics := func(f ngFile, device uint32, options ...[]byte) ngFile {
		return f.block(5, appendWords(little, nil, device, 0, 0), slices.Concat(options...))
	}
	f := ngFile{}.section(0).device(1).device(1).packet(0, 1, 60, nil, counter(4, 30)).packet(0, 2, 60, nil, counter(4, 20))
	f = statistics(statistics(f, 0, counter(5, 10)), 0, counter(5, 40), counter(7, 10)) // running totals of the same 50
	f = statistics(f.packet(1, 3, 60, nil).packet(1, 4, 60, nil), 1, counter(5, 700), counter(7, math.MaxUint64))
	f = f.section(0).device(1).packet(0, 5, 60, nil, counter(4, 3))
	for device, want := range map[string]string{"": "dropped 753 ", "0": "dropped 53 ", "1": "dropped 700 "} {
		got, err := f.read(t, LinkFormat{Interface: device})
		if err != nil || !strings.Contains(strings.Join(got.Sentences(), " "), want) {
			t.Errorf("interface %q: %q, %v", device, got.Sentences(), err)
		}
	}
}

// ipHeaders returns those of IP and of TCP with timestamps, or of UDP, for a packet of so many bytes.
func ipHeaders(version, protocol byte, length int) []byte {
	ip := network.AppendUint16([]byte{0x45, 0}, uint16(length))
	ip = append(ip, 0, 0, 0, 0, 64, protocol, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
	if version == 6 {
		ip = append(append(network.AppendUint16([]byte{0x60, 0, 0, 0}, uint16(length-40)), protocol), make([]byte, 33)...)
	}
	return append(append(ip, make([]byte, 12)...), 8<<4)
}

func TestMergedFramesAreCutWithTheirOwnHeaders(t *testing.T) {
	const tcp, udp = 6, 17
	v4, v6, tagged := ethernet(1, 2, 0x08, 0), ethernet(1, 2, 0x86, 0xdd), ethernet(1, 2, 0x81, 0, 0, 7, 0x08, 0)
	cooked := append([]byte{0x08, 0}, make([]byte, 18)...)
	for name, c := range map[string]struct {
		link   uint32
		length int
		data   []byte
		want   []float32
	}{
		"TCP":           {1, 66 + 2*1448 + 100, slices.Concat(v4, ipHeaders(4, tcp, 52+2*1448+100)), []float32{1514, 1514, 166}},
		"no IP length":  {1, 66 + 2*1448, slices.Concat(v4, ipHeaders(4, tcp, 0)), []float32{1514, 1514}},
		"one byte over": {1, 1515, slices.Concat(v4, ipHeaders(4, tcp, 1501)), []float32{1514, 67}},
		"IPv6":          {1, 86 + 2*1428, slices.Concat(v6, ipHeaders(6, tcp, 72+2*1428)), []float32{1514, 1514}},
		"tagged UDP":    {1, 46 + 2*1472, slices.Concat(tagged, ipHeaders(4, udp, 28+2*1472)), []float32{1518, 1518}},
		"cooked":        {276, 72 + 2*1448, slices.Concat(cooked, ipHeaders(4, tcp, 52+2*1448)), []float32{1514, 1514}},
		"raw IP":        {101, 52 + 2*1448, ipHeaders(4, tcp, 52+2*1448), []float32{1500, 1500}},
		"no headers":    {1, 54 + 2*1460, v4, []float32{1514, 1514}},
		"checksum kept": {1, 1522, slices.Concat(tagged, ipHeaders(4, tcp, 1500)), []float32{1522}},
	} {
		// The large frame is out of order, so that its headers have to move with it.
		f := ngFile{}.section(0).device(c.link).packet(0, 1000, 100, nil).packet(0, 0, c.length, c.data)
		got, err := f.read(t, LinkFormat{MTU: 1500})
		if err != nil || !slices.Equal(got.Sizes[:len(got.Sizes)-1], c.want) || edits(got.Account) != "" {
			t.Errorf("%s: %v, %v", name, got.Sizes, err)
			continue
		}
		sizes, err := ReadSizes(t.Context(), saved(t, string(f)), SizesFormat{LinkFormat: LinkFormat{MTU: 1500}})
		if err != nil || math.Abs(meanSize(sizes.Rows)/got.MeanSize()-1) > 1e-12 {
			t.Errorf("%s as sizes: %v, %v", name, sizes.Rows, err)
		}
		if uncut, _ := f.read(t, LinkFormat{}); (edits(uncut.Account) == "map[mtu:1500B]") != (len(c.want) > 1) {
			t.Errorf("%s: %q", name, uncut.Sentences())
		}
		if jumbo, _ := f.read(t, LinkFormat{MTU: 9000}); len(jumbo.Sizes) != 2 || edits(jumbo.Account) != "" {
			t.Errorf("%s: %q", name, jumbo.Sentences())
		}
	}
}

func TestThePiecesOfAFrameComeBackToBack(t *testing.T) {
	const listing = "time,length\n0,4434\n0.0000025,60\n0.001,60\n"
	if got, _ := ngFile(listing).read(t, LinkFormat{}); edits(got.Account) != "map[mtu:1500B]" {
		t.Errorf("notes %q", got.Sentences())
	}
	got, err := ngFile(listing).read(t, LinkFormat{MTU: 1500})
	must(t, err)
	for wire, want := range map[Wire][]float64{{Rate: 8e9}: {0, 1.514e-6, 2.5e-6, 3.028e-6, 1e-3}, {Slot: 2e-6}: {0, 2e-6, 2.5e-6, 4e-6, 1e-3}} {
		timed := got.With(got.TimingOn(wire))
		near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-12*b }
		if !slices.EqualFunc(timed.Times, want, near) || !slices.Equal(timed.Sizes, []float32{1514, 1514, 60, 1514, 60}) {
			t.Errorf("%+v: %v, %v", wire, timed.Times, timed.Sizes)
		}
	}
}

func TestTheTickOfAClockIsFound(t *testing.T) {
	packets := somePackets(3000) // 10 ms apart on average
	rounded := func(format string, tick float64) (text string) {
		for _, p := range packets {
			text += fmt.Sprintf(format, math.Floor(p.time/tick)*tick)
		}
		return "time\n" + text
	}
	var batches string
	for i := range 900 {
		batches += fmt.Sprintf("%d.5\n", i/3*20)
	}
	for text, want := range map[string]float64{
		rounded("%.3f\n", 1e-3):                          1e-3,
		rounded("%.9f\n", 1e-3):                          1e-3,
		rounded("%.6f\n", 4e-3):                          4e-3,
		rounded("%.6f\n", 1.0/1024):                      1.0 / 1024,
		listed(packets, "", "<15:04:05>,{size}"):         1,
		"time\n0\n1\n2\n4\n":                             0,   // nothing shows that these are rounded
		"time\n" + batches:                               0.1, // and these come together, as far as their digits tell
		pcap(binary.LittleEndian, false, somePackets(9)): 1e-6,
	} {
		got, err := ngFile(text).read(t, LinkFormat{})
		if err != nil || math.Abs(got.tick-want) > 1e-3*want {
			t.Errorf("%.40q: a tick of %g, want %g; %v", text, got.tick, want, err)
		}
	}
}

// Poisson arrivals are uniform within each tick, so spreading gives back counts whose variance is their mean.
func TestSpreadingRestoresPoissonArrivals(t *testing.T) {
	got, err := ngFile(listed(somePackets(20_000), "", "<15:04:05>,{size}")).read(t, LinkFormat{})
	must(t, err)
	wire := Wire{Slot: 0.01}
	arrivals, err := got.With(got.TimingOn(wire)).Arrivals(wire.Slot)
	must(t, err)
	if mean, variance := stat.MeanVariance(arrivals, nil); math.Abs(variance/mean-1) > 0.05 || !got.ClockNotes(wire)[0].Warning {
		t.Errorf("a mean of %g and a variance of %g", mean, variance)
	}
	if wire := (Wire{Slot: 1}); got.With(got.TimingOn(wire)) != got || got.ClockNotes(wire) != nil {
		t.Error("a slot of one tick needs no spreading")
	}
}

func TestSpreadingKeepsEachPacketInItsTickAndItsPlace(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		trace := &Trace{tick: 0.5}
		for tick := range 1 + rng.IntN(20) {
			for range rng.IntN(10) {
				trace.Times, trace.Sizes = append(trace.Times, float64(tick)/2), append(trace.Sizes, float32(len(trace.Sizes)))
			}
		}
		timing := trace.TimingOn(Wire{Packet: 0.1})
		spread := trace.With(timing)
		inTick := func(time, start float64) bool { return time >= start && time < start+0.5 }
		if !slices.IsSorted(spread.Times) || !slices.EqualFunc(spread.Times, trace.Times, inTick) || !slices.Equal(spread.Sizes, trace.Sizes) ||
			!slices.Equal(spread.Times, trace.With(timing).Times) {
			t.Fatalf("%v became %v", trace.Times, spread.Times)
		}
	}
}

// FuzzLink reads damaged captures with the keys that look into their headers.
func FuzzLink(f *testing.F) {
	merged := slices.Concat(ethernet(1, 2, 0x81, 0, 0, 7, 0x08, 0), ipHeaders(4, 6, 4000))
	file := ngFile{}.section(0).device(1, option(2, 'e')).device(276).packet(0, 1, 4018, merged, option(2, 1, 0, 0, 0), counter(4, 2))
	f.Add([]byte(file.packet(0, 1, 60, between(2, 1)).packet(1, 2, 90, make([]byte, 20)).packet(0, 3, 4018, merged)))
	f.Fuzz(func(t *testing.T, data []byte) {
		for _, format := range []LinkFormat{{MTU: 1e6}, {Interface: "0", Direction: "busier", MTU: 3000}} {
			got, err := ngFile(data).read(t, format)
			if err != nil || got.Times == nil {
				continue
			}
			timed := got.With(got.TimingOn(Wire{Rate: 1e9, Packet: 1e-9}))
			if !slices.IsSorted(timed.Times) || !isFinite(timed.Span()) || len(timed.Sizes) != len(got.Times) || slices.Min(timed.Sizes) <= 0 {
				t.Fatalf("got %+v", timed)
			}
		}
	})
}
