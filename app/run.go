// Package app is the window: its panes, menus and dialogs.
package app

import (
	"errors"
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
func Run(studyPath string) error {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on (DISPLAY is not set); the commands work without one, see optidim --help")
	}
	icon := fyne.NewStaticResource("optidim.png", assets.Icon)
	fyneapp.SetMetadata(fyne.AppMetadata{
		ID: assets.ID, Name: assets.Name, Version: assets.Version, Icon: icon,
		Migrations: map[string]bool{"fyneDo": !checkThreads},
	})
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	w := newWindow(fyneapp.NewWithID(assets.ID), filepath.Join(config, "optidim"), fyne.Do)
	w.SetIcon(icon)
	w.SetMaster()
	w.app.Lifecycle().SetOnStarted(func() { w.start(studyPath) })
	w.ShowAndRun()
	w.keeper.Flush() // a signal ends the run without asking about unsaved work
	return nil
}
