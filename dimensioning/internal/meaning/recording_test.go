package meaning

import (
	"context"
	"os"
	"path/filepath"
	"testing"
)

func TestARecordingIsReadOnceUntilItChanges(t *testing.T) {
	path := filepath.Join(t.TempDir(), "counts.csv")
	read := func(ctx context.Context) *Trace {
		r, err := FindRecording(path, TraceFormat{})
		if err != nil {
			t.Fatal(err)
		}
		trace, _ := r.Read(ctx, nil)
		return trace
	}
	for rows, text := range map[int]string{3: "arrivals\n1\n0\n3\n", 4: "arrivals\n1\n0\n3\n2\n"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		read(cancelled) // must not be remembered
		if first := read(t.Context()); first == nil || len(first.Counts) != rows || read(t.Context()) != first {
			t.Errorf("%q was read as %+v, or twice", text, first)
		}
	}
}
