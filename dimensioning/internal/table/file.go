package table

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"path/filepath"
)

// ReadText returns the decoded text of a file of at most limit bytes. Its
// errors leave naming the file to the caller.
func ReadText(path string, limit int64) (string, error) {
	f, _, err := open(path, limit)
	if err != nil {
		return "", err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, limit))
	if err != nil {
		return "", withoutPath(err)
	}
	return Decode(data)
}

// open opens a regular file of at most limit bytes. It looks first, since opening a pipe may block.
func open(path string, limit int64) (f *os.File, size int64, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, withoutPath(err)
	case info.IsDir():
		return nil, 0, errors.New("this is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, 0, errors.New("this is a pipe or a device; save its contents to a file first")
	case info.Size() > limit:
		return nil, 0, tooLarge(info.Size(), limit)
	}
	f, err = os.Open(path)
	return f, info.Size(), withoutPath(err)
}

func withoutPath(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	return err
}

func tooLarge(size, limit int64) error {
	return fmt.Errorf("%d MB is past the limit of %d MB", (size-1)>>20+1, limit>>20)
}

func scanFile(ctx context.Context, path string, progress func(float64), r *reader) error {
	if progress == nil {
		progress = func(float64) {}
	}
	if err := r.readFile(ctx, path, progress); err != nil {
		if _, missing := os.Stat(path); missing == nil {
			path = filepath.Base(path)
		}
		return fmt.Errorf("%s: %w", path, err)
	}
	progress(1)
	return nil
}

func (r *reader) readFile(ctx context.Context, path string, progress func(float64)) error {
	limit := int64(math.MaxInt64)
	if r.small {
		limit = MaxBytes
	}
	f, size, err := open(path, limit)
	if err != nil {
		return err
	}
	defer f.Close()
	source := bufio.NewReader(&progressReader{ctx: ctx, source: io.LimitReader(f, size), size: size, progress: progress})
	head, err := source.Peek(sniffBytes)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return withoutPath(err)
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return r.readWorkbook(ctx, f, size, progress)
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return errors.New("this is an old or password-protected workbook; save it as XLSX or CSV")
	case bytes.HasPrefix(head, []byte("\x1f\x8b")):
		return errors.New("this file is compressed; unpack it first")
	}
	if wide := wideEncoding(head); wide != nil {
		return r.readText(&lineReader{source: wide.NewDecoder().Reader(source)})
	}
	return r.readText(&lineReader{source: source})
}

// progressReader reports how much of a file has been read, and ends it on cancellation.
type progressReader struct {
	ctx              context.Context
	source           io.Reader
	size, read, told int64
	progress         func(float64)
}

func (m *progressReader) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.source.Read(p)
	m.read += int64(n)
	if m.read-m.told > max(m.size/200, blockBytes) { // every half percent
		m.told = m.read
		m.progress(float64(m.read) / float64(m.size))
	}
	return n, err
}
