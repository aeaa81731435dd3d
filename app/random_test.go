package app

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// monkey drives a window at random, as far as a user could: only what is on top takes clicks, but shortcuts always fire.
type monkey struct {
	*rig
	rng   *rand.Rand
	steps []string
}

func oneOf[T any](rng *rand.Rand, all []T) T { return all[rng.IntN(len(all))] }

func (m *monkey) did(format string, args ...any) {
	m.steps = append(m.steps, fmt.Sprintf(format, args...))
}

// shortcut fires a menu item. None of them writes a file or opens another study.
func (m *monkey) shortcut() {
	label := oneOf(m.rng, []string{
		"Undo", "Undo", "Redo", "Duplicate", "Delete", "Hide or show", "Select previous", "Select next", "Select next", "Move up",
		"Chart", "Chart", "Compare", "Compare", "Trade-off", "Layout", "Verify", "Go to the form", "Rename", "Vary", "Add",
	})
	m.did("menu %s", label)
	m.fire(label)
}

// click taps a control or an item of a pop-up.
func (m *monkey) click() {
	top := m.Canvas().Overlays().Top()
	if top == nil {
		top = m.Content()
	}
	var targets []fyne.CanvasObject
	m.visit(top, func(o fyne.CanvasObject) {
		b, isButton := o.(*widgets.Button)
		if _, taps := o.(fyne.Tappable); taps && (!isButton || !strings.HasPrefix(b.Text, "Export")) {
			targets = append(targets, o)
		}
	})
	if targets == nil {
		return
	}
	switch target := oneOf(m.rng, targets).(type) {
	case *widgets.Grid:
		if rows := target.Rows(); len(rows) > 0 {
			cell := widget.TableCellID{Row: m.rng.IntN(len(rows)), Col: m.rng.IntN(len(rows[0]))}
			m.did("pick cell %v", cell)
			target.Select(cell)
		}
	case *widgets.Entry:
		m.did("focus %q", target.Line)
		m.Canvas().Focus(target)
	case fyne.Tappable:
		m.did("tap %T", target)
		target.Tapped(&fyne.PointEvent{})
	}
}

// visit walks the objects in view.
func (m *monkey) visit(o fyne.CanvasObject, see func(fyne.CanvasObject)) {
	if !o.Visible() {
		return
	}
	see(o)
	var children []fyne.CanvasObject
	switch parent := o.(type) {
	case *widgets.Entry, *widgets.Grid:
	case *fyne.Container:
		children = parent.Objects
	case fyne.Widget:
		children = test.WidgetRenderer(parent).Objects()
	}
	for _, child := range children {
		m.visit(child, see)
	}
}

func (m *monkey) keys() {
	focused := m.Canvas().Focused()
	if focused == nil || m.rng.IntN(3) == 0 {
		name := oneOf(m.rng, []fyne.KeyName{fyne.KeyReturn, fyne.KeyEscape, fyne.KeyDown, fyne.KeyUp})
		m.did("key %s", name)
		if focused == nil {
			m.onKey(&fyne.KeyEvent{Name: name})
		} else {
			focused.TypedKey(&fyne.KeyEvent{Name: name})
		}
		return
	}
	text := oneOf(m.rng, []string{"2", "3", "0.4", "12", "x", "1e-4", "1e"})
	m.did("type %s", text)
	for _, letter := range text {
		focused.TypedRune(letter)
	}
}

// saveAndCompare saves by the shortcut, and holds the file against the window.
func (m *monkey) saveAndCompare() {
	for m.dialogs.top() != nil {
		m.dialogs.top().close()
	}
	m.did("save")
	m.fire("Save")
	if !strings.HasPrefix(m.status.line.Text, "Saved") {
		if m.dialogs.top() != nil || m.tabs.compare.board.grid.Commit() {
			m.t.Fatalf("it was not saved, and no refused cell is open: %s", m.status.line.Text)
		}
		return
	}
	saved, err := study.Load(m.doc.Path)
	if err != nil {
		m.t.Fatal(err)
	}
	if !slices.EqualFunc(saved.Designs, m.doc.Study().Designs, sameAsTyped) || m.doc.Changed() {
		m.t.Fatalf("the file holds\n%+v\nand the window\n%+v", saved.Designs, m.doc.Study().Designs)
	}
	d := saved.Designs[saved.Selected]
	for _, f := range formFields(d, dimensioning.Modelling) {
		e, isEntry := m.form.form.Control(f.Param.Key).(*widgets.Entry)
		if isEntry && !f.Solved && strings.TrimSpace(e.Value()) != strings.TrimSpace(f.Text) {
			m.t.Fatalf("%s shows %q, and the file holds %q", f.Param.Key, e.Value(), f.Text)
		}
	}
}

