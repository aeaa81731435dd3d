package dimensioning

import (
	"cmp"
	"context"
	"maps"
	"slices"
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
	links   meaning.Links
	ofTrace bool
}

// FileColumn is a column of a file.
type FileColumn struct {
	Name  string // empty without a header
	Place int    // among the columns of numbers, from 1; 0 for any other
	Use   string // what it was taken for, such as "sizes"; empty if it was not read
}

func readingOf(a meaning.Account) FileReading {
	r := FileReading{Rows: a.Rows, links: a.Links}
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
	if q.Grid.Square {
		return nil
	}
	return describeParams(model.SizesFileParams())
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
	r.table, r.Figure = t, t.Figure()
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
	return d.withTable(q, r.table)
}

// withTable writes a table that was read from a file into an input. It changes the maps of d.
func (d Design) withTable(q *model.Param, t *meaning.Table) Design {
	key, names := q.Key.String(), q.RowNames.String()
	d.Inputs[key] = RowsText(t.Rows)
	if names != "" && t.Names != nil {
		d.Inputs[names] = cmp.Or(d.Inputs[names], inputs.NamesText(t.Names))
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
	d = d.Clone()
	for _, q := range before.Problem.Params {
		text := d.Inputs[q.Key.String()]
		if q.Shape != Table || text == "" {
			continue
		}
		if x, err := inputs.ParseAndLoad(context.Background(), &q, text, before.Typed); err == nil && x.Table != nil {
			d = d.withTable(&q, x.Table)
		}
	}
	// What said how to read a file has done its work.
	after, _ := d.read(Modelling)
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
