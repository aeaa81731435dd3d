package app

import (
	"strconv"
	"sync"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/theme"

	"optidim/dimensioning/study"
	"optidim/widgets"
)

func ctrl(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault}
}

func ctrlShift(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// ctrlNotMac is ctrl for a key that macOS keeps for itself with Cmd. There it takes the Control key, as the help says.
func ctrlNotMac(key fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: key, Modifier: fyne.KeyModifierControl}
}

// plainKey only shows a key in the menu; onKey acts on it.
func plainKey(key fyne.KeyName) fyne.Shortcut { return &desktop.CustomShortcut{KeyName: key} }

// item makes a menu item. While a dialog is open, its shortcut goes to that instead.
func (w *window) item(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, Shortcut: shortcut, Action: func() {
		defer widgets.Recover()
		if w.dialogs.top() == nil {
			if w.finishEditing() {
				action()
			}
		} else if focused, ok := w.Canvas().Focused().(fyne.Shortcutable); ok && shortcut != nil {
			focused.TypedShortcut(shortcut)
		}
	}}
}

func submenu(label string, items ...*fyne.MenuItem) *fyne.MenuItem {
	return &fyne.MenuItem{Label: label, ChildMenu: fyne.NewMenu("", items...)}
}

// buildMenus sets the menu bar, which lists the recent studies and ticks the theme.
func (w *window) buildMenus() {
	help := fyne.NewMenu("Help",
		w.item("This model and its fields", plainKey(fyne.KeyF1), func() { w.dialogs.showModelHelp(w.doc.Problem()) }),
		w.item("Mouse and keyboard", nil, w.dialogs.showControlsHelp),
		w.item("About", nil, w.dialogs.showAbout))
	w.SetMainMenu(fyne.NewMainMenu(w.fileMenu(), w.editMenu(), w.designMenu(), w.viewMenu(), w.examplesMenu(), help))
}

func (w *window) fileMenu() *fyne.Menu {
	var recent []*fyne.MenuItem
	for _, path := range w.settings.Recent {
		recent = append(recent, w.item(path, nil, func() { w.files.switchTo(path) }))
	}
	if recent == nil {
		recent = []*fyne.MenuItem{{Label: "No studies yet", Disabled: true}}
	}
	return fyne.NewMenu("File",
		w.item("New", ctrl(fyne.KeyN), w.files.newStudy),
		w.item("Plan a switch…", ctrlShift(fyne.KeyN), w.askRequirements),
		w.item("Open…", ctrl(fyne.KeyO), w.files.chooseStudy),
		submenu("Open recent", recent...),
		w.item("Save", ctrl(fyne.KeyS), func() { w.files.save(func() {}) }),
		w.item("Save as…", ctrlShift(fyne.KeyS), func() { w.files.saveAs(func() {}) }),
		w.item("Title and note…", nil, w.editDetails),
		fyne.NewMenuItemSeparator(),
		w.item("Export chart…", ctrl(fyne.KeyE), w.tabs.exportChart),
		w.item("Export table…", ctrlShift(fyne.KeyE), w.tabs.exportTable),
		w.item("Export report…", ctrl(fyne.KeyP), w.exportReport),
		fyne.NewMenuItemSeparator(),
		w.item("Analyse a measured trace…", ctrl(fyne.KeyI), w.importTrace),
		w.item("Generate a trace…", ctrl(fyne.KeyG), func() { w.exports.generateTrace(w.form.bind) }),
		fyne.NewMenuItemSeparator(),
		&fyne.MenuItem{Label: "Quit", Shortcut: ctrl(fyne.KeyQ), Action: w.quit, IsQuit: true})
}

func (w *window) editMenu() *fyne.Menu {
	orWarn := func(step func() bool, failure string) func() {
		return func() {
			if !step() {
				w.status.warn(failure)
			}
		}
	}
	return fyne.NewMenu("Edit",
		w.item("Undo", &fyne.ShortcutUndo{}, orWarn(w.doc.Undo, "There is nothing to undo.")),
		w.item("Redo", &fyne.ShortcutRedo{}, orWarn(w.doc.Redo, "There is nothing to redo.")),
		fyne.NewMenuItemSeparator(),
		w.item("Copy answer", ctrlShift(fyne.KeyA), func() { w.exports.copyAnswer(w.solver.current()) }),
		w.item("Copy table", ctrlShift(fyne.KeyC), w.tabs.copyTable),
		w.item("Copy command line", ctrlShift(fyne.KeyL), w.exports.copyCommand),
		fyne.NewMenuItemSeparator(),
		w.item("Unit costs…", ctrl(fyne.KeyU), w.editCosts))
}

