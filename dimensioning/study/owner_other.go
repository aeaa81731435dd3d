//go:build !unix

package study

import (
	"io/fs"
	"os"
)

// giveOwner has nothing to do where a new file takes its access rights from its folder.
func giveOwner(*os.File, fs.FileInfo) bool { return true }
