package catalogue_test

import (
	"bufio"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// tracePacket comes at a whole nanosecond. At 8 Gb/s a byte lasts one, so the naive
// replays below count in integers, and settle every tie exactly.
type tracePacket struct{ time, size int }

// burstyPackets draws packets of the Internet mix, whose gaps change between a short mean and a long one.
func burstyPackets(seed uint64, n, shortGap, longGap int) []tracePacket {
	rng := rand.New(rand.NewPCG(seed, 1))
	packets, now, fast := make([]tracePacket, n), 0, false
	for i := range packets {
		packets[i] = tracePacket{now, []int{40, 40, 40, 40, 40, 560, 560, 560, 1500, 1500}[rng.IntN(10)]}
		mean := longGap
		if fast = fast != (rng.IntN(40) == 0); fast {
			mean = shortGap
		}
		now += 20 * int(rng.ExpFloat64()*float64(mean)/20+0.5) // a coarse clock makes many ties
	}
	return packets
}

func writePackets(t testing.TB, packets []tracePacket) string {
	t.Helper()
	f, err := os.Create(filepath.Join(t.TempDir(), "packets.csv"))
	if err != nil {
		t.Fatal(err)
	}
	w := bufio.NewWriter(f)
	fmt.Fprintln(w, "time_ns,length")
	for _, p := range packets {
		fmt.Fprintf(w, "%d,%d\n", p.time, p.size)
	}
	if w.Flush() != nil || f.Close() != nil {
		t.Fatal("the trace was not written")
	}
	return f.Name()
}

func equidistant(lines, step int) (delays []int) {
	for k := range lines {
		delays = append(delays, (k+1)*step)
	}
	return delays
}

// naiveBuffer returns the packets lost, their bytes, and the delays of the others together.
func naiveBuffer(packets []tracePacket, wavelengths int, delays []int) (lost, lostBytes, delayed int) {
	free, delays := make([]int, wavelengths), append([]int{0}, delays...)
	for _, p := range packets {
		w := slices.Index(free, slices.Min(free))
		if k := slices.IndexFunc(delays, func(delay int) bool { return p.time+delay >= free[w] }); k < 0 {
			lost, lostBytes = lost+1, lostBytes+p.size
		} else {
			free[w], delayed = p.time+delays[k]+p.size, delayed+delays[k]
		}
	}
	return lost, lostBytes, delayed
}

// naiveOutput books each packet into the first of the next slots that has a free wavelength.
func naiveOutput(packets []tracePacket, slot, wavelengths, lines int) (lost, delayed int) {
	booked := map[int]int{}
	for _, p := range packets {
		delay := 0
		for delay <= lines && booked[p.time/slot+delay] == wavelengths {
			delay++
		}
		if delay > lines {
			lost++
			continue
		}
		booked[p.time/slot+delay]++
		delayed += delay
	}
	return lost, delayed
}

// naiveAssembly cuts the packets into bursts, one burst at a time, and returns the results by key.
func naiveAssembly(packets []tracePacket, timer, threshold, minSize int) map[string]float64 {
	var bursts, padded, padding, payload, count, waited, byTimer, last float64
	for {
		end, size, n := packets[0].time+timer, 0, 0
		for ; n < len(packets) && packets[n].time <= end && size <= threshold; n++ {
			size += packets[n].size
		}
		if size <= threshold && n == len(packets) {
			break
		}
		if size > threshold {
			end = packets[n-1].time
		} else {
			byTimer++
		}
		for _, p := range packets[:n] {
			waited += float64(end - p.time)
		}
		if size < minSize {
			padded, padding = padded+1, padding+float64(minSize-size)
		}
		bursts, payload, count, last = bursts+1, payload+float64(size), count+float64(n), float64(end)
		if packets = packets[n:]; len(packets) == 0 {
			break
		}
	}
	return map[string]float64{
		"padded": padded / bursts, "overhead": padding / payload, "timer_closed": byTimer / bursts, "packets_per_burst": count / bursts,
		"mean_size": (payload + padding) / bursts, "mean_gap": last / bursts * 1e-9, "mean_delay": waited / count * 1e-9,
	}
}

// replayDesign reads "MODEL key=value … [--for KEYS] [--target VALUES]", and gives it a trace.
func replayDesign(t testing.TB, trace, format string, args ...any) dimensioning.Design {
	t.Helper()
	line, goal, _ := strings.Cut(fmt.Sprintf(format, args...), " --target ")
	line, keys, _ := strings.Cut(line, " --for ")
	words := strings.Fields(line)
	d, err := dimensioning.ParseDesign(words[0], append(words[1:], "trace="+trace), keys, strings.Fields(goal))
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func replayAnswer(t testing.TB, trace, format string, args ...any) *dimensioning.Answer {
	t.Helper()
	d := replayDesign(t, trace, format, args...)
	a, err := dimensioning.Solve(t.Context(), d)
	if err != nil {
		t.Fatalf("%s: %v", d.Command(), err)
	}
	return a
}
