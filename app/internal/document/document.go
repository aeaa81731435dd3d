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
	// maxUndo bounds the memory that the history takes.
	maxUndo = 500

	// typingPause is the longest gap between keystrokes that are undone together.
	typingPause = 1500 * time.Millisecond
)

// ID identifies a design through every edit, move, undo and redo. A document
// never gives one ID to two designs, even in different studies, and never gives
// the zero ID. IDs are not saved.
type ID int

// Document is a study that has at least one design, of which one is selected.
// Designs are replaced and never changed in place, so the history shares them.
type Document struct {
	Path string // empty until it is saved

	// OnChanged is called after every change, except that of the tab in view.
	OnChanged func()

	now          state
	undo, redo   []state
	saved        int // the revision on disk
	lastRevision int
	lastID       ID

	group    string // of the last edit
	editTime time.Time
}

// state is one step of the history.
type state struct {
	study    study.Study
	ids      []ID // of study.Designs, in the same order
	revision int
}

// New returns a document that has opened a study.
func New(s study.Study, path string) *Document {
	d := &Document{OnChanged: func() {}}
	d.Open(s, path)
	return d
}

// Open replaces the study and drops the history. A study without designs gets the first example.
func (d *Document) Open(s study.Study, path string) {
	if len(s.Designs) == 0 {
		s.Designs = []dimensioning.Design{dimensioning.Problems()[0].Example()}
	}
	*d = Document{Path: path, OnChanged: d.OnChanged, now: state{study: s}, lastID: d.lastID}
	for range s.Designs {
		d.now.ids = append(d.now.ids, d.newID())
	}
	d.Select(s.Selected)
}

func (d *Document) newID() ID {
	d.lastID++
	return d.lastID
}

// Study returns the study, which the caller must not change.
func (d *Document) Study() study.Study { return d.now.study }

// Design returns the selected design, which the caller must not change.
func (d *Document) Design() dimensioning.Design { return d.now.study.Designs[d.now.study.Selected] }

// ID returns the identity of the selected design.
func (d *Document) ID() ID { return d.now.ids[d.now.study.Selected] }

// IDs returns the identity of each design, in the order of the study. The caller must not change it.
func (d *Document) IDs() []ID { return d.now.ids }

// Problem returns the selected design's entry in the catalogue, or nil if it names none.
func (d *Document) Problem() *dimensioning.Problem {
	p, _ := dimensioning.Lookup(d.Design().Model) // solving the design reports the error
	return p
}

// Changed reports whether there is work that is not saved.
func (d *Document) Changed() bool { return d.now.revision != d.saved }

// MarkSaved notes that the study as it stands is in this file.
func (d *Document) MarkSaved(path string) {
	d.Path, d.saved, d.group = path, d.now.revision, ""
	d.OnChanged()
}

// MarkUnsaved notes that no revision is on disk.
func (d *Document) MarkUnsaved() {
	d.saved = -1
	d.OnChanged()
}

// Select chooses a design. The choice is saved with the study, but is no step of the history.
func (d *Document) Select(i int) {
	d.now.study.Selected = min(max(i, 0), len(d.now.study.Designs)-1)
	d.group = ""
	d.OnChanged()
}

// SetTab notes the tab in view, which is saved in the same way.
func (d *Document) SetTab(tab string) { d.now.study.Tab = tab }

// Edit changes the study as one step of the history. Edits that follow each other
// quickly and name the same group, such as a field, make one step; "" is no group.
// Only this package may change the number or the order of the designs. Those that the
// user has not named are then named by what differs.
func (d *Document) Edit(group string, change func(*study.Study)) {
	before, made := d.now, false
	defer func() {
		if !made { // a panic in change must not leave half an edit
			d.now = before
		}
	}()
	s := d.now.study
	s.Designs, s.Costs = slices.Clone(s.Designs), maps.Clone(s.Costs)
	d.now.ids = slices.Clone(d.now.ids)
	change(&s)
	dimensioning.NameDesigns(s.Designs)
	made = true
	if group == "" || group != d.group || time.Since(d.editTime) > typingPause {
		d.undo = append(d.undo[max(len(d.undo)-maxUndo+1, 0):], before)
	}
	d.group, d.editTime, d.redo = group, time.Now(), nil
	d.lastRevision++
	d.now.study, d.now.revision = s, d.lastRevision
	d.OnChanged()
}

// EditDesign is Edit for the selected design, which keeps its ID.
func (d *Document) EditDesign(group string, change func(*dimensioning.Design)) {
	d.Edit(group, func(s *study.Study) {
		s.Designs[s.Selected] = s.Designs[s.Selected].Clone()
		change(&s.Designs[s.Selected])
	})
}

