package widgets

import (
	"regexp"
	"slices"
	"sort"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"
)

// Muted is the theme colour of secondary text.
const Muted = theme.ColorNamePlaceHolder

// Paragraph is wrapped text without padding. It has no height when it is empty.
type Paragraph struct {
	widget.BaseWidget
	Text     string
	Colour   fyne.ThemeColorName
	SizeName fyne.ThemeSizeName
	Bold     bool
	Trailing bool // aligned at the right
	OneLine  bool // cut short with an ellipsis instead of wrapping
	KeepEnd  bool // with OneLine, cut in the middle, as suits a name or a path

	underlined bool // it can be clicked
}

// NewParagraph returns body text in a theme colour.
func NewParagraph(text string, colour fyne.ThemeColorName) *Paragraph {
	p := &Paragraph{Text: text, Colour: colour, SizeName: theme.SizeNameText}
	p.ExtendBaseWidget(p)
	return p
}

// NewHeading returns the small heading of a group.
func NewHeading(text string) *Paragraph {
	p := NewParagraph(text, theme.ColorNamePrimary)
	p.Bold = true
	return p
}

// Set changes the text and its colour.
func (p *Paragraph) Set(text string, colour fyne.ThemeColorName) {
	if p.Text != text || p.Colour != colour {
		p.Text, p.Colour = text, colour
		p.Refresh()
	}
}

// CreateRenderer implements fyne.Widget.
func (p *Paragraph) CreateRenderer() fyne.WidgetRenderer {
	r := &paragraphRenderer{paragraph: p}
	r.Refresh()
	return r
}

func (p *Paragraph) measure(text string) fyne.Size {
	return fyne.MeasureText(text, theme.Size(p.SizeName), fyne.TextStyle{Bold: p.Bold})
}

// unitGap is the space between a number and its unit, where a line must not break.
var unitGap = regexp.MustCompile(`(\d) ([pnµmkMGT]?(?:s|m|B|b/s|bit/s)\b)`)

// lines breaks the text at spaces, and inside a word that is too long by itself.
func (p *Paragraph) lines(width float32) []string {
	fits := func(text string) bool { return width <= 0 || p.measure(text).Width <= width }
	if p.OneLine && p.KeepEnd {
		return []string{shortenInside(strings.ReplaceAll(p.Text, "\n", " "), fits)}
	}
	if p.OneLine {
		return []string{shorten(strings.ReplaceAll(p.Text, "\n", " "), fits)}
	}
	// Words are measured one by one, since Fyne remembers each and they recur.
	var lines []string
	space := p.measure("n n").Width - p.measure("nn").Width
	for text := range strings.Lines(p.Text) {
		line, used := "", -space
		for word := range strings.SplitSeq(unitGap.ReplaceAllString(strings.TrimRight(text, "\n"), "$1\u00a0$2"), " ") {
			used += space + p.measure(word).Width
			if used <= width || width <= 0 {
				line = strings.TrimLeft(line+" "+word, " ")
				continue
			}
			if line != "" {
				lines = append(lines, line)
			}
			for line = word; !fits(line) && line != ""; {
				head := longestPrefix(line, fits)
				lines, line = append(lines, head), line[len(head):]
			}
			used = p.measure(line).Width
		}
		lines = append(lines, line)
	}
	return lines
}

// longestPrefix returns as much of a text as fits, and at least one letter.
func longestPrefix(text string, fits func(string) bool) string {
	letters := []rune(text)
	n := sort.Search(min(len(letters), 400), func(i int) bool { return !fits(string(letters[:i+1])) })
	return string(letters[:min(max(n, 1), len(letters))])
}

func shorten(text string, fits func(string) bool) string {
	if fits(text) {
		return text
	}
	return longestPrefix(text, func(s string) bool { return fits(s + "…") }) + "…"
}

func shortenInside(text string, fits func(string) bool) string {
	if fits(text) {
		return text
	}
	letters := []rune(text)
	keep := func(n int) string { return string(letters[:(n+1)/2]) + "…" + string(letters[len(letters)-n/2:]) }
	return keep(sort.Search(min(len(letters)-1, 400), func(n int) bool { return !fits(keep(n + 1)) }))
}

type paragraphRenderer struct {
	paragraph *Paragraph
	texts     []fyne.CanvasObject
	rules     []fyne.CanvasObject // under the texts, if they are underlined
	width     float32
}

func (r *paragraphRenderer) Layout(size fyne.Size) {
	if size.Width != r.width {
		r.Refresh()
	} else {
		r.place()
	}
}

// place centres one line in its box, and starts several at the top.
func (r *paragraphRenderer) place() {
	height, top := r.paragraph.measure("M").Height, float32(0)
	if r.paragraph.OneLine {
		top = max(r.paragraph.Size().Height-height, 0) / 2
	}
	for i, text := range r.texts {
		text.Move(fyne.NewPos(0, top+float32(i)*height))
		text.Resize(fyne.NewSize(r.width, height))
	}
	if !r.paragraph.underlined {
		return
	}
	for len(r.rules) < len(r.texts) {
		r.rules = append(r.rules, &canvas.Rectangle{})
	}
	r.rules = r.rules[:len(r.texts)]
	for i, text := range r.texts {
		underline(r.rules[i].(*canvas.Rectangle), text.(*canvas.Text))
	}
}

func (r *paragraphRenderer) MinSize() fyne.Size {
	return fyne.NewSize(0, float32(len(r.texts))*r.paragraph.measure("M").Height)
}

func (r *paragraphRenderer) Refresh() {
	p := r.paragraph
	r.width = p.Size().Width
	lines := p.lines(r.width)
	for len(r.texts) < len(lines) {
		r.texts = append(r.texts, &canvas.Text{})
	}
	r.texts = r.texts[:len(lines)]
	for i, line := range lines {
		text := r.texts[i].(*canvas.Text)
		text.Text, text.Color, text.TextSize, text.TextStyle.Bold = line, theme.Color(p.Colour), theme.Size(p.SizeName), p.Bold
		if p.Trailing {
			text.Alignment = fyne.TextAlignTrailing
		}
	}
	r.place()
	canvas.Refresh(p)
}

func (r *paragraphRenderer) Objects() []fyne.CanvasObject {
	return append(slices.Clip(r.texts), r.rules...)
}
func (r *paragraphRenderer) Destroy() {}

// NewCaption returns a short muted label, as wide as its text, for beside a control.
func NewCaption(text string) fyne.CanvasObject {
	p := NewParagraph(text, Muted)
	p.OneLine = true
	return Wide(p.measure(text).Width+1, p)
}
