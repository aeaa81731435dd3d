package meaning

import (
	"bufio"
	"encoding/binary"
	"errors"
	"math/big"
	"os"
	"strings"
	"testing"
	"time"

	"optidim/dimensioning/internal/note"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"
)

// snapLength is how much of each packet the captures of these tests keep.
const snapLength = 56

func appendWords(order binary.AppendByteOrder, data []byte, words ...uint32) []byte {
	for _, w := range words {
		data = order.AppendUint32(data, w)
	}
	return data
}

func pcap(order binary.AppendByteOrder, nanoseconds bool, packets []packet) string {
	magic, tick := uint32(0xa1b2c3d4), 1000
	if nanoseconds {
		magic, tick = 0xa1b23c4d, 1
	}
	data := appendWords(order, order.AppendUint16(order.AppendUint16(order.AppendUint32(nil, magic), 2), 4), 0, 0, snapLength, 1)
	for _, p := range packets {
		data = append(appendWords(order, data, uint32(p.at.Unix()), uint32(p.at.Nanosecond()/tick), snapLength, uint32(p.size)), make([]byte, snapLength)...)
	}
	return string(data)
}

// pcapng deals the packets to two interfaces with different kinds of link. Its ticks count from an offset.
func pcapng(order binary.AppendByteOrder, resolution byte, packets []packet) string {
	var data []byte
	block := func(kind uint32, body []byte) {
		length := uint32(len(body) + 12)
		data = order.AppendUint32(append(appendWords(order, data, kind, length), body...), length)
	}
	halves := func(body []byte, a, b uint16) []byte { return order.AppendUint16(order.AppendUint16(body, a), b) }
	block(0x0a0d0d0a, appendWords(order, halves(order.AppendUint32(nil, 0x1a2b3c4d), 1, 0), 1<<32-1, 1<<32-1))
	offset := packets[0].at.Unix() - 5
	for _, link := range []uint16{1, 113} {
		body := append(halves(order.AppendUint32(halves(nil, link, 0), snapLength), 9, 1), resolution, 0, 0, 0)
		block(1, halves(order.AppendUint64(halves(body, 14, 8), uint64(offset)), 0, 0))
	}
	base := int64(10)
	if resolution >= 0x80 {
		base = 2
	}
	perSecond := new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(resolution&0x7f)), nil)
	for i, p := range packets {
		ticks := big.NewInt(p.at.UnixNano() - offset*1e9)
		at := ticks.Div(ticks.Mul(ticks, perSecond), big.NewInt(1e9)).Uint64()
		length := p.size + 2*(i%2) // the second link has a cooked header
		block(6, append(appendWords(order, nil, uint32(i%2), uint32(at>>32), uint32(at), snapLength, uint32(length)), make([]byte, snapLength)...))
		if i%50 == 0 {
			block(0xbad, make([]byte, 8)) // a custom block
		}
	}
	return string(data)
}

func everyCapture(packets []packet) map[string]string {
	captures := map[string]string{}
	for name, order := range map[string]binary.AppendByteOrder{"little": binary.LittleEndian, "big": binary.BigEndian} {
		captures[name+" pcap µs"], captures[name+" pcap ns"] = pcap(order, false, packets), pcap(order, true, packets)
		for unit, resolution := range map[string]byte{"µs": 6, "ns": 9, "ps": 12, "2^-30": 0x80 | 30, "2^-32": 0x80 | 32} {
			captures[name+" pcapng "+unit] = pcapng(order, resolution, packets)
		}
	}
	return captures
}

func TestEveryCaptureGivesTheSamePackets(t *testing.T) {
	packets := somePackets(300)
	for name, data := range everyCapture(packets) {
		for _, data := range []string{data, gzipped(t, data)} {
			got, err := ReadTrace(t.Context(), saved(t, data), TraceFormat{}, nil)
			must(t, err)
			checkPackets(t, name, got, packets, true, 1e-9)
			if strings.Contains(strings.Join(note.Texts(got.Notes), " "), "cut") {
				t.Errorf("%s: %v", name, got.Notes)
			}
		}
	}
}

