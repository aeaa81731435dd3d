package app

import (
	"context"
	"fmt"
	"maps"
	"time"

	"optidim/widgets"
)

// slowAfter is how long work runs before it gets a progress bar and a Cancel button.
const slowAfter = 300 * time.Millisecond

// workers runs the window's computations, and shows the slow ones in the status bar.
type workers struct {
	do       func(func()) // runs a function on the UI goroutine
	status   *statusBar
	onPosted func() // called after each function that a computation posts
	running  map[*worker]bool
}

func newWorkers(do func(func()), status *statusBar, onPosted func()) *workers {
	return &workers{do: do, status: status, onPosted: onPosted, running: map[*worker]bool{}}
}

// add returns an idle worker.
func (all *workers) add(activity string, onFailed func(error)) *worker {
	return &worker{all: all, activity: activity, onFailed: onFailed}
}

// post runs a function on the UI goroutine, unless the context has ended by then.
func (all *workers) post(ctx context.Context, f func()) {
	all.do(func() {
		defer widgets.Recover()
		if ctx.Err() == nil {
			f()
			all.onPosted()
		}
	})
}

// interrupt cancels all work, but not what the handlers of that start.
func (all *workers) interrupt() {
	for k := range maps.Clone(all.running) {
		k.interrupt()
	}
}

// worker runs one computation at a time off the UI goroutine. Starting another
// cancels it, and nothing more of a cancelled one reaches the window. All its
// methods are called on the UI goroutine.
type worker struct {
	all      *workers
	activity string             // such as "Solving"; without one, the status bar does not show the work
	onFailed func(error)        // gets context.Canceled if the user cancelled
	cancel   context.CancelFunc // nil when idle
}

// task is the work itself. It may hand functions to post, to be run on the UI
// goroutine, and returns one last such function.
type task func(ctx context.Context, post func(func())) (finish func(), err error)

func (k *worker) busy() bool { return k.cancel != nil }

func (k *worker) start(delay time.Duration, run task) {
	k.stop()
	ctx, cancel := context.WithCancel(context.Background())
	k.cancel = cancel
	k.all.running[k] = true
	post := func(f func()) { k.all.post(ctx, f) }
	slow := time.AfterFunc(delay+slowAfter, func() {
		if k.activity != "" {
			post(func() { k.all.status.showWork(k) })
		}
	})
	time.AfterFunc(delay, func() {
		defer slow.Stop()
		if ctx.Err() != nil {
			return
		}
		finish, err := runRecovering(ctx, post, run)
		post(func() {
			k.stop()
			if err != nil {
				k.onFailed(err)
			} else {
				finish()
			}
		})
	})
}

// runRecovering turns a panic into an error, so that a fault in a solver cannot cost
// the user a study.
func runRecovering(ctx context.Context, post func(func()), run task) (finish func(), err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("internal error: %v", cause)
		}
	}()
	return run(ctx, post)
}

// stop abandons the computation, if there is one.
func (k *worker) stop() {
	if k.busy() {
		k.cancel()
		k.cancel = nil
		delete(k.all.running, k)
		k.all.status.hideWork(k)
	}
}

// interrupt is stop at the user's request.
func (k *worker) interrupt() {
	if k.busy() {
		k.stop()
		k.onFailed(context.Canceled)
	}
}
