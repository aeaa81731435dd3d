package cli

import (
	"os"
	"testing"
)

const smallPlan = "plan ports=2 rate=100Gb/s throughput=100Gb/s packet_size=500B max_wavelengths=6 max_lines=2 "

func TestAPlanIsSavedAsAStudyThatRuns(t *testing.T) {
	inNewFolder(t, nil)
	text := succeed(t, smallPlan+"--target 0.01 --cost converter=50 --out switch.optidim.toml --json")
	// Erlang B asks for 5 wavelengths, and so for 10 converters and 20 gates.
	wantNumber(t, text, "architectures.bufferless.cost", 100+500+20, 1e-12)
	wantNumber(t, text, "architectures.bufferless.parts.gate", 20, 0)
	cheapest := "architectures." + at(t, text, "cheapest").(string)
	if status, verdict := at(t, text, cheapest+".status"), at(t, text, cheapest+".verdict"); status != "met" || verdict == "unconfirmed" {
		t.Errorf("the cheapest is %v and %v", status, verdict)
	}
	succeed(t, "run switch.optidim.toml --out results")
	report, err := os.ReadFile("results/report.html")
	must(t, err)
	wantText(t, string(report), "Cheapest: "+at(t, text, cheapest+".title").(string), "only examples")
}

func TestAPlanThatNothingMeetsExitsWith3(t *testing.T) {
	r := call("plan ports=2 rate=100Gb/s throughput=190Gb/s max_wavelengths=2 max_lines=1 --target 1e-6")
	if r.status != unreachable {
		t.Errorf("it exits with %d: %s", r.status, r.stderr)
	}
	wantText(t, r.stdout, "No architecture meets the targets within the limits.", "The nearest within the limits")
}

func TestAPlanRefusesBadPricesAndPlaces(t *testing.T) {
	for flags, want := range map[string]string{
		"--cost gate":                 "NAME=PRICE",
		"--cost gate=1 --cost gate=2": "twice",
		"--cost gait=1":               "gate",
		"--out no/such/folder.toml":   "no folder",
		"--max-time soon":             "max-time",
	} {
		r := call(smallPlan + "--target 0.01 " + flags)
		if r.status == done {
			t.Errorf("%s is accepted", flags)
		}
		wantText(t, r.stderr, want)
	}
}
