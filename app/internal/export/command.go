package export

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// maxPasted is the longest command that every shell takes: cmd.exe stops at 8191 letters,
// and a terminal that is not editing a line at 4095.
const maxPasted = 4000

// CommandLine writes the program's arguments for the shells of an operating system, and reports whether they will take it.
func CommandLine(goos string, args []string) (command string, fits bool) {
	command = dimensioning.CommandFor(goos, args...)
	// Double quotes mean the same to cmd.exe and PowerShell, but for what either expands inside them.
	ambiguous := func(arg string) bool { return strings.ContainsAny(arg, "\"$`\n") || strings.HasSuffix(arg, `\`) }
	return command, len(command) <= maxPasted && (goos != "windows" || !slices.ContainsFunc(args, ambiguous))
}

// KeepDesign saves one design as a study in the user's cache, under a name that its content decides.
func KeepDesign(d dimensioning.Design) (path string, err error) {
	s := study.Study{Title: d.Name, Designs: []dimensioning.Design{d}}
	folder, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	folder = filepath.Join(folder, "optidim", "designs")
	digest := sha256.Sum256([]byte(d.Command()))
	path = filepath.Join(folder, fmt.Sprintf("%x.toml", digest[:6]))
	return path, cmp.Or(os.MkdirAll(folder, 0o700), study.Save(path, s))
}
