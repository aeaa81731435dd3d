package widgets

import (
	"cmp"
	"math"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
)

// Entry is a line of text. With a Param it is a quantity: a bare number keeps
// the unit that was on show, and the up and down keys step the value.
type Entry struct {
	widget.Entry
	Help
	Param *dimensioning.Param

	hint, unit               string
	quiet, focused, clicking bool
	typing                   bool   // the user has changed the text, and has not yet left it or pressed Enter
	onDone                   func() // if set, is called when that ends
}

// NewEntry returns an entry that reports the user's edits, with units completed.
func NewEntry(edited func(text string)) *Entry {
	e := &Entry{}
	e.Wrapping = fyne.TextWrap(fyne.TextTruncateClip)
	e.OnChanged = func(string) {
		defer Recover()
		if e.quiet {
			return
		}
		e.typing = e.focused
		if edited != nil {
			edited(e.Value())
		}
	}
	e.ExtendBaseWidget(e)
	return e
}

// Display sets the text without reporting it. What the user is typing stays if
// it means the same.
func (e *Entry) Display(text string) {
	if e.Text == text || e.focused && e.Value() == text {
		return
	}
	e.replace(text)
	if e.focused {
		e.selectAll()
	} else if e.CursorColumn != 0 {
		e.CursorColumn = 0
		e.Refresh()
	}
}

// replace sets the text without reporting it, which ends the user's typing.
func (e *Entry) replace(text string) {
	e.quiet = true
	e.SetText(text)
	e.quiet, e.typing = false, false
	e.noteUnit()
}

// finish spells out the unit that a bare number was given.
func (e *Entry) finish() {
	defer Recover()
	typed := e.typing
	e.typing = false
	if value := e.Value(); value != e.Text {
		e.replace(value)
	}
	if e.noteUnit(); typed && e.onDone != nil {
		e.onDone()
	}
}

// TypedRune notes the unit of a text that is about to be typed over.
func (e *Entry) TypedRune(r rune) {
	if e.SelectedText() == e.Text {
		e.noteUnit()
	}
	e.Entry.TypedRune(r)
}

// Hint sets what is shown while the entry is empty.
func (e *Entry) Hint(text string) {
	e.hint = text
	room := e.Size().Width - 2*theme.InnerPadding()
	text = shorten(text, func(s string) bool { return room <= 0 || textWidth(s, e.TextStyle.Bold) <= room })
	if e.PlaceHolder != text {
		e.SetPlaceHolder(text)
	}
}

// Resize cuts the hint to the new width.
func (e *Entry) Resize(size fyne.Size) {
	if size != e.Size() {
		e.Entry.Resize(size)
		e.Hint(e.hint)
	}
}

// Shown returns the Value or, while there is none, the hint.
func (e *Entry) Shown() string { return cmp.Or(e.Value(), e.hint) }

func (e *Entry) selectAll() { e.TypedShortcut(&fyne.ShortcutSelectAll{}) }

// FocusGained selects the text, so that typing replaces it.
func (e *Entry) FocusGained() {
	e.Entry.FocusGained()
	if !e.focused && !e.clicking {
		e.selectAll()
	}
	e.focused = true
	e.noteUnit()
	e.focus(true)
}

// FocusLost implements fyne.Focusable.
func (e *Entry) FocusLost() {
	e.focused = false
	e.Entry.FocusLost()
	e.finish()
	if e.CursorColumn != 0 && textWidth(e.Text, false) > e.Size().Width-2*theme.InnerPadding() {
		e.CursorColumn = 0 // shows the start of a long text
		e.Refresh()
	}
	e.focus(false)
}

// MouseDown implements desktop.Mouseable.
func (e *Entry) MouseDown(m *desktop.MouseEvent) {
	e.clicking = !e.focused
	e.Entry.MouseDown(m)
}

// MouseUp selects the text on the click that gives the focus, unless that
// click dragged out a selection.
func (e *Entry) MouseUp(m *desktop.MouseEvent) {
	e.Entry.MouseUp(m)
	if e.clicking && e.SelectedText() == "" {
		e.selectAll()
	}
	e.clicking = false
}

// AcceptsTab lets Tab leave an entry of several lines too.
func (e *Entry) AcceptsTab() bool { return false }

// TypedKey implements fyne.Focusable.
func (e *Entry) TypedKey(key *fyne.KeyEvent) {
	defer Recover()
	switch {
	case passToWindow(e, key):
	case key.Name == fyne.KeyUp && e.Param != nil:
		e.step(1)
	case key.Name == fyne.KeyDown && e.Param != nil:
		e.step(-1)
	case isEnter(key) && e.OnSubmitted == nil && !e.MultiLine:
		e.finish()
		e.selectAll()
	default:
		e.Entry.TypedKey(key)
	}
}

// step moves a count by one, a small probability by a decade and anything else
// in its second digit.
func (e *Entry) step(by float64) {
	q := e.Param
	x, err := quantity.Parse(e.Value(), q.Unit)
	switch {
	case err != nil:
		return
	case q.Unit == quantity.Count:
		x += by
	case x <= 0:
		return
	case q.Unit == quantity.Number && x*math.Pow(10, by/2) < 0.01:
		x *= math.Pow(10, by)
	default:
		x += by * math.Pow10(int(math.Floor(math.Log10(x)+by*1e-9))-1)
	}
	if x >= q.Min && x <= q.Max {
		e.SetText(quantity.Field(x, q.Unit, 6))
		e.selectAll()
	}
}
