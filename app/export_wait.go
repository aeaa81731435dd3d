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

// checksLeft counts the simulations that may yet change a verdict.
func (w *window) checksLeft() int {
	left := w.checks.pending()
	if w.tabs.tradeoff.confirming.busy() {
		left++
	}
	return left
}

func checksLeftText(left int) string {
	if left == 1 {
		return "One design is still being checked by simulation."
	}
	return fmt.Sprintf("%d designs are still being checked by simulation.", left)
}

// afterChecks runs an export, but first offers to wait for the checks that are running.
func (w *window) afterChecks(export func()) {
	left := w.checksLeft()
	if left == 0 {
		export()
		return
	}
	w.dialogs.ask("Wait for the checks?", checksLeftText(left)+" If you export now, what is not settled is marked as unconfirmed.",
		choice{"Export now", export}, choice{"Cancel", func() {}}, choice{"Wait, then export", func() { w.waitToExport(export) }})
}

func (w *window) exportReport() {
	w.afterChecks(func() { w.exports.exportReport(w.checks.allEvidence()) })
}

func (w *window) waitToExport(export func()) {
	line := widgets.NewParagraph(checksLeftText(w.checksLeft()), theme.ColorNameForeground)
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
	if left := w.checksLeft(); left > 0 {
		wait.line.Set(checksLeftText(left), theme.ColorNameForeground)
	} else if !w.tabs.inView().parts().panel.worker.busy() {
		wait.dialog.closing(wait.export)()
	}
}
