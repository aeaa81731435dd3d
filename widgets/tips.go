package widgets

import (
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

const (
	tipDelay     = 350 * time.Millisecond // a pointer that only passes by opens none
	tipWidth     = 320                    // past which a tooltip wraps
	cursorHeight = 20                     // a tooltip stands clear of the pointer's arrow
)

// note is a few words in a box that floats over other things. It takes no clicks.
type note struct {
	*fyne.Container
	box  *canvas.Rectangle
	text *Paragraph
}

func newNote() note {
	n := note{box: &canvas.Rectangle{StrokeWidth: 1, CornerRadius: theme.InputRadiusSize()}, text: NewParagraph("", Muted)}
	n.Container = container.New(n, n.box, n.text)
	n.Hide()
	return n
}

// say shows a text, in a box that fits it and is no wider than room.
func (n note) say(text string, colour fyne.ThemeColorName, room float32) {
	n.text.Set(text, colour)
	n.box.FillColor, n.box.StrokeColor = theme.Color(theme.ColorNameOverlayBackground), theme.Color(colour)
	margins := 2 * theme.InnerPadding()
	width := min(n.text.measure(text).Width+margins, room-margins)
	n.Resize(fyne.NewSize(width+margins, heightAt(n.text, width)+theme.InnerPadding()))
	n.Show()
	n.Refresh()
}

func (n note) Layout(_ []fyne.CanvasObject, size fyne.Size) {
	n.box.Resize(size)
	n.text.Move(fyne.NewPos(theme.InnerPadding(), theme.InnerPadding()/2))
}

func (note) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }

// under is the layout of content with a note over it, which places itself.
type under struct{}

func (under) Layout(objects []fyne.CanvasObject, size fyne.Size) { objects[0].Resize(size) }
func (under) MinSize(objects []fyne.CanvasObject) fyne.Size      { return objects[0].MinSize() }

// tips shows the tooltips of a window or a dialog. They are part of its content,
// since an overlay would take the pointer from the control that it explains.
type tips struct {
	under
	note    note
	waiting *time.Timer
}

// WithTips lets the controls in the content of a window or a dialog show tooltips.
func WithTips(content fyne.CanvasObject) *fyne.Container {
	t := &tips{note: newNote()}
	return container.New(t, content, t.note.Container)
}

// showTip opens a tooltip at the pointer after a moment, and returns what closes it.
func showTip(from fyne.CanvasObject, text string, pointer func() fyne.Position) (hide func()) {
	driver := fyne.CurrentApp().Driver()
	c := driver.CanvasForObject(from)
	if c == nil || text == "" {
		return func() {}
	}
	content := c.Content()
	if dialog, ok := c.Overlays().Top().(*widget.PopUp); ok {
		content = dialog.Content
	}
	holder, ok := content.(*fyne.Container)
	if !ok {
		return func() {}
	}
	t, ok := holder.Layout.(*tips)
	if !ok {
		return func() {}
	}
	t.note.Hide()
	var timer *time.Timer
	timer = time.AfterFunc(tipDelay, func() {
		fyne.Do(func() {
			if t.waiting == timer {
				t.open(text, pointer(), c.Size(), driver.AbsolutePositionForObject(holder))
				canvas.Refresh(holder) // Fyne knows no canvas for what it has not yet drawn
			}
		})
	})
	t.waiting = timer
	return func() {
		if timer.Stop(); t.waiting == timer {
			t.waiting = nil
			t.note.Hide()
			canvas.Refresh(holder)
		}
	}
}

// open shows a tooltip below the pointer, or above it where the window ends. Origin is where the content starts.
func (t *tips) open(text string, pointer fyne.Position, window fyne.Size, origin fyne.Position) {
	t.note.say(text, theme.ColorNameForeground, tipWidth)
	size := t.note.Size()
	at := fyne.NewPos(max(min(pointer.X, window.Width-size.Width-theme.Padding()), 0), pointer.Y+cursorHeight)
	if at.Y+size.Height > window.Height {
		at.Y = pointer.Y - size.Height - theme.Padding()
	}
	t.note.Move(at.Subtract(origin))
}
