//go:build unix

package study

import (
	"errors"
	"io"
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
