package app

import (
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/widgets"
)

const designsWidth = 176

// designsPane lists the study's designs.
type designsPane struct {
	window  *window
	content fyne.CanvasObject

	list      *widgets.List
	add, hide *widgets.Button
	note      *widgets.Paragraph
	rows      []designRow
	selected  int
}

type designRow struct {
	name, model string
	colour      int
	hidden      bool
}

func newDesignsPane(w *window) *designsPane {
	p := &designsPane{window: w, note: widgets.NewParagraph("", widgets.Muted), selected: -1}
	p.list = widgets.NewList(func() int { return len(p.rows) }, newDesignItem, p.showItem)
	p.list.OnStep = w.stepDesign
	p.list.OnSelected = func(i int) {
		if i != p.selected {
			w.selectDesign(i)
		}
	}
	p.add = w.toolButton("", theme.ContentAddIcon(), "Add a design of any model (Ctrl+T).", p.offerModels)
	p.hide = w.toolButton("", theme.VisibilityIcon(), "Hide the design from the comparison, or show it again (Ctrl+H).", w.toggleHidden)
	tools := container.NewVBox(
		container.NewGridWithColumns(4, p.add,
			w.toolButton("", theme.ContentCopyIcon(), "Duplicate the design, to try a change beside it (Ctrl+D).", w.duplicateDesign),
			w.toolButton("", theme.DocumentCreateIcon(), "Rename the design (F2).", w.renameDesign),
			w.toolButton("", theme.DeleteIcon(), "Delete the design (Ctrl+W). Undo brings it back.", w.deleteDesign)),
		container.NewGridWithColumns(3, p.hide,
			w.toolButton("", theme.MoveUpIcon(), "Move the design up (Ctrl+Shift+Page Up).", func() { w.moveDesign(-1) }),
			w.toolButton("", theme.MoveDownIcon(), "Move the design down (Ctrl+Shift+Page Down).", func() { w.moveDesign(1) })))
	note := widgets.Capped(0, func() float32 { return w.Canvas().Size().Height / 3 }, inset(p.note))
	p.content = widgets.Wide(designsWidth, widgets.Column(p.list, container.NewPadded(widgets.NewHeading("Designs")), tools, p.list, note))
	return p
}

// designItem is a row of the list.
type designItem struct {
	widget.BaseWidget
	swatch      *canvas.Circle
	name, model *widgets.Paragraph
}

func newDesignItem() fyne.CanvasObject {
	item := &designItem{swatch: &canvas.Circle{StrokeWidth: 2}, name: widgets.NewParagraph("", theme.ColorNameForeground), model: widgets.NewParagraph("", widgets.Muted)}
	item.name.OneLine, item.model.OneLine, item.model.SizeName = true, true, theme.SizeNameCaptionText
	item.name.KeepEnd = true
	item.ExtendBaseWidget(item)
	return item
}

func (item *designItem) CreateRenderer() fyne.WidgetRenderer {
	swatch := container.NewCenter(container.NewGridWrap(fyne.NewSquareSize(11), item.swatch))
	texts := container.New(layout.NewCustomPaddedVBoxLayout(0), item.name, item.model)
	return widget.NewSimpleRenderer(container.NewPadded(container.NewBorder(nil, nil, widgets.Wide(18, swatch), nil, texts)))
}

func (p *designsPane) showItem(i int, o fyne.CanvasObject) {
	item, row := o.(*designItem), p.rows[i]
	item.swatch.StrokeColor, item.swatch.FillColor = designColour(row.colour), designColour(row.colour)
	item.name.Set(row.name, theme.ColorNameForeground)
	item.model.Set(row.model, widgets.Muted)
	if row.hidden {
		item.swatch.FillColor = nil
		item.name.Set(row.name, widgets.Muted)
		item.model.Set("Hidden · "+row.model, widgets.Muted)
	}
	item.swatch.Refresh()
}

func (p *designsPane) update() {
	s := p.window.doc.Study()
	rows := make([]designRow, len(s.Designs))
	for i, d := range s.Designs {
		rows[i] = designRow{d.Name, d.Model, d.Colour, d.Hidden}
		if problem, err := dimensioning.Lookup(d.Model); err == nil {
			rows[i].model = problem.Title
		}
	}
	if !slices.Equal(rows, p.rows) {
		p.rows = rows
		p.list.Refresh()
	}
	if p.selected != s.Selected {
		p.selected = s.Selected
		p.list.Select(s.Selected)
	}
	icon := theme.VisibilityIcon()
	if rows[s.Selected].hidden {
		icon = theme.VisibilityOffIcon()
	}
	if p.hide.Icon != icon {
		p.hide.SetIcon(icon)
	}
	if p.note.Text != s.Note {
		p.note.Set(s.Note, widgets.Muted)
		p.content.Refresh()
	}
}

// offerModels offers a new design of each model.
func (p *designsPane) offerModels() {
	menu := fyne.NewMenu("")
	for _, problem := range dimensioning.Problems() {
		menu.Items = append(menu.Items, fyne.NewMenuItem(problem.Title, func() { p.window.addDesign(problem.Example()) }))
	}
	if !p.content.Visible() {
		p.window.toggleDesigns()
	}
	widgets.PopUnder(menu, p.add)
}

// toggleDesigns gives the list's room to the results, or takes it back.
func (w *window) toggleDesigns() {
	widgets.Reveal(w.designs.content, !w.designs.content.Visible())
	w.Content().Refresh()
}

func (w *window) selectDesign(i int) {
	w.doc.Select(i)
	w.refresh()
}

func (w *window) stepDesign(by int) { w.selectDesign(w.doc.Study().Selected + by) }

func (w *window) addDesign(d dimensioning.Design) {
	w.doc.Add(d)
	w.refresh()
}

func (w *window) duplicateDesign() { w.addDesign(w.doc.Design()) }

func (w *window) deleteDesign() {
	name := w.doc.Design().Name
	if !w.doc.Delete() {
		w.status.warn("A study keeps at least one design.")
		return
	}
	w.refresh()
	w.status.tell("Deleted " + name + ". Ctrl+Z brings it back.")
}

func (w *window) moveDesign(by int) {
	w.doc.Move(by)
	w.refresh()
}

func (w *window) toggleHidden() {
	w.edit("", func(d dimensioning.Design) dimensioning.Design {
		d.Hidden = !d.Hidden
		return d
	})
}

func (w *window) renameDesign() {
	entry := widgets.NewEntry(nil)
	entry.Display(w.doc.Design().Name)
	m := w.newModal("Rename the design", entry)
	rename := func() {
		name := strings.TrimSpace(entry.Text)
		if name == "" {
			m.complain("A design needs a name.")
			return
		}
		m.close()
		w.edit("", func(d dimensioning.Design) dimensioning.Design {
			d.Name = name
			return d
		})
	}
	entry.OnSubmitted = func(string) { rename() }
	m.show(fyne.NewSize(380, 0), entry, m.cancelButton(), mainButton("Rename", rename))
}