func (w *window) designMenu() *fyne.Menu {
	check := w.item("Check answers by simulation", nil, w.toggleBackgroundCheck)
	check.Checked = !w.settings.NoBackgroundCheck
	return fyne.NewMenu("Design",
		w.item("Add…", ctrl(fyne.KeyT), w.designs.offerModels),
		w.item("Duplicate", ctrl(fyne.KeyD), w.designs.duplicate),
		w.item("Vary…", ctrlShift(fyne.KeyD), w.varyFocused),
		w.item("Rename…", plainKey(fyne.KeyF2), w.designs.rename),
		w.item("Hide or show", ctrlNotMac(fyne.KeyH), w.designs.toggleHidden),
		w.item("Delete", ctrlNotMac(fyne.KeyW), w.designs.delete),
		fyne.NewMenuItemSeparator(),
		w.item("Go to the form", ctrl(fyne.KeyL), w.goToForm),
		w.item("Select previous", ctrl(fyne.KeyPageUp), func() { w.designs.step(-1) }),
		w.item("Select next", ctrl(fyne.KeyPageDown), func() { w.designs.step(1) }),
		w.item("Move up", ctrlShift(fyne.KeyPageUp), func() { w.doc.Move(-1) }),
		w.item("Move down", ctrlShift(fyne.KeyPageDown), func() { w.doc.Move(1) }),
		fyne.NewMenuItemSeparator(),
		w.item("Simulate", ctrl(fyne.KeyR), w.simulate),
		check,
		w.item("Compute again", plainKey(fyne.KeyF5), w.recompute))
}

// designContextMenu is what a right click on a design opens.
func (w *window) designContextMenu() *fyne.Menu {
	hide := "Hide from the comparison"
	if w.doc.Design().Hidden {
		hide = "Show in the comparison"
	}
	return fyne.NewMenu("",
		w.item("Duplicate", ctrl(fyne.KeyD), w.designs.duplicate),
		w.item("Rename…", plainKey(fyne.KeyF2), w.designs.rename),
		w.item(hide, ctrl(fyne.KeyH), w.designs.toggleHidden),
		w.item("Delete", ctrl(fyne.KeyW), w.designs.delete),
		fyne.NewMenuItemSeparator(),
		w.item("Move up", ctrlShift(fyne.KeyPageUp), func() { w.doc.Move(-1) }),
		w.item("Move down", ctrlShift(fyne.KeyPageDown), func() { w.doc.Move(1) }),
		fyne.NewMenuItemSeparator(),
		w.item("Copy command line", ctrlShift(fyne.KeyL), w.exports.copyCommand))
}

// chartContextMenu is what a right click on a chart opens.
func (w *window) chartContextMenu() *fyne.Menu {
	reset := w.item("Reset zoom", ctrl(fyne.Key0), w.tabs.resetZoom)
	reset.Disabled = w.tabs.inView().parts().panel.reset.Disabled()
	return fyne.NewMenu("", reset,
		fyne.NewMenuItemSeparator(),
		w.item("Export chart…", ctrl(fyne.KeyE), w.tabs.exportChart),
		w.item("Export table…", ctrlShift(fyne.KeyE), w.tabs.exportTable),
		w.item("Copy table", ctrlShift(fyne.KeyC), w.tabs.copyTable))
}

func (w *window) toggleBackgroundCheck() {
	w.settings.NoBackgroundCheck = !w.settings.NoBackgroundCheck
	saveSettings(w.settings, w.status)
	w.showVerdicts()
	w.buildMenus()
	w.arrange()
}

func (w *window) viewMenu() *fyne.Menu {
	var items []*fyne.MenuItem
	for i, title := range tabTitles {
		items = append(items, w.item(title, ctrl(fyne.KeyName(strconv.Itoa(i+1))), func() { w.tabs.open(title) }))
	}
	items = append(items, fyne.NewMenuItemSeparator(),
		w.item("Go to the chart", ctrl(fyne.KeyK), func() { w.Canvas().Focus(w.tabs.inView().parts().panel.view) }),
		w.item("Hide or show the designs", ctrl(fyne.KeyB), w.designs.toggle),
		w.item("Reset zoom", ctrl(fyne.Key0), w.tabs.resetZoom),
		fyne.NewMenuItemSeparator())
	for _, c := range []struct{ key, label string }{{"light", "Light"}, {"dark", "Dark"}, {"", "As the desktop"}} {
		item := w.item(c.label, nil, func() { w.setTheme(c.key) })
		item.Checked = w.settings.Theme == c.key
		items = append(items, item)
	}
	return fyne.NewMenu("View", items...)
}

func (w *window) setTheme(choice string) {
	w.settings.Theme = choice
	saveSettings(w.settings, w.status)
	w.app.Settings().SetTheme(windowTheme{theme.DefaultTheme(), choice})
	w.buildMenus()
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
		group.Items = append(group.Items, w.item(e.Title, nil, func() { w.files.switchToExample(e) }))
	}
	return menu
}

// onKey takes the keys that no control keeps for itself.
func (w *window) onKey(key *fyne.KeyEvent) {
	defer widgets.Recover()
	if top := w.dialogs.top(); top != nil {
		if key.Name == fyne.KeyEscape {
			top.close()
		} else if top.onKey != nil {
			top.onKey(key.Name)
		}
		return
	}
	if key.Name != fyne.KeyEscape && !w.finishEditing() {
		return
	}
	switch key.Name {
	case fyne.KeyEscape:
		w.workers.interrupt()
	case fyne.KeyF1:
		w.dialogs.showModelHelp(w.doc.Problem())
	case fyne.KeyF2:
		w.designs.rename()
	case fyne.KeyF5:
		w.recompute()
	}
}
