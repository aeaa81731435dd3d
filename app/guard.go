package app

// finishEditing closes any pop-up and takes in a value that is being typed in the comparison, so
// that a command acts on what the window shows. It reports false if that value is refused.
func (w *window) finishEditing() bool {
	w.dialogs.closePopUps()
	return w.tabs.compare.board.grid.Commit()
}

// onPanic keeps the window open after a fault in a handler, with the study as it stood before.
func (w *window) onPanic(err error) {
	w.files.updateRecoveryCopy()
	w.files.keeper.Flush()
	w.status.warn("That did not work, through an internal error (" + err.Error() + "). The study is as it was, and can be saved.")
}
