//go:build unix && !linux

package study

import "os"

// copyAttributes does nothing, since only the C library reads the access lists of these systems.
func copyAttributes(*os.File, string) bool { return true }
