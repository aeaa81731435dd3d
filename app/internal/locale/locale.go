// Package locale is imported for its effect: it keeps Fyne in the program's own
// language, English. Left alone, Fyne parses the user's locale as it loads and
// prints an error for such common ones as C.UTF-8, even during a command.
//
// Go initialises the first package by import path whose imports are ready. This
// one needs only os, so it comes before text/template, which Fyne needs.
package locale

import "os"

func init() {
	_ = os.Setenv("LANGUAGE", "en") // a valid name and value cannot be refused
}
