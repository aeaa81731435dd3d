package study

import (
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// copyAccess gives f the owner and the access list of the file at path, and reports whether it then has them.
func copyAccess(f *os.File, path string, _ fs.FileInfo) bool {
	parts := windows.SECURITY_INFORMATION(windows.OWNER_SECURITY_INFORMATION | windows.DACL_SECURITY_INFORMATION)
	old, err := windows.GetNamedSecurityInfo(path, windows.SE_FILE_OBJECT, parts)
	if err != nil || old == nil {
		return false
	}
	owner, _, ownerErr := old.Owner()
	list, _, listErr := old.DACL()
	control, _, controlErr := old.Control()
	if ownerErr != nil || listErr != nil || controlErr != nil {
		return false
	}
	if control&windows.SE_DACL_PROTECTED != 0 { // it inherits nothing from its folder
		parts |= windows.PROTECTED_DACL_SECURITY_INFORMATION
	}
	return windows.SetNamedSecurityInfo(f.Name(), windows.SE_FILE_OBJECT, parts, owner, nil, list, nil) == nil
}
