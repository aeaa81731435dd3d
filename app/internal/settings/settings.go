// Package settings keeps what the window remembers between runs.
package settings

import (
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/pelletier/go-toml/v2"

	"optidim/dimensioning/study"
)

const maxRecent = 8

// Settings is the content of settings.toml.
type Settings struct {
	Theme  string   `toml:"theme"`  // "light", "dark", or empty to follow the desktop
	Folder string   `toml:"folder"` // where a file was last chosen
	Recent []string `toml:"recent"` // studies, the newest first

	// NoBackgroundCheck turns off the simulation of approximate answers.
	NoBackgroundCheck bool `toml:"no_background_check"`

	// Export holds the fields of the export dialog, as typed.
	Export map[string]string `toml:"export"`

	path string
}

// Load reads the settings in a folder. A damaged file is set aside under another
// name, and the defaults are used.
func Load(folder string) *Settings {
	s := &Settings{path: filepath.Join(folder, "settings.toml"), Export: map[string]string{}}
	data, err := os.ReadFile(s.path)
	if err != nil {
		return s
	}
	read := *s
	if err := toml.Unmarshal(data, &read); err != nil {
		_ = os.Rename(s.path, s.path+".damaged") // if this fails, so will Save
		clear(s.Export)
		return s
	}
	return &read
}

// Save writes the settings.
func (s *Settings) Save() error {
	if err := os.MkdirAll(filepath.Dir(s.path), 0o700); err != nil {
		return err
	}
	return study.WriteFile(s.path, func(w io.Writer) error { return toml.NewEncoder(w).Encode(s) })
}

// Remember puts a study at the head of the recent ones.
func (s *Settings) Remember(path string) {
	s.Recent = slices.Insert(slices.DeleteFunc(s.Recent, func(p string) bool { return p == path }), 0, path)
	s.Recent = s.Recent[:min(len(s.Recent), maxRecent)]
}
