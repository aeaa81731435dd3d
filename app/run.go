// Package app is the window: its panes, menus and dialogs.
package app

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"

	_ "optidim/app/internal/locale" // must run before Fyne reads the locale
	"optidim/assets"
)

// Run shows the window until it is closed, on the study in a file or, given "",
// on an example.
func Run(studyPath string) (err error) {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on (DISPLAY is not set); the commands work without one, see optidim --help")
	}
	icon := fyne.NewStaticResource("optidim.png", assets.Icon)
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	started := false
	defer func() {
		// Fyne's driver panics on a display that it cannot open.
		if started {
			return
		}
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the window cannot be opened on the display %q (%v); the commands work without one, see optidim --help", os.Getenv("DISPLAY"), cause)
		}
	}()
	w := newWindow(newApp(icon), filepath.Join(config, "optidim"), fyne.Do)
	w.SetIcon(icon)
	w.SetMaster()
	// The title that the window opens with stays as its class, by which the
	// desktop finds its icon and launcher.
	w.SetTitle(assets.Name)
	w.app.Lifecycle().SetOnStarted(func() {
		started = true
		w.refresh()
		w.files.start(studyPath)
	})
	w.ShowAndRun()
	w.files.keeper.Flush() // a signal ends the run without asking about unsaved work
	return nil
}

// newApp makes the application and only then gives it its ID. With one from the
// start, Fyne would keep a preferences file that Optidim has no use for, and now
// and then log an error as it reads back its own write on quitting.
func newApp(icon fyne.Resource) fyne.App {
	metadata := fyne.AppMetadata{Name: assets.Name, Version: assets.Version, Icon: icon, Migrations: map[string]bool{"fyneDo": !checkThreads}}
	fyneapp.SetMetadata(metadata)
	a := fyneapp.NewWithID("")
	metadata.ID = assets.ID
	fyneapp.SetMetadata(metadata)
	return a
}
