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

// answerPane states the answer in words, above the tabs.
type answerPane struct {
	window  *window
	content fyne.CanvasObject

	headline, accuracy, details *widgets.Paragraph
	verify                      *widgets.Button
}

func newAnswerPane(w *window) *answerPane {
	p := &answerPane{
		window:   w,
		headline: widgets.NewParagraph("Solving…", widgets.Muted), accuracy: widgets.NewParagraph("", widgets.Muted),
		details: widgets.NewParagraph("", widgets.Muted), verify: widgets.NewButton("Verify", theme.MediaPlayIcon(), w.simulate),
	}
	p.headline.SizeName, p.headline.Bold, p.accuracy.Bold = theme.SizeNameSubHeadingText, true, true
	p.accuracy.OneLine, p.accuracy.Trailing = true, true
	p.verify.Help = w.help("Check this design by simulation (Ctrl+R).")
	p.verify.Hide()
	badge := container.NewVBox(container.NewHBox(p.verify, widgets.Wide(92, container.NewPadded(p.accuracy))))
	words := widgets.Column(nil, container.NewBorder(nil, nil, nil, badge, p.headline), p.details)
	// Room for a headline and two lines keeps the tabs still while the user types.
	p.content = container.NewPadded(widgets.Capped(67, func() float32 { return w.Canvas().Size().Height / 4 }, words))
	return p
}

// outdate greys the answer until the next is there.
func (p *answerPane) outdate() {
	for _, text := range []*widgets.Paragraph{p.headline, p.accuracy, p.details} {
		text.Set(text.Text, theme.ColorNameDisabled)
	}
}

func (p *answerPane) show(a *dimensioning.Answer) {
	colour, accuracy := theme.ColorNameForeground, theme.ColorNameSuccess
	if a.Misses || a.Status == dimensioning.BeyondLimit {
		colour = theme.ColorNameWarning
	}
	if a.Accuracy != dimensioning.Exact {
		accuracy = theme.ColorNameWarning
	}
	p.accuracy.Set(a.Accuracy.String(), accuracy)
	p.display(a.Headline, colour, strings.Join(a.Details, " "), a.Accuracy != dimensioning.Exact)
}

func (p *answerPane) showError(err error) {
	p.accuracy.Set("", widgets.Muted)
	faults := dimensioning.Faults(err)
	switch {
	case errors.Is(err, context.Canceled):
		p.display("Cancelled", widgets.Muted, "Change an input, or press F5 to compute again.", false)
	case faults == nil:
		p.display("The computation failed", theme.ColorNameError, widgets.Sentence(err.Error()), false)
	case faults[0].NotModelled && len(p.window.asked.SolveFor) > 0:
		p.display("No formula covers this design", theme.ColorNameWarning,
			widgets.Sentence(faults[0].Message)+" To simulate it, first type a value into each ticked field.", false)
	case faults[0].NotModelled:
		p.display("No formula covers this design", theme.ColorNameWarning, widgets.Sentence(faults[0].Message), true)
	default:
		p.display("Check the marked input", theme.ColorNameError, p.window.explain(err), false)
	}
}

func (p *answerPane) display(headline string, colour fyne.ThemeColorName, details string, verify bool) {
	p.headline.Set(headline, colour)
	p.details.Set(details, theme.ColorNameForeground)
	widgets.Reveal(p.verify, verify)
	p.content.Refresh()
}
