package app

import (
	"context"
	"time"

	"optidim/dimensioning"
)

// faultDelay is how long typing must pause before a value is called wrong. A
// load of 0.4 starts as 0, and a loss of 1e-9 as 1.
const faultDelay = 900 * time.Millisecond

// faultHolder keeps a refusal back while the user may yet type the rest of the value.
type faultHolder struct {
	worker *worker
	show   func(error)
	held   error
}

func newFaultHolder(workers *workers, show func(error)) *faultHolder {
	h := &faultHolder{show: show}
	h.worker = workers.add("", func(error) { h.release() })
	return h
}

// report shows an error: at once, or after a pause if the user is typing, or on
// release if the number being typed is unfinished.
func (h *faultHolder) report(err error, typing, unfinished bool) {
	h.held = err
	switch {
	case !typing || dimensioning.Faults(err) == nil:
		h.release()
	case !unfinished:
		h.worker.start(faultDelay, func(context.Context, func(func())) (func(), error) { return h.release, nil })
	}
}

// release shows the error that is held, if there is one.
func (h *faultHolder) release() {
	if err := h.held; err != nil {
		h.drop()
		h.show(err)
	}
}

// drop forgets an error that a newer edit has overtaken.
func (h *faultHolder) drop() {
	h.worker.stop()
	h.held = nil
}
