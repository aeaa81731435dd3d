package widgets

import (
	"cmp"
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

func textWidth(text string, bold bool) float32 {
	if text == "" {
		return 0
	}
	return fyne.MeasureText(text, theme.TextSize(), fyne.TextStyle{Bold: bold}).Width
}

func cellHeight() float32 {
	return fyne.MeasureText("M", theme.TextSize(), fyne.TextStyle{}).Height + 2
}

// indent is where the text starts.
func (c GridCell) indent() float32 {
	if c.Swatch != nil || c.Icon != nil {
		return swatchSize + 4*theme.Padding()
	}
	return 2 * theme.Padding()
}

func (c GridCell) width(letters letterWidths) float32 {
	return c.indent() + letters.sum(c.Text, c.Bold) + letters.sum(c.Aside, false) + 5*theme.Padding()
}

// letterWidths measures texts letter by letter, without kerning. Shaping each of
// the thousands of cells of a large table would hold up the window.
type letterWidths map[letter]float32

type letter struct {
	sign rune
	bold bool
}

func (w letterWidths) sum(text string, bold bool) (sum float32) {
	for _, sign := range text {
		width, known := w[letter{sign, bold}]
		if !known {
			width = textWidth(string(sign), bold)
			w[letter{sign, bold}] = width
		}
		sum += width
	}
	return sum
}

type gridCell struct {
	widget.BaseWidget
	cell   GridCell
	editor fyne.CanvasObject // covers the cell, if not nil
}

func (c *gridCell) CreateRenderer() fyne.WidgetRenderer {
	return &gridCellRenderer{cell: c}
}

type gridCellRenderer struct {
	cell        *gridCell
	tint, box   canvas.Rectangle
	rule        canvas.Rectangle
	icon        *widget.Icon // made when it is first needed
	swatch      canvas.Circle
	text, aside canvas.Text
}

func (r *gridCellRenderer) Layout(size fyne.Size) {
	c := r.cell.cell
	room := size.Width - c.indent()
	r.text.Text = shorten(c.Text, func(s string) bool { return room <= 0 || textWidth(s, c.Bold) <= room })
	r.tint.Resize(size)
	r.box.Move(fyne.NewPos(2, 0))
	r.box.Resize(size.SubtractWidthHeight(4, 0))
	if r.icon != nil {
		r.icon.Resize(fyne.NewSquareSize(size.Height))
	}
	if editor := r.cell.editor; editor != nil {
		const overhang = 2 // into the gap between the rows
		editor.Move(fyne.NewPos(overhang, -overhang))
		editor.Resize(size.AddWidthHeight(-2*overhang, 2*overhang))
	}
	r.swatch.Resize(fyne.NewSquareSize(swatchSize))
	width, gap := textWidth(r.text.Text, c.Bold), 3*theme.Padding()
	left, aside := c.indent(), c.indent()+width+gap
	if c.Trailing {
		left = max(size.Width-width-2*theme.Padding(), left)
		aside = left - gap - textWidth(c.Aside, false)
	}
	r.aside.Hidden = aside < 0
	r.swatch.Move(fyne.NewPos(left-c.indent()+2*theme.Padding(), (size.Height-swatchSize)/2))
	r.text.Move(fyne.NewPos(left, 1))
	r.aside.Move(fyne.NewPos(aside, 1))
	if c.Underlined {
		underline(&r.rule, &r.text)
	}
}

func (r *gridCellRenderer) MinSize() fyne.Size { return fyne.NewSize(40, cellHeight()) }

func (r *gridCellRenderer) Refresh() {
	c := r.cell.cell
	r.text.Color, r.text.TextSize, r.text.TextStyle.Bold = theme.Color(cmp.Or(c.Colour, theme.ColorNameForeground)), theme.TextSize(), c.Bold
	r.aside.Text, r.aside.Color, r.aside.TextSize = c.Aside, theme.Color(Muted), theme.TextSize()
	r.swatch.FillColor, r.swatch.Hidden = c.Swatch, c.Swatch == nil
	r.rule.Hidden = !c.Underlined
	grey := color.NRGBAModel.Convert(theme.Color(Muted)).(color.NRGBA) // any colour would pass for a verdict
	r.tint.FillColor, r.tint.Hidden = withAlpha(grey, 0x24), !c.Tinted && !c.Selected
	if c.Selected {
		r.tint.FillColor = theme.Color(theme.ColorNameSelection)
	}
	border := color.NRGBAModel.Convert(theme.Color(theme.ColorNameInputBorder)).(color.NRGBA)
	r.box.StrokeColor, r.box.StrokeWidth, r.box.CornerRadius, r.box.Hidden = withAlpha(border, 0xa0), 1, 3, !c.Boxed
	if c.Icon != nil && r.icon == nil {
		r.icon = widget.NewIcon(c.Icon)
	} else if c.Icon != nil {
		r.icon.SetResource(c.Icon)
	}
	r.Layout(r.cell.Size())
	canvas.Refresh(r.cell)
}

func (r *gridCellRenderer) Objects() []fyne.CanvasObject {
	if r.cell.editor != nil {
		return []fyne.CanvasObject{r.cell.editor}
	}
	objects := []fyne.CanvasObject{&r.tint, &r.box, &r.swatch, &r.text, &r.aside, &r.rule}
	if r.cell.cell.Icon != nil && r.icon != nil {
		objects = append(objects, r.icon)
	}
	return objects
}

func (r *gridCellRenderer) Destroy() {}