func sameAsTyped(a, b dimensioning.Design) bool {
	return a.Name == b.Name && a.Model == b.Model && a.Hidden == b.Hidden && slices.Equal(a.SolveFor, b.SolveFor) &&
		maps.Equal(a.Inputs, b.Inputs) && maps.Equal(a.Targets, b.Targets)
}

// fire chooses a menu item as its shortcut does, and waits for nothing.
func (r *rig) fire(label string) {
	for _, menu := range r.MainMenu().Items {
		for _, item := range menu.Items {
			if item.Action != nil && strings.HasPrefix(item.Label, label) {
				item.Action()
				return
			}
		}
	}
	r.t.Fatalf("no menu has %q", label)
}

// openMixed opens a buffer and a link, which are saved in a file.
func (r *rig) openMixed() {
	buffer, link := dimensioning.Problems()[0].Example(), dimensioning.Problems()[1].Example()
	r.doc.Open(study.Study{Designs: []dimensioning.Design{buffer, link}}, filepath.Join(r.folder, "mixed.toml"))
	r.settle()
}

func TestRandomDrivingNeverPanicsAndSavesWhatIsShown(t *testing.T) {
	steps := 250
	if testing.Short() {
		steps = 40
	}
	for seed := range uint64(3) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			m := &monkey{rig: newRig(t), rng: rand.New(rand.NewPCG(seed, 22))}
			defer func() {
				if cause := recover(); cause != nil || t.Failed() {
					t.Errorf("%v after %s", cause, strings.Join(m.steps[max(len(m.steps)-15, 0):], "; "))
				}
			}()
			m.openMixed()
			for range steps {
				oneOf(m.rng, []func(){m.shortcut, m.shortcut, m.click, m.click, m.click, m.click, m.keys, m.keys, m.keys, m.saveAndCompare})()
				for len(m.queue) > 0 {
					(<-m.queue)()
				}
			}
			m.saveAndCompare()
		})
	}
}

func TestNoPopUpOutlivesItsDesign(t *testing.T) {
	r := newRig(t)
	r.openMixed()
	test.Tap(r.form.form.Control("lengths").(*widgets.Picker))
	if r.Canvas().Overlays().Top() == nil {
		t.Fatal("the list did not open")
	}
	r.menu("Select next")
	if r.Canvas().Overlays().Top() != nil {
		t.Error("the list is still open")
	}
	// Nor does an edit that comes late do any harm.
	before := r.doc.Design()
	r.form.form.OnEdit("lengths", "fixed")
	r.form.form.OnRestate(&dimensioning.Problems()[0].Alternatives[2], 1)
	if !r.doc.Design().SameQuestion(before) {
		t.Errorf("the link became %v", r.doc.Design().Inputs)
	}
}

func TestAValueTypedInTheComparisonIsSavedOrHoldsTheCommandBack(t *testing.T) {
	r := newRig(t)
	r.openMixed()
	r.tabs.open("Compare")
	r.settle()
	r.typeInCell("Target loss", 1, "x", fyne.KeyEnd)
	r.menu("Save")
	r.expect("the status", r.status.line.Text, "Target loss")
	r.key(fyne.KeyEscape)
	r.typeInCell("Target loss", 1, "1e-7", fyne.KeyEnd)
	r.menu("Save")
	if saved, err := study.Load(r.doc.Path); err != nil || saved.Designs[0].Targets["loss"] != "1e-7" {
		t.Errorf("the file holds %v, %v", saved.Designs, err)
	}
	r.typeInCell("Target loss", 1, "1e-8", fyne.KeyEnd)
	r.menu("Quit")
	r.expect("the question", r.top().title, "Save the changes")
}

func TestAPanicInAHandlerCostsNoWork(t *testing.T) {
	r := newRig(t)
	widgets.OnPanic = r.onPanic
	defer func() { widgets.OnPanic = nil }()
	r.fill("load", "0.4")
	test.Tap(widgets.NewButton("", nil, func() {
		r.doc.Edit("", func(s *study.Study) {
			s.Designs[0].Name = "Half done"
			panic("broken")
		})
	}))
	r.expect("the status", r.status.line.Text, "broken")
	copies, _ := filepath.Glob(filepath.Join(r.folder, "config", "recovery", "*.toml"))
	if d := r.doc.Design(); d.Name != "Baseline" || d.Inputs["load"] != "0.4" || len(copies) != 1 {
		t.Errorf("the design is %+v, with %d copies", d, len(copies))
	}
	r.menu("Undo")
	r.expect("the load after undoing", r.doc.Design().Inputs["load"], "0.5")
}
