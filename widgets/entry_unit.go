package widgets

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning/quantity"
)

var (
	// endingUnit captures the unit of the last value in a text.
	endingUnit = regexp.MustCompile(`[\d⁰¹²³⁴-⁹]\s*(\pL[\pL/]*)\s*$`)

	// unfinished matches what is on the way to a number: nothing, a sign, "0.0", "1e-", "2×10^" or "1/".
	unfinished = regexp.MustCompile(`(^|;)\s*[+-]?(0?[.,]0*)?$|[\d.,]\s*([eE^][+-]?|[x×*]\s*(10?)?|/)$`)
)

// Unfinished reports whether the user is in the middle of typing a number.
func (e *Entry) Unfinished() bool {
	return e.typing && e.Param != nil && unfinished.MatchString(e.Text)
}

// noteUnit remembers the unit on show, which a bare number typed over it keeps.
func (e *Entry) noteUnit() {
	shown := e.Text
	if shown == "" {
		shown = e.hint
	}
	if m := endingUnit.FindStringSubmatch(shown); m != nil && e.takes(m[1]) {
		e.unit = m[1]
	}
}

func (e *Entry) takes(unit string) bool {
	if e.Param == nil || unit == "" {
		return false
	}
	_, err := quantity.Parse("1 "+unit, e.Param.Unit)
	return err == nil
}

// bareUnit returns the unit that was last on show, or else the parameter's usual one.
func (e *Entry) bareUnit() string {
	if e.takes(e.unit) {
		return e.unit
	}
	return e.Param.BareUnit()
}

// Value returns the text with its units completed.
func (e *Entry) Value() string {
	if e.Param == nil {
		return e.Text
	}
	items := strings.Split(e.Text, ";")
	for i, item := range items {
		if _, err := quantity.Parse(item, e.Param.Unit); errors.Is(err, quantity.ErrNoUnit) {
			items[i] = strings.TrimRight(item, " ") + " " + e.bareUnit()
		}
	}
	return strings.Join(items, ";")
}

// CreateRenderer implements fyne.Widget.
func (e *Entry) CreateRenderer() fyne.WidgetRenderer {
	return &unitRenderer{WidgetRenderer: e.Entry.CreateRenderer(), entry: e}
}

// unitRenderer shows in grey, after a bare number, the unit that it will take.
type unitRenderer struct {
	fyne.WidgetRenderer
	entry *Entry
	unit  canvas.Text
}

func (r *unitRenderer) Refresh() {
	r.WidgetRenderer.Refresh()
	e := r.entry
	added, bare := strings.CutPrefix(e.Value(), e.Text)
	start := theme.InnerPadding() + textWidth(e.Text, e.TextStyle.Bold)
	if !bare || start+textWidth(added, false) > e.Size().Width {
		added = ""
	}
	if added != "" || r.unit.Text != "" {
		r.unit.Text, r.unit.Color, r.unit.TextSize = added, theme.Color(Muted), theme.TextSize()
		r.unit.Move(fyne.NewPos(start, theme.InnerPadding()))
		r.unit.Resize(r.unit.MinSize())
		r.unit.Refresh()
	}
}

func (r *unitRenderer) Objects() []fyne.CanvasObject {
	if r.unit.Text == "" {
		return r.WidgetRenderer.Objects()
	}
	return append(slices.Clip(r.WidgetRenderer.Objects()), &r.unit)
}
