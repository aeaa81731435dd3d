package study

import (
	"bytes"
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"testing"

	"golang.org/x/sys/unix"
)

// listWithWriter is "user::rw-, user:4242:rw-, group::r--, mask::rw-, other::---" as the kernel stores it.
func listWithWriter() []byte {
	const noID = 1<<32 - 1
	list := binary.LittleEndian.AppendUint32(nil, 2)
	for _, entry := range [][3]uint32{{0x01, 6, noID}, {0x02, 6, 4242}, {0x04, 4, noID}, {0x10, 6, noID}, {0x20, 0, noID}} {
		list = binary.LittleEndian.AppendUint32(list, entry[0]|entry[1]<<16)
		list = binary.LittleEndian.AppendUint32(list, entry[2])
	}
	return list
}

func TestSavingKeepsTheAccessListAndAddsNone(t *testing.T) {
	folder := t.TempDir()
	listed, plain := filepath.Join(folder, "listed"), filepath.Join(folder, "plain")
	for _, path := range []string{listed, plain} {
		if err := os.WriteFile(path, []byte("old"), 0o660); err != nil {
			t.Fatal(err)
		}
	}
	if err := unix.Setxattr(listed, accessList, listWithWriter(), 0); err != nil {
		t.Skip("this file system has no access lists:", err)
	}
	check := func(path string, want []byte) {
		t.Helper()
		err := WriteFile(path, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return err
		})
		if content, _ := os.ReadFile(path); err != nil || string(content) != "new" {
			t.Fatalf("%s holds %q: %v", path, content, err)
		}
		got := make([]byte, maxAttribute)
		size, _ := unix.Getxattr(path, accessList, got)
		if got = got[:max(size, 0)]; !bytes.Equal(got, want) {
			t.Errorf("%s has the access list %x, want %x", path, got, want)
		}
	}
	check(listed, listWithWriter())
	if err := unix.Setxattr(folder, "system.posix_acl_default", listWithWriter(), 0); err != nil {
		t.Fatal(err)
	}
	check(plain, nil)
}
