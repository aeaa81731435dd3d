package meaning

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"
)

// packet is one of the Poisson packets that every file of these tests holds.
type packet struct {
	number    int
	at        time.Time
	time, gap float64 // in seconds: since the first, and since the one before
	size      int
}

// somePackets start a second before midnight at the end of a month.
func somePackets(n int) []packet {
	random := rand.New(rand.NewPCG(7, 8))
	start := time.Date(2021, 3, 31, 23, 59, 59, 0, time.UTC)
	var packets []packet
	var since, gap time.Duration
	for i := range n {
		packets = append(packets, packet{i + 1, start.Add(since), since.Seconds(), gap.Seconds(), []int{60, 74, 590, 1514}[random.IntN(4)]})
		gap = time.Duration(random.ExpFloat64()*1e4) * time.Microsecond
		since += gap
	}
	return packets
}

func (p packet) epoch() string { return fmt.Sprintf("%d.%09d", p.at.Unix(), p.at.Nanosecond()) }

// listed writes a line for each packet, in which {size} and the like stand for its
// fields, and what is between < and > is a layout of its time.
func listed(packets []packet, header, line string) string {
	var b strings.Builder
	b.WriteString(header)
	for _, p := range packets {
		text := line
		if before, rest, ok := strings.Cut(line, "<"); ok {
			layout, after, _ := strings.Cut(rest, ">")
			text = before + p.at.Format(layout) + after
		}
		b.WriteString(strings.NewReplacer("{n}", fmt.Sprint(p.number), "{epoch}", p.epoch(), "{time}", fmt.Sprintf("%.6f", p.time),
			"{gap}", fmt.Sprintf("%.6f", p.gap), "{gap us}", fmt.Sprintf("%.0f", p.gap*1e6), "{size}", fmt.Sprint(p.size), "{cooked}", fmt.Sprint(p.size+6), "{bits}", fmt.Sprint(8*p.size),
			"{payload}", fmt.Sprint(p.size-42), "{port}", []string{"", "443", "", "80,8080", "53"}[p.number%5], "{host}", fmt.Sprint("192.168.100.", 100+p.number%9),
			"{info}", []string{"443 > 50122 [ACK] Seq=1", "Standard query 0x1f2e A example.org", "1514", "Who has 10.0.0.1? Tell 10.0.0.2"}[p.number%4],
		).Replace(text) + "\n")
	}
	return b.String()
}

func gzipped(t testing.TB, data string) string {
	var b bytes.Buffer
	w := gzip.NewWriter(&b)
	_, err := w.Write([]byte(data))
	must(t, errors.Join(err, w.Close()))
	return b.String()
}

func zipped(t testing.TB, name string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	_, err := w.Create(name)
	must(t, errors.Join(err, w.Close()))
	return b.String()
}

func checkPackets(t *testing.T, name string, got *Trace, want []packet, withSizes bool, tolerance float64) {
	t.Helper()
	if len(got.Times) != len(want) || (got.Sizes != nil) != withSizes {
		t.Errorf("%s: %q", name, got.Sentences())
		return
	}
	for i, p := range want {
		if math.Abs(got.Times[i]-p.time) > tolerance || withSizes && got.Sizes[i] != float32(p.size) {
			t.Errorf("%s: packet %d is at %v, want %+v; %s", name, i+1, got.Times[i], p, got.Summary)
			return
		}
	}
}

