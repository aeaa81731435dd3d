// Package app is the window: its panes, menus and dialogs.
package app

import (
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"syscall"

	"fyne.io/fyne/v2"
	fyneapp "fyne.io/fyne/v2/app"
	"fyne.io/fyne/v2/driver"

	_ "optidim/app/internal/locale" // must run before Fyne reads the locale
	"optidim/assets"
	"optidim/dimensioning"
)

// Run shows the window until it is closed, on the study in a file or, given "",
// on an example.
func Run(studyPath string) (err error) {
	if runtime.GOOS != "windows" && runtime.GOOS != "darwin" && os.Getenv("DISPLAY") == "" {
		return errors.New("there is no display to open the window on (DISPLAY is not set). " + withoutWindow)
	}
	icon := fyne.NewStaticResource("optidim.png", assets.Icon)
	config, err := os.UserConfigDir()
	if err != nil {
		config = os.TempDir()
	}
	var w *window
	started := false
	defer func() {
		// Fyne's driver panics on a display that it cannot open.
		if started {
			w.files.keeper.Flush() // whatever ends the run, the next one can offer the work back
			return
		}
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the window cannot be opened on %s (%v). %s", displayName(), cause, withoutWindow)
		}
	}()
	w = newWindow(newApp(icon), filepath.Join(config, "optidim"), fyne.Do)
	w.SetIcon(icon)
	w.SetMaster()
	// The title that the window opens with stays as its class, by which the
	// desktop finds its icon and launcher.
	w.SetTitle(assets.Name)
	w.app.Lifecycle().SetOnStarted(func() {
		started = true
		if !hasOpened(w.Window) {
			err = fmt.Errorf("the window needs OpenGL 2.1, which %s does not offer; install a graphics driver, or Mesa's software renderer. %s",
				displayName(), withoutWindow)
			w.app.Quit()
			return
		}
		w.refresh()
		w.files.start(studyPath)
	})
	quitOnHangUp(w.app)
	w.ShowAndRun()
	// A signal ends the run without asking about unfinished files or unsaved work.
	w.exports.writes.abandon()
	return err
}

var withoutWindow = "The commands work without a window; see " + dimensioning.CommandFor(runtime.GOOS, "--help")

// displayName names the display for a message. Only X11 gives it a name.
func displayName() string {
	if name := os.Getenv("DISPLAY"); name != "" {
		return fmt.Sprintf("the display %q", name)
	}
	return "this display"
}

// hasOpened reports whether the system has given the window a place. Where it has not, Fyne only logs that, and runs on.
func hasOpened(w fyne.Window) bool {
	opened := true
	if native, ok := w.(driver.NativeWindow); ok {
		native.RunNative(func(handle any) {
			switch h := handle.(type) {
			case driver.X11WindowContext:
				opened = h.WindowHandle != 0
			case driver.WindowsWindowContext:
				opened = h.HWND != 0
			case driver.MacWindowContext:
				opened = h.NSWindow != 0
			}
		})
	}
	return opened
}

// quitOnHangUp treats the loss of the terminal as Fyne treats Ctrl-C and a request to end.
func quitOnHangUp(a fyne.App) {
	if signal.Ignored(syscall.SIGHUP) { // as it is under nohup
		return
	}
	hangUp := make(chan os.Signal, 1)
	signal.Notify(hangUp, syscall.SIGHUP)
	go func() {
		<-hangUp
		fyne.Do(a.Quit)
	}()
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
