package dimensioning

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/inputs"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/note"
)

// FileReading shows how a file was read, or how far reading came before it was refused.
type FileReading struct {
	Notes []string // how many rows, which columns, as what and their mean; then any caveats

	// Warnings are those of the Notes that must be seen. Their edits change the settings of the reading.
	Warnings []Warning

	Columns []FileColumn
	Rows    [][]string    // the first few, as written
	Figure  figure.Figure // a small chart of what was read

	table   *meaning.Table // nil for a trace, and after a refusal
	account meaning.Account
	named   map[string]string // the inputs that name the table's file and say how to read it
	ofTrace bool
}

// FileColumn is a column of a file.
type FileColumn struct {
	Name  string // empty without a header
	Place int    // among the columns of numbers, from 1; 0 for any other
	Use   string // what it was taken for, such as "sizes"; empty if it was not read
}

func readingOf(a meaning.Account) FileReading {
	r := FileReading{Rows: a.Rows, account: a}
	if a.Summary != "" {
		r.Notes, r.Warnings = a.Sentences(), warningsOf(a.Notes)
	}
	for _, c := range a.Columns {
		r.Columns = append(r.Columns, FileColumn(c))
	}
	return r
}

// FileParams describes the settings that ReadFile takes, for a form.
func (q *Param) FileParams() []*Param {
	switch {
	case q.volumes:
		return describeParams(model.DemandsFileParams())
	case q.Grid.Square:
		return describeParams([]model.Param{model.Sheet})
	}
	return describeParams(model.SizesFileParams())
}

func (r FileReading) withSheets(setting *Param) *Param {
	q := asChoice(setting)
	for _, name := range r.account.Sheets {
		q.Choices = append(q.Choices, Option{Key: strings.TrimSpace(name), Label: name})
	}
	return q
}

func (r FileReading) withColumns(setting *Param) *Param {
	q := asChoice(setting)
	for _, c := range r.Columns {
		if c.Place > 0 {
			// A name comes before a place, and may itself be a number.
			key := strconv.Itoa(c.Place)
			if slices.ContainsFunc(r.Columns, func(other FileColumn) bool { return other.Name == key }) {
				key = c.Name
			}
			q.Choices = append(q.Choices, Option{Key: key, Label: cmp.Or(c.Name, key)})
		}
	}
	return q
}

// asChoice returns a copy of a setting whose one choice so far is to leave it empty.
func asChoice(setting *Param) *Param {
	q := new(*setting)
	q.Shape, q.Choices = Choice, []Option{{Label: q.Empty}}
	return q
}

// ReadFile reads the table of a Table parameter from a file, with settings by the
// keys of FileParams. See [Faults] for a refusal, and [Design.SetFile] to use the table.
func (q *Param) ReadFile(ctx context.Context, path string, settings map[string]string) (FileReading, error) {
	t, err := inputs.ReadTable(ctx, q.parser(), path, settings)
	r := readingOf(t.Account)
	if err != nil {
		r.Notes, r.Warnings = nil, nil
		return r, err
	}
	r.table, r.Figure, r.named = t, t.Figure(), map[string]string{q.Key: path}
	for _, setting := range q.FileParams() {
		if text := settings[setting.Key]; text != "" {
			r.named[setting.Key] = text
		}
	}
	return r, nil
}

// origin says where the text of an input came from.
type origin struct {
	text  string
	notes []note.Note
}

// SetFile gives a Table input the rows that [Param.ReadFile] read. Until the input
// changes, answers say how they were read.
func (d Design) SetFile(key string, r FileReading) Design {
	if r.table == nil {
		return d
	}
	d = d.Set(key, "")
	v, _ := d.read(Modelling)
	if v.Problem == nil || v.Problem.FindParam(key) == nil {
		return d
	}
	q := v.Problem.FindParam(key)
	delete(d.Inputs, q.RowNames.String())
	maps.Copy(d.Inputs, r.named)
	return d.withTable(q, r.table).withoutSettled(d)
}

// withTable writes a table that was read from a file into the input that names the file.
func (d Design) withTable(q *model.Param, t *meaning.Table) Design {
	named := d
	d = d.Clone()
	key, names := q.Key.String(), q.RowNames.String()
	d.Inputs[key] = RowsText(t.Rows)
	if names != "" && t.Names != nil {
		d.Inputs[names] = cmp.Or(d.Inputs[names], inputs.NamesText(t.Names))
	}
	// Rows would be taken for Gb/s where the file is refused for not being so.
	if t.NotRates != "" && d.Check() == nil && named.Check() != nil {
		return named
	}
	origins := map[string]origin{}
	maps.Copy(origins, d.origins)
	notes := t.AllNotes()
	for i := range notes {
		notes[i].Edit = nil // the rows are no longer read from the file
	}
	origins[key] = origin{d.Inputs[key], notes}
	d.origins = origins
	return d
}

// Embedded returns the design with the rows of each table file in place of its
// name, so that it stands alone. A file that cannot be read keeps its name.
func (d Design) Embedded() Design {
	before, _ := d.read(Modelling)
	if before.Problem == nil {
		return d
	}
	named := d
	for _, q := range before.Problem.Params {
		text := d.Inputs[q.Key.String()]
		if q.Shape != Table || text == "" {
			continue
		}
		if x, err := inputs.ParseAndLoad(context.Background(), &q, text, before.Typed); err == nil && x.Table != nil {
			d = d.withTable(&q, x.Table)
		}
	}
	return d.withoutSettled(named)
}

// withoutSettled drops the keys that said how to read the files of another design, and have done their work.
func (d Design) withoutSettled(named Design) Design {
	before, _ := named.read(Modelling)
	after, _ := d.read(Modelling)
	d = d.Clone()
	for _, q := range before.Problem.Params {
		if q.Settles && before.Applies(q.Key) && !after.Applies(q.Key) {
			delete(d.Inputs, q.Key.String())
		}
	}
	return d
}

// FilesRead says how the tables of the design, and of the curves of its chart, were read from their files.
func (d Design) FilesRead() []string {
	ctx := context.Background()
	v, _ := d.load(ctx, Modelling)
	if v.Problem == nil {
		return nil
	}
	sentences := note.Texts(d.filesRead(v))
	variants, _ := variantsOf(ctx, model.Job{Problem: v.Problem, Values: v}, slices.DeleteFunc(slices.Clone(d.Chart.Curves), func(f Family) bool {
		q := v.Problem.FindParam(f.Key)
		return q == nil || q.Shape != Table || strings.TrimSpace(f.Values) == ""
	}))
	for _, curve := range variants {
		for _, sentence := range note.Texts(curve.values.FilesRead()) {
			if !slices.Contains(sentences, sentence) {
				sentences = append(sentences, sentence)
			}
		}
	}
	return sentences
}

// filesRead is FilesRead for the design's own values.
func (d Design) filesRead(v model.Values) []note.Note {
	notes := v.FilesRead()
	for _, key := range slices.Sorted(maps.Keys(d.origins)) {
		if o := d.origins[key]; o.text == d.Inputs[key] && applies(v, key) {
			notes = append(notes, o.notes...)
		}
	}
	return notes
}
