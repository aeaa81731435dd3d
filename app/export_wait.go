package app

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"optidim/widgets"
)

// exportWait is an export that the user has asked to wait for the checks.
type exportWait struct {
	dialog *modal
	line   *widgets.Paragraph
	export func()
}

// stillOpen says which simulations may yet change a verdict, or is empty.
func (w *window) stillOpen() string {
	left := w.checks.pending()
	if w.tabs.tradeoff.confirming.busy() {
		left++
	}
	switch {
	case w.planner.busy():
		return "The plan is still running."
	case left == 0:
		return ""
	case left == 1:
		return "One design is still being checked by simulation."
	}
	return fmt.Sprintf("%d designs are still being checked by simulation.", left)
}

// afterChecks runs an export, but first offers to wait for the checks that are running.
func (w *window) afterChecks(export func()) {
	open := w.stillOpen()
	if open == "" {
		export()
		return
	}
	w.dialogs.ask("Wait for the checks?", open+" If you export now, what is not settled is marked as unconfirmed.",
		choice{"Export now", export}, choice{"Cancel", func() {}}, choice{"Wait, then export", func() { w.waitToExport(export) }})
}

func (w *window) exportReport() {
	w.afterChecks(func() { w.exports.exportReport(w.checks.allEvidence()) })
}

func (w *window) waitToExport(export func()) {
	line := widgets.NewParagraph(w.stillOpen(), theme.ColorNameForeground)
	m := w.dialogs.newModal("Waiting for the checks", line)
	m.onClosed = func() { w.waiting = nil }
	cancel := m.cancelButton()
	m.show(fyne.NewSize(460, 0), nil, widgets.NewButton("Export now", nil, m.closing(export)), cancel)
	w.waiting = &exportWait{m, line, export}
	w.followWait()
}

// followWait goes on with the export once the checks are over, and the tab in view shows what they found.
func (w *window) followWait() {
	wait := w.waiting
	if wait == nil {
		return
	}
	if open := w.stillOpen(); open != "" {
		wait.line.Set(open, theme.ColorNameForeground)
	} else if !w.tabs.inView().parts().panel.worker.busy() {
		wait.dialog.closing(wait.export)()
	}
}
