// Optidim dimensions optical packet and burst switches, in a window or by command.
package main

import (
	"os"

	"optidim/app/cli"
)

// window opens the window. A build without cgo has none.
var window func(studyPath string) error

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdout, os.Stderr, window))
}
