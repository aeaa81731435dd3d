package app

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"optidim/app/internal/document"
	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
	"optidim/widgets"
)

const studyExtension = ".toml"

// start opens the study that the program was given, and offers back the work of a crash.
func (w *window) start(path string) {
	if path != "" {
		w.openOrReport(path)
	}
	work, ok := w.keeper.Abandoned()
	if !ok {
		return
	}
	discard := func() {
		if err := work.Discard(); err != nil {
			w.status.warn(err.Error())
		}
	}
	w.ask("Restore unsaved work?",
		fmt.Sprintf("Optidim ended on %s with unsaved changes to %s.", work.Time.Format("2 January at 15:04"), nameOf(work.Study, work.Path)),
		choice{"Discard", discard}, choice{label: "Later"}, choice{"Restore", func() {
			doc := document.New(work.Study, work.Path)
			doc.MarkUnsaved()
			w.adopt(doc)
			w.keeper.Flush()
			discard()
		}})
}

func nameOf(s study.Study, path string) string {
	if path != "" {
		return strings.TrimSuffix(filepath.Base(path), studyExtension)
	}
	return cmp.Or(s.Title, "Untitled")
}

func (w *window) studyName() string { return nameOf(w.doc.Study(), w.doc.Path) }

// adopt shows another document.
func (w *window) adopt(doc *document.Document) {
	w.doc = doc
	w.refresh()
}

// leave goes on once the work on the present study is saved or given up.
func (w *window) leave(then func()) {
	if !w.doc.Changed() {
		then()
		return
	}
	w.ask("Save the changes to "+w.studyName()+"?", "What is not saved will be lost.",
		choice{"Don't save", then}, choice{label: "Cancel"}, choice{"Save", func() { w.save(then) }})
}

func (w *window) quit() {
	for len(w.modals) > 0 {
		w.modals[len(w.modals)-1].close()
	}
	w.leave(func() {
		w.interrupt()
		w.keeper.Clear()
		w.Close()
	})
}

func (w *window) newStudy() { w.leave(func() { w.adopt(document.New(study.Study{}, "")) }) }

func (w *window) chooseStudy() {
	w.leave(func() { w.newFileDialog("Open a study", "", nil, studyExtension).open("Open", w.open) })
}

func (w *window) open(path string) error {
	s, err := study.Load(path)
	if err != nil {
		return err
	}
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	w.adopt(document.New(s, path))
	w.remember(path)
	return nil
}

func (w *window) openOrReport(path string) {
	if err := w.open(path); err != nil {
		w.report("The study cannot be opened", err)
	}
}

func (w *window) remember(path string) {
	w.settings.Remember(path)
	w.saveSettings()
	w.SetMainMenu(w.newMenus())
}

func (w *window) saveSettings() {
	if err := w.settings.Save(); err != nil {
		w.status.warn("The settings cannot be kept: " + err.Error())
	}
}

// save writes the study, asking where if it has no file, and then goes on.
func (w *window) save(then func()) {
	if w.doc.Path == "" {
		w.saveAs(then)
	} else if err := w.write(w.doc.Path); err != nil {
		w.report("The study was not saved", err)
	} else {
		then()
	}
}

func (w *window) saveAs(then func()) {
	d := w.newFileDialog("Save the study", export.FileName(w.studyName())+studyExtension, nil, studyExtension)
	d.save("Save", func(path string) error {
		err := w.write(path)
		if err == nil {
			d.onClosed = then
		}
		return err
	})
}

func (w *window) write(path string) error {
	if err := study.Save(path, w.doc.Study()); err != nil {
		return err
	}
	w.doc.MarkSaved(path)
	w.remember(path)
	w.refresh()
	w.status.tell("Saved " + path)
	return nil
}

// onDropped opens a study. Any other file is a table for the selected design,
// if it takes one that the file fits, and otherwise a trace.
func (w *window) onDropped(items []fyne.URI) {
	if len(items) == 0 || len(w.modals) > 0 {
		return
	}
	path := items[0].Path()
	if strings.EqualFold(filepath.Ext(path), studyExtension) {
		w.leave(func() { w.openOrReport(path) })
		return
	}
	fields := w.doc.Design().Fields(dimensioning.Modelling)
	if at := slices.IndexFunc(fields, func(f dimensioning.Field) bool { return f.Param.Shape == dimensioning.Table }); at >= 0 {
		if rows, err := fields[at].Param.Rows(path); err == nil {
			w.editRows(fields[at].Param, rows)
			return
		}
	}
	w.showTrace(path)
}

// editDetails opens the title and the note, which head the report.
func (w *window) editDetails() {
	title := widgets.NewEntry(func(text string) { w.editStudy("title", func(s *study.Study) { s.Title = text }) })
	note := widgets.NewEntry(func(text string) { w.editStudy("note", func(s *study.Study) { s.Note = text }) })
	note.MultiLine, note.Wrapping = true, fyne.TextWrapWord
	title.Display(w.doc.Study().Title)
	note.Display(w.doc.Study().Note)
	m := w.newModal("Title and note", widgets.Column(note, widgets.NewCaption("Title"), title, widgets.NewCaption("Note"), note))
	m.show(fyne.NewSize(460, 280), title, mainButton("Done", m.close))
}
