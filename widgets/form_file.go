package widgets

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"optidim/dimensioning"
)

// otherFile is the key of the option that opens a chooser.
const otherFile = "\x00file"

// newFileControl offers no file, the built-in ones, the one in use, and a way to choose another.
func (r *formRow) newFileControl(help Help) fyne.CanvasObject {
	q, f := r.param, r.form
	p := NewPicker(func(key string) {
		if key != otherFile {
			f.OnEdit(q.Key, key)
			return
		}
		r.show(FormField{Text: r.text}) // the list follows only once a file is chosen
		f.OnFile(q)
	})
	p.Help, r.control = help, p
	r.show = func(field FormField) {
		options := append([]dimensioning.Option{{Label: "None"}}, q.Choices...)
		name := strings.TrimSpace(field.Text)
		if name != "" && !slices.ContainsFunc(q.Choices, func(c dimensioning.Option) bool { return c.Key == name }) {
			options = append(options, dimensioning.Option{Key: name, Label: filepath.Base(name)})
		}
		p.Display(append(options, dimensioning.Option{Key: otherFile, Label: "Choose a file…"}), name)
	}
	return p
}
