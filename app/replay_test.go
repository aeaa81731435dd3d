package app

import (
	"fmt"
	"strings"
	"testing"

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
	r.expect("the accuracy", r.answer.accuracy.Text, "replayed")
	r.pick(r.form.form.Control("trace"), "None")
	r.settle()
	r.expect("the accuracy", r.answer.accuracy.Text, "exact")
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
