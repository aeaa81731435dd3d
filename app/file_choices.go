package app

import (
	"maps"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// offerFor shows those of the fields that suit a file as it was read, with a capture's own interfaces and directions to pick.
func (o *optionFields) offerFor(r dimensioning.FileReading) {
	var fields []widgets.FormField
	for _, q := range o.params {
		offered, suits := r.Offer(q)
		// A field that has a text stays, so that it can be emptied again.
		if suits || o.texts[q.Key] != "" {
			fields = append(fields, widgets.FormField{Field: dimensioning.Field{Param: offered}, Text: o.texts[q.Key]})
		}
	}
	o.form.Display(fields)
}

// fileWarnings lists the warnings about a file, each with the button that deals with it.
type fileWarnings struct {
	content *fyne.Container
	onEdit  func(settings map[string]string)
}

// newFileWarnings calls edited after a button has changed the settings.
func newFileWarnings(settings map[string]string, edited func()) *fileWarnings {
	w := &fileWarnings{content: widgets.Column(nil)}
	w.onEdit = func(edit map[string]string) {
		maps.Copy(settings, edit)
		edited()
	}
	w.content.Hide()
	return w
}

// show lists the warnings, and returns the notes that are not among them.
func (w *fileWarnings) show(warnings []dimensioning.Warning, notes []string) []string {
	notes = slices.Clone(notes)
	w.content.Objects = nil
	for _, warning := range warnings {
		notes = slices.DeleteFunc(notes, func(text string) bool { return text == warning.Text || text == warning.String() })
		line := fyne.CanvasObject(widgets.NewParagraph(warning.Text, theme.ColorNameWarning))
		if warning.Action != "" {
			button := widgets.NewButton(warning.Action, nil, func() { w.onEdit(warning.Inputs) })
			line = container.NewBorder(nil, nil, nil, container.New(layout.NewCenterLayout(), button), line)
		}
		w.content.Objects = append(w.content.Objects, line)
	}
	widgets.Reveal(w.content, warnings != nil)
	w.content.Refresh()
	return notes
}

// linkSettings returns those that chose the link of a capture or the sheet of a workbook, which hold for it as a trace too.
func (p *filePreview) linkSettings() map[string]string {
	return map[string]string{
		"interface": p.settings["interface"], "direction": p.settings["direction"], "mtu": p.settings["mtu"], "sheet": p.settings["sheet"],
	}
}
