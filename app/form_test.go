package app

import (
	"context"
	"math"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/widgets"
)

// The expected answers are of the exact chain; dimensioning/internal/reference recomputes their losses.

func TestItOpensOnASolvedExample(t *testing.T) {
	r := newRigIn(t, t.TempDir())
	r.expectHeadline("32 delay lines meet a loss of 1×10⁻⁶")
	r.expect("the details", r.answer.details.Text, "with 31 delay lines")
	r.expect("the throughput", r.entry("throughput").Text, "40 Gb/s")
	r.expect("the implied size", r.entry("packet_size").PlaceHolder, "485.6 B")
	r.expect("the verdict", r.answer.verdict.Text, "exact")
	r.expect("the unknown's field", r.entry("lines").Text, "32")
	if f := r.tabs.chart.panel.view.Figure(); len(f.Series) != 1 || len(f.Rules) != 1 || f.Marks[0].X != 32 {
		t.Errorf("the chart lacks its curve, target or design: %+v", f)
	}
	if r.doc.Changed() {
		t.Error("an untouched study counts as changed")
	}
}

func TestTypingChangesTheAnswer(t *testing.T) {
	r := newRig(t)
	r.fill("lines", "10", "granularity", "0,5", "load", "50 %")
	r.expectHeadline("The loss is 0.03608, which misses")
	r.expect("a bare time", r.entry("granularity").Text, "0,5 µs")

	r.fill("lines", "20", "granularity", "1", "target loss", "10^-4")
	r.tick("load")
	r.expectHeadline("0.3952")
	r.tick("load")
	r.expect("a field that stops being the unknown", r.entry("load").Text, "0.3952")
	r.expectHeadline("which meets")
}

func TestTwoUnknowns(t *testing.T) {
	r := newRig(t)
	r.fill("target loss", "1e-3")
	r.tick("granularity")
	r.expectHeadline("23 delay lines")
	if !r.form.form.Mark("lines").Checked || r.entry("granularity").Text == "" {
		t.Error("both fields should be marked and filled")
	}
}

func TestTheHeuristicStandsBesideTheExactLoss(t *testing.T) {
	r := newRig(t)
	r.unfold()
	r.pick(r.form.form.Control("method"), "Heuristic")
	r.expectHeadline("77 delay lines")
	r.expect("the accuracy", r.answer.accuracy.Text, "approximate")
	r.expect("the details", r.answer.details.Text, "exact")
}

func TestABadValueIsMarkedAndLosesNothing(t *testing.T) {
	r := newRig(t)
	r.fill("load", "-1")
	r.expect("the field's message", r.form.form.Message("load"), "above 0")
	r.expect("the field", r.entry("load").Text, "-1")
	r.expect("another field", r.entry("granularity").Text, "1 µs")
	if panel := r.tabs.chart.panel; panel.current || len(panel.view.Figure().Series) != 1 || r.solver.current() != nil {
		t.Error("the last chart should stay, but not as current")
	}
	r.fill("load", "0.5")
	r.expectHeadline("83 delay lines")
	if r.form.form.Message("load") != "" {
		t.Error("the message outlives the fault")
	}
}

func TestOnlyTheLastOfAFastRunOfEditsIsShown(t *testing.T) {
	r := newRig(t)
	r.afterEach = func() {
		if h := r.answer.headline; h.Colour != theme.ColorNameDisabled && h.Text != "83 delay lines meet a loss of 1×10⁻⁹" {
			t.Errorf("%q was shown as current", h.Text)
		}
	}
	for _, load := range []string{"0.1", "0.62", "x", "0.3"} {
		r.replace(r.entry("load"), load)
		// Let this answer be computed and wait at the door before the next edit.
		waiting := <-r.queue
		r.queue <- waiting
	}
	r.fill("load", "0.5")
	if r.answer.headline.Colour == theme.ColorNameDisabled {
		t.Error("the last answer never came")
	}
}

func TestSlowWorkCanBeCancelled(t *testing.T) {
	r := newRig(t)
	r.solver.worker.start(0, func(ctx context.Context, _ func(func())) (func(), error) {
		<-ctx.Done()
		return func() { t.Error("a cancelled result was shown") }, nil
	})
	r.pumpUntil(r.status.work.Visible)
	r.status.cancel.Tapped(nil)
	r.expectHeadline("Cancelled")
	if r.status.work.Visible() {
		t.Error("the progress bar outlives the work")
	}
	r.onKey(&fyne.KeyEvent{Name: fyne.KeyF5})
	r.settle()
	r.expectHeadline("83 delay lines")
}

func TestArrowKeysStepAValue(t *testing.T) {
	r := newRig(t)
	for _, c := range []struct {
		key  string
		step fyne.KeyName
		want string
	}{{"load", fyne.KeyUp, "0.51"}, {"granularity", fyne.KeyDown, "990 ns"}, {"target loss", fyne.KeyDown, "1e-10"}, {"wavelengths", fyne.KeyDown, "1"}} {
		r.entry(c.key).TypedKey(&fyne.KeyEvent{Name: c.step})
		if got := r.entry(c.key).Text; got != c.want {
			t.Errorf("%s steps to %q, want %q", c.key, got, c.want)
		}
	}
}

// Figure 4 of Rogiest et al.: loss against granularity, by method and for two depths.
func TestAFigureOfThePaperByClicking(t *testing.T) {
	r := newRig(t)
	r.fill("lines", "10")
	c := r.tabs.chart.controls
	r.pick(c.x, "Granularity")
	r.replace(c.span.to, "2.5")
	r.pick(c.families[0].key, "Method")
	r.replace(c.families[0].values, "exact; heuristic; callegati")
	r.pick(c.families[1].key, "Delay lines")
	r.replace(c.families[1].values, "5; 10")
	r.settle()
	f := r.tabs.chart.panel.view.Figure()
	if len(f.Series) != 6 || f.X.Max != 2.5e-6 {
		t.Fatalf("%d curves up to %v; %s", len(f.Series), f.X.Max, r.tabs.chart.panel.message.Text)
	}
	heuristic := f.Series[3]
	if got := heuristic.Y[len(heuristic.Y)-1]; math.Abs(got/0.111077494919-1) > 1e-6 {
		t.Errorf("%s ends at %v", heuristic.Name, got)
	}

	r.tabs.chart.panel.view.OnPick(widgets.Pick{X: 2.5e-6, Series: &heuristic})
	r.settle()
	r.expectHeadline("The loss is 0.1111")
	r.menu("Undo")
	r.expect("the granularity after undo", r.entry("granularity").Text, "1 µs")
}
