package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
)

// Readings shows figures side by side, each under its name.
type Readings struct {
	// Content is what to place in a window.
	Content *fyne.Container

	values []*Paragraph
}

// NewReadings returns an empty row of figures.
func NewReadings() *Readings { return &Readings{Content: Flow()} }

// Display shows these figures.
func (r *Readings) Display(readings []dimensioning.Reading) {
	r.Content.Objects, r.values = nil, nil
	noGap := layout.NewCustomPaddedVBoxLayout(0)
	for _, reading := range readings {
		name, value := NewParagraph(reading.Label, Muted), NewParagraph(reading.String(), theme.ColorNameForeground)
		name.SizeName, name.OneLine, value.Bold, value.OneLine = theme.SizeNameCaptionText, true, true, true
		width := max(name.measure(name.Text).Width, value.measure(value.Text).Width) + theme.Padding()
		r.Content.Objects = append(r.Content.Objects, Wide(width, container.New(noGap, name, value)))
		r.values = append(r.values, value)
	}
	r.Content.Refresh()
}

// Dim greys the figures, which are no longer current.
func (r *Readings) Dim() {
	for _, value := range r.values {
		value.Set(value.Text, theme.ColorNameDisabled)
	}
}
