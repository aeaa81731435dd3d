package app

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/layout"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning"
	"optidim/widgets"
)

// answerPane states the answer in words, above the tab in view.
type answerPane struct {
	content fyne.CanvasObject

	headline, details *widgets.Paragraph
	verdict, accuracy *widgets.Paragraph
	verify            *widgets.Button

	low   bool // the window is, so the headline is small
	brief bool // a design that is found needs no more than its headline
	found bool
}

// newAnswerPane sets advice under the answer.
func newAnswerPane(c fyne.Canvas, status *statusBar, advice fyne.CanvasObject, onVerify func()) *answerPane {
	p := &answerPane{
		headline: widgets.NewParagraph("Solving…", widgets.Muted), details: widgets.NewParagraph("", widgets.Muted),
		verdict: widgets.NewParagraph("", widgets.Muted), accuracy: widgets.NewParagraph("", widgets.Muted),
	}
	p.headline.SizeName, p.headline.Bold, p.verdict.Bold = theme.SizeNameSubHeadingText, true, true
	p.verdict.OneLine, p.verdict.Trailing = true, true
	p.accuracy.OneLine, p.accuracy.Trailing, p.accuracy.SizeName = true, true, theme.SizeNameCaptionText
	p.verify = status.button("Verify", theme.MediaPlayIcon(), "Check this design by simulation (Ctrl+R).", onVerify)
	p.verify.Hide()
	standing := container.New(layout.NewCustomPaddedVBoxLayout(0), p.verdict, p.accuracy)
	badge := container.NewVBox(container.NewHBox(p.verify, widgets.Wide(92, standing)))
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
	for _, text := range []*widgets.Paragraph{p.headline, p.verdict, p.accuracy, p.details} {
		text.Set(text.Text, theme.ColorNameDisabled)
	}
}

func (p *answerPane) show(a *dimensioning.Answer) {
	verdict, colour := a.Verdict(), theme.ColorNameForeground
	if verdict == dimensioning.VerdictRefuted {
		colour = theme.ColorNameError
	} else if a.Misses || a.Status == dimensioning.BeyondLimit {
		colour = theme.ColorNameWarning
	}
	accuracy := a.AccuracyLabel()
	switch {
	case accuracy == string(verdict):
		accuracy = ""
	case a.Accuracy == dimensioning.Exact: // but for what the model leaves out
		accuracy = "exact model"
	}
	p.verdict.Set(string(verdict), judgementColour(verdict.Judgement()))
	p.accuracy.Set(accuracy, widgets.Muted)
	p.found = a.Status == dimensioning.Met || a.Status == dimensioning.Evaluated
	p.display(a.Headline, colour, strings.Join(a.Details, " "), a.Doubtful())
}

// showProgress stands in for the answer during a long search.
func (p *answerPane) showProgress(spent time.Duration, sofar string) {
	p.verdict.Set("", widgets.Muted)
	p.accuracy.Set("", widgets.Muted)
	p.found = false
	p.display(fmt.Sprintf("Searching for %.0f s…", spent.Seconds()), widgets.Muted, sofar, false)
}

// showError says why a design has no answer.
func (p *answerPane) showError(err error, problem *dimensioning.Problem) {
	p.verdict.Set("", widgets.Muted)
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
