package app

import (
	"strconv"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"optidim/app/internal/document"
	"optidim/dimensioning/study"
)

func ctrl(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

func ctrlShift(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// bare only shows a key in the menu; onKey acts on it.
func bare(key fyne.KeyName) fyne.Shortcut { return &desktop.CustomShortcut{KeyName: key} }

// item makes a menu item. While a dialog is open, its shortcut goes to that instead.
func (w *window) item(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Shortcut: shortcut, Action: func() {
		if len(w.modals) == 0 {
			action()
		} else if focused, ok := w.Canvas().Focused().(fyne.Shortcutable); ok && shortcut != nil {
			focused.TypedShortcut(shortcut)
		}
	}}
}

func submenu(label string, items ...*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}

func (w *window) newMenus() *fyne.MainMenu {
	return fyne.NewMainMenu(w.fileMenu(), w.editMenu(), w.designMenu(), w.viewMenu(), w.examplesMenu(), fyne.NewMenu("Help",
		w.item("This model and its fields", bare(fyne.KeyF1), w.showModelHelp),
		w.item("Mouse and keyboard", nil, w.showControlsHelp),
		w.item("About", nil, w.showAbout)))
}

func (w *window) fileMenu() *fyne.Menu {
	var recent []*fyne.MenuItem
	for _, path := range w.settings.Recent {
		recent = append(recent, w.item(path, nil, func() { w.leave(func() { w.openOrReport(path) }) }))
	}
	if recent == nil {
		recent = []*fyne.MenuItem{{Label: "No studies yet", Disabled: true}}
	}
	return fyne.NewMenu("File",
		w.item("New", ctrl(fyne.KeyN), w.newStudy),
		w.item("Open…", ctrl(fyne.KeyO), w.chooseStudy),
		submenu("Open recent", recent...),
		w.item("Save", ctrl(fyne.KeyS), func() { w.save(func() {}) }),
		w.item("Save as…", ctrlShift(fyne.KeyS), func() { w.saveAs(func() {}) }),
		w.item("Title and note…", nil, w.editDetails),
		fyne.NewMenuItemSeparator(),
		w.item("Export chart…", ctrl(fyne.KeyE), w.tabs.exportChart),
		w.item("Export table…", ctrlShift(fyne.KeyE), w.exportTable),
		w.item("Export report…", ctrl(fyne.KeyP), w.exportReport),
		fyne.NewMenuItemSeparator(),
		w.item("Analyse a measured trace…", ctrl(fyne.KeyI), w.importTrace),
		w.item("Generate a trace…", ctrl(fyne.KeyG), w.generateTrace),
		fyne.NewMenuItemSeparator(),
		&fyne.MenuItem{Label: "Quit", Shortcut: ctrl(fyne.KeyQ), Action: w.quit, IsQuit: true})
}

func (w *window) editMenu() *fyne.Menu {
	travel := func(step func(*document.Document) bool, failure string) func() {
		return func() {
			if step(w.doc) {
				w.refresh()
			} else {
				w.status.warn(failure)
			}
		}
	}
	return fyne.NewMenu("Edit",
		w.item("Undo", &fyne.ShortcutUndo{}, travel((*document.Document).Undo, "There is nothing to undo.")),
		w.item("Redo", &fyne.ShortcutRedo{}, travel((*document.Document).Redo, "There is nothing to redo.")),
		fyne.NewMenuItemSeparator(),
		w.item("Copy answer", ctrlShift(fyne.KeyA), w.copyAnswer),
		w.item("Copy table", ctrlShift(fyne.KeyC), w.copyTable),
		w.item("Copy command line", ctrlShift(fyne.KeyL), w.copyCommand),
		fyne.NewMenuItemSeparator(),
		w.item("Unit costs…", ctrl(fyne.KeyU), w.editCosts))
}

func (w *window) designMenu() *fyne.Menu {
	step := func(by int) func() { return func() { w.stepDesign(by) } }
	return fyne.NewMenu("Design",
		w.item("Add…", ctrl(fyne.KeyT), w.designs.offerModels),
		w.item("Duplicate", ctrl(fyne.KeyD), w.duplicateDesign),
		w.item("Rename…", bare(fyne.KeyF2), w.renameDesign),
		w.item("Hide or show", ctrl(fyne.KeyH), w.toggleHidden),
		w.item("Delete", ctrl(fyne.KeyW), w.deleteDesign),
		fyne.NewMenuItemSeparator(),
		w.item("Go to the form", ctrl(fyne.KeyL), func() { w.Canvas().Focus(w.form.model) }),
		w.item("Select previous", ctrl(fyne.KeyPageUp), step(-1)),
		w.item("Select next", ctrl(fyne.KeyPageDown), step(1)),
		w.item("Move up", ctrlShift(fyne.KeyPageUp), func() { w.moveDesign(-1) }),
		w.item("Move down", ctrlShift(fyne.KeyPageDown), func() { w.moveDesign(1) }),
		fyne.NewMenuItemSeparator(),
		w.item("Simulate", ctrl(fyne.KeyR), w.simulate),
		w.item("Compute again", bare(fyne.KeyF5), w.recompute))
}

func (w *window) viewMenu() *fyne.Menu {
	var items []*fyne.MenuItem
	for i, title := range tabTitles {
		items = append(items, w.item(title, ctrl(fyne.KeyName(strconv.Itoa(i+1))), func() { w.tabs.open(title) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(),
		w.item("Go to the chart", ctrl(fyne.KeyK), func() { w.Canvas().Focus(w.tabs.inView().chartPanel().view) }),
		w.item("Hide or show the designs", ctrl(fyne.KeyB), w.toggleDesigns),
		w.item("Reset zoom", ctrl(fyne.Key0), w.tabs.resetZoom),
		fyne.NewMenuItemSeparator())
	for _, c := range [][2]string{{"light", "Light"}, {"dark", "Dark"}, {"", "As the desktop"}} {
		item := w.item(c[1], nil, func() { w.setTheme(c[0]) })
		item.Checked = w.settings.Theme == c[0]
		items = append(items, item)
	}
	return fyne.NewMenu("View", items...)
}

func (w *window) setTheme(choice string) {
	w.settings.Theme = choice
	w.saveSettings()
	w.app.Settings().SetTheme(look{theme.DefaultTheme(), choice})
	w.SetMainMenu(w.newMenus())
}

// examples is read once, since the menus are made anew at every save.
var examples = sync.OnceValue(study.Examples)

func (w *window) examplesMenu() *fyne.Menu {
	menu := fyne.NewMenu("Examples")
	for _, e := range examples() {
		if n := len(menu.Items); n == 0 || menu.Items[n-1].Label != e.Group {
			menu.Items = append(menu.Items, submenu(e.Group))
		}
		group := menu.Items[len(menu.Items)-1].ChildMenu
		group.Items = append(group.Items, w.item(e.Title, nil, func() { w.leave(func() { w.openExample(e) }) }))
	}
	return menu
}

func (w *window) openExample(e study.Example) {
	s, err := e.Open()
	if err != nil {
		w.report("The example cannot be opened", err)
		return
	}
	w.adopt(document.New(s, ""))
}

// onKey takes the keys that no control keeps for itself.
func (w *window) onKey(key *fyne.KeyEvent) {
	if n := len(w.modals); n > 0 {
		if top := w.modals[n-1]; key.Name == fyne.KeyEscape {
			top.close()
		} else if top.onKey != nil {
			top.onKey(key.Name)
		}
		return
	}
	switch key.Name {
	case fyne.KeyEscape:
		w.interrupt()
	case fyne.KeyF1:
		w.showModelHelp()
	case fyne.KeyF2:
		w.renameDesign()
	case fyne.KeyF5:
		w.recompute()
	}
}
