package meaning

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"optidim/dimensioning/internal/table"
)

// Recording is a trace's file as it stood at one time, with the format to read it in.
// It is read once, when it is first needed, however many designs use it.
type Recording struct {
	Name string // of the file, without its folder

	file    fileState
	format  TraceFormat
	reading chan struct{} // full while someone reads
	outcome atomic.Pointer[readOutcome]
	digest  atomic.Pointer[string]
}

// fileState tells whether a file has changed.
type fileState struct {
	path           string
	size, modified int64
}

type readOutcome struct {
	trace *Trace
	err   error
}

// recordings lists those in recent use, the latest first.
var recordings struct {
	sync.Mutex
	recent []*Recording
}

// Older recordings are forgotten past either of these. So many rows take 240 MB.
const keptRecordings, keptRows = 256, 20_000_000

// FindRecording looks a trace up without reading it. The path may be [Sample].
func FindRecording(path string, format TraceFormat) (*Recording, error) {
	file := fileState{path: Sample}
	if path != Sample {
		info, err := os.Stat(path)
		if err != nil {
			_, err = table.Open(context.Background(), path, nil) // for its wording
			return nil, table.Named(path, err)
		}
		file.size, file.modified = info.Size(), info.ModTime().UnixNano()
		if file.path, err = filepath.Abs(path); err != nil {
			return nil, err
		}
	}
	recordings.Lock()
	defer recordings.Unlock()
	r := &Recording{Name: filepath.Base(path), file: file, format: format, reading: make(chan struct{}, 1)}
	if at := slices.IndexFunc(recordings.recent, func(old *Recording) bool { return old.file == file && old.format == format }); at >= 0 {
		r = recordings.recent[at]
	}
	kept, rows := []*Recording{r}, 0
	for _, old := range recordings.recent {
		if outdated := old.file.path == file.path && old.file != file; old == r || outdated {
			continue
		}
		if t := old.Peek(); t != nil {
			rows += len(t.Times) + len(t.Counts)
		}
		// The two latest stay whatever their size, so that a pair can be compared.
		if len(kept) < 2 || rows <= keptRows && len(kept) < keptRecordings {
			kept = append(kept, old)
		}
	}
	recordings.recent = kept
	return r, nil
}

// Peek returns the trace if it has been read, and otherwise nil. So does a nil Recording.
func (r *Recording) Peek() *Trace {
	if r == nil || r.outcome.Load() == nil {
		return nil
	}
	return r.outcome.Load().trace
}

// Read is [ReadTrace], but for the first time only.
func (r *Recording) Read(ctx context.Context, progress func(done float64)) (*Trace, error) {
	if o := r.outcome.Load(); o != nil {
		return o.trace, o.err
	}
	select {
	case r.reading <- struct{}{}:
		defer func() { <-r.reading }()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	o := r.outcome.Load()
	if o != nil {
		return o.trace, o.err
	}
	o = new(readOutcome)
	if r.file.path == Sample {
		o.trace, o.err = sampleTrace(r.format)
	} else {
		o.trace, o.err = ReadTrace(ctx, r.file.path, r.format, progress)
	}
	// A file that could not even be opened may be readable next time, with no other sign of change.
	if o.err == nil || ctx.Err() == nil && r.Digest() != "" {
		r.outcome.Store(o)
	}
	return o.trace, o.err
}

// Digest identifies the file's contents. It is empty for the [Sample], and for a file that cannot be opened.
func (r *Recording) Digest() string {
	if known := r.digest.Load(); known != nil {
		return *known
	}
	digest, err := r.file.digest()
	if err == nil {
		r.digest.Store(&digest)
	}
	return digest
}

// digest hashes the size of a file and its contents: all of them up to 16 MB, and past that as much, taken evenly.
func (f fileState) digest() (string, error) {
	const pieces, pieceSize = 256, 64 << 10
	if f.path == Sample {
		return "", nil
	}
	if info, err := os.Stat(f.path); err != nil || !info.Mode().IsRegular() {
		return "", fmt.Errorf("%s is not a file that can be read", f.path)
	}
	file, err := os.Open(f.path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	hash := sha256.New()
	fmt.Fprintln(hash, f.size)
	for at := int64(0); at < f.size; at += max(pieceSize, f.size/pieces) {
		if _, err := io.Copy(hash, io.NewSectionReader(file, at, pieceSize)); err != nil {
			return "", err
		}
	}
	return fmt.Sprintf("%.8x", hash.Sum(nil)), nil
}
