package table

import (
	"bufio"
	"compress/gzip"
	"errors"
	"io"
	"regexp"
)

// ErrCut is the end of a gzipped file that stops before its data do.
var ErrCut = errors.New("the gzipped file is cut short; copy it again")

// gzipReader unpacks the members of a gzipped file, and passes over the zeros that may pad them.
type gzipReader struct {
	packed *bufio.Reader
	member *gzip.Reader
}

func newGzipReader(packed io.Reader) (*gzipReader, error) {
	r := &gzipReader{packed: bufio.NewReader(packed), member: new(gzip.Reader)}
	return r, r.nextMember()
}

func (r *gzipReader) Read(p []byte) (int, error) {
	for {
		n, err := r.member.Read(p)
		if errors.Is(err, io.EOF) {
			err = r.nextMember()
		}
		if n > 0 || err != nil || len(p) == 0 {
			return n, err
		}
	}
}

func (r *gzipReader) nextMember() error {
	for {
		b, err := r.packed.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			break
		}
	}
	if err := r.packed.UnreadByte(); err != nil {
		return err
	}
	err := r.member.Reset(r.packed)
	r.member.Multistream(false)
	return err
}

func unpackingError(err error) error {
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return ErrCut
	case errors.Is(err, gzip.ErrChecksum), errors.Is(err, gzip.ErrHeader):
		return errors.New("the gzipped file is damaged; copy it again")
	}
	return withoutPath(err)
}

var bzip2Start = regexp.MustCompile(`^BZh[1-9]`)

// packing names the way in which a file that starts with head is packed, or is empty.
func packing(head []byte) string {
	const tarMagicAt = 257
	for _, p := range []struct {
		name, magic string
		at          int
	}{
		{"gzip twice", "\x1f\x8b", 0}, {"compress", "\x1f\x9d", 0}, {"xz", "\xfd7zXZ", 0}, {"zstd", "\x28\xb5\x2f\xfd", 0},
		{"lz4", "\x04\x22\x4d\x18", 0}, {"7-Zip", "7z\xbc\xaf", 0}, {"RAR", "Rar!\x1a", 0}, {"tar", "ustar", tarMagicAt},
	} {
		if end := p.at + len(p.magic); len(head) >= end && string(head[p.at:end]) == p.magic && (p.at == 0 || head[p.at-1] == 0) {
			return p.name
		}
	}
	if bzip2Start.Match(head) {
		return "bzip2"
	}
	return ""
}
