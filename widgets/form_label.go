package widgets

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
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
