package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// The limits on a workbook once it is unpacked.
const (
	maxSmallUnpacked = 32 << 20
	maxUnpacked      = 160 << 20
)

var errWorkbook = errors.New("this is not a sound XLSX workbook; save it again as XLSX or CSV")

// workbook is what the sheets of an XLSX file share. Its parts are read here, since
// the rows that excelize streams hide a damaged sheet, a date and a formula without a value.
type workbook struct {
	archive *zip.Reader
	sheets  []sheetPart // the visible ones
	texts   []string    // that cells refer to by number
	styles  []timeStyle

	// stale says that the program that wrote it left the formulas for a spreadsheet to work out.
	stale bool
}

type sheetPart struct{ name, path string }

// readWorkbook finds the table on the one visible sheet that holds one. A sheet
// with a number or two is a cover or notes, unless there is no other.
func (f *File) readWorkbook() (*Table, error) {
	book, err := f.openWorkbook()
	if err != nil {
		return nil, err
	}
	var best *sheetReader
	var sample []Row
	most := 0
	for _, part := range book.sheets {
		sheet, err := book.openSheet(f.stored.ctx, part)
		if err != nil {
			return nil, err
		}
		rows, err := sheet.sample()
		if err != nil {
			return nil, err
		}
		numbers := 0
		for _, r := range rows {
			numbers += r.pattern.count(number) + r.pattern.count(broken)
		}
		if min(numbers, most) > 2 {
			return nil, fmt.Errorf("the sheets %q and %q both hold numbers; hide or delete the one that is not meant", best.name, part.name)
		}
		if numbers > most {
			best, sample, most = sheet, rows, numbers
		}
	}
	if best == nil {
		return nil, ErrNoNumbers
	}
	best.stored.progress = f.stored.progress
	t, err := findLayout(sample, nil, '\t', func(row *Row) (err error) {
		*row, err = best.next()
		return err
	})
	if err == nil {
		t.Workbook = true
	}
	return t, err
}

func (f *File) openWorkbook() (*workbook, error) {
	limit := int64(maxUnpacked)
	if f.contents.limit <= SmallBytes {
		limit = maxSmallUnpacked
	}
	source, size := io.ReaderAt(f.file), f.stored.size
	if f.gzipped {
		f.contents.limit = min(f.contents.limit, limit)
		data, err := io.ReadAll(f)
		if err != nil {
			return nil, err
		}
		source, size = bytes.NewReader(data), int64(len(data))
	}
	archive, err := zip.NewReader(source, size)
	if err != nil {
		return nil, errWorkbook
	}
	unpacked := size
	for _, part := range archive.File {
		unpacked += int64(min(part.UncompressedSize64, 1<<40)) // capped, so that the sum cannot overflow
	}
	if unpacked > limit {
		return nil, fmt.Errorf("once unpacked, %w; save the sheet as CSV", tooLarge(unpacked, limit))
	}
	book := &workbook{archive: archive}
	if err := book.readParts(); err != nil {
		return nil, errWorkbook
	}
	return book, nil
}

// link leads from one part of the archive to another.
type link struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// links returns those of a part, or of the whole archive, with their targets as paths.
func (b *workbook) links(part string) ([]link, error) {
	var list struct {
		Links []link `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := b.decode(folder+"_rels/"+name+".rels", &list)
	for i, l := range list.Links {
		target, absolute := strings.CutPrefix(l.Target, "/")
		if !absolute {
			target = path.Join(folder, target)
		}
		list.Links[i].Target, list.Links[i].Type = target, path.Base(l.Type)
	}
	return list.Links, err
}

func (b *workbook) decode(part string, into any) error {
	data, err := fs.ReadFile(b.archive, part)
	if err != nil {
		return err
	}
	return xml.Unmarshal(data, into)
}

func (b *workbook) readParts() error {
	links, err := b.links("")
	if err != nil {
		return err
	}
	main := ""
	for _, l := range links {
		if l.Type == "officeDocument" {
			main = l.Target
		}
	}
	var contents struct {
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
	}
	if err := b.decode(main, &contents); err != nil {
		return err
	}
	b.stale = contents.Calculation.OnLoad
	if links, err = b.links(main); err != nil {
		return err
	}
	targets := map[string]string{}
	for _, l := range links {
		targets[l.ID] = l.Target
		switch l.Type {
		case "sharedStrings":
			err = errors.Join(err, b.readTexts(l.Target))
		case "styles":
			err = errors.Join(err, b.readStyles(l.Target))
		}
	}
	for _, s := range contents.Sheets {
		if s.State == "" || s.State == "visible" {
			b.sheets = append(b.sheets, sheetPart{s.Name, targets[s.Link]})
		}
	}
	return err
}

// richText is a text that may come in runs of different fonts.
type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return t.Plain + strings.Join(t.Runs, "") }

func (b *workbook) readTexts(part string) error {
	var list struct {
		Items []richText `xml:"si"`
	}
	err := b.decode(part, &list)
	for _, item := range list.Items {
		b.texts = append(b.texts, item.String())
	}
	if errors.Is(err, fs.ErrNotExist) { // a cell that needs one is refused
		return nil
	}
	return err
}
