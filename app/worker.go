package app

import (
	"context"
	"fmt"
	"time"
)

const (
	// debounce lets a burst of edits pass before work starts.
	debounce = 15 * time.Millisecond

	// slowAfter is when work earns a progress bar and a Cancel button.
	slowAfter = 300 * time.Millisecond
)

// worker runs one computation at a time off the UI goroutine. Starting another
// cancels it, and nothing more of a cancelled one reaches the window. All its
// methods are called on the UI goroutine.
type worker struct {
	window *window
	doing  string // such as "Solving"

	// failed receives the error of the current computation, which is
	// context.Canceled if the user cancelled it.
	failed func(error)

	cancel context.CancelFunc // nil when idle
}

// task is the work itself. It may hand functions to post, to be run on the UI
// goroutine, and returns one last such function.
type task func(ctx context.Context, post func(func())) (finish func(), err error)

func (k *worker) busy() bool { return k.cancel != nil }

func (k *worker) start(delay time.Duration, run task) {
	k.stop()
	ctx, cancel := context.WithCancel(context.Background())
	k.cancel = cancel
	k.window.working[k] = true
	post := func(f func()) {
		k.window.do(func() {
			if ctx.Err() == nil {
				f()
				k.window.arrange()
			}
		})
	}
	slow := time.AfterFunc(delay+slowAfter, func() { post(func() { k.window.status.showWork(k) }) })
	time.AfterFunc(delay, func() {
		defer slow.Stop()
		if ctx.Err() != nil {
			return
		}
		finish, err := guarded(ctx, post, run)
		post(func() {
			k.stop()
			if err != nil {
				k.failed(err)
			} else {
				finish()
			}
		})
	})
}

// guarded turns a panic into an error, so that a fault in a solver cannot cost
// the user a study.
func guarded(ctx context.Context, post func(func()), run task) (finish func(), err error) {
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
		delete(k.window.working, k)
		k.window.status.hideWork(k)
	}
}

// interrupt is stop at the user's request.
func (k *worker) interrupt() {
	if k.busy() {
		k.stop()
		k.failed(context.Canceled)
	}
}
