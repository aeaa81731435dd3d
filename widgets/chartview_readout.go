package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"

	"optidim/widgets/chart"
)

// chartReadout is the card beside a point that gives its values.
type chartReadout struct {
	layer  *fyne.Container
	guide  *canvas.Rectangle // down to the axis
	marker *canvas.Rectangle // round for a point, square for a cell
	card   *canvas.Rectangle
	lines  [4]*canvas.Text // the name, then the values
}

func newChartReadout() *chartReadout {
	r := &chartReadout{
		guide: &canvas.Rectangle{}, marker: &canvas.Rectangle{StrokeWidth: 2},
		card: &canvas.Rectangle{StrokeWidth: 1, CornerRadius: 5},
	}
	r.layer = container.NewWithoutLayout(r.guide, r.marker, r.card)
	for i := range r.lines {
		r.lines[i] = &canvas.Text{TextSize: 12, TextStyle: fyne.TextStyle{Bold: i == 0}}
		r.layer.Add(r.lines[i])
	}
	r.layer.Hide()
	return r
}

// show moves the readout to a spot, or hides it if there is none.
func (r *chartReadout) show(panels chart.Layout, spot *chart.Spot, room fyne.Size, colours chart.Theme) {
	if spot == nil {
		r.layer.Hide()
		return
	}
	area := spot.Area
	r.marker.StrokeColor, r.guide.FillColor = colours.Text, withAlpha(colours.Muted, 0x70)
	r.guide.Hidden = spot.Series < 0
	if spot.Series < 0 {
		r.marker.CornerRadius, r.marker.StrokeColor = 0, chart.Light.Palette[1] // shows on every colour of the map
		chartPlace(r.marker, area, 1)
	} else {
		r.marker.CornerRadius = 7
		chartPlace(r.marker, area, 7)
		chartPlace(r.guide, chart.Rect{Left: area.Left, Top: area.Top + 7, Right: area.Left, Bottom: max(panels[spot.Panel].Area.Bottom, area.Top+7)}, 0.5)
	}

	const padding, gap = 7, 12
	name, values := panels.Read(*spot)
	size := r.write(append([]string{name}, values...), min(room.Width, 420)-4*padding, colours).AddWidthHeight(2*padding, padding)
	corner := fyne.NewPos(float32(area.Right)+gap, float32(area.Top)-gap-size.Height)
	if corner.X+size.Width > room.Width {
		corner.X = max(float32(area.Left)-gap-size.Width, 0)
	}
	if corner.Y < 0 {
		corner.Y = min(float32(area.Bottom)+gap, room.Height-size.Height)
	}
	r.card.FillColor, r.card.StrokeColor = withAlpha(colours.Background, 0xf2), colours.Muted
	r.card.Move(corner)
	r.card.Resize(size)
	next := corner.AddXY(padding, padding/2.0)
	for _, line := range r.lines {
		line.Move(next)
		next.Y += line.Size().Height
	}
	r.layer.Resize(room)
	r.layer.Show()
	r.layer.Refresh()
}

// write sets the lines, each cut to the width, and returns their size.
func (r *chartReadout) write(texts []string, width float32, colours chart.Theme) fyne.Size {
	var size fyne.Size
	for i, line := range r.lines {
		line.Text, line.Color = "", colours.Text
		if i >= len(texts) || texts[i] == "" {
			line.Resize(fyne.Size{})
			continue
		}
		line.Text = shorten(texts[i], func(s string) bool { return fyne.MeasureText(s, line.TextSize, line.TextStyle).Width <= width })
		line.Resize(line.MinSize())
		size = fyne.NewSize(max(size.Width, line.Size().Width), size.Height+line.Size().Height)
	}
	return size
}
