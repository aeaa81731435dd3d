package app

import (
	"strings"
	"unicode/utf8"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"optidim/app/internal/export"
	"optidim/app/internal/notices"
	"optidim/assets"
	"optidim/dimensioning"
	"optidim/widgets"
)

// helpPage builds a page of headings, sentences and explained terms.
type helpPage struct{ content *fyne.Container }

func newHelpPage() helpPage { return helpPage{widgets.Column(nil)} }

func (p helpPage) heading(text string) {
	p.content.Add(container.New(layout.NewCustomPaddedLayout(3*theme.Padding(), 0, 0, 0), widgets.NewHeading(text)))
}

func (p helpPage) text(text string) {
	p.content.Add(widgets.NewParagraph(text, theme.ColorNameForeground))
}

func (p helpPage) bullet(text string) {
	p.content.Add(container.NewBorder(nil, nil, widgets.Wide(10, widgets.NewParagraph("•", widgets.Muted)), nil, widgets.NewParagraph(text, theme.ColorNameForeground)))
}

func (p helpPage) term(name, meaning string) {
	term := widgets.NewParagraph(name, theme.ColorNameForeground)
	term.Bold = true
	p.content.Add(container.NewBorder(nil, nil, widgets.Wide(170, term), nil, widgets.NewParagraph(meaning, theme.ColorNameForeground)))
}

// showHelp opens a page that the arrow and page keys scroll.
func (d *dialogs) showHelp(title string, p helpPage) {
	scroll := container.NewVScroll(container.New(layout.NewCustomPaddedLayout(0, 0, 0, 4*theme.Padding()), p.content))
	m := d.newModal(title, scroll)
	m.onKey = func(key fyne.KeyName) {
		const line = 40
		page := 0.9 * scroll.Size().Height // the rest overlaps, to keep the reader's place
		steps := map[fyne.KeyName]float32{fyne.KeyUp: -line, fyne.KeyDown: line, fyne.KeyPageUp: -page, fyne.KeyPageDown: page}
		scroll.Scrolled(&fyne.ScrollEvent{Scrolled: fyne.NewDelta(0, -steps[key])})
	}
	done := mainButton("Close", m.close)
	m.show(fyne.NewSize(780, 640), done, done)
}

func (d *dialogs) showModelHelp(problem *dimensioning.Problem) {
	if problem == nil {
		d.showControlsHelp()
		return
	}
	p := newHelpPage()
	p.text(widgets.Sentence(problem.Summary))
	p.heading("What the model assumes")
	for _, assumption := range problem.Assumptions {
		p.bullet(assumption)
	}
	for _, section := range []struct {
		title string
		role  dimensioning.Role
	}{{"Fields", dimensioning.Modelling}, {"Fields of the Verify tab", dimensioning.Simulation}, {"Fields of a generated trace", dimensioning.Generation}} {
		title := section.title
		for i := range problem.Params {
			if q := &problem.Params[i]; q.Role == section.role {
				if title != "" {
					p.heading(title)
					title = ""
				}
				p.term(widgets.FieldName(q), widgets.FieldHelp(q))
			}
		}
	}
	p.heading("Results")
	for _, r := range problem.Results {
		p.term(r.Label, widgets.Sentence(r.Help))
	}
	p.heading("Source")
	p.text(problem.Source)
	d.showHelp(problem.Title, p)
}

func (d *dialogs) showControlsHelp() {
	p := newHelpPage()
	p.heading("The form")
	p.term("Solve for", "Makes that field the unknown. Where the model allows it, tick two. With none ticked, the design is evaluated as typed.")
	p.term("Values", "Type them as you would write them: 0.8, 0,8 or 80%; 1e-9 or 10^-9; 500 ns, or 100 m of fibre; 25 kB; 10 Gb/s. Split a list at semicolons.")
	p.term("Up, Down", "Step the value in a field.")
	p.term("Tab, Space, Enter", "Move between controls, and press, tick or open them. Ctrl+L goes to the form.")
	p.heading("Charts")
	p.term("Hover, click", "Read a point, and adopt it into the form. On the trade-off map a click makes a new design.")
	p.term("Drag, wheel", "Zoom. A double click resets.")
	p.term("Keyboard", "Ctrl+K goes to the chart. The arrows move along and between curves, Enter adopts, + and - zoom, and 0 resets.")
	p.heading("The window")
	p.term("Ctrl+1 to Ctrl+5", "Open the tabs.")
	p.term("Designs", "Up and Down select one while the list has the focus; Ctrl+Page Up and Ctrl+Page Down do so anywhere.")
	p.term("Escape", "Cancels slow work, or closes a dialog.")
	p.term("Alt", "Opens the menus, which list the other shortcuts.")
	p.term("Dropping a file", "Opens a study, loads a table into the design, or analyses a trace.")
	d.showHelp("Mouse and keyboard", p)
}

func (d *dialogs) showAbout() {
	icon := canvas.NewImageFromResource(fyne.NewStaticResource("optidim.png", assets.Icon))
	icon.FillMode = canvas.ImageFillContain
	icon.SetMinSize(fyne.NewSquareSize(88))
	p := newHelpPage()
	p.text("Optidim dimensions optical packet and burst switches: it finds the hardware that meets a target loss, and shows why.")
	p.heading("Its models come from")
	for _, problem := range dimensioning.Problems() {
		p.bullet(problem.Source)
	}
	m := d.newModal(assets.Name+" "+assets.Version, container.NewBorder(nil, nil, container.NewVBox(icon), nil, inset(p.content)))
	done := mainButton("Close", m.close)
	m.show(fyne.NewSize(640, 0), done, widgets.NewButton("Libraries and fonts", nil, d.showNotices), done)
}

// showNotices shows a list of lines, since the text is too long to lay out at once.
func (d *dialogs) showNotices() {
	const columns = 100
	var lines []string
	for line := range strings.Lines(strings.ReplaceAll(notices.Text, "\t", " ")) {
		if utf8.RuneCountInString(line) > columns {
			lines = append(lines, export.Wrap(line, columns)...)
		} else {
			lines = append(lines, strings.TrimRight(line, "\n\f"))
		}
	}
	list := widget.NewList(func() int { return len(lines) }, func() fyne.CanvasObject {
		text := canvas.NewText(" ", theme.Color(theme.ColorNameForeground))
		text.TextStyle.Monospace, text.TextSize = true, theme.CaptionTextSize()
		return text
	}, func(i widget.ListItemID, row fyne.CanvasObject) {
		row.(*canvas.Text).Text = lines[i]
		row.Refresh()
	})
	list.HideSeparators = true
	m := d.newModal("Libraries and fonts", list)
	done := mainButton("Close", m.close)
	m.show(fyne.NewSize(780, 640), list, done)
}
