package app

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"optidim/app/internal/document"
	"optidim/app/internal/export"
	"optidim/app/internal/recovery"
	"optidim/app/internal/settings"
	"optidim/dimensioning/study"
)

const studyExtension = ".toml"

// studyEnding is what a new study's name ends in. A file manager knows a study by it, and leaves other TOML files alone.
const studyEnding = ".optidim" + studyExtension

// studyFiles opens and saves the document, and guards its unsaved changes.
type studyFiles struct {
	doc      *document.Document
	keeper   *recovery.Keeper
	settings *settings.Settings
	dialogs  *dialogs
	status   *statusBar

	onOpened        func() // another study is in the document
	onRecentChanged func() // the settings list other recent studies
}

func newStudyFiles(doc *document.Document, keeper *recovery.Keeper, s *settings.Settings, dialogs *dialogs, status *statusBar) *studyFiles {
	return &studyFiles{doc: doc, keeper: keeper, settings: s, dialogs: dialogs, status: status}
}

// start opens the study that the program was given, and offers back the work of a crash.
func (f *studyFiles) start(path string) {
	if path != "" {
		f.switchTo(path)
	}
	work, ok := f.keeper.Abandoned()
	if !ok {
		return
	}
	discard := func() {
		if err := work.Discard(); err != nil {
			f.status.warn(err.Error())
		}
	}
	f.dialogs.ask("Restore unsaved work?",
		fmt.Sprintf("Optidim ended on %s with unsaved changes to %s.", work.Time.Format("2 January at 15:04"), studyName(work.Study, work.Path)),
		choice{"Discard", discard}, choice{"Later", func() {}}, choice{"Restore", func() {
			f.show(work.Study, work.Path)
			f.doc.MarkUnsaved()
			f.keeper.Flush()
			discard()
		}})
}

// studyName is the name of a study's file or, if it has none, its title.
func studyName(s study.Study, path string) string {
	if path != "" {
		return strings.TrimSuffix(strings.TrimSuffix(filepath.Base(path), studyEnding), studyExtension)
	}
	return cmp.Or(s.Title, "Untitled")
}

// updateRecoveryCopy keeps a copy of the study for as long as it has unsaved changes.
func (f *studyFiles) updateRecoveryCopy() {
	if f.doc.Changed() {
		f.keeper.Keep(f.doc.Study(), f.doc.Path)
	} else {
		f.keeper.Clear()
	}
}

func (f *studyFiles) show(s study.Study, path string) {
	f.doc.Open(s, path)
	f.onOpened()
}

// offerToSave calls then once the unsaved changes, if there are any, are saved or given up.
func (f *studyFiles) offerToSave(then func()) {
	if !f.doc.Changed() {
		then()
		return
	}
	f.dialogs.ask("Save the changes to "+studyName(f.doc.Study(), f.doc.Path)+"?", "What is not saved will be lost.",
		choice{"Don't save", then}, choice{"Cancel", func() {}}, choice{"Save", func() { f.save(then) }})
}

func (f *studyFiles) newStudy() { f.offerToSave(func() { f.show(study.Study{}, "") }) }

func (f *studyFiles) chooseStudy() {
	f.offerToSave(func() { f.dialogs.newFileDialog("Open a study", "", nil, studyExtension).open("Open", f.open) })
}

func (f *studyFiles) open(path string) error {
	s, err := study.Load(path)
	if err != nil {
		return err
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	f.show(s, path)
	f.remember(path)
	return nil
}

// switchTo opens a study in place of the present one, which it first offers to save.
func (f *studyFiles) switchTo(path string) {
	f.offerToSave(func() {
		if err := f.open(path); err != nil {
			f.dialogs.report("The study cannot be opened", err)
		}
	})
}

func (f *studyFiles) switchToExample(e study.Example) {
	f.offerToSave(func() {
		if s, err := e.Open(); err != nil {
			f.dialogs.report("The example cannot be opened", err)
		} else {
			f.show(s, "")
		}
	})
}

func (f *studyFiles) remember(path string) {
	f.settings.Remember(path)
	saveSettings(f.settings, f.status)
	f.onRecentChanged()
}

func saveSettings(s *settings.Settings, status *statusBar) {
	if err := s.Save(); err != nil {
		status.warn("The settings cannot be kept: " + err.Error())
	}
}

// save writes the study, asking where if it has no file, and then goes on.
func (f *studyFiles) save(then func()) {
	if f.doc.Path == "" {
		f.saveAs(then)
	} else if err := f.write(f.doc.Path); err != nil {
		f.dialogs.report("The study was not saved", err)
	} else {
		then()
	}
}

func (f *studyFiles) saveAs(then func()) {
	d := f.dialogs.newFileDialog("Save the study", export.FileName(studyName(f.doc.Study(), f.doc.Path))+studyEnding, nil, studyExtension)
	d.save("Save", func(path string) error {
		err := f.write(path)
		if err == nil {
			d.onClosed = then
		}
		return err
	})
}

func (f *studyFiles) write(path string) error {
	if err := study.Save(path, f.doc.Study()); err != nil {
		return err
	}
	f.remember(path)
	f.doc.MarkSaved(path)
	f.status.tell("Saved " + path)
	return nil
}
