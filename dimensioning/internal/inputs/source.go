package inputs

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/files/table"
	"optidim/dimensioning/internal/memo"
	"optidim/dimensioning/internal/model"
)

// source is a file as it stood at one time. What was read from it holds until it changes.
type source struct {
	path           string
	size, modified int64
}

var sample = source{path: meaning.Sample}

// find looks a file up without reading it.
func find(path string) (source, error) {
	info, err := os.Stat(path)
	if err != nil {
		_, err = table.Open(context.Background(), path, nil) // for its wording
		return source{}, table.Named(path, err)
	}
	path, err = filepath.Abs(path)
	return source{path, info.Size(), info.ModTime().UnixNano()}, err
}

// findTrace is find for a name that may be that of the built-in sample.
func findTrace(path string) (source, error) {
	if path == meaning.Sample {
		return sample, nil
	}
	return find(path)
}

// opens reports whether the file can be opened. One that cannot may be readable next time, with no other sign of change.
func (s source) opens() bool {
	f, err := table.Open(context.Background(), s.path, nil)
	return err == nil && f.Close() == nil
}

// Stamp returns a text that changes whenever a file that the design names does. It is empty if there is none.
func Stamp(p *model.Problem, typed map[string]string) (stamp string) {
	for i := range p.Params {
		q := &p.Params[i]
		text := strings.TrimSpace(typed[q.Key.String()])
		if q.Shape == model.File && text != "" || q.Shape == model.Table && text != "" && !looksLikeRows(text) {
			if s, err := findTrace(text); err == nil {
				stamp += fmt.Sprint(s)
			}
		}
	}
	return stamp
}

// A digest hashes the size of a file, and then pieces of it at some stride.
const (
	pieceSize = 64 << 10

	// sampledPieces is how many pieces of a larger file the digests in studies of release 1.1 cover.
	sampledPieces = 256
)

type digestKey struct {
	source
	stride int64
}

var digests = memo.Cache[digestKey, string]{Capacity: keptFiles}

// digest identifies all that the file holds.
func (s source) digest(ctx context.Context) (string, error) { return s.hash(ctx, pieceSize) }

// matches reports whether the file has a digest that a study saved.
func (s source) matches(ctx context.Context, saved string) (bool, error) {
	whole, err := s.digest(ctx)
	if err != nil || whole == saved {
		return true, err
	}
	sampled, err := s.hash(ctx, max(pieceSize, s.size/sampledPieces))
	return sampled == saved, err
}

func (s source) hash(ctx context.Context, stride int64) (string, error) {
	return digests.Get(ctx, digestKey{s, stride}, func() (string, error) {
		if info, err := os.Stat(s.path); s == sample || err != nil || !info.Mode().IsRegular() {
			return "", fmt.Errorf("%s is not a file that can be read", s.path)
		}
		file, err := os.Open(s.path)
		if err != nil {
			return "", err
		}
		defer file.Close()
		hash, buffer := sha256.New(), make([]byte, pieceSize)
		fmt.Fprintln(hash, s.size)
		for at := int64(0); at < s.size; at += stride {
			_, err := io.CopyBuffer(hash, io.NewSectionReader(file, at, pieceSize), buffer)
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return "", err
			}
		}
		return fmt.Sprintf("%.8x", hash.Sum(nil)), nil
	})
}

// DigestToSave returns the digest that a study is to hold for a trace, given the one that it held so far, if any.
// That stays if the file cannot be read or has changed, so that the change is still noticed.
func DigestToSave(ctx context.Context, path, saved string) string {
	s, err := findTrace(path)
	if err != nil {
		return saved
	}
	if saved != "" {
		if same, _ := s.matches(ctx, saved); !same {
			return saved
		}
	}
	whole, _ := s.digest(ctx)
	return cmp.Or(whole, saved)
}
