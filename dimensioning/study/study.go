// Package study keeps designs, with their targets, costs and chart settings, in
// a readable and versioned TOML file.
package study

import (
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"optidim/dimensioning"
	"optidim/dimensioning/internal/files/table"
)

// Study is a set of alternatives, as their user typed them.
type Study struct {
	Title   string
	Note    string                // a line on what it shows
	Designs []dimensioning.Design // at least one
	Costs   dimensioning.Costs
	Compare dimensioning.CompareSettings

	// Plan holds the requirements that the designs were planned for, or nil.
	Plan *dimensioning.Requirements

	Selected int    // the index of the design in the form
	Tab      string // the window's open tab, or "" for the first
}

// Clone returns a copy that shares nothing with s. Its maps are never nil.
func (s Study) Clone() Study {
	s.Designs = slices.Clone(s.Designs)
	for i, d := range s.Designs {
		s.Designs[i] = d.Clone()
	}
	costs := dimensioning.Costs{}
	maps.Copy(costs, s.Costs)
	s.Costs = costs
	if s.Plan != nil {
		s.Plan = new(s.Plan.Clone())
	}
	return s
}

// Load reads a study, and the tables that it names. Those and its traces are relative to its own folder.
func Load(path string) (Study, error) {
	text, err := table.ReadText(path, maxBytes)
	var s Study
	if err == nil {
		s, err = decode(text)
	}
	if err != nil {
		return Study{}, fmt.Errorf("%s: %w", path, err)
	}
	cells := 0
	for i, d := range s.Designs {
		s.Designs[i] = withTablesFrom(filepath.Dir(path), d.LoadedFrom(filepath.Dir(path)))
		for _, text := range s.Designs[i].Inputs {
			cells += cellsIn(text)
		}
		if cells > maxCells {
			return Study{}, fmt.Errorf("%s: with the files that it names, %w", path, errCells)
		}
	}
	return s, nil
}

func withTablesFrom(folder string, d dimensioning.Design) dimensioning.Design {
	p, err := dimensioning.Lookup(d.Model)
	if err != nil {
		return d
	}
	namesFile := false
	for key, text := range d.Inputs {
		q, name := p.Param(key), strings.TrimSpace(text)
		isChoice := slices.ContainsFunc(q.Choices, func(c dimensioning.Option) bool { return strings.EqualFold(c.Key, name) })
		if q.Shape != dimensioning.Table || isChoice {
			continue
		}
		path := name
		if !filepath.IsAbs(name) {
			path = filepath.Join(folder, filepath.FromSlash(name))
		}
		if isFile(path) {
			d.Inputs[key] = path
		}
		namesFile = namesFile || isFile(d.Inputs[key])
	}
	if !namesFile {
		return d
	}
	return d.Embedded()
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// Save writes a study with [WriteFile]. The rows of any table file that it
// names go into it, and a trace is named relative to it.
func Save(path string, s Study) error {
	s = s.Clone()
	for i, d := range s.Designs {
		s.Designs[i] = d.SavedIn(filepath.Dir(path))
	}
	data, err := Encode(s)
	if err != nil {
		return err
	}
	return WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}
