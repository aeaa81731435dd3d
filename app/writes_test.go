package app

import (
	"context"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"optidim/dimensioning/study"
)

// slowWrite starts a write that heeds no context, and that ends when the function returned is called.
func (r *rig) slowWrite(name string) (path string, finish func()) {
	path = filepath.Join(r.folder, name)
	began, proceed := make(chan bool), make(chan bool)
	r.exports.writes.start(path, func(ctx context.Context) error {
		return study.WriteFileContext(ctx, path, func(w io.Writer) error {
			close(began)
			<-proceed
			_, err := io.WriteString(w, "whole")
			return err
		})
	})
	<-began
	return path, func() { close(proceed) }
}

func (r *rig) expectNoFiles() {
	r.t.Helper()
	entries, _ := os.ReadDir(r.folder)
	if slices.ContainsFunc(entries, func(e os.DirEntry) bool { return !e.IsDir() }) {
		r.t.Errorf("the folder holds %v", entries)
	}
}

func TestEscapeLeavesNoFileAndSaysSo(t *testing.T) {
	r := newRig(t)
	_, finish := r.slowWrite("chart.png")
	r.onKey(&fyne.KeyEvent{Name: fyne.KeyEscape})
	r.settle()
	finish()
	r.expect("the status", r.status.line.Text, "chart.png was not written")
	r.expectNoFiles()
}

func TestQuittingOffersToFinishAWrite(t *testing.T) {
	r, closed := newRig(t), false
	r.SetOnClosed(func() { closed = true })
	path, finish := r.slowWrite("chart.png")
	r.quit()
	r.expect("the question", r.top().title, "chart.png is still being written")
	time.AfterFunc(10*time.Millisecond, finish)
	r.press("Finish, then quit")
	if data, err := os.ReadFile(path); string(data) != "whole" || !closed {
		t.Errorf("the file holds %q (%v), and closed is %t", data, err, closed)
	}
}

func TestASignalLeavesNoFile(t *testing.T) {
	r := newRig(t)
	_, finish := r.slowWrite("trace.csv")
	defer finish()
	r.exports.writes.abandon()
	r.expectNoFiles()
}
