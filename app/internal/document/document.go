// Package document holds the study that the window edits, with its history.
package document

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"time"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

const (
	maxUndo = 500

	// pause ends a run of keystrokes that is undone as one.
	pause = 1500 * time.Millisecond
)

// Document is a study that has at least one design, of which one is selected.
// Designs are replaced and never changed in place, so the history shares them.
type Document struct {
	Path string // empty until it is saved

	now        state
	undo, redo []state
	saved      int // the revision on disk
	revisions  int

	run     string // what the last edit typed into
	runTime time.Time
}

type state struct {
	study    study.Study
	revision int
}

// New returns an unchanged document. A study without designs gets the first example.
func New(s study.Study, path string) *Document {
	if len(s.Designs) == 0 {
		s.Designs = []dimensioning.Design{dimensioning.Problems()[0].Example()}
	}
	s.Selected = min(max(s.Selected, 0), len(s.Designs)-1)
	return &Document{Path: path, now: state{study: s}}
}

// Study returns the study, which the caller must not change.
func (d *Document) Study() study.Study { return d.now.study }

// Design returns the selected design, which the caller must not change.
func (d *Document) Design() dimensioning.Design { return d.now.study.Designs[d.now.study.Selected] }

// Changed reports whether there is work that is not saved.
func (d *Document) Changed() bool { return d.now.revision != d.saved }

// MarkSaved notes that the study as it stands is in this file.
func (d *Document) MarkSaved(path string) { d.Path, d.saved, d.run = path, d.now.revision, "" }

// MarkUnsaved notes that no revision is on disk.
func (d *Document) MarkUnsaved() { d.saved = -1 }

// Select chooses a design. Like SetTab, it is saved but is no edit.
func (d *Document) Select(i int) {
	d.now.study.Selected, d.run = min(max(i, 0), len(d.now.study.Designs)-1), ""
}

// SetTab notes the tab in view.
func (d *Document) SetTab(tab string) { d.now.study.Tab = tab }

// Edit changes the study as one step of the history. Quick edits with the same
// run, if it is not empty, make one step together.
func (d *Document) Edit(run string, change func(*study.Study)) {
	if run == "" || run != d.run || time.Since(d.runTime) > pause {
		d.undo = append(d.undo[max(len(d.undo)-maxUndo+1, 0):], d.now)
	}
	d.run, d.runTime, d.redo = run, time.Now(), nil
	s := d.now.study
	s.Designs, s.Costs = slices.Clone(s.Designs), maps.Clone(s.Costs)
	change(&s)
	d.revisions++
	d.now = state{s, d.revisions}
}

// EditDesign is Edit for the selected design; change is given a copy.
func (d *Document) EditDesign(run string, change func(dimensioning.Design) dimensioning.Design) {
	d.Edit(run, func(s *study.Study) { s.Designs[s.Selected] = change(s.Designs[s.Selected].Clone()) })
}

// Undo takes back the last step, and reports whether there was one.
func (d *Document) Undo() bool { return d.travel(&d.undo, &d.redo) }

// Redo repeats the last step undone, and reports whether there was one.
func (d *Document) Redo() bool { return d.travel(&d.redo, &d.undo) }

func (d *Document) travel(from, to *[]state) bool {
	if len(*from) == 0 {
		return false
	}
	tab, last := d.now.study.Tab, len(*from)-1
	*to, d.now, *from = append(*to, d.now), (*from)[last], (*from)[:last]
	d.now.study.Tab, d.run = tab, ""
	return true
}

// Add puts a design after the selected one and selects it. It gets the first
// free colour, and a number after its name if that is taken.
func (d *Document) Add(design dimensioning.Design) {
	d.Edit("", func(s *study.Study) {
		names, colours := map[string]bool{}, map[int]bool{}
		for _, other := range s.Designs {
			names[other.Name], colours[other.Colour] = true, true
		}
		design = design.Clone()
		for design.Colour = 0; colours[design.Colour]; {
			design.Colour++
		}
		stem := numbered.ReplaceAllString(design.Name, "")
		for n := 2; names[design.Name]; n++ {
			design.Name = fmt.Sprintf("%s (%d)", stem, n)
		}
		design.Hidden = false
		s.Selected++
		s.Designs = slices.Insert(s.Designs, s.Selected, design)
		if s.Compare.Baseline >= s.Selected {
			s.Compare.Baseline++
		}
	})
}

var numbered = regexp.MustCompile(` \(\d+\)$`)

// Delete removes the selected design, unless it is the only one.
func (d *Document) Delete() bool {
	if len(d.now.study.Designs) == 1 {
		return false
	}
	d.Edit("", func(s *study.Study) {
		s.Designs = slices.Delete(s.Designs, s.Selected, s.Selected+1)
		if s.Compare.Baseline == s.Selected {
			s.Compare.Baseline = 0
		} else if s.Compare.Baseline > s.Selected {
			s.Compare.Baseline--
		}
		s.Selected = min(s.Selected, len(s.Designs)-1)
	})
	return true
}

// Move swaps the selected design with its neighbour, by -1 or 1 places.
func (d *Document) Move(by int) {
	from := d.now.study.Selected
	to := from + by
	if to < 0 || to >= len(d.now.study.Designs) {
		return
	}
	d.Edit("", func(s *study.Study) {
		s.Designs[from], s.Designs[to], s.Selected = s.Designs[to], s.Designs[from], to
		if b := s.Compare.Baseline; b == from || b == to {
			s.Compare.Baseline = from + to - b
		}
	})
}
