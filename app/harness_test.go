package app

import (
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

// rig is a window on Fyne's test driver. The test's goroutine stands for the UI
// goroutine: what workers post waits in a queue until it is pumped.
type rig struct {
	*window
	t      testing.TB
	queue  chan func()
	folder string

	// afterEach, if set, looks at the window after each posted function.
	afterEach func()
}

// newRig opens the window on the paper's buffer, whose answers are known to many digits.
func newRig(t testing.TB) *rig {
	r := newRigIn(t, t.TempDir())
	r.doc.Open(study.Study{Designs: []dimensioning.Design{{
		Name: "Baseline", Model: "fdl", Inputs: map[string]string{"load": "0.5", "granularity": "1 µs"},
		SolveFor: []string{"lines"}, Targets: map[string]string{"loss": "1e-9"},
	}}}, "")
	r.settle()
	return r
}

// newRigIn starts the program with its settings in a folder.
func newRigIn(t testing.TB, folder string) *rig {
	r := &rig{t: t, queue: make(chan func(), 1<<14), folder: folder}
	r.window = newWindow(test.NewTempApp(t), filepath.Join(folder, "config"), func(f func()) { r.queue <- f })
	widgets.OnPanic = nil // a test must fail on one
	r.settings.Folder, r.settings.NoBackgroundCheck = folder, true
	t.Cleanup(func() {
		r.workers.interrupt()
		r.files.keeper.Clear()
	})
	r.settle()
	return r
}

// pumpUntil runs posted functions until done holds.
func (r *rig) pumpUntil(done func() bool) {
	r.t.Helper()
	for stuck := time.After(2 * time.Minute); !done(); {
		select {
		case f := <-r.queue:
			if f(); r.afterEach != nil {
				r.afterEach()
			}
		case <-stuck:
			r.t.Fatal("the window never got there")
		}
	}
}

func (r *rig) settle() {
	r.t.Helper()
	r.pumpUntil(func() bool { return len(r.workers.running)+len(r.exports.writes.pending) == 0 })
}

func (r *rig) entry(key string) *widgets.Entry {
	r.t.Helper()
	e, ok := r.form.form.Control(key).(*widgets.Entry)
	if !ok {
		r.t.Fatalf("the form has no entry for %s", key)
	}
	return e
}

// replace types over an entry's text, key by key.
func (r *rig) replace(e *widgets.Entry, text string) {
	r.Canvas().Focus(e)
	e.TypedShortcut(&fyne.ShortcutSelectAll{})
	if text == "" {
		e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyBackspace})
	}
	for _, letter := range text {
		e.TypedRune(letter)
	}
}

// fill types values into the form, given as key and text in turn, and waits for the answer.
func (r *rig) fill(pairs ...string) {
	r.t.Helper()
	for i := 0; i < len(pairs); i += 2 {
		r.replace(r.entry(pairs[i]), pairs[i+1])
	}
	r.Canvas().Unfocus()
	r.settle()
}

func (r *rig) pick(p fyne.Focusable, label string) {
	r.t.Helper()
	picker := p.(*widgets.Picker)
	if picker.SetSelected(label); picker.Selected != label {
		r.t.Fatalf("%q is not among %q", label, picker.Options)
	}
	r.settle()
}

// unfold shows every field of the form.
func (r *rig) unfold() { test.Tap(r.form.fold.button) }

func (r *rig) tick(key string) {
	r.form.form.Mark(key).TypedRune(' ')
	r.settle()
}

// menu chooses the item whose label starts so.
func (r *rig) menu(label string) {
	r.t.Helper()
	for _, menu := range r.MainMenu().Items {
		for _, item := range menu.Items {
			if item.Action != nil && strings.HasPrefix(item.Label, label) {
				item.Action()
				r.settle()
				return
			}
		}
	}
	r.t.Fatalf("no menu has %q", label)
}

// press taps a button of the topmost dialog.
func (r *rig) press(label string) {
	r.t.Helper()
	for _, o := range test.LaidOutObjects(r.top().popUp) {
		if b, ok := o.(*widgets.Button); ok && b.Text == label {
			test.Tap(b)
			r.settle()
			return
		}
	}
	r.t.Fatalf("%q has no button %q", r.top().title, label)
}

func (r *rig) top() *modal {
	r.t.Helper()
	if len(r.dialogs.stack) == 0 {
		r.t.Fatal("no dialog is open")
	}
	return r.dialogs.stack[len(r.dialogs.stack)-1]
}

// submit types into the focused entry of a dialog and presses Enter.
func (r *rig) submit(text string) {
	e := r.Canvas().Focused().(*widgets.Entry)
	r.replace(e, text)
	e.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	r.settle()
}

func (r *rig) expect(what, got, want string) {
	r.t.Helper()
	if !strings.Contains(got, want) {
		r.t.Errorf("%s is %q, want it to hold %q", what, got, want)
	}
}

func (r *rig) expectHeadline(want string) {
	r.t.Helper()
	r.expect("the headline", r.answer.headline.Text, want)
}
