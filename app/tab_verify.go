package app

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/widgets"
)

const verifyInvitation = "The simulator follows single packets and shares no formula with the model. " +
	"It runs at this design and along its curve, and can also try traffic that the model does not assume."

// verifyTab simulates the selected design, when asked to.
type verifyTab struct {
	tabParts

	form             *widgets.Form
	run              *widgets.Button
	verdict, details *widgets.Paragraph

	options *optionFields
	serial  int // the solver's when the simulation started; 0 if there is no simulation
}

func newVerifyTab(w *window) *verifyTab {
	t := &verifyTab{tabParts: newTabParts(w, "Verifying"), form: w.form.bind(widgets.NewInlineForm())}
	t.verdict, t.details = widgets.NewParagraph("", widgets.Muted), widgets.NewParagraph(verifyInvitation, theme.ColorNameForeground)
	t.verdict.Bold = true
	t.panel.worker.onFailed = t.onFailed
	seed, precision, maxTime := dimensioning.VerifyParams()
	t.options = newOptionFields(w.status, map[string]string{maxTime.Key: "10 s"}, nil, seed, precision, maxTime)
	t.run = mainButton("Simulate", t.onRun)
	t.run.Icon = theme.MediaPlayIcon()
	t.run.Help = w.status.helpFor("Start or stop the simulation (Ctrl+R, Escape).")
	top := widgets.Column(nil, container.NewBorder(nil, nil, nil, container.NewVBox(widgets.Wide(100, t.run)), t.form.Content), t.options.form.Content)
	words := heightCapped(1.0/6, w.Canvas(), 0, widgets.Column(nil, t.verdict, t.details))
	body := t.table.under(t.panel.content)
	t.content = widgets.Column(body, container.NewPadded(top), widget.NewSeparator(), container.NewPadded(words), body)
	return t
}

func (t *verifyTab) clear() {
	if t.serial == 0 {
		t.panel.blank("")
	}
}

func (t *verifyTab) update() {
	t.form.Display(formFields(t.window.doc.Design(), dimensioning.Simulation))
	widgets.Reveal(t.form.Content, len(t.form.Content.Objects) > 0)
	if t.serial != 0 {
		return
	}
	// Until there is a simulation, the model's curve stands alone.
	a := t.window.solver.current()
	if a == nil {
		t.panel.markStale()
		return
	}
	t.panel.compute(fmt.Sprint(t.window.solver.serial, t.window.doc.ID()), func(ctx context.Context, post func(func())) (func(), error) {
		f, err := a.Figure(ctx, dimensioning.Chart{}, t.panel.partial(post))
		return func() { t.panel.show(f) }, err
	})
}

func (t *verifyTab) running() bool { return t.serial != 0 && t.panel.worker.busy() }

// dropStaleSimulation drops a simulation of a design that has since changed.
func (t *verifyTab) dropStaleSimulation() {
	if t.serial == 0 || t.serial == t.window.solver.serial {
		return
	}
	t.serial = 0
	t.panel.markStale()
	t.table.show(dimensioning.Sheet{})
	t.form.Fault(nil)
	t.showMessage("", widgets.Muted, verifyInvitation)
}

func (t *verifyTab) onRun() {
	if t.running() {
		t.panel.worker.interrupt()
	} else {
		t.start()
	}
}

func (t *verifyTab) start() {
	d, texts := t.window.doc.Design(), t.options.texts
	seed, precision, maxTime := dimensioning.VerifyParams()
	options := dimensioning.VerifyOptions{Seed: texts[seed.Key], Precision: texts[precision.Key], MaxTime: texts[maxTime.Key], Curve: true}
	t.serial = t.window.solver.serial
	t.form.Fault(nil)
	t.options.form.Fault(nil)
	t.table.dim()
	t.panel.stop()
	t.panel.compute("simulation", func(ctx context.Context, post func(func())) (func(), error) {
		v, err := dimensioning.Verify(ctx, d, options, func(done float64, sofar dimensioning.Verification) {
			post(func() {
				t.window.status.showProgress(t.panel.worker, done)
				t.show(sofar)
			})
		})
		return func() {
			t.show(v)
			colour := theme.ColorNameSuccess
			if !v.Agrees {
				colour = theme.ColorNameWarning
			}
			t.showMessage(v.Verdict, colour, strings.Join(v.Details, " "))
		}, err
	})
	t.showMessage("Simulating…", widgets.Muted, "The points appear as their intervals narrow.")
}

func (t *verifyTab) show(v dimensioning.Verification) {
	t.panel.show(v.Figure)
	if len(v.Measures) > 0 {
		t.table.show(v.Sheet())
	}
}

func (t *verifyTab) onFailed(err error) {
	if t.serial == 0 {
		t.panel.onFailed(err)
		return
	}
	if errors.Is(err, context.Canceled) {
		t.showMessage("Stopped", widgets.Muted, "The points shown are as far as the run got.")
		return
	}
	t.form.Fault(dimensioning.Faults(err))
	t.options.form.Fault(dimensioning.Faults(err))
	t.showMessage("The design cannot be simulated", theme.ColorNameError, explain(err, t.window.doc.Problem(), t.options.params...))
}

func (t *verifyTab) showMessage(verdict string, colour fyne.ThemeColorName, details string) {
	t.verdict.Set(verdict, colour)
	t.details.Set(details, theme.ColorNameForeground)
	t.run.Text, t.run.Icon = "Simulate", theme.MediaPlayIcon()
	if t.running() {
		t.run.Text, t.run.Icon = "Stop", theme.MediaStopIcon()
	}
	t.content.Refresh()
}
