package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
)

// GridField makes a cell one that the user can type into.
type GridField struct {
	ID    string // stays the same when the cell moves, so that typing outlasts a new Display
	Param *dimensioning.Param
	Text  string // what the typing starts from

	// Apply takes a changed text when the user presses Enter or leaves the cell. It reports whether it accepts it.
	Apply func(text string) bool
}

// cellEditor is the entry that stands in a cell while it is edited.
type cellEditor struct {
	Entry
	grid  *Grid
	field *GridField
	box   fyne.CanvasObject // the entry, set tightly enough for a row
}

// edit opens an editor in a cell.
func (g *Grid) edit(field *GridField) {
	e := &cellEditor{grid: g, field: field}
	e.Wrapping, e.Param, e.Help = fyne.TextWrap(fyne.TextTruncateClip), field.Param, Help{Line: FieldName(field.Param) + ": " + FieldHelp(field.Param), OnHelp: g.OnHelp}
	e.ExtendBaseWidget(e)
	e.Display(field.Text)
	e.Hint(field.Param.Empty)
	e.box = container.NewThemeOverride(e, tightTheme{})
	g.editor = e
	g.Refresh()
	focusOn(g, e)
}

func focusOn(shown fyne.CanvasObject, control fyne.Focusable) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(shown); c != nil {
		c.Focus(control)
	}
}

// Commit ends the editing of a cell as Enter does, if one is being edited. It reports false if the text is refused.
func (g *Grid) Commit() bool {
	if e := g.editor; e != nil {
		e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	}
	return g.editor == nil
}

// apply hands over the text if it has changed, and reports whether the edit is done with.
func (e *cellEditor) apply() bool {
	defer Recover()
	if e.Text == e.field.Text {
		return true
	}
	e.grid.editor = nil // applying may move the focus, which must not apply the text again
	if e.field.Apply(e.Value()) {
		return true
	}
	e.grid.editor = e
	return false
}

// TypedKey accepts the text on Enter, and drops it on Escape.
func (e *cellEditor) TypedKey(key *fyne.KeyEvent) {
	switch {
	case key.Name == fyne.KeyEscape, isEnter(key) && e.apply():
		e.grid.editor = nil
		focusOn(e.grid, e.grid)
	case isEnter(key):
		e.selectAll()
	default:
		e.Entry.TypedKey(key)
	}
}

// FocusLost accepts the text, or drops it if it is refused.
func (e *cellEditor) FocusLost() {
	e.Entry.FocusLost()
	if e.grid.editor == e {
		e.apply()
		e.grid.editor = nil
		e.grid.Refresh()
	}
}

// tightTheme is the theme in use, with little padding in an entry.
type tightTheme struct{}

func (tightTheme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	settings := fyne.CurrentApp().Settings()
	return settings.Theme().Color(name, settings.ThemeVariant())
}

func (tightTheme) Font(style fyne.TextStyle) fyne.Resource {
	return fyne.CurrentApp().Settings().Theme().Font(style)
}

func (tightTheme) Icon(name fyne.ThemeIconName) fyne.Resource {
	return fyne.CurrentApp().Settings().Theme().Icon(name)
}

func (tightTheme) Size(name fyne.ThemeSizeName) float32 {
	if name == theme.SizeNameInnerPadding {
		return 3
	}
	return fyne.CurrentApp().Settings().Theme().Size(name)
}
