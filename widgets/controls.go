package widgets

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
)

// Button is a button that Enter presses too. Without a label, it shows its help as a tooltip.
type Button struct {
	widget.Button
	Help
	focused bool
	pointer fyne.Position
	hideTip func()
}

// NewButton returns a button with a label, an icon or both.
func NewButton(label string, icon fyne.Resource, tapped func()) *Button {
	b := &Button{Button: widget.Button{Text: label, Icon: icon, OnTapped: tapped}, hideTip: func() {}}
	b.ExtendBaseWidget(b)
	return b
}

// TypedKey implements fyne.Focusable.
func (b *Button) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) || key.Name == fyne.KeySpace {
		b.Tapped(nil)
	} else {
		toCanvas(b, key)
	}
}

// CreateRenderer implements fyne.Widget.
func (b *Button) CreateRenderer() fyne.WidgetRenderer {
	return withRing(b.Button.CreateRenderer(), theme.ColorNameForeground, &b.focused)
}

// FocusGained implements fyne.Focusable.
func (b *Button) FocusGained() { b.focused = true; b.Button.FocusGained(); b.focus(true) }

// FocusLost implements fyne.Focusable.
func (b *Button) FocusLost() { b.focused = false; b.Button.FocusLost(); b.focus(false) }

// MouseIn implements desktop.Hoverable.
func (b *Button) MouseIn(e *desktop.MouseEvent) {
	b.Button.MouseIn(e)
	b.showHelp(true)
	b.pointer = e.AbsolutePosition
	if b.Text == "" {
		b.hideTip = showTip(b, b.Line, func() fyne.Position { return b.pointer })
	}
}

// MouseMoved implements desktop.Hoverable.
func (b *Button) MouseMoved(e *desktop.MouseEvent) { b.pointer = e.AbsolutePosition }

// Tapped implements fyne.Tappable.
func (b *Button) Tapped(e *fyne.PointEvent) {
	defer Recover()
	b.hideTip()
	b.Button.Tapped(e)
}

// MouseOut implements desktop.Hoverable.
func (b *Button) MouseOut() { b.Button.MouseOut(); b.showHelp(false); b.hideTip() }

// Check is a tick box.
type Check struct {
	widget.Check
	Help
}

// NewCheck returns a tick box that reports the user's changes.
func NewCheck(label string, changed func(bool)) *Check {
	c := &Check{Check: widget.Check{Text: label}}
	if changed != nil {
		c.OnChanged = func(checked bool) {
			defer Recover()
			changed(checked)
		}
	}
	c.ExtendBaseWidget(c)
	return c
}

// Display ticks or clears the box without reporting it.
func (c *Check) Display(checked bool) {
	if c.Checked != checked {
		c.Checked = checked
		c.Refresh()
	}
}

// TypedKey implements fyne.Focusable.
func (c *Check) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) {
		c.SetChecked(!c.Checked)
	}
	passToWindow(c, key)
}

// FocusGained implements fyne.Focusable.
func (c *Check) FocusGained() { c.Check.FocusGained(); c.focus(true) }

// FocusLost implements fyne.Focusable.
func (c *Check) FocusLost() { c.Check.FocusLost(); c.focus(false) }

// MouseIn implements desktop.Hoverable.
func (c *Check) MouseIn(e *desktop.MouseEvent) { c.Check.MouseIn(e); c.showHelp(true) }

// MouseOut implements desktop.Hoverable.
func (c *Check) MouseOut() { c.Check.MouseOut(); c.showHelp(false) }

// Picker is a drop-down list of options, known by their keys.
type Picker struct {
	widget.Select
	Help
	options []dimensioning.Option
}

// NewPicker returns a list that reports the key of what the user picks.
func NewPicker(picked func(key string)) *Picker {
	p := &Picker{}
	p.PlaceHolder = " "
	p.OnChanged = func(string) {
		defer Recover()
		if i := p.SelectedIndex(); i >= 0 {
			picked(p.options[i].Key)
		}
	}
	p.ExtendBaseWidget(p)
	return p
}

// Display sets the options and the one that is picked, without reporting it.
func (p *Picker) Display(options []dimensioning.Option, key string) {
	labels, selected := make([]string, len(options)), ""
	for i, o := range options {
		// Select knows an option by its label, so equal labels must be told apart.
		for labels[i] = o.Label; slices.Contains(labels[:i], labels[i]); {
			labels[i] += " "
		}
		if strings.EqualFold(o.Key, strings.TrimSpace(key)) {
			selected = labels[i]
		}
	}
	p.options = options
	if !slices.Equal(labels, p.Options) || selected != p.Selected {
		p.Options, p.Selected = labels, selected
		p.Refresh()
	}
}

// MinSize has room for the option that is picked, within reason.
func (p *Picker) MinSize() fyne.Size {
	const least, most = 90, 280
	width := textWidth(p.Selected, false) + theme.IconInlineSize() + 4*theme.InnerPadding()
	return fyne.NewSize(min(max(width, least), most), p.Select.MinSize().Height)
}

// TypedKey implements fyne.Focusable.
func (p *Picker) TypedKey(key *fyne.KeyEvent) {
	if isEnter(key) {
		key = &fyne.KeyEvent{Name: fyne.KeySpace}
	}
	if !passToWindow(p, key) {
		p.Select.TypedKey(key)
	}
}

// FocusGained implements fyne.Focusable.
func (p *Picker) FocusGained() { p.Select.FocusGained(); p.focus(true) }

// FocusLost implements fyne.Focusable.
func (p *Picker) FocusLost() { p.Select.FocusLost(); p.focus(false) }

// MouseIn implements desktop.Hoverable.
func (p *Picker) MouseIn(e *desktop.MouseEvent) { p.Select.MouseIn(e); p.showHelp(true) }

// MouseOut implements desktop.Hoverable.
func (p *Picker) MouseOut() { p.Select.MouseOut(); p.showHelp(false) }

// Reveal shows or hides an object.
func Reveal(o fyne.CanvasObject, visible bool) {
	switch {
	case visible == o.Visible():
	case visible:
		o.Show()
	default:
		o.Hide()
	}
}

// Allow enables or disables a control.
func Allow(o fyne.Disableable, enabled bool) {
	switch {
	case enabled != o.Disabled():
	case enabled:
		o.Enable()
	default:
		o.Disable()
	}
}
