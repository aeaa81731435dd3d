package widgets

import (
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
)

// Fyne gives a key only to the control that has the focus. The controls of this
// package pass Escape and the function keys on to the window, and tell it their help.

// Help is a line about a control, sent to OnHelp while the pointer or the focus
// is on it, and withdrawn with "".
type Help struct {
	Line   string
	OnHelp func(string)

	onFocus func(gained bool) // may be nil
}

func (h *Help) showHelp(on bool) {
	switch {
	case h.OnHelp == nil:
	case on:
		h.OnHelp(h.Line)
	default:
		h.OnHelp("")
	}
}

func (h *Help) focus(gained bool) {
	h.showHelp(gained)
	if h.onFocus != nil {
		h.onFocus(gained)
	}
}

// passToWindow hands a window-wide key to the canvas, and reports whether it was one.
func passToWindow(from fyne.CanvasObject, key *fyne.KeyEvent) bool {
	if !slices.Contains([]fyne.KeyName{fyne.KeyEscape, fyne.KeyF1, fyne.KeyF2, fyne.KeyF5}, key.Name) {
		return false
	}
	toCanvas(from, key)
	return true
}

func toCanvas(from fyne.CanvasObject, key *fyne.KeyEvent) {
	if c := fyne.CurrentApp().Driver().CanvasForObject(from); c != nil && c.OnTypedKey() != nil {
		c.OnTypedKey()(key)
	}
}

func isEnter(key *fyne.KeyEvent) bool { return key.Name == fyne.KeyReturn || key.Name == fyne.KeyEnter }

// DropHiddenFocus takes the focus from a control that is no longer shown, where
// keys would otherwise go on changing things unseen.
func DropHiddenFocus(c fyne.Canvas) {
	switch focused := c.Focused().(type) {
	case *Entry, *cellEditor, *Picker, *Check, *Button, *List, *Grid, *ChartView:
		// Fyne places what it cannot find among the visible at the canvas's corner.
		at := fyne.CurrentApp().Driver().AbsolutePositionForObject(focused.(fyne.CanvasObject))
		if c.Overlays().Top() == nil && at.X <= 0 && at.Y <= 0 {
			c.Unfocus()
		}
	}
}

// ringed draws a ring round a control while it has the focus, where Fyne's own
// tint is too faint to see.
type ringed struct {
	fyne.WidgetRenderer
	ring    canvas.Rectangle
	colour  fyne.ThemeColorName
	focused *bool
}

func withRing(r fyne.WidgetRenderer, colour fyne.ThemeColorName, focused *bool) fyne.WidgetRenderer {
	return &ringed{WidgetRenderer: r, colour: colour, focused: focused, ring: canvas.Rectangle{StrokeWidth: 2, CornerRadius: theme.InputRadiusSize()}}
}

func (r *ringed) Layout(size fyne.Size) {
	r.WidgetRenderer.Layout(size)
	r.ring.Resize(size)
}

func (r *ringed) Objects() []fyne.CanvasObject {
	if !*r.focused {
		return r.WidgetRenderer.Objects()
	}
	r.ring.StrokeColor = theme.Color(r.colour)
	return append(slices.Clip(r.WidgetRenderer.Objects()), &r.ring)
}