// EditDesigns replaces some designs, as one step of the history.
func (d *Document) EditDesigns(ids []ID, change func(dimensioning.Design) dimensioning.Design) {
	d.Edit("", func(s *study.Study) {
		for i, id := range d.now.ids {
			if slices.Contains(ids, id) {
				s.Designs[i] = change(s.Designs[i])
			}
		}
	})
}

// Replace gives the document another study, which must have a design. One that has the name of an old design takes its
// ID, and stays selected if the user chose it. The change is a step of the history, or else part of the last step.
func (d *Document) Replace(s study.Study, ownStep bool) {
	old := d.now
	if ownStep {
		d.undo = append(d.undo[max(len(d.undo)-maxUndo+1, 0):], old)
	}
	d.lastRevision++
	d.now, d.group, d.redo = state{study: s, revision: d.lastRevision}, "", nil
	for i, design := range s.Designs {
		at := slices.IndexFunc(old.study.Designs, func(o dimensioning.Design) bool { return o.Name == design.Name })
		if at < 0 || slices.Contains(d.now.ids, old.ids[at]) {
			d.now.ids = append(d.now.ids, d.newID())
			continue
		}
		d.now.ids = append(d.now.ids, old.ids[at])
		if at == old.study.Selected && at > 0 {
			d.now.study.Selected = i
		}
	}
	d.OnChanged()
}

// Undo takes back the last step, and reports whether there was one.
func (d *Document) Undo() bool { return d.restore(&d.undo, &d.redo) }

// Redo repeats the last step undone, and reports whether there was one.
func (d *Document) Redo() bool { return d.restore(&d.redo, &d.undo) }

// restore pops a state from one stack, and pushes the present one on the other. The tab in view stays.
func (d *Document) restore(from, to *[]state) bool {
	if len(*from) == 0 {
		return false
	}
	tab, last := d.now.study.Tab, len(*from)-1
	*to = append(*to, d.now)
	d.now, *from = (*from)[last], (*from)[:last]
	d.now.study.Tab, d.group = tab, ""
	d.OnChanged()
	return true
}

// Add puts a design after the selected one and selects it.
func (d *Document) Add(design dimensioning.Design) {
	d.Edit("", func(s *study.Study) {
		d.insert(s, s.Selected+1, design)
		s.Selected++
	})
}

// Duplicate adds a copy of the selected design. The user has not named the copy.
func (d *Document) Duplicate() {
	design := d.Design()
	design.AutoName = design.Name
	d.Add(design)
}

// AddAlternatives adds, as one step, those of the designs that are not yet in the comparison, and reports
// whether there were any. They keep their order, round the selected design if it is among them.
func (d *Document) AddAlternatives(designs []dimensioning.Design) bool {
	isNew := func(design dimensioning.Design) bool {
		return !slices.ContainsFunc(d.now.study.Designs, func(old dimensioning.Design) bool { return !old.Hidden && old.SameQuestion(design) })
	}
	if !slices.ContainsFunc(designs, isNew) {
		return false
	}
	own := slices.IndexFunc(designs, d.Design().SameQuestion)
	d.Edit("", func(s *study.Study) {
		after := 0
		for i, design := range designs {
			switch {
			case i == own || !isNew(design):
			case i < own:
				d.insert(s, s.Selected, design)
				s.Selected++
			default:
				after++
				d.insert(s, s.Selected+after, design)
			}
		}
	})
	return true
}

// insert gives a design a place, a new ID and the first free colour. A name of the user's
// gets a number if it is taken.
func (d *Document) insert(s *study.Study, at int, design dimensioning.Design) {
	names, colours := map[string]bool{}, map[int]bool{}
	for _, other := range s.Designs {
		names[other.Name], colours[other.Colour] = true, true
	}
	design = design.Clone()
	for design.Colour = 0; colours[design.Colour]; {
		design.Colour++
	}
	stem := numbered.ReplaceAllString(design.Name, "")
	for n := 2; names[design.Name] && design.Name != design.AutoName; n++ {
		design.Name = fmt.Sprintf("%s (%d)", stem, n)
	}
	design.Hidden = false
	s.Designs = slices.Insert(s.Designs, at, design)
	d.now.ids = slices.Insert(d.now.ids, at, d.newID())
	if s.Compare.Baseline >= at {
		s.Compare.Baseline++
	}
}

var numbered = regexp.MustCompile(` \(\d+\)$`)

// Delete removes the selected design, unless it is the only one.
func (d *Document) Delete() bool {
	if len(d.now.study.Designs) == 1 {
		return false
	}
	d.Edit("", func(s *study.Study) {
		s.Designs = slices.Delete(s.Designs, s.Selected, s.Selected+1)
		d.now.ids = slices.Delete(d.now.ids, s.Selected, s.Selected+1)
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
		d.now.ids[from], d.now.ids[to] = d.now.ids[to], d.now.ids[from]
		if b := s.Compare.Baseline; b == from || b == to {
			s.Compare.Baseline = from + to - b
		}
	})
}
