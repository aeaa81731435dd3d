package app

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/document"
	"optidim/widgets"
)

// fold keeps the fields that few need out of the form, behind a button at its foot.
type fold struct {
	button *widgets.Button
	open   bool

	// A field that has been set, solved for or refused stays while its design is
	// selected, so that it does not vanish as it is cleared.
	design document.ID
	kept   map[string]bool
}

func newFold(status *statusBar, onToggled func()) *fold {
	f := &fold{kept: map[string]bool{}}
	f.button = status.button("", nil, "", func() {
		f.open = !f.open
		clear(f.kept)
		onToggled()
	})
	f.button.Importance, f.button.Alignment = widget.LowImportance, widget.ButtonAlignLeading
	return f
}

// shown returns the fields to show of a design, of which some are refused, and names the others on the button.
func (f *fold) shown(design document.ID, fields []widgets.FormField, refused []string) []widgets.FormField {
	if design != f.design {
		f.design = design
		clear(f.kept)
	}
	var foldable []string
	fields = slices.DeleteFunc(fields, func(field widgets.FormField) bool {
		q, text := field.Param, strings.TrimSpace(field.Text)
		if text != "" && !strings.EqualFold(text, q.Default) || field.Solved || slices.Contains(refused, q.Key) {
			f.kept[q.Key] = true
		}
		if !q.Advanced || f.kept[q.Key] {
			return false
		}
		foldable = append(foldable, q.Label)
		return !f.open
	})
	label, icon := "More settings", theme.MenuDropDownIcon()
	if f.open {
		label, icon = "Fewer settings", theme.MenuDropUpIcon()
	}
	f.button.Line = "Show or hide: " + strings.Join(foldable, ", ") + "."
	if f.button.Text != label {
		f.button.Text = label
		f.button.SetIcon(icon)
	}
	widgets.Allow(f.button, foldable != nil || f.open)
	return fields
}
