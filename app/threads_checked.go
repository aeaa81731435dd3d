//go:build window

package app

const checkThreads = true
