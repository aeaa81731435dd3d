package widgets

import (
	"fmt"

	"fyne.io/fyne/v2"
)

// OnPanic is told of a panic in a handler, which then does not end the program. It serves only the window, and may be nil.
var OnPanic func(error)

// Recover hands a panic to OnPanic, if that is set. It must be deferred. The controls of this package defer it round their handlers.
func Recover() {
	if OnPanic == nil {
		return
	}
	if cause := recover(); cause != nil {
		OnPanic(fmt.Errorf("%v", cause))
	}
}

// guarded returns a menu whose items Recover.
func guarded(menu *fyne.Menu) *fyne.Menu {
	safe := fyne.NewMenu(menu.Label)
	for _, item := range menu.Items {
		if action := item.Action; action != nil {
			item = new(*item)
			item.Action = func() {
				defer Recover()
				action()
			}
		}
		safe.Items = append(safe.Items, item)
	}
	return safe
}
