package inputs

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"optidim/dimensioning/internal/files/meaning"
)

// write gives each version of a file a time of its own, however coarse the clock.
func write(t *testing.T, path string, data []byte, version int64) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Chtimes(path, time.Time{}, time.Unix(1e9+version, 0)); err != nil {
		t.Fatal(err)
	}
}

func TestATraceIsReadOnceUntilItChanges(t *testing.T) {
	path := filepath.Join(t.TempDir(), "counts.csv")
	read := func(ctx context.Context) *meaning.Trace {
		trace, _ := ReadTrace(ctx, path, meaning.TraceFormat{}, nil)
		return trace
	}
	for rows, text := range map[int]string{3: "arrivals\n1\n0\n3\n", 4: "arrivals\n1\n0\n3\n2\n"} {
		write(t, path, []byte(text), 0)
		cancelled, cancel := context.WithCancel(t.Context())
		cancel()
		read(cancelled) // must not be remembered
		if first := read(t.Context()); first == nil || len(first.Counts) != rows || read(t.Context()) != first {
			t.Errorf("%q was read as %+v, or twice", text, first)
		}
	}
}

// The file has twice the 16 MB that release 1.1 hashed, which therefore skipped every other 64 kB.
func TestADigestCoversAllOfALargeFileAndTheOldOneStillOpens(t *testing.T) {
	path, data := filepath.Join(t.TempDir(), "large.txt"), bytes.Repeat([]byte("1\n"), 16<<20)
	write(t, path, data, 0)
	hash := sha256.New()
	fmt.Fprintln(hash, len(data))
	for at := 0; at < len(data); at += 128 << 10 {
		hash.Write(data[at : at+64<<10])
	}
	released := fmt.Sprintf("%.8x", hash.Sum(nil))
	whole := DigestToSave(t.Context(), path, "")
	check := func(saved string) error {
		s, err := find(path)
		if err != nil {
			t.Fatal(err)
		}
		return checkDigest(t.Context(), s, saved)
	}
	if check(released) != nil || check(whole) != nil || whole == released || DigestToSave(t.Context(), path, released) != whole {
		t.Errorf("the digests %s and %s are not both accepted, or saving keeps the first", released, whole)
	}
	data[100<<10] = '9'
	write(t, path, data, 1)
	if check(whole) == nil || DigestToSave(t.Context(), path, whole) != whole {
		t.Error("an edit between the samples went unseen")
	}
}
