//go:build !window

package app

// checkThreads makes Fyne report calls from the wrong goroutine, at some cost
// in speed. Only the build for the real-window test has it.
const checkThreads = false
