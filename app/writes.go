package app

import (
	"context"
	"errors"
	"path/filepath"
	"slices"
	"sync"
)

// writes runs the writing of files off the UI goroutine. Unlike other work, a write that
// is cancelled is waited for, and what the user is told is what really became of the file.
type writes struct {
	workers *workers
	dialogs *dialogs
	status  *statusBar

	pending  []*pendingWrite
	finished sync.WaitGroup
	whenDone func() // if set, runs once nothing is pending, unless a write fails
}

type pendingWrite struct {
	path   string
	cancel context.CancelFunc
}

func newWrites(workers *workers, dialogs *dialogs, status *statusBar) *writes {
	return &writes{workers: workers, dialogs: dialogs, status: status}
}

// start writes a file. Write must return soon after its context ends, as study.WriteFileContext does.
func (all *writes) start(path string, write func(ctx context.Context) error) {
	ctx, cancel := context.WithCancel(context.Background())
	p := &pendingWrite{path, cancel}
	all.pending = append(all.pending, p)

	// The worker only stands for the write in the status bar, and passes on Cancel.
	k := all.workers.add("Writing", func(error) { cancel() })
	k.start(0, func(shown context.Context, _ func(func())) (func(), error) {
		<-shown.Done()
		return nil, shown.Err()
	})
	all.finished.Add(1)
	go func() {
		defer cancel()
		_, err := runRecovering(ctx, nil, func(ctx context.Context, _ func(func())) (func(), error) { return nil, write(ctx) })
		all.finished.Done()
		all.workers.do(func() {
			k.stop()
			all.report(p, err)
			all.workers.onPosted()
		})
	}()
}

func (all *writes) report(p *pendingWrite, err error) {
	all.pending = slices.DeleteFunc(all.pending, func(other *pendingWrite) bool { return other == p })
	switch name := filepath.Base(p.path); {
	case errors.Is(err, context.Canceled):
		all.status.warn("Cancelled; " + name + " was not written.")
	case err != nil:
		all.dialogs.report(name+" was not written", err)
	default:
		all.status.tell("Wrote " + p.path)
	}
	if then := all.whenDone; then != nil && (err != nil || len(all.pending) == 0) {
		all.whenDone = nil
		if err == nil {
			then()
		}
	}
}

// offerToFinish calls then once the pending writes, if there are any, are finished or given up.
func (all *writes) offerToFinish(then func()) {
	if len(all.pending) == 0 {
		then()
		return
	}
	all.dialogs.ask(filepath.Base(all.pending[0].path)+" is still being written", "If Optidim quits now, the file is not written.",
		choice{"Quit now", then}, choice{"Cancel", func() {}}, choice{"Finish, then quit", func() {
			all.whenDone = then
			if len(all.pending) == 0 {
				then()
			}
		}})
}

// abandon cancels the pending writes, and waits until each has removed what it began.
func (all *writes) abandon() {
	for _, p := range all.pending {
		p.cancel()
	}
	all.finished.Wait()
}
