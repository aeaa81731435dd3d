package app

import (
	"context"
	"errors"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// answerPane states the answer in words, above the tab in view.
type answerPane struct {
	content fyne.CanvasObject

	headline, accuracy, details *widgets.Paragraph
	verify                      *widgets.Button

	low   bool // the window is, so the headline is small
	brief bool // a design that is found needs no more than its headline
	found bool
}

// newAnswerPane sets advice under the answer.
func newAnswerPane(c fyne.Canvas, status *statusBar, advice fyne.CanvasObject, onVerify func()) *answerPane {
	p := &answerPane{
		headline: widgets.NewParagraph("Solving…", widgets.Muted), accuracy: widgets.NewParagraph("", widgets.Muted),
		details: widgets.NewParagraph("", widgets.Muted),
	}
	p.headline.SizeName, p.headline.Bold, p.accuracy.Bold = theme.SizeNameSubHeadingText, true, true
	p.accuracy.OneLine, p.accuracy.Trailing = true, true
	p.verify = status.button("Verify", theme.MediaPlayIcon(), "Check this design by simulation (Ctrl+R).", onVerify)
	p.verify.Hide()
	badge := container.NewVBox(container.NewHBox(p.verify, widgets.Wide(92, container.NewPadded(p.accuracy))))
	words := widgets.Column(nil, container.NewBorder(nil, nil, nil, badge, p.headline), p.details)
	p.content = widgets.Column(nil, container.NewPadded(widgets.Between(p.leastHeight, func() float32 { return c.Size().Height / 5 }, words)), advice)
	return p
}

// leastHeight keeps the chart still while the user types.
func (p *answerPane) leastHeight() float32 {
	const headlineAndTwoLines = 67
	if p.brief {
		return p.verify.MinSize().Height
	}
	return headlineAndTwoLines
}

// fit leaves the room of a low window to the tab in view: under any but the first, the details go.
func (p *answerPane) fit(low, firstTab bool) {
	if low != p.low {
		p.headline.SizeName = theme.SizeNameSubHeadingText
		if low {
			p.headline.SizeName = theme.SizeNameText
		}
		p.headline.Refresh()
	}
	p.low, p.brief = low, low && !firstTab
	widgets.Reveal(p.details, !p.brief || !p.found)
}

// dim greys the answer until the next is there.
func (p *answerPane) dim() {
	for _, text := range []*widgets.Paragraph{p.headline, p.accuracy, p.details} {
		text.Set(text.Text, theme.ColorNameDisabled)
	}
}

func (p *answerPane) show(a *dimensioning.Answer) {
	colour, accuracy := theme.ColorNameForeground, theme.ColorNameSuccess
	if a.Misses || a.Status == dimensioning.BeyondLimit {
		colour = theme.ColorNameWarning
	}
	switch a.Accuracy {
	case dimensioning.Approximate:
		accuracy = theme.ColorNameWarning
	case dimensioning.Simulated:
		accuracy = theme.ColorNamePrimary
	}
	p.accuracy.Set(a.AccuracyLabel(), accuracy)
	p.found = a.Status == dimensioning.Met || a.Status == dimensioning.Evaluated
	p.display(a.Headline, colour, strings.Join(a.Details, " "), a.Accuracy == dimensioning.Approximate)
}

// showError says why a design has no answer.
func (p *answerPane) showError(err error, problem *dimensioning.Problem) {
	p.accuracy.Set("", widgets.Muted)
	p.found = false
	faults := dimensioning.Faults(err)
	switch {
	case errors.Is(err, context.Canceled):
		p.display("Cancelled", widgets.Muted, "Change an input, or press F5 to compute again.", false)
	case faults == nil:
		p.display("The computation failed", theme.ColorNameError, widgets.Sentence(err.Error()), false)
	case faults[0].NotModelled:
		p.display("This method does not cover the design", theme.ColorNameWarning, widgets.Sentence(faults[0].Message), false)
	default:
		p.display("Check the marked input", theme.ColorNameError, explain(err, problem), false)
	}
}

func (p *answerPane) display(headline string, colour fyne.ThemeColorName, details string, verify bool) {
	p.headline.Set(headline, colour)
	p.details.Set(details, theme.ColorNameForeground)
	widgets.Reveal(p.verify, verify)
	p.content.Refresh()
}

// explain words an error for the window: a line for each refused input, under
// the label that its field has here and not its key. The fields are those
// of p, which may be nil, and the others.
func explain(err error, p *dimensioning.Problem, others ...*dimensioning.Param) string {
	faults := dimensioning.Faults(err)
	if faults == nil {
		return widgets.Sentence(err.Error())
	}
	labels := map[string]string{}
	if p != nil {
		for _, q := range p.Params {
			labels[q.Key] = q.Label
		}
		for _, r := range p.Results {
			labels[dimensioning.TargetKey(r.Key)] = r.Label + " target"
		}
	}
	for _, q := range others {
		labels[q.Key] = q.Label
	}
	lines := make([]string, len(faults))
	for i, f := range faults {
		lines[i] = widgets.Sentence(f.Error())
		if labels[f.Key] != "" {
			lines[i] = widgets.Sentence(labels[f.Key] + ": " + f.Message)
		}
	}
	return strings.Join(lines, "\n")
}
