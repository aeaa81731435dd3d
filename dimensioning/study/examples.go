package study

import (
	"fmt"
	"io/fs"
	"path"
	"slices"
	"strings"

	"optidim/assets"
	"optidim/dimensioning"
)

// Example is a study that is built into the program.
type Example struct {
	File        string // such as "fdl-granularity.toml"
	Title, Note string
	Group       string // the heading under which a menu lists it
}

// exampleGroups lists the groups in order, by the prefix of their files' names.
func exampleGroups() []dimensioning.Option {
	groups := []dimensioning.Option{{Key: "decision", Label: "Design decisions"}}
	for _, p := range dimensioning.Problems() {
		groups = append(groups, dimensioning.Option{Key: p.Key, Label: p.Title})
	}
	return append(groups, dimensioning.Option{Key: "traffic", Label: "Traffic analysis"})
}

// Examples lists the built-in studies, group by group.
func Examples() []Example {
	var all []Example
	for _, group := range exampleGroups() {
		files, _ := fs.Glob(assets.Examples, "examples/"+group.Key+"-*.toml") // the pattern is sound
		slices.Sort(files)
		for _, file := range files {
			e := Example{File: path.Base(file), Group: group.Label}
			if s, err := e.Open(); err == nil {
				e.Title, e.Note = s.Title, s.Note
				all = append(all, e)
			}
		}
	}
	return all
}

// Name is the file's name without its extension.
func (e Example) Name() string { return strings.TrimSuffix(e.File, ".toml") }

// Open returns the example's study.
func (e Example) Open() (Study, error) {
	data, err := fs.ReadFile(assets.Examples, "examples/"+e.File)
	if err != nil {
		return Study{}, err
	}
	s, err := Decode(data)
	if err != nil {
		return Study{}, fmt.Errorf("%s: %w", e.File, err)
	}
	return s, nil
}
