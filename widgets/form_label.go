package widgets

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// menuArea lies over a label, and opens a menu when either button of the mouse clicks it.
type menuArea struct {
	widget.BaseWidget
	Help
	menu *fyne.Menu
}

func newMenuArea(help Help, items ...*fyne.MenuItem) *menuArea {
	a := &menuArea{Help: help, menu: fyne.NewMenu("", items...)}
	a.ExtendBaseWidget(a)
	return a
}

func (a *menuArea) CreateRenderer() fyne.WidgetRenderer { return widget.NewSimpleRenderer(Column(nil)) }
func (a *menuArea) Tapped(*fyne.PointEvent)             { PopUnder(a.menu, a) }
func (a *menuArea) TappedSecondary(*fyne.PointEvent)    { PopUnder(a.menu, a) }
func (a *menuArea) Cursor() desktop.Cursor              { return desktop.PointerCursor }
func (a *menuArea) MouseIn(*desktop.MouseEvent)         { a.showHelp(true) }
func (a *menuArea) MouseMoved(*desktop.MouseEvent)      {}
func (a *menuArea) MouseOut()                           { a.showHelp(false) }

// middle keeps a label at its own width, half way down its row.
type middle struct{}

func (middle) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	label := objects[0]
	label.Resize(fyne.NewSize(label.Size().Width, label.MinSize().Height))
	label.Move(fyne.NewPos(0, (size.Height-label.Size().Height)/2))
}

func (middle) MinSize(objects []fyne.CanvasObject) fyne.Size { return objects[0].MinSize() }

// underline draws the faint line that shows that a text can be clicked.
func underline(line *canvas.Rectangle, text *canvas.Text) {
	const aboveFoot = 1
	size := text.MinSize()
	line.FillColor = withAlpha(color.NRGBAModel.Convert(theme.Color(Muted)).(color.NRGBA), 0x70)
	line.Move(text.Position().AddXY(0, size.Height-aboveFoot))
	line.Resize(fyne.NewSize(size.Width, 1))
}
