package app

import (
	"cmp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/widgets"
)

const designsWidth = 176

// designList shows the study's designs, and adds, removes, renames and reorders them.
type designList struct {
	doc     *document.Document
	dialogs *dialogs
	status  *statusBar
	content fyne.CanvasObject

	onToggled func() // the list was hidden, or shown again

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

func newDesignList(doc *document.Document, dialogs *dialogs, status *statusBar) *designList {
	p := &designList{doc: doc, dialogs: dialogs, status: status, note: widgets.NewParagraph("", widgets.Muted), selected: -1}
	p.list = widgets.NewList(func() int { return len(p.rows) }, newDesignItem, p.showItem)
	p.list.OnStep = p.step
	p.list.OnSelected = func(i int) {
		if i != p.selected {
			doc.Select(i)
		}
	}
	p.add = status.button("", theme.ContentAddIcon(), "Add a design of any model (Ctrl+T).", p.offerModels)
	p.hide = status.button("", theme.VisibilityIcon(), "Hide the design from the comparison, or show it again (Ctrl+H).", p.toggleHidden)
	tools := container.NewVBox(
		container.NewGridWithColumns(4, p.add,
			status.button("", theme.ContentCopyIcon(), "Duplicate the design, to try a change beside it (Ctrl+D).", p.duplicate),
			status.button("", theme.DocumentCreateIcon(), "Rename the design (F2).", p.rename),
			status.button("", theme.DeleteIcon(), "Delete the design (Ctrl+W). Undo brings it back.", p.delete)),
		container.NewGridWithColumns(3, p.hide,
			status.button("", theme.MoveUpIcon(), "Move the design up (Ctrl+Shift+Page Up).", func() { doc.Move(-1) }),
			status.button("", theme.MoveDownIcon(), "Move the design down (Ctrl+Shift+Page Down).", func() { doc.Move(1) })))
	note := heightCapped(1.0/3, dialogs.canvas, 0, inset(p.note))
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
	item := &designItem{swatch: &canvas.Circle{StrokeWidth: 2}}
	item.name, item.model = widgets.NewParagraph("", theme.ColorNameForeground), widgets.NewParagraph("", widgets.Muted)
	item.name.OneLine, item.name.KeepEnd = true, true
	item.model.OneLine, item.model.SizeName = true, theme.SizeNameCaptionText
	item.ExtendBaseWidget(item)
	return item
}

func (item *designItem) CreateRenderer() fyne.WidgetRenderer {
	swatch := container.NewCenter(container.NewGridWrap(fyne.NewSquareSize(11), item.swatch))
	texts := container.New(layout.NewCustomPaddedVBoxLayout(0), item.name, item.model)
	return widget.NewSimpleRenderer(container.NewPadded(container.NewBorder(nil, nil, widgets.Wide(18, swatch), nil, texts)))
}

func (p *designList) showItem(i int, o fyne.CanvasObject) {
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

func (p *designList) update() {
	s := p.doc.Study()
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
func (p *designList) offerModels() {
	menu := fyne.NewMenu("")
	for _, problem := range dimensioning.Problems() {
		menu.Items = append(menu.Items, fyne.NewMenuItem(problem.Title, func() { p.doc.Add(problem.Example()) }))
	}
	if !p.content.Visible() {
		p.toggle()
	}
	widgets.PopUnder(menu, p.add)
}

// toggle gives the list's room to the results, or takes it back.
func (p *designList) toggle() {
	widgets.Reveal(p.content, !p.content.Visible())
	p.onToggled()
}

// step selects the design before or after the selected one.
func (p *designList) step(by int) { p.doc.Select(p.doc.Study().Selected + by) }

func (p *designList) duplicate() { p.doc.Duplicate() }

func (p *designList) delete() {
	if name := p.doc.Design().Name; p.doc.Delete() {
		p.status.tell("Deleted " + name + ". Ctrl+Z brings it back.")
	} else {
		p.status.warn("A study keeps at least one design.")
	}
}

// toggleHidden takes the selected design out of the comparison, or puts it back.
func (p *designList) toggleHidden() {
	p.doc.EditDesign("", func(d *dimensioning.Design) { d.Hidden = !d.Hidden })
}

func (p *designList) rename() {
	entry := widgets.NewEntry(nil)
	entry.Display(p.doc.Design().Name)
	entry.Hint("Left empty, it is named by what differs")
	m := p.dialogs.newModal("Rename the design", entry)
	rename := func() {
		name := strings.TrimSpace(entry.Text)
		m.close()
		p.doc.EditDesign("", func(d *dimensioning.Design) {
			if name == "" {
				d.Name = cmp.Or(d.Name, d.Model)
				d.AutoName = d.Name
			} else {
				d.Name, d.AutoName = name, ""
			}
		})
	}
	entry.OnSubmitted = func(string) { rename() }
	m.show(fyne.NewSize(380, 0), entry, m.cancelButton(), mainButton("Rename", rename))
}