func TestACaptureCutShortGivesItsWholePackets(t *testing.T) {
	packets := somePackets(20)
	for record, data := range map[int]string{16 + snapLength: pcap(binary.BigEndian, false, packets), 32 + snapLength: pcapng(binary.LittleEndian, 6, packets)} {
		for cut := 1; cut < record; cut++ {
			got, err := ReadTrace(t.Context(), saved(t, data[:len(data)-cut]), TraceFormat{}, nil)
			must(t, err)
			if len(got.Times) != 19 || !strings.Contains(got.Notes[0].Text, "cut short after packet 19") {
				t.Errorf("%d bytes short: %q", cut, got.Sentences())
			}
		}
	}
	for name, data := range everyCapture(somePackets(300)) {
		data = gzipped(t, data)
		got, err := ReadTrace(t.Context(), saved(t, data[:len(data)*3/4]), TraceFormat{}, nil)
		if err != nil || len(got.Times) < 100 || !strings.Contains(got.Notes[0].Text, "cut short") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCapturesJoinedEndToEndKeepTheirOwnClocks(t *testing.T) {
	packets := somePackets(100)
	got, err := ReadTrace(t.Context(), saved(t, pcapng(binary.BigEndian, 6, packets[:40])+pcapng(binary.LittleEndian, 12, packets[40:])), TraceFormat{}, nil)
	must(t, err)
	checkPackets(t, "two sections", got, packets, true, 1e-9)
}

func TestADamagedCaptureIsRefused(t *testing.T) {
	data := []byte(pcap(binary.LittleEndian, false, somePackets(20)))
	binary.LittleEndian.PutUint32(data[24+5*(16+snapLength)+8:], 1<<30)
	if _, err := ReadTrace(t.Context(), saved(t, string(data)), TraceFormat{}, nil); err == nil || !strings.Contains(err.Error(), "damaged at packet 6") {
		t.Errorf("got %v", err)
	}
}

// The target is 6 s and 400 MB for a capture of ten million packets, whatever its payload.
func BenchmarkTargetCapture(b *testing.B) {
	const count = 10_000_000
	for _, c := range []struct {
		name    string
		ng      bool
		payload int
	}{{"pcap", false, 64}, {"pcapng", true, 64}, {"pcap of 300 B", false, 300}} {
		b.Run(c.name, func(b *testing.B) {
			path := saved(b, "")
			writeCapture(b, path, c.ng, count, c.payload)
			b.ReportAllocs()
			for b.Loop() {
				got, err := ReadTrace(b.Context(), path, TraceFormat{}, nil)
				if err != nil || len(got.Times) != count {
					b.Fatal(err)
				}
			}
		})
	}
}

func writeCapture(b *testing.B, path string, ng bool, count, payload int) {
	file, err := os.Create(path)
	must(b, err)
	buffer := bufio.NewWriterSize(file, 1<<20)
	var write func(gopacket.CaptureInfo, []byte) error
	if ng {
		w, err := pcapgo.NewNgWriter(buffer, layers.LinkTypeEthernet) // it shares the buffer
		must(b, err)
		write = w.WritePacket
	} else {
		w := pcapgo.NewWriter(buffer)
		must(b, w.WriteFileHeader(1<<16, layers.LinkTypeEthernet))
		write = w.WritePacket
	}
	data, start := make([]byte, payload), time.Unix(1_700_000_000, 0)
	for i := 0; i < count && err == nil; i++ {
		err = write(gopacket.CaptureInfo{Timestamp: start.Add(time.Duration(3*i+i%3) * time.Microsecond), CaptureLength: payload, Length: payload + i%1000}, data)
	}
	must(b, errors.Join(err, buffer.Flush(), file.Close()))
}
