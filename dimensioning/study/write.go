package study

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"optidim/dimensioning/internal/parallel"
)

// maxLinks bounds a chain of symbolic links.
const maxLinks = 40

// WriteFile is WriteFileContext for a write that is never cancelled.
func WriteFile(path string, write func(io.Writer) error) error {
	return WriteFileContext(context.Background(), path, write)
}

// WriteFileContext makes path hold what write writes, or leaves it as it was: the data
// goes to a new file in the same folder, which then takes the old one's place, owner,
// permissions and, on Linux and Windows, access list. A symbolic link is followed, and a
// device or a pipe, such as /dev/stdout, is written to directly.
//
// When ctx ends it removes the new file and returns at once, even if write is still at
// work; whatever that writes later fails.
func WriteFileContext(ctx context.Context, path string, write func(io.Writer) error) error {
	err := replace(ctx, path, write)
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

func replace(ctx context.Context, path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return err
	case isStandardOutput(old):
		return buffered(ctx, os.Stdout, write) // opened anew, it would lose its place in a file
	case !old.Mode().IsRegular():
		return writeDirectly(ctx, path, write)
	case old.Mode().Perm()&0o222 == 0:
		return errors.New("the file is read-only")
	default:
		// A rename asks only for the folder's permission, so ask for the file's too.
		probe, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		probe.Close()
	}
	path = followLinks(path)
	folder, _ := filepath.Split(path)
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600 // nobody else may open it before it has the rights of the old file
	}
	temporary, err := os.OpenFile(folder+".optidim-"+rand.Text()[:10], os.O_RDWR|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	defer os.Remove(temporary.Name())
	defer temporary.Close()
	sameAccess := old == nil || copyAccess(temporary, path, old)
	if err := buffered(ctx, temporary, write); err != nil {
		return err
	}
	if !sameAccess {
		return copyInto(path, temporary)
	}
	if err := cmp.Or(temporary.Sync(), temporary.Close(), ctx.Err()); err != nil {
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

func writeDirectly(ctx context.Context, path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return errors.Join(buffered(ctx, f, write), f.Close())
}

// copyInto overwrites a file whose owner or access list the user cannot give to a new one.
func copyInto(path string, whole *os.File) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_TRUNC, 0)
	if err != nil {
		return err
	}
	_, err = io.Copy(f, io.NewSectionReader(whole, 0, math.MaxInt64))
	return cmp.Or(err, f.Sync(), f.Close())
}

// buffered runs write, and waits for it only until ctx ends: drawing a large picture heeds no context.
func buffered(ctx context.Context, f *os.File, write func(io.Writer) error) error {
	done := make(chan error, 1)
	go func() {
		var err error
		defer func() { done <- err }()
		defer parallel.Recover(&err)
		w := bufio.NewWriterSize(cancellable{ctx, f}, 64<<10)
		if err = write(w); err == nil {
			err = w.Flush()
		}
	}()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// cancellable is a file that takes nothing more once its context has ended.
type cancellable struct {
	ctx  context.Context
	file *os.File
}

func (c cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.file.Write(data)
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
