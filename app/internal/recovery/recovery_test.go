package recovery

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func TestWorkIsOfferedOnceItsWindowHasGoneWhateverItsName(t *testing.T) {
	folder, failed := t.TempDir(), func(err error) { t.Error(err) }
	first, second := NewKeeper(folder, failed), NewKeeper(folder, failed)
	first.Keep(study.Study{Title: "Unsaved", Designs: []dimensioning.Design{dimensioning.Problems()[0].Example()}}, "a.toml")
	first.Flush()
	if _, offered := second.Abandoned(); offered {
		t.Error("the work of a running window is offered")
	}
	// The first release named a copy after its process, and process 1 always runs.
	if err := errors.Join(first.lock.Unlock(), os.Rename(first.file, filepath.Join(folder, "1-1.toml"))); err != nil {
		t.Fatal(err)
	}
	work, offered := second.Abandoned()
	if !offered || work.Study.Title != "Unsaved" || work.Path != "a.toml" {
		t.Fatalf("the work is %+v", work)
	}
	if first.Clear(); work.Discard() != nil {
		t.Error("it cannot be discarded")
	}
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("%v is left", left)
	}
}
