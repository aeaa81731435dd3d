package app

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/gopacket/gopacket"
	"github.com/gopacket/gopacket/layers"
	"github.com/gopacket/gopacket/pcapgo"

	"optidim/widgets"
)

// burstsOfFive holds 100 bursts of five packets at once. At 8 Gb/s each packet lasts a microsecond.
func burstsOfFive() string {
	text := "time_us,length\n"
	for burst := range 100 {
		text += strings.Repeat(fmt.Sprintf("%d.5,1000\n", 20*burst), 5)
	}
	return text
}

func TestATraceIsChosenInTheFormAndLeftAgain(t *testing.T) {
	r := newRig(t)
	r.form.form.Control("trace").(*widgets.Picker).SetSelected("Choose a file…")
	r.submit(r.makeFile("edge.csv", burstsOfFive()))
	r.settle()
	r.expect("the refusal", r.answer.details.Text, "is needed with a trace")
	r.fill("rate", "8 Gb/s")
	r.expectHeadline("A trace of 500 packets cannot show")
	r.fill("target loss", "0.2")
	r.expectHeadline("3 delay lines meet")
	r.expect("the verdict", r.answer.verdict.Text, "replayed")
	r.pick(r.form.form.Control("trace"), "None")
	r.settle()
	r.expect("the verdict", r.answer.verdict.Text, "exact")
	// The 500 packets of a microsecond come within 1,980 microseconds.
	if in := r.doc.Design().Inputs; !strings.HasPrefix(in["load"], "0.2525") || in["packet"] != "1 µs" || in["lengths"] != "1000 500" {
		t.Errorf("without the trace, the traffic is %q", in)
	}
	r.expect("the status", r.status.line.Text, "as the trace measured")
}

func TestADroppedTraceIsReplayed(t *testing.T) {
	r := newRig(t)
	r.unfold()
	r.fill("rate", "8 Gb/s", "target loss", "0.1")
	r.drop("edge.csv", burstsOfFive())
	r.press("Replay it")
	r.settle()
	r.expectHeadline("4 delay lines meet")
}

// twoWays is a capture of 40 packets from one station to another, and of 20 back.
func twoWays() string {
	var file strings.Builder
	w := pcapgo.NewWriterNanos(&file)
	_ = w.WriteFileHeader(64, layers.LinkTypeEthernet) // a Builder does not fail
	for i := range 60 {
		header := []byte{2, 0, 0, 0, 0, 1, 2, 0, 0, 0, 0, 2, 8, 6}
		if i%3 == 0 {
			header[5], header[11] = 2, 1
		}
		_ = w.WritePacket(gopacket.CaptureInfo{Timestamp: time.Unix(1e9, int64(1000*i)), CaptureLength: len(header), Length: 500}, header)
	}
	return file.String()
}

func TestTheDirectionThatAWarningOffersReachesTheReplay(t *testing.T) {
	for _, steps := range [][]string{
		{"Take the busier direction", "Replay it"},
		{"Analyse it as a trace…", "Take the busier direction", "Replay it"},
	} {
		r := newRig(t)
		r.drop("link.pcap", twoWays())
		for _, button := range steps {
			r.press(button)
			r.settle()
		}
		if in := r.doc.Design().Inputs; in["direction"] != "busier" || in["trace"] == "" {
			t.Errorf("%q gives %v", steps, in)
		}
	}
}

func TestAReplayIsComparedWithModels(t *testing.T) {
	r := newRig(t)
	r.unfold()
	r.fill("rate", "100 Gb/s", "granularity", "40 ns", "target loss", "0.01")
	r.form.replay("sample", nil)
	r.settle()
	r.models.button.OnTapped()
	r.settle()
	var names []string
	for _, d := range r.doc.Study().Designs[1:] {
		names = append(names, d.Name)
	}
	r.expect("the designs", fmt.Sprint(names), "[Fitted Poisson]")
	r.expect("the comparison", fmt.Sprint(r.tabs.compare.sheet()), "Fitted")
}
