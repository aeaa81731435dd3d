//go:build !unix && !windows

package study

import (
	"io/fs"
	"os"
)

// copyAccess gives f the permissions of a file, which are all that this system has.
func copyAccess(f *os.File, _ string, of fs.FileInfo) bool {
	_ = f.Chmod(of.Mode().Perm()) // some file systems have no permissions
	return true
}
