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

// The limits on a matrix, a distribution or pasted cells.
const (
	SmallBytes = 8 << 20
	MaxCells   = 250_000
)

// bufferBytes is how far a reader of a File can peek.
const bufferBytes = 256 << 10

// File reads the contents of a file, unpacked if it is gzipped.
type File struct {
	*bufio.Reader

	// Sheets are the names of those of a workbook that hold a table, once Table has looked.
	Sheets []string

	file     *os.File
	stored   *progressReader
	contents *limitReader
	gzipped  bool
}

// Open opens a file, which ends in an error once ctx is done. If progress is not
// nil, it is told the fraction read now and then. No error of a File names it; see [Named].
func Open(ctx context.Context, path string, progress func(done float64)) (*File, error) {
	file, size, err := openRegular(path)
	if err != nil {
		return nil, err
	}
	f := &File{file: file, stored: &progressReader{ctx: ctx, source: io.LimitReader(file, size), size: size, progress: progress}}
	f.contents = &limitReader{source: f.stored, limit: math.MaxInt64}
	var magic [2]byte
	if _, err := file.ReadAt(magic[:], 0); err == nil && string(magic[:]) == "\x1f\x8b" {
		unpacked, err := newGzipReader(f.stored)
		if err != nil {
			file.Close()
			return nil, unpackingError(err)
		}
		f.gzipped, f.contents.source = true, unpacked
	}
	f.Reader = bufio.NewReaderSize(f.contents, bufferBytes)
	return f, nil
}

// Close releases the file.
func (f *File) Close() error { return f.file.Close() }

// Limit refuses contents of more than so many bytes: at once if it can tell, or else when they are reached.
func (f *File) Limit(bytes int64) error {
	f.contents.limit = bytes
	if size := f.stored.size; size > bytes {
		return tooLarge(size, bytes)
	}
	return nil
}

// Err returns what stopped the file from being read to its end, if anything did.
func (f *File) Err() error { return f.contents.err }

// Table finds the table in text or in a workbook. The sheet, by name or place,
// may be empty unless several hold a table; see [SheetError]. Text has no use for it.
func (f *File) Table(comma LoneComma, sheet string) (*Table, error) {
	head, _ := f.Peek(sniffBytes)
	switch {
	case f.Err() != nil:
		return nil, f.Err()
	case bytes.HasPrefix(head, []byte("PK\x03\x04")):
		return f.readWorkbook(sheet)
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old or password-protected workbook; save it as XLSX or CSV")
	case packing(head) != "":
		return nil, fmt.Errorf("it is packed by %s; unpack it first", packing(head))
	}
	if wide := wideEncoding(head); wide != nil {
		return readText(wide.NewDecoder().Reader(f), comma)
	}
	return readText(f, comma)
}

// Named puts the name of a file before an error, or its whole path if it is missing.
func Named(path string, err error) error {
	if _, missing := os.Stat(path); missing == nil {
		path = filepath.Base(path)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// ReadText returns the decoded text of a file of at most limit bytes. Its
// errors leave naming the file to the caller.
func ReadText(path string, limit int64) (string, error) {
	f, err := Open(context.Background(), path, nil)
	if err != nil {
		return "", err
	}
	defer f.Close()
	return f.Text(limit)
}

// Text is [ReadText] for a file that is open.
func (f *File) Text(limit int64) (string, error) {
	if err := f.Limit(limit); err != nil {
		return "", err
	}
	data, err := io.ReadAll(f)
	if err != nil {
		return "", err
	}
	return Decode(data)
}

// openRegular looks before it opens, since opening a pipe may block.
func openRegular(path string) (f *os.File, size int64, err error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, 0, withoutPath(err)
	case info.IsDir():
		return nil, 0, errors.New("this is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, 0, errors.New("this is a pipe or a device; save its contents to a file first")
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

// limitReader ends the contents of a file at a limit, and remembers why they ended early.
type limitReader struct {
	source      io.Reader
	read, limit int64
	err         error
}

func (r *limitReader) Read(p []byte) (int, error) {
	if r.err != nil {
		return 0, r.err
	}
	n, err := r.source.Read(p)
	r.read += int64(n)
	if r.read > r.limit {
		err = fmt.Errorf("once unpacked, it is past the limit of %d MB", r.limit>>20)
	}
	if err == nil || errors.Is(err, io.EOF) {
		return n, err
	}
	r.err = unpackingError(err)
	return n, r.err
}

// progressReader reports how much of a file has been read, and ends it on cancellation.
type progressReader struct {
	ctx              context.Context
	source           io.Reader
	size, read, told int64
	progress         func(float64) // may be nil
}

func (m *progressReader) Read(p []byte) (int, error) {
	if err := m.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.source.Read(p)
	m.read += int64(n)
	if m.progress != nil && m.read-m.told > max(m.size/200, blockBytes) { // every half percent
		m.told = m.read
		m.progress(float64(m.read) / float64(m.size))
	}
	return n, err
}
