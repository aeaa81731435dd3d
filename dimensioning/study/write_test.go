//go:build unix

package study

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func writing(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.20q, %v; want %q", path, got, err, want)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNothingElse(t *testing.T) {
	path := filepath.Join(t.TempDir(), "study.toml")
	must(t, WriteFile(path, writing("old")))
	err := WriteFile(path, func(w io.Writer) error {
		must(t, writing(strings.Repeat("new", 100_000))(w))
		wantContents(t, path, "old") // what a kill at this moment would leave
		return syscall.ENOSPC
	})
	if !errors.Is(err, syscall.ENOSPC) || !strings.Contains(err.Error(), path) {
		t.Errorf("got %v, want a full disk and the path", err)
	}
	wantContents(t, path, "old")
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}

func TestWriteFileFollowsALinkAndKeepsTheMode(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	must(t, os.Symlink("target", link))
	must(t, WriteFile(link, writing("old")))
	must(t, os.Chmod(target, 0o640))
	must(t, WriteFile(link, writing("new")))
	wantContents(t, target, "new")
	if info, err := os.Lstat(target); err != nil || info.Mode() != 0o640 {
		t.Errorf("got %v, %v; want mode 0640", info, err)
	}
}

func TestWriteFileWritesIntoAPipe(t *testing.T) {
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(pipe, 0o600))
	end, err := os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	must(t, err)
	defer end.Close()
	must(t, WriteFile(pipe, writing("data")))
	if got, err := io.ReadAll(end); err != nil || string(got) != "data" {
		t.Errorf("the pipe gave %q, %v", got, err)
	}
}

func TestWriteFileJoinsAStandardOutputThatGoesToAFile(t *testing.T) {
	out, err := os.Create(filepath.Join(t.TempDir(), "out"))
	must(t, err)
	defer out.Close()
	original := os.Stdout
	os.Stdout = out
	err = errors.Join(writing("a")(out), WriteFile(out.Name(), writing("b")), writing("c")(out))
	os.Stdout = original
	must(t, err)
	wantContents(t, out.Name(), "abc")
}

func TestWriteFileSaysWhyItCannot(t *testing.T) {
	dir := t.TempDir()
	locked := filepath.Join(dir, "locked")
	must(t, os.WriteFile(locked, []byte("old"), 0o444))
	for path, want := range map[string]string{
		dir: "is a directory", locked: "read-only", filepath.Join(dir, "absent", "x"): "no such file",
	} {
		if err := WriteFile(path, writing("new")); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), ".optidim") {
			t.Errorf("%s: got %v, want %q", path, err, want)
		}
	}
	wantContents(t, locked, "old")
}

func TestACancelledWriteReturnsAtOnceAndLeavesNothing(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "chart.png")
	must(t, WriteFile(path, writing("old")))
	ctx, cancel := context.WithCancel(t.Context())
	err := WriteFileContext(ctx, path, func(io.Writer) error {
		cancel()
		<-t.Context().Done() // a drawing that takes for ever
		return nil
	})
	data, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(folder); !errors.Is(err, context.Canceled) || len(entries) != 1 || string(data) != "old" {
		t.Errorf("%v, leaving %v with %q", err, entries, data)
	}
}

// Root writes a user's file, and then a user writes files of root's in a folder that is open to all.
func TestAFileKeepsItsOwnerAndItsProtection(t *testing.T) {
	const user = 12345
	if os.Geteuid() != 0 {
		t.Skip("only root can make files of other users")
	}
	folder, err := os.MkdirTemp("", "owners")
	must(t, errors.Join(err, os.Chmod(folder, 0o777)))
	defer os.RemoveAll(folder)
	made := func(name string, owner int, mode os.FileMode) string {
		path := filepath.Join(folder, name)
		must(t, errors.Join(os.WriteFile(path, []byte("old"), mode), os.Chmod(path, mode), os.Chown(path, owner, owner)))
		return path
	}
	expect := func(path, content string, owner uint32) {
		data, _ := os.ReadFile(path)
		if info, _ := os.Stat(path); string(data) != content || info.Sys().(*syscall.Stat_t).Uid != owner {
			t.Errorf("%s holds %q and belongs to %d", path, data, info.Sys().(*syscall.Stat_t).Uid)
		}
	}
	theirs, closed, shared := made("theirs", user, 0o644), made("closed", 0, 0o644), made("shared", 0, 0o666)
	must(t, WriteFile(theirs, writing("new")))
	expect(theirs, "new", user)

	must(t, syscall.Seteuid(user))
	closedErr, sharedErr := WriteFile(closed, writing("new")), WriteFile(shared, writing("new"))
	must(t, errors.Join(syscall.Seteuid(0), sharedErr))
	if !errors.Is(closedErr, fs.ErrPermission) {
		t.Errorf("writing a closed file gives %v", closedErr)
	}
	expect(closed, "old", 0)
	expect(shared, "new", 0)
}
