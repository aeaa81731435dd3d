package app

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/widgets"
)

const verifyInvitation = "The simulator follows single packets and shares no formula with the model. " +
	"It reaches the rarest losses, says whether this design meets its targets, and can also try traffic that the model does not assume."

// verifyTab simulates the selected design, when asked to.
type verifyTab struct {
	tabParts

	form             *widgets.Form
	run              *widgets.Button
	verdict, details *widgets.Paragraph

	options *optionFields

	// In a low window the chart gets the room of a result's details and table, unless they are asked for.
	low    bool
	unfold *widgets.Check
}

func newVerifyTab(w *window) *verifyTab {
	t := &verifyTab{tabParts: newTabParts(w, "Drawing"), form: w.form.bind(widgets.NewInlineForm())}
	t.verdict, t.details = widgets.NewParagraph("", widgets.Muted), widgets.NewParagraph(verifyInvitation, theme.ColorNameForeground)
	t.verdict.Bold = true
	seed, precision, maxTime := dimensioning.VerifyParams()
	t.options = newOptionFields(w.status, map[string]string{maxTime.Key: "20 s"}, nil, seed, precision, maxTime)
	t.run = mainButton("Simulate", t.onRun)
	t.run.Icon = theme.MediaPlayIcon()
	t.run.Help = w.status.helpFor("Start or stop the simulation (Ctrl+R, Escape).")
	t.unfold = widgets.NewCheck("Details", func(bool) {
		t.update()
		w.arrange()
	})
	t.unfold.Help = w.status.helpFor("Show the sentences and the table of the result, in some of the chart's room.")
	top := widgets.Column(nil,
		container.NewBorder(nil, nil, nil, container.NewVBox(widgets.Wide(100, t.run)), t.options.form.Content),
		container.NewBorder(nil, nil, nil, container.NewVBox(t.unfold), t.form.Content))
	words := heightCapped(1.0/6, w.Canvas(), 0, widgets.Column(nil, t.verdict, t.details))
	body := t.table.under(t.panel.content)
	t.content = widgets.Column(body, container.NewPadded(top), widget.NewSeparator(), container.NewPadded(words), body)
	return t
}

func (t *verifyTab) clear() { t.panel.blank("") }

// design returns the selected design as it is simulated: as the real system, where it is judged as that.
func (t *verifyTab) design() dimensioning.Design {
	if a := t.window.solver.current(); a != nil {
		return a.AsBuilt()
	}
	return t.window.doc.Design()
}

func (t *verifyTab) update() {
	t.form.Display(formFields(t.design(), dimensioning.Simulation))
	widgets.Reveal(t.form.Content, len(t.form.Content.Objects) > 0)
	v, stale := t.window.verifications.selected()
	var faults []*dimensioning.InputError
	if v != nil && !stale {
		faults = dimensioning.Faults(v.err)
	}
	t.form.Fault(faults)
	t.options.form.Fault(faults)
	t.showVerdict(v, stale)

	measured := v != nil && !stale && len(v.result.Measures) > 0
	folded := t.low && measured && v.err == nil && !t.unfold.Checked
	widgets.Reveal(t.unfold, t.low && measured)
	widgets.Reveal(t.details, !folded)
	t.table.folded = folded
	if !measured {
		t.table.show(dimensioning.Sheet{})
		t.showModelCurve()
		return
	}
	t.panel.stop()
	t.panel.show(v.result.Figure)
	t.table.show(v.result.Sheet())
}

func (t *verifyTab) setLow(low bool) {
	t.low = low
	if t.window.tabs.inView() == t {
		t.update()
	}
}

// showModelCurve draws the design's curve alone, until there is a simulation.
func (t *verifyTab) showModelCurve() {
	a := t.window.solver.current()
	switch {
	case a == nil:
		t.panel.markStale()
	case a.Accuracy == dimensioning.Simulated && !a.Design.Replays(): // its curve would take the cores from the run
		t.panel.blank("")
	default:
		t.panel.compute(fmt.Sprint(t.window.solver.serial, t.window.doc.ID(), a.Verdict()), func(ctx context.Context, post func(func())) (func(), error) {
			f, err := a.Figure(ctx, dimensioning.Chart{}, t.panel.partial(post))
			return func() { t.panel.show(f) }, err
		})
	}
}

func (t *verifyTab) showVerdict(v *verification, stale bool) {
	verdict, colour, details := "", widgets.Muted, verifyInvitation
	replays := t.window.doc.Design().Replays()
	widgets.Allow(t.run, !replays)
	switch {
	case replays:
		verdict, details = "A replay needs no check", "It already follows every packet of the trace, and gives the same result each time. Set the trace to None to simulate a model of the traffic."
	case v == nil:
	case stale:
		verdict, details = "The design has changed since it was simulated", "Simulate it again, or undo the change to see the last result."
	case v.worker.busy():
		verdict, details = "Simulating…", "The points appear as their intervals narrow. The run goes on while you look at other designs."
	case errors.Is(v.err, context.Canceled):
		verdict, details = "Stopped", "The points shown are as far as the run got."
	case v.err != nil:
		verdict, colour, details = "The design cannot be simulated", theme.ColorNameError, explain(v.err, t.window.doc.Problem(), t.options.params...)
	default:
		verdict, colour, details = v.result.Verdict, judgementColour(v.result.Judgement), strings.Join(v.result.Details, " ")
		if v.result.Judgement == dimensioning.Untargeted && !v.result.Agrees {
			colour = theme.ColorNameWarning
		}
		if a := t.window.solver.current(); a != nil && v.result.Judgement == dimensioning.Confirmed && !a.Verdict().Holds() {
			colour = theme.ColorNameForeground
			details = fmt.Sprintf("The design stays %s, since this run is not of the system as it would be built. %s", a.Verdict(), details)
		}
	}
	label, icon := "Simulate", theme.MediaPlayIcon()
	if v != nil && v.worker.busy() {
		label, icon = "Stop", theme.MediaStopIcon()
	}
	t.details.Set(details, theme.ColorNameForeground)
	if t.verdict.Text != verdict || t.verdict.Colour != colour || t.run.Text != label {
		t.verdict.Set(verdict, colour)
		t.run.Text, t.run.Icon = label, icon
		t.content.Refresh()
	}
}

func (t *verifyTab) onRun() {
	if v, _ := t.window.verifications.selected(); v != nil && v.worker.busy() {
		v.worker.interrupt()
	} else {
		t.start()
	}
}

func (t *verifyTab) start() {
	texts := t.options.texts
	seed, precision, maxTime := dimensioning.VerifyParams()
	t.window.verifications.start(t.design(), dimensioning.VerifyOptions{
		Seed: texts[seed.Key], Precision: texts[precision.Key], MaxTime: texts[maxTime.Key], Curve: true,
	})
}
