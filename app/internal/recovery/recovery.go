// Package recovery keeps a copy of unsaved work, to offer back after a crash.
//
// Each running window has one file, and holds a lock beside it. The file is an ordinary
// study whose first line, a comment, names the file that the work belongs to.
package recovery

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"time"

	"github.com/gofrs/flock"

	"optidim/dimensioning/study"
)

const (
	origin     = "# unsaved changes to %q\n"
	lockEnding = ".lock"
	delay      = 500 * time.Millisecond
)

// Keeper writes one window's copy, shortly after a change and off the caller's goroutine.
type Keeper struct {
	file   string
	lock   *flock.Flock
	failed func(error)

	writing sync.Mutex // held before mu
	mu      sync.Mutex
	next    *Work
	timer   *time.Timer
}

// Work is a study that was never saved as it stands.
type Work struct {
	Study study.Study
	Path  string // the file that it belongs to, if any
	Time  time.Time

	file string
}

// NewKeeper returns a keeper of copies in a folder. It calls failed, from any
// goroutine, when it cannot write one.
func NewKeeper(folder string, failed func(error)) *Keeper {
	file := filepath.Join(folder, rand.Text()+".toml")
	return &Keeper{file: file, lock: flock.New(file + lockEnding), failed: failed}
}

// Keep copies a study, which must not be changed afterwards.
func (k *Keeper) Keep(s study.Study, path string) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.next == nil {
		k.timer = time.AfterFunc(delay, k.Flush)
	}
	k.next = &Work{Study: s, Path: path}
}

func (k *Keeper) take() *Work {
	k.mu.Lock()
	defer k.mu.Unlock()
	next := k.next
	k.next = nil
	if k.timer != nil {
		k.timer.Stop()
	}
	return next
}

// Flush writes at once what is waiting.
func (k *Keeper) Flush() {
	k.writing.Lock()
	defer k.writing.Unlock()
	if next := k.take(); next != nil {
		if err := k.write(next); err != nil {
			k.failed(err)
		}
	}
}

func (k *Keeper) write(w *Work) error {
	data, err := study.Encode(w.Study)
	if err != nil {
		return err
	}
	if err := os.MkdirAll(filepath.Dir(k.file), 0o700); err != nil {
		return err
	}
	_, _ = k.lock.TryLock() // where there are no locks, another window may offer this work too
	return study.WriteFile(k.file, func(out io.Writer) error {
		_, err := fmt.Fprintf(out, origin+"%s", w.Path, data)
		return err
	})
}

// Clear removes the copy, once the work is saved or given up.
func (k *Keeper) Clear() {
	k.writing.Lock()
	defer k.writing.Unlock()
	k.take()
	_ = k.lock.Unlock()
	_ = Work{file: k.file}.Discard() // usually there is none
}

// Abandoned returns the newest work that a process which is no longer running left behind.
func (k *Keeper) Abandoned() (Work, bool) {
	folder := filepath.Dir(k.file)
	entries, _ := os.ReadDir(folder) // no folder, no work
	var found []Work
	for _, entry := range entries {
		w := Work{file: filepath.Join(folder, entry.Name())}
		if filepath.Ext(w.file) != ".toml" || w.file == k.file || inUse(w.file) {
			continue
		}
		if info, err := entry.Info(); err == nil && w.read() == nil {
			w.Time = info.ModTime()
			found = append(found, w)
		}
	}
	if found == nil {
		return Work{}, false
	}
	return slices.MaxFunc(found, func(a, b Work) int { return a.Time.Compare(b.Time) }), true
}

func (w *Work) read() error {
	data, err := os.ReadFile(w.file)
	if err != nil {
		return err
	}
	if _, err := fmt.Fscanf(bytes.NewReader(data), origin, &w.Path); err != nil {
		return err
	}
	w.Study, err = study.Decode(data)
	return err
}

// Discard removes abandoned work.
func (w Work) Discard() error {
	_ = os.Remove(w.file + lockEnding) // an empty file that is left does no harm
	return os.Remove(w.file)
}

// inUse reports whether a running window holds the lock of a copy. The system frees a
// lock when its process ends, however that happens.
func inUse(file string) bool {
	lock := flock.New(file + lockEnding)
	defer lock.Close()
	free, err := lock.TryLock()
	return err == nil && !free
}