var exports = []struct {
	name, header, line string
	format             TraceFormat
	noSizes            bool
}{
	{name: "time and size", line: "{time} {size}"},
	{name: "size and time", line: "{size},{epoch}"},
	{name: "Wireshark", header: `"No.","Time","Source","Destination","Protocol","Length","Info"` + "\n", line: `"{n}","{time}","{host}","2001:db8::7","TCP","{size}","{info}"`},
	{name: "Wireshark saved again", header: "No.,Time,Source,Destination,Protocol,Length,Info\n", line: "{n},{time},{host},00:1b:21:3c:9d:f8,802.11,{size},{info}"},
	{name: "Wireshark with dates", header: "No.\tTime\tSource\tLength\tInfo\n", line: "{n}\t<2006-01-02 15:04:05,000000>\t{host}\t{size}\t{info}"},
	{name: "Wireshark as text", header: "No.     Time           Source     Destination     Protocol Length Info\n", line: "      {n} {time}    {host}      Broadcast     ARP   {size}    {info}"},
	{name: "tshark's summary", line: "    {n}   {time} {host} → 10.0.0.1 TLSv1.2 {size} {info}"},
	{name: "tshark's fields", header: "frame.number\tframe.time_epoch\tframe.time_relative\ttcp.port\ttcp.len\tframe.cap_len\tframe.len\n", line: "{n}\t{epoch}\t{time}\t{port}\t{payload}\t54\t{size}"},
	{name: "tshark's dates", header: "frame.time\tframe.len\n", line: "<Jan _2, 2006 15:04:05.000000000> W. Europe Daylight Time\t{size}"},
	{name: "tshark's dates between commas", header: "frame.time,frame.len\n", line: "<Jan _2, 2006 15:04:05.000000000> CEST,{size}"},
	{name: "tshark's dates between spaces", line: "<Jan _2, 2006 15:04:05.000000000> UTC {size}"},
	{name: "tshark's gaps", header: "frame.time_delta,frame.len\n", line: "{gap},{size}"},
	{name: "ISO", header: "when;bytes\n", line: "<2006-01-02T15:04:05.999999999-07:00>;{size}"},
	{name: "date beside time", header: "date,time,length\n", line: "<2006-01-02,15:04:05.000000>,{size}"},
	{name: "month first", line: "<1/2/2006 3:04:05.000000 PM>,{size}"},
	{name: "day first", line: "<02.01.2006 15:04:05,000000>;{size}"},
	{name: "time of day", line: "<15:04:05.000000>,{size}"},
	{name: "gaps and bits", header: "Inter-arrival time (µs),Size (bits)\n", line: "{gap us},{bits}"},
	{name: "a row of units", header: "gap,port,length\nµs,-,[bits]\n", line: "{gap us},80,{bits}"},
	{name: "bare gaps", line: "{gap}", format: TraceFormat{Times: Gaps}, noSizes: true},
	{name: "bare gaps and sizes", line: "{size} {gap}", format: TraceFormat{Times: Gaps}},
	{name: "sizes by place", line: "{time} {payload} {size}", format: TraceFormat{SizeColumn: "3"}},
	{name: "sizes in doubt", line: "{time} {payload} {size}", noSizes: true},
	{name: "only payloads", header: "frame.time_epoch,udp.length\n", line: "{epoch},{payload}", noSizes: true},
	{name: "only ports", line: "{epoch},4{size}0", noSizes: true},
	{name: "tcpdump", header: "reading from file a.pcap, link-type EN10MB (Ethernet)\n", line: "{epoch} IP {host}.53 > 10.0.0.1.4000: UDP, length {payload}", noSizes: true},
	{name: "tcpdump -v", line: "<15:04:05.000000> IP (tos 0x0, ttl 64, proto UDP (17), length {payload})\n    {host}.53 > 10.0.0.1.4000: UDP, length 9", noSizes: true},
	{name: "tcpdump -e", line: "<2006-01-02 15:04:05.000000> 00:1b:21:3c:9d:f8 > ff:ff:ff:ff:ff:ff, ethertype IPv4 (0x0800), length {size}: {host}.53 > 10.0.0.1.4000: UDP, length {payload}"},
	{name: "tcpdump -q -e", line: "{epoch} 00:1b:21:3c:9d:f8 > ff:ff:ff:ff:ff:ff, IPv4, length {size}: {host}.53 > 10.0.0.1.4000: UDP, length {payload}"},
	{name: "tcpdump -# -e -X", line: "    {n}  {epoch} 00:1b:21:3c:9d:f8 > ff:ff:ff:ff:ff:ff, ethertype IPv4 (0x0800), length {size}: {host}.53 > 10.0.0.1.4000: UDP, length {payload}\n\t0x0000:  2c22  ,\""},
	{name: "tcpdump -#", line: "    {n}  {epoch} IP {host}.53 > 10.0.0.1.4000: Flags [P.], length {payload}: HTTP", noSizes: true},
	{name: "tcpdump on LLDP", line: "{epoch} LLDP, length {payload}: switch", noSizes: true},
	{name: "tcpdump -e, cooked", line: "{epoch} eth0  In  ifindex 2 00:1b:21:3c:9d:f8 ethertype IPv4 (0x0800), length {cooked}: {host}.53 > 10.0.0.1.4000: UDP, length {payload}"},
	{name: "tcpdump -q -e, cooked", line: "{epoch}  In 00:1b:21:3c:9d:f8 {host}.53 > 10.0.0.1.4000: UDP, length {payload}", noSizes: true},
	{name: "tcpdump -e, loopback", line: "{epoch} AF IPv4 (2), length {size}: {host}.53 > 10.0.0.1.4000: UDP, length {payload}"},
	{name: "tcpdump -e, raw IP", line: "{epoch} ip: {host}.53 > 10.0.0.1.4000: UDP, length {payload}", noSizes: true},
	{name: "a protocol of two words", line: "    {n} {time} {host} → 10.0.0.1 ISIS HELLO {size} {info}"},
	{name: "a protocol with a number", line: "    {n} {time}     1 → 2      ISO 8583 {size} {info}"},
	{name: "Wi-Fi", line: "    {n} {time}       → Cisco_3c:9d:f8 (00:1b:21:3c:9d:f8) (RA) 802.11 {size} Acknowledgement, Flags=...C"},
	{name: "tunnelled", header: "frame.time_epoch,ip.src,ip.dst,frame.len,tcp.len\n", line: "{epoch},{host},10.0.0.1,10.0.0.2,10.0.0.3,{size},"},
	{name: "tunnelled, with text", header: "frame.time_epoch,ip.src,frame.len,_ws.col.Info\n", line: "{epoch},{host},10.0.0.1,{size},Ack, Flags=C"},
	{name: "comments after the rows", line: "{time} {size} # from {host}, say"},
	{name: "units before the names", header: "µsec gap,sizeBits\n", line: "{gap us},{bits}"},
	{name: "units beside the cells", header: "gap,unit,size\n", line: "{gap us},us,{size}"},
	{name: "ns-2", line: "+ {time} 0 1 tcp {size} ------- 1 0.0 1.0 {n} {n}\n- {time} 0 1 tcp {size} ------- 1 0.0 1.0 {n} {n}\nr {time} 0 1 tcp {size} ---A--- 1 0.0 1.0 {n} {n}"},
}

