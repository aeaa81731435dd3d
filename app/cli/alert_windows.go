package cli

import (
	"golang.org/x/sys/windows"

	"optidim/assets"
)

// systemAlert shows a message in a dialog of the system's, if the program has no standard error to print it on.
// It needs neither the window nor OpenGL, whose lack may be the message.
func systemAlert(message string) {
	handle, err := windows.GetStdHandle(windows.STD_ERROR_HANDLE)
	if err == nil && handle != 0 {
		return
	}
	text, err := windows.UTF16PtrFromString(message)
	if err != nil {
		return
	}
	// If the dialog fails too, there is nowhere left to say so.
	_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr(assets.Name), windows.MB_OK|windows.MB_ICONERROR)
}
