package settings

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestRecentStudiesComeBackNewestFirst(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "new")
	s := Load(folder)
	for _, path := range []string{"a", "b", "a"} {
		s.Remember(path)
	}
	if err := s.Save(); err != nil {
		t.Fatal(err)
	}
	if got := Load(folder); !slices.Equal(got.Recent, []string{"a", "b"}) || got.Export == nil {
		t.Errorf("read back as %+v", got)
	}
}

func TestADamagedFileIsSetAside(t *testing.T) {
	folder := t.TempDir()
	path, damaged := filepath.Join(folder, "settings.toml"), "theme = 'dark'\nrecent = ["
	if err := os.WriteFile(path, []byte(damaged), 0o600); err != nil {
		t.Fatal(err)
	}
	s := Load(folder)
	if err := s.Save(); err != nil {
		t.Fatal(err)
	}
	if kept, _ := os.ReadFile(path + ".damaged"); string(kept) != damaged || s.Theme != "" {
		t.Errorf("kept %q, with the theme %q", kept, s.Theme)
	}
}