func TestEveryExportGivesTheSamePackets(t *testing.T) {
	packets := somePackets(1050)
	for i, c := range exports {
		text := listed(packets, c.header, c.line)
		if i%2 == 1 {
			text = gzipped(t, text[:100]) + gzipped(t, text[100:]) + strings.Repeat("\x00", i)
		}
		got, err := ReadTrace(t.Context(), saved(t, text), c.format, nil)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		checkPackets(t, c.name, got, packets, !c.noSizes, 1e-12)
		if said := strings.Join(got.Sentences(), " "); !strings.Contains(said, "1050 packets") || strings.Contains(said, "192.168") {
			t.Errorf("%s: %s", c.name, said)
		}
	}
}

func TestShuffledTimestampsArePutInOrder(t *testing.T) {
	packets := somePackets(200)
	shuffled := slices.Clone(packets)
	rand.New(rand.NewPCG(1, 2)).Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
	for _, line := range []string{"{time},{size}", "{epoch},{size}", "<2006-01-02T15:04:05.000000Z>,{size}"} {
		got, err := ReadTrace(t.Context(), saved(t, listed(shuffled, "", line)), TraceFormat{Slotted: true}, nil)
		must(t, err)
		checkPackets(t, line, got, packets, true, 1e-12)
	}
}

func TestTracesInDoubtAreRefused(t *testing.T) {
	packets := somePackets(300)
	rows := func(header, line string) string { return listed(packets, header, line) }
	withRow100 := func(line, row string) string {
		return listed(packets[:99], "", line) + row + "\n" + listed(packets[99:], "", line)
	}
	slotted, whole := TraceFormat{Slotted: true}, gzipped(t, rows("", "{time}"))
	for _, c := range []struct {
		text   string
		format TraceFormat
		want   string
	}{
		{rows("", "{gap}"), slotted, "times: "},
		{rows("", "{gap}"), TraceFormat{}, "times: "},
		{rows("", "{gap us}"), slotted, "times: "},
		{rows("Time,Length\n", "{gap},{size}"), TraceFormat{}, "times: "},
		{rows("delta\n", "{time}"), slotted, "times: "},
		{rows("time,packets\n", "{n},{size}"), slotted, "times: "},
		{rows("frame.number,frame.time_delta\n", "{n}0,{gap}"), slotted, "skips frames"},
		{rows("", "1700000{n}000000"), slotted, "time_unit: "},
		{rows("No.,Length\n", "{n},{size}"), TraceFormat{}, "no times"},
		{rows("Length\n", "{size}"), slotted, "no times"},
		{rows("sent time,received time\n", "{time},{epoch}"), slotted, "column: "},
		{rows("", "{time},{size}"), TraceFormat{SizeColumn: "bytes"}, "size_column: "},
		{rows("Time,Length\n", "<Monday at 15h04>,{size}"), slotted, `in column "Time" is not a timestamp`},
		{rows("", "<Monday at 15h04>,{size}"), slotted, ""},
		{rows("", "+ {time} 0 1 cbr {size} ------- 1 0.0 2.0 {n} {n}\n+ {time} 1 2 cbr {size} ------- 1 0.0 2.0 {n} {n}"), slotted, "row 2: this trace of ns-2 covers several links"},
		{rows("time,event,size\n", "{time},enqueue,{size}\n{time},dequeue,{size}"), slotted, "log of events"},
		{rows("", "s {time} _0_ AGT --- {n} cbr {size}\nr {time} _1_ AGT --- {n} cbr {size}"), slotted, "log of events"},
		{withRow100("{epoch}", "0"), slotted, "row 100: its time lies"},
		{withRow100("{time}", "10.5"), slotted, "row 100: its time lies"},
		{rows("", "{time}") + "3000\n", slotted, "row 301: its time lies"},
		{withRow100("{time} {size}", "1.0 0"), TraceFormat{SizeColumn: "2"}, "row 100: 0 is not the size"},
		{withRow100("{gap}", "-0.001"), TraceFormat{Times: Gaps}, "row 100: a gap cannot be negative"},
		{withRow100("<15:04:05.000000> CET", "23:59:59.9 CEST"), slotted, "row 100, column 1: the time zone changes"},
		{"1/2/2021 10:00:00\n1/2/2021 11:00:00\n1/5/2021 10:00:00\n", slotted, "row 3, column 1: \"1/5/2021\" may have the day or the month first"},
		{rows("Times in ms\n", "{time} {size}"), slotted, "time_unit: "},
		{rows("frame.time_epoch,tcp.port,frame.len\n", "{epoch},443,1024,{size}"), slotted, "-E occurrence=f"},
		{"BZh51AY&SY\x00\x01", slotted, "packed by bzip2"},
		{zipped(t, "a.pcap"), slotted, "packed by zip"},
		{gzipped(t, whole), slotted, "packed by gzip twice"},
		{whole + "\x00\x00and then something else", slotted, "damaged"},
		{gzipped(t, strings.Repeat(strings.Repeat(" ", 999)+"\n", 17_000)), slotted, "rows without a number"},
		{whole[:len(whole)-30], slotted, "cut short"},
	} {
		if got, err := ReadTrace(t.Context(), saved(t, c.text), c.format, nil); err == nil {
			t.Errorf("%.60q: %s", c.text, got.Summary)
		} else if !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestAListingKeepsAFirstPacketOfAnyProtocol(t *testing.T) {
	packets := somePackets(30)
	text := listed(packets[:1], "My capture\n", "{epoch} CDPv2, ttl: 180s") + listed(packets[1:], "", "{epoch} ARP, Reply {host}, length 28")
	got, err := ReadTrace(t.Context(), saved(t, text+"30 packets captured\n"), TraceFormat{}, nil)
	must(t, err)
	checkPackets(t, "tcpdump", got, packets, false, 1e-12)
}

func TestRowsAtEvenTimesAreSlots(t *testing.T) {
	for _, text := range []string{
		"Interval start,All Packets\n0,3\n0.1,0\n0.2,5\n0.3,4\n0.4,1\n0.5,5\n",
		"10:00:00,3\n10:00:01,0\n10:00:02,5\n10:00:03,4\n10:00:04,1\n10:00:05,5\n",
	} {
		got, err := ReadTrace(t.Context(), saved(t, text), TraceFormat{}, nil)
		if err != nil || !slices.Equal(got.Counts, []float64{3, 0, 5, 4, 1, 5}) || !strings.Contains(got.Summary, "mean of 3.") {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

func TestOneTunnelledPacketShiftsNoColumn(t *testing.T) {
	packets := somePackets(1200)
	for _, header := range []string{"", "Title\ntime,from,length\n", "FRAME.TIME_EPOCH, IP.SRC, FRAME.LEN\n"} {
		for _, at := range []int{10, 1100} {
			text := listed(packets[:at], header, "{epoch},{host},{size}") + listed(packets[at:at+1], "", "{epoch},{host},10.0.0.1,{size}") +
				listed(packets[at+1:], "", "{epoch},{host},{size}")
			got, err := ReadTrace(t.Context(), saved(t, text), TraceFormat{}, nil)
			must(t, err)
			checkPackets(t, header, got, packets, true, 1e-12)
		}
	}
}
