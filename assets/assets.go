// Package assets holds what is built into the program: its name and version,
// its icon and the example studies.
package assets

import "embed"

// The program's identity, as in FyneApp.toml, which a plain build does not embed.
const (
	Name    = "Optidim"
	ID      = "org.optidim.Optidim"
	Version = "1.2.0"
)

// Icon is the program's icon as a PNG of 512 by 512 pixels, drawn from icon.svg.
//
//go:embed icon.png
var Icon []byte

// Examples holds the example studies, as examples/GROUP-NAME.toml.
//
//go:embed examples/*.toml
var Examples embed.FS
