package notices

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "write NOTICES.txt from the modules of the build")

// credits are the notices that no licence file spells out. The fonts' are from their name tables.
const credits = `Optidim contains the following libraries and fonts, under their own terms.

The Go runtime and standard library: copyright The Go Authors, under the same licence as golang.org/x/sys below.
Portions of this software are copyright © The FreeType Project (www.freetype.org), and are used under the FreeType Licence.
Noto Sans: copyright 2015 Google Inc., under the SIL Open Font Licence 1.1, given under fyne.io/fyne/v2.
EmojiOne Color: copyright 2016 Adobe Systems Incorporated, with emoji art supplied by EmojiOne (http://emojione.com) under CC-BY 4.0.
SVGo, by Anthony Starks, is used unchanged under CC-BY 4.0.
`

var (
	licenceFile = regexp.MustCompile(`(?i)(^|/)(licen[sc]e|copying|notice|patents|ofl)[^/]*$|licenses/`)
	notLinked   = regexp.MustCompile(`(^|/)(testdata|cmd|examples?)/|\.go$|/gpl\.txt$`) // FreeType offers the GPL as a second choice
)

// linkedModules lists "path version folder" for the modules of the window on any system.
func linkedModules(t *testing.T) []string {
	var modules []string
	for _, goos := range []string{"linux", "windows", "darwin"} {
		list := exec.Command("go", "list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}} {{.Dir}}{{end}}{{end}}", "optidim")
		list.Env = append(os.Environ(), "GOOS="+goos, "CGO_ENABLED=1", "GOFLAGS=")
		out, err := list.Output()
		if err != nil {
			t.Fatalf("go list for %s: %v", goos, err)
		}
		modules = append(modules, strings.Split(strings.TrimSpace(string(out)), "\n")...)
	}
	slices.Sort(modules)
	return slices.Compact(modules)
}

func TestTheNoticesAreThoseOfTheBuild(t *testing.T) {
	var text strings.Builder
	text.WriteString(credits)
	firstUnder := map[string]string{}
	for _, module := range linkedModules(t) {
		fields := strings.SplitN(module, " ", 3)
		fmt.Fprintf(&text, "\n%s\n%s %s\n%[1]s\n", strings.Repeat("=", 78), fields[0], fields[1])
		found := 0
		err := fs.WalkDir(os.DirFS(fields[2]), ".", func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || !licenceFile.MatchString(name) || notLinked.MatchString(name) {
				return err
			}
			data, err := os.ReadFile(filepath.Join(fields[2], name))
			licence := strings.ToValidUTF8(strings.TrimSpace(strings.ReplaceAll(string(data), "\r", "")), "©")
			if found++; firstUnder[licence] != "" {
				fmt.Fprintf(&text, "\n[%s] is the same as %s above.\n", name, firstUnder[licence])
			} else {
				firstUnder[licence] = name + " of " + fields[0]
				fmt.Fprintf(&text, "\n[%s]\n\n%s\n", name, licence)
			}
			return err
		})
		if err != nil || found == 0 {
			t.Errorf("%s has %d licence files: %v", fields[0], found, err)
		}
	}
	if *update {
		if err := os.WriteFile("NOTICES.txt", []byte(text.String()), 0o600); err != nil {
			t.Fatal(err)
		}
	} else if text.String() != strings.ReplaceAll(Text, "\r", "") {
		t.Error("the modules have changed; run make notices")
	}
}
