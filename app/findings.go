package app

import (
	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning"
	"optidim/widgets"
)

// findingsPane stands under the answer. It has a line on what a simulation made of that, and one for each warning.
type findingsPane struct {
	doc     *document.Document
	checks  *checks
	status  *statusBar
	content *fyne.Container

	rows  *fyne.Container
	lines []*findingLine // those on show
}

// finding is a sentence, perhaps with a button that deals with it.
type finding struct {
	text   string
	colour fyne.ThemeColorName
	action string
	edit   func(dimensioning.Design) dimensioning.Design
}

type findingLine struct {
	*fyne.Container
	text   *widgets.Paragraph
	button *widgets.Button
}

func newFindingsPane(doc *document.Document, checks *checks, status *statusBar, c fyne.Canvas) *findingsPane {
	p := &findingsPane{doc: doc, checks: checks, status: status, rows: widgets.Column(nil)}
	p.content = container.New(layout.NewCustomPaddedLayout(0, 0, theme.Padding(), theme.Padding()), heightCapped(1.0/5, c, 0, p.rows))
	return p
}

// dim greys what was said of an answer that is out of date. The lines keep their room until the next answer.
func (p *findingsPane) dim() {
	for _, line := range p.lines {
		line.text.Set(line.text.Text, theme.ColorNameDisabled)
		line.button.Disable()
	}
}

// show lists the findings on an answer, which may be nil.
func (p *findingsPane) show(a *dimensioning.Answer) {
	var findings []finding
	if a != nil {
		findings = p.ofCheck(a)
		for _, w := range a.Warnings {
			findings = append(findings, finding{w.Text, theme.ColorNameWarning, w.Action, w.Apply})
		}
	}
	if len(findings) != len(p.lines) {
		p.lines, p.rows.Objects = nil, nil
		for range findings {
			line := p.newLine()
			p.lines, p.rows.Objects = append(p.lines, line), append(p.rows.Objects, line.Container)
		}
	}
	for i, f := range findings {
		line := p.lines[i]
		line.text.Set(f.text, f.colour)
		line.button.OnTapped = func() { p.doc.EditDesign("", func(d *dimensioning.Design) { *d = f.edit(*d) }) }
		if line.button.Text != f.action {
			line.button.SetText(f.action)
		}
		widgets.Reveal(line.button, f.action != "")
		widgets.Allow(line.button, true)
	}
}

// ofCheck says how the check by simulation stands, if there is anything to say.
func (p *findingsPane) ofCheck(a *dimensioning.Answer) []finding {
	f := finding{text: widgets.Sentence(a.Reason()), colour: judgementColour(a.Verdict().Judgement())}
	switch {
	case f.text != "":
	case p.checks.isOpen(p.doc.ID()):
		f.text, f.colour = "Checking by simulation…", widgets.Muted
	case a.Doubtful() && p.checks.cancelled:
		f.text, f.colour = "The check by simulation was cancelled. F5 starts it again.", widgets.Muted
	default:
		return nil
	}
	if c := p.checks.evidence(p.doc.Study().Selected).Confirmation; c != nil && c.Simulated != nil {
		f.action, f.edit = c.Offer(), func(d dimensioning.Design) dimensioning.Design { return asking(d, c.Simulated.Design) }
	}
	return []finding{f}
}

func (p *findingsPane) newLine() *findingLine {
	line := &findingLine{text: widgets.NewParagraph("", widgets.Muted)}
	line.button = p.status.button("", nil, "Change the design in this way. Undo goes back.", nil)
	line.Container = container.New(textAndButton{}, line.text, line.button)
	return line
}

// textAndButton sets a button at the right of wrapped text, and centres the two on each other.
type textAndButton struct{}

func (textAndButton) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	text, button := objects[0], objects[1]
	if button.Visible() {
		need := button.MinSize()
		button.Resize(need)
		button.Move(fyne.NewPos(size.Width-need.Width, (size.Height-need.Height)/2))
		size.Width -= need.Width + 2*theme.Padding()
	}
	text.Resize(fyne.NewSize(size.Width, text.MinSize().Height))
	text.Move(fyne.NewPos(0, (size.Height-text.MinSize().Height)/2))
}

func (textAndButton) MinSize(objects []fyne.CanvasObject) fyne.Size {
	if !objects[1].Visible() {
		return objects[0].MinSize()
	}
	return objects[0].MinSize().Max(objects[1].MinSize())
}
