//go:build unix

package study

import (
	"io/fs"
	"os"
	"syscall"
)

// copyAccess gives f the owner, the access list and the permissions of the file at path, and reports whether it then has them.
func copyAccess(f *os.File, path string, of fs.FileInfo) bool {
	if !giveOwner(f, of) || !copyAttributes(f, path) {
		return false
	}
	_ = f.Chmod(of.Mode().Perm()) // some file systems have no permissions
	return true
}

// giveOwner gives f the owner and the group of another file, and reports whether it then has them.
func giveOwner(f *os.File, of fs.FileInfo) bool {
	want, known := of.Sys().(*syscall.Stat_t)
	if info, err := f.Stat(); err == nil && known {
		if has, ok := info.Sys().(*syscall.Stat_t); ok && has.Uid == want.Uid && has.Gid == want.Gid {
			return true
		}
	}
	return !known || f.Chown(int(want.Uid), int(want.Gid)) == nil
}
