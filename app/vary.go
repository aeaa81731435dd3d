package app

import (
	"fmt"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"optidim/dimensioning"
	"optidim/widgets"
)

// varyFocused is vary for the field of the form that has the focus, if any.
func (w *window) varyFocused() {
	for _, v := range w.doc.Design().Variations() {
		if focused := w.Canvas().Focused(); focused != nil && focused == w.form.form.Control(v.Key) {
			w.vary(v.Key)
			return
		}
	}
	w.vary("")
}

// vary asks for values of a field, makes an alternative to the selected design of each,
// and compares them. The user may pick another field than that of key.
func (w *window) vary(key string) {
	d := w.doc.Design()
	variations := d.Variations()
	if variations == nil {
		w.status.warn("This design has nothing to vary.")
		return
	}
	var options []dimensioning.Option
	for _, v := range variations {
		options = append(options, v.Option)
	}
	var m *modal
	preview := widgets.NewParagraph("", widgets.Muted)
	preview.OneLine = true
	showPreview := func(values string) {
		designs, _ := d.Vary(key, values) // a list that is half typed is not yet an error
		preview.Set(previewNames(designs), widgets.Muted)
		if m != nil && m.message.Visible() {
			m.refuse("")
		}
	}
	values := widgets.NewEntry(showPreview)
	values.Help = w.status.helpFor(`Split the values at ";" or ", ". A bare number takes the unit that follows it, and "none" leaves an optional input out.`)
	var field *widgets.Picker
	choose := func(picked string) {
		v := variations[max(slices.IndexFunc(options, func(o dimensioning.Option) bool { return o.Key == picked }), 0)]
		key = v.Key
		field.Display(options, key)
		values.Display(v.Suggested)
		showPreview(v.Suggested)
	}
	field = w.status.picker("The input or target in which the alternatives differ.", func(picked string) {
		choose(picked)
		w.Canvas().Focus(values)
	})
	choose(key)

	m = w.dialogs.newModal("Vary "+d.Name, widgets.Column(nil, widgets.NewCaption("Field"), field, widgets.NewCaption("Values"), values, preview))
	accept := func() {
		designs, err := d.Vary(key, values.Text)
		switch {
		case err != nil:
			m.refuse(explain(err, w.doc.Problem()))
		case !w.doc.AddAlternatives(designs):
			m.refuse("The study has these designs already.")
		default:
			m.close()
			w.tabs.open("Compare")
		}
	}
	values.OnSubmitted = func(string) { accept() }
	m.show(fyne.NewSize(460, 0), values, m.cancelButton(), mainButton("Compare", accept))
}

// previewNames says what a list of values will make.
func previewNames(designs []dimensioning.Design) string {
	for i := range designs {
		designs[i].AutoName = designs[i].Name
	}
	if len(designs) < 2 {
		return "Each value makes a design."
	}
	dimensioning.NameDesigns(designs)
	var names []string
	for _, d := range designs {
		names = append(names, d.Name)
	}
	return fmt.Sprintf("%d designs: %s", len(names), strings.Join(names, " · "))
}
