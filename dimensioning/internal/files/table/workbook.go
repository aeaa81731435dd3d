package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/internal/note"
	"optidim/dimensioning/internal/words"
)

// The limits on a workbook once it is unpacked.
const (
	maxSmallUnpacked = 32 << 20
	maxUnpacked      = 160 << 20
)

var errWorkbook = errors.New("this is not a sound XLSX workbook; save it again as XLSX or CSV")

// SheetError says that the sheet to read is in doubt. Its text follows the word "sheet".
type SheetError string

func (e SheetError) Error() string { return string(e) }

// workbook is what the sheets of an XLSX file share. Its parts are read here, since
// the rows that excelize streams hide a damaged sheet, a date and a formula without a value.
type workbook struct {
	parts  map[string]*zip.File // by partKey
	sheets []sheetPart          // the visible ones
	texts  []string             // that cells refer to by number
	styles []cellStyle

	// stale says that the program that wrote it left the formulas for a spreadsheet to work out.
	stale bool
}

type sheetPart struct{ name, path string }

// readWorkbook finds the table on the sheet that is asked for, or else on the one visible sheet that holds one.
func (f *File) readWorkbook(asked string) (*Table, error) {
	book, err := f.openWorkbook()
	if err != nil {
		return nil, err
	}
	part, err := f.chooseSheet(book, asked)
	if err != nil {
		return nil, err
	}
	sheet, err := book.openSheet(f.stored.ctx, part)
	if err != nil {
		return nil, err
	}
	sheet.stored.progress = f.stored.progress
	sample, err := sheet.sample()
	if err != nil {
		return nil, err
	}
	t, err := findLayout(sample, nil, '\t', func(row *Row) (err error) {
		*row, err = sheet.next()
		return err
	})
	if err != nil {
		return nil, err
	}
	t.Workbook = true
	for _, text := range append(sheet.remarks, part.name) {
		t.remark(text)
	}
	if len(f.Sheets) > 1 {
		t.Notes = append(t.Notes, note.Info("The sheet %q was read.", part.name))
	}
	return t, nil
}

// chooseSheet also fills in the file's Sheets. One with a number or two is a cover or notes, unless there is no other.
func (f *File) chooseSheet(book *workbook, asked string) (sheetPart, error) {
	const coverNumbers = 2
	var best sheetPart
	var damage error // which matters only if no sheet is asked for
	most := 0
	for _, part := range book.sheets {
		numbers, err := book.numbersOn(f.stored.ctx, part)
		damage = cmp.Or(damage, err)
		if numbers > coverNumbers {
			f.Sheets = append(f.Sheets, part.name)
		}
		if numbers > most {
			best, most = part, numbers
		}
	}
	switch {
	case asked != "":
		return book.findSheet(asked)
	case len(f.Sheets) > 1:
		return best, SheetError("is needed, since several hold numbers; use " + listOf(f.Sheets))
	case most == 0:
		return best, cmp.Or(damage, ErrNoNumbers)
	}
	return best, damage
}

// numbersOn counts the numbers in the first rows of a sheet.
func (b *workbook) numbersOn(ctx context.Context, part sheetPart) (numbers int, err error) {
	sheet, err := b.openSheet(ctx, part)
	if err != nil {
		return 0, err
	}
	rows, err := sheet.sample()
	for _, r := range rows {
		numbers += r.pattern.count(number) + r.pattern.count(broken)
	}
	return numbers, err
}

// findSheet returns the visible sheet of that name, or in that place.
func (b *workbook) findSheet(asked string) (sheetPart, error) {
	var names []string
	for _, part := range b.sheets {
		if strings.EqualFold(strings.TrimSpace(part.name), asked) {
			return part, nil
		}
		names = append(names, part.name)
	}
	if n, err := strconv.Atoi(asked); err == nil && n >= 1 && n <= len(b.sheets) {
		return b.sheets[n-1], nil
	}
	return sheetPart{}, SheetError(fmt.Sprintf("%.40q is not a visible sheet of the workbook; use %s", asked, listOf(names)))
}

func listOf(names []string) string {
	const mostListed = 12
	var quoted []string
	for _, name := range names[:min(len(names), mostListed)] {
		quoted = append(quoted, fmt.Sprintf("%.40q", name))
	}
	if len(names) > mostListed {
		quoted = append(quoted, "a later one")
	}
	return words.Join(quoted, "or")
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
	book, unpacked := &workbook{parts: map[string]*zip.File{}}, size
	for _, part := range archive.File {
		book.parts[partKey(part.Name)] = part
		unpacked += int64(min(part.UncompressedSize64, 1<<40)) // capped, so that the sum cannot overflow
	}
	isWorkbook := slices.ContainsFunc(archive.File, func(part *zip.File) bool { return strings.HasPrefix(partKey(part.Name), "xl/") })
	switch {
	case book.parts["content.xml"] != nil:
		return nil, errors.New("this is an OpenDocument file; save it as XLSX or CSV")
	case !isWorkbook && book.parts["_rels/.rels"] == nil:
		return nil, errors.New("it is packed by zip; unpack it first")
	case unpacked > limit:
		return nil, fmt.Errorf("once unpacked, %w; save the sheet as CSV", tooLarge(unpacked, limit))
	}
	if err := book.readParts(); err != nil {
		return nil, errWorkbook
	}
	return book, nil
}

// partKey is the same for the names of one part, in which letter case does not count.
func partKey(name string) string { return strings.ToLower(strings.ReplaceAll(name, `\`, "/")) }

// open returns a part with its size. It holds nothing that needs closing.
func (b *workbook) open(name string) (io.Reader, int64, error) {
	part := b.parts[partKey(name)]
	if part == nil {
		return nil, 0, fs.ErrNotExist
	}
	contents, err := part.Open()
	return contents, int64(part.UncompressedSize64), err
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
	contents, _, err := b.open(part)
	if err != nil {
		return err
	}
	data, err := io.ReadAll(contents) // to its end, so that its checksum is tested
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
