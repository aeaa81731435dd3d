package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// List is a list that shows its focus, and in which Enter selects too.
type List struct {
	widget.List

	// OnStep, if set, takes the up and down keys as -1 and 1, for a list whose
	// selection is its cursor.
	OnStep func(by int)

	focused bool
}

// NewList returns a list of length() items, which create makes and show fills.
func NewList(length func() int, create func() fyne.CanvasObject, show func(int, fyne.CanvasObject)) *List {
	l := &List{List: widget.List{Length: length, CreateItem: create, UpdateItem: show, HideSeparators: true}}
	l.ExtendBaseWidget(l)
	return l
}

// CreateRenderer implements fyne.Widget.
func (l *List) CreateRenderer() fyne.WidgetRenderer {
	return withRing(l.List.CreateRenderer(), theme.ColorNamePrimary, &l.focused)
}

// FocusGained implements fyne.Focusable.
func (l *List) FocusGained() {
	l.focused = true
	if l.OnStep == nil {
		l.List.FocusGained()
	}
	l.Refresh()
}

// FocusLost implements fyne.Focusable.
func (l *List) FocusLost() {
	l.focused = false
	l.List.FocusLost()
	l.Refresh()
}

// TypedKey implements fyne.Focusable.
func (l *List) TypedKey(key *fyne.KeyEvent) {
	defer Recover()
	switch {
	case passToWindow(l, key):
	case l.OnStep == nil && isEnter(key):
		l.List.TypedKey(&fyne.KeyEvent{Name: fyne.KeySpace})
	case l.OnStep == nil:
		l.List.TypedKey(key)
	case key.Name == fyne.KeyUp:
		l.OnStep(-1)
	case key.Name == fyne.KeyDown:
		l.OnStep(1)
	}
}

// Rewind scrolls to the first item, and puts the keyboard's cursor there. It
// must be called before the items change.
func (l *List) Rewind() {
	for range l.Length() {
		l.List.TypedKey(&fyne.KeyEvent{Name: fyne.KeyUp})
	}
	l.ScrollToOffset(0)
}
