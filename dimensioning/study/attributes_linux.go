package study

import (
	"errors"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// accessList is the extended attribute that holds a POSIX access list.
const accessList = "system.posix_acl_access"

// maxAttribute is the kernel's limit on the value of an attribute, and on the list of their names.
const maxAttribute = 64 << 10

// copyAttributes gives f the extended attributes of the file at path, and reports whether it then has
// those that say who may use it. With an access list, the group's permissions are only its mask: without
// the list they would pass to the whole group.
func copyAttributes(f *os.File, path string) bool {
	buffer := make([]byte, maxAttribute)
	size, err := unix.Listxattr(path, buffer)
	if err != nil {
		return errors.Is(err, unix.ENOTSUP)
	}
	names := string(buffer[:size])
	// A new file inherits a list from its folder, which the old one may not have.
	err = unix.Fremovexattr(int(f.Fd()), accessList)
	if err != nil && !errors.Is(err, unix.ENODATA) && !errors.Is(err, unix.ENOTSUP) {
		return false
	}
	for name := range strings.SplitSeq(names, "\x00") {
		guards := strings.HasPrefix(name, "system.") || name == "security.selinux"
		if !guards && !strings.HasPrefix(name, "user.") {
			continue
		}
		size, err := unix.Getxattr(path, name, buffer)
		if err == nil {
			err = unix.Fsetxattr(int(f.Fd()), name, buffer[:size], 0)
		}
		if err != nil && guards && !errors.Is(err, unix.ENOTSUP) {
			return false
		}
	}
	return true
}
