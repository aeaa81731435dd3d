package study

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// maxLinks bounds a chain of symbolic links.
const maxLinks = 40

// WriteFile makes path hold what write writes, or leaves it as it was: the
// data goes to a new file in the same folder, which then takes the old one's
// place and permissions. A symbolic link is followed, and a device or a pipe,
// such as /dev/stdout, is written to directly.
func WriteFile(path string, write func(io.Writer) error) error {
	err := replace(path, write)
	if err == nil {
		return nil
	}
	// The system's errors name the temporary file, which means nothing to the user.
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case isStandardOutput(old):
		return buffered(os.Stdout, write) // opened anew, it would lose its place in a file
	case !old.Mode().IsRegular():
		return writeDirectly(path, write)
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	}
	path = followLinks(path)
	folder, _ := filepath.Split(path)
	temporary, err := os.OpenFile(folder+".optidim-"+rand.Text()[:10], os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	defer temporary.Close()
	if old != nil {
		_ = temporary.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := buffered(temporary, write); err != nil {
		return err
	}
	if err := errors.Join(temporary.Sync(), temporary.Close()); err != nil {
		return err
	}
	if err := os.Rename(temporary.Name(), path); err != nil {
		return err
	}
	if dir, err := os.Open(folder + "."); err == nil {
		_ = dir.Sync() // makes the new name durable where the system allows it
		dir.Close()
	}
	return nil
}

func isStandardOutput(info fs.FileInfo) bool {
	out, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, out)
}

func writeDirectly(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(f, write), f.Close())
}

func buffered(f *os.File, write func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 64<<10)
	if err := write(w); err != nil {
		return err
	}
	return w.Flush()
}

// followLinks returns the file that path leads to, which need not exist yet.
// It does not clean the path, since ".." after a linked folder is not lexical.
func followLinks(path string) string {
	for range maxLinks {
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if folder, _ := filepath.Split(path); !filepath.IsAbs(target) {
			target = folder + target
		}
		path = target
	}
	return path
}
