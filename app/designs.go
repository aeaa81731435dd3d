package app

import (
	"cmp"
	"slices"
	"strconv"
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

const designsWidth, nameWidth = 176, 144

// designList shows the study's designs, and adds, removes, renames and reorders them.
type designList struct {
	doc     *document.Document
	solver  *solver
	checks  *checks
	dialogs *dialogs
	status  *statusBar
	content fyne.CanvasObject
	compact fyne.CanvasObject // stands in for the list while that is hidden

	onToggled func()            // the list was hidden, or shown again
	menu      func() *fyne.Menu // of the selected design

	list     *widgets.List
	picker   *widgets.Picker
	add      *widgets.Button
	note     *widgets.Paragraph
	rows     []designRow
	selected int
}

type designRow struct {
	name, model string
	colour      int
	hidden      bool
	verdict     dimensioning.Verdict
	open        bool // it is yet to be solved or checked
}

func newDesignList(doc *document.Document, solver *solver, checks *checks, dialogs *dialogs, status *statusBar, plan func()) *designList {
	p := &designList{doc: doc, solver: solver, checks: checks, dialogs: dialogs, status: status, selected: -1}
	p.note = widgets.NewParagraph("", widgets.Muted)
	planButton := func() fyne.CanvasObject {
		b := status.button("Plan a switch…", nil, "State what a switch must do, and find the cheapest architecture for it (Ctrl+Shift+N).", plan)
		b.Importance = widget.HighImportance
		return b
	}
	p.list = widgets.NewList(func() int { return len(p.rows) }, p.newItem, p.showItem)
	p.list.OnStep = p.step
	p.list.OnSelected = func(i int) {
		if i != p.selected {
			doc.Select(i)
		}
	}
	p.add = status.button("Add…", nil, "Add a design of any model (Ctrl+T).", p.offerModels)
	more := status.button("", theme.MoreHorizontalIcon(), "Rename, hide, delete or move the design.", nil)
	more.OnTapped = func() { widgets.PopUnder(p.menu(), more) }
	tools := container.New(layout.NewBorderLayout(nil, nil, p.add, more), p.add,
		status.button("Duplicate", nil, "Duplicate the design, to try a change beside it (Ctrl+D).", p.duplicate), more)
	note := heightCapped(1.0/3, dialogs.canvas, 0, inset(p.note))
	head := container.NewVBox(container.NewPadded(planButton()), container.NewPadded(widgets.NewHeading("Designs")))
	p.content = withDivider(widgets.Wide(designsWidth, widgets.Column(p.list, head, tools, p.list, note)))
	p.picker = status.picker("The selected design.", func(key string) {
		i, _ := strconv.Atoi(key)
		doc.Select(i)
	})
	p.compact = container.NewCenter(container.NewHBox(
		status.button("", theme.ListIcon(), "Show the list of designs (Ctrl+B).", p.toggle), widgets.Wide(designsWidth, p.picker),
		status.button("", theme.ContentAddIcon(), p.add.Line, p.offerModels), planButton()))
	p.compact.Hide()
	return p
}

// designItem is a row of the list.
type designItem struct {
	widget.BaseWidget
	swatch               *canvas.Circle
	name, model, verdict *widgets.Paragraph
	designs              *designList
	index                int
}

// Tapped selects the design. Fyne gives every click to an item that takes any.
func (item *designItem) Tapped(*fyne.PointEvent) {
	item.designs.dialogs.canvas.Focus(item.designs.list)
	item.designs.list.Select(item.index)
}

// TappedSecondary selects the design and opens its menu.
func (item *designItem) TappedSecondary(e *fyne.PointEvent) {
	item.Tapped(e)
	widgets.PopAt(item.designs.menu(), item.designs.list, e.AbsolutePosition)
}

// newListedParagraph wraps a name, since a cut might take the one digit that sets it apart.
func newListedParagraph(size fyne.ThemeSizeName) *widgets.Paragraph {
	p := widgets.NewParagraph("M", theme.ColorNameForeground)
	p.SizeName = size
	p.Resize(fyne.NewSize(nameWidth, 0))
	return p
}

// listedName cuts a name that would fill the list.
func listedName(name string) string {
	const most = 80
	if letters := []rune(name); len(letters) > most {
		return string(letters[:most]) + "…"
	}
	return cmp.Or(name, " ")
}

// fitRows gives each row whose name or model is new the height that it needs.
func (p *designList) fitRows(old []designRow) {
	for i, row := range p.rows {
		if i >= len(old) || old[i].name != row.name || old[i].model != row.model {
			item := p.newItem().(*designItem)
			item.name.Set(row.name, theme.ColorNameForeground)
			item.model.Set(row.model, widgets.Muted)
			p.list.SetItemHeight(i, item.MinSize().Height)
		}
	}
}

func (p *designList) newItem() fyne.CanvasObject {
	item := &designItem{designs: p, swatch: &canvas.Circle{StrokeWidth: 2}}
	item.name, item.model = newListedParagraph(theme.SizeNameText), newListedParagraph(theme.SizeNameCaptionText)
	item.verdict = widgets.NewParagraph("", widgets.Muted)
	item.verdict.OneLine, item.verdict.SizeName = true, theme.SizeNameCaptionText
	item.ExtendBaseWidget(item)
	return item
}

func (item *designItem) CreateRenderer() fyne.WidgetRenderer {
	swatch := container.NewCenter(container.NewGridWrap(fyne.NewSquareSize(11), item.swatch))
	texts := container.New(layout.NewCustomPaddedVBoxLayout(0), widgets.Wide(nameWidth, item.name), widgets.Wide(nameWidth, item.model), item.verdict)
	return widget.NewSimpleRenderer(container.NewPadded(container.NewBorder(nil, nil, widgets.Wide(18, swatch), nil, texts)))
}

func (p *designList) showItem(i int, o fyne.CanvasObject) {
	item, row := o.(*designItem), p.rows[i]
	item.index = i
	item.swatch.StrokeColor, item.swatch.FillColor = designColour(row.colour), designColour(row.colour)
	item.name.Set(row.name, theme.ColorNameForeground)
	item.model.Set(row.model, widgets.Muted)
	standing := cmp.Or(string(row.verdict), "no answer")
	if row.open {
		standing = strings.TrimPrefix(string(row.verdict)+", checking…", ", ")
	}
	item.verdict.Set(standing, verdictColour(row.verdict))
	if row.hidden {
		item.swatch.FillColor = nil
		item.name.Set(row.name, widgets.Muted)
		item.verdict.Set("hidden", widgets.Muted)
	}
	item.swatch.Refresh()
}

func (p *designList) update() {
	s := p.doc.Study()
	rows := make([]designRow, len(s.Designs))
	options := make([]dimensioning.Option, len(s.Designs))
	for i, d := range s.Designs {
		options[i] = dimensioning.Option{Key: strconv.Itoa(i), Label: d.Name}
		rows[i] = designRow{listedName(d.Name), listedName(d.Model), d.Colour, d.Hidden, p.checks.verdict(i), p.checks.isOpen(p.doc.IDs()[i])}
		if problem, err := dimensioning.Lookup(d.Model); err == nil {
			rows[i].model = problem.Title
		}
	}
	if p.compact.Visible() {
		p.picker.Display(options, strconv.Itoa(s.Selected))
	}
	if !slices.Equal(rows, p.rows) {
		old := p.rows
		p.rows = rows
		p.fitRows(old)
		p.list.Refresh()
	}
	if p.selected != s.Selected {
		p.selected = s.Selected
		p.list.Select(s.Selected)
	}
	if p.note.Text != s.Note {
		p.note.Set(s.Note, widgets.Muted)
		p.content.Refresh()
	}
}

// toggle gives the list's room to the results, or takes it back.
func (p *designList) toggle() { p.show(!p.content.Visible()) }

// show shows the list, or else the drop-down list that stands in for it.
func (p *designList) show(whole bool) {
	widgets.Reveal(p.content, whole)
	widgets.Reveal(p.compact, !whole)
	p.update()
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
