package inputs

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"strings"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/memo"
	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/parallel"
)

const (
	// Files that were read are forgotten past either of these. So many rows take 240 MB.
	keptFiles, keptRows = 256, 20_000_000

	// rereadBytes is the size up to which a table is read anew for each answer. That takes no
	// time, and notices a script that rewrites the file within one tick of the clock.
	rereadBytes = 64 << 10
)

type traceKey struct {
	source
	format meaning.TraceFormat
}

type tableKey struct {
	source
	volumes, square bool
	format          meaning.SizesFormat
	matrix          meaning.MatrixFormat
}

var (
	traces = memo.Cache[traceKey, *meaning.Trace]{Capacity: keptRows, Keeps: memo.All[*meaning.Trace], Weight: traceWeight}
	tables = memo.Cache[tableKey, *meaning.Table]{Capacity: 16, Keeps: memo.All[*meaning.Table]}
)

// traceWeight counts no trace as more than half of the cache, so that any two can be compared.
func traceWeight(t *meaning.Trace) int {
	if t == nil {
		return keptRows / keptFiles
	}
	return min(max(len(t.Times)+len(t.Counts), keptRows/keptFiles), keptRows/2)
}

// ParseAndLoad is [Parse] for one input of a design, and then reads the file that it may name. The
// design's texts, by name as typed, settle what the file leaves in doubt.
func ParseAndLoad(ctx context.Context, q *model.Param, text string, typed map[string]string) (model.Value, error) {
	x, err := Parse(q, text)
	if err != nil || x.Path == "" {
		return x, err
	}
	return loadFile(ctx, q, x, typed)
}

// loadFile adds to a parsed value of q what its file holds.
func loadFile(ctx context.Context, q *model.Param, x model.Value, typed map[string]string) (model.Value, error) {
	if q.Shape == model.File {
		t, err := loadTrace(ctx, x.Path, typed)
		if err == nil {
			x.Trace = t
		}
		return x, err
	}
	t, err := ReadTable(ctx, q, x.Path, typed)
	if err != nil {
		return x, err
	}
	return model.Value{Path: x.Path, Rows: t.Rows, Table: t}, nil
}

// recall is loadFile for a file that has been read already. It leaves any other unread.
func recall(q *model.Param, x model.Value, typed map[string]string) (model.Value, error) {
	if q.Shape == model.File {
		s, _ := findTrace(x.Path) // Parse has found it
		x.Trace, _ = traces.Peek(traceKey{s, TraceFormat(typed)})
		return x, nil
	}
	key, err := findTable(q, x.Path, typed)
	if t, found := tables.Peek(key); found && checkShape(q.Grid, t.Rows) == nil {
		x = model.Value{Path: x.Path, Rows: t.Rows, Table: t}
	}
	return x, err
}

// TraceFormat takes from a design's texts how to read its trace. A value that is refused counts as left out.
func TraceFormat(typed map[string]string) meaning.TraceFormat {
	times, _ := Parse(&model.TraceTimes, typed[meaning.TimesKey])
	unit, _ := Parse(&model.TraceTimeUnit, typed[meaning.TimeUnitKey])
	link, _ := linkFormat(typed)
	return meaning.TraceFormat{
		Column: strings.TrimSpace(typed[meaning.ColumnKey]), SizeColumn: strings.TrimSpace(typed[meaning.SizeColumnKey]),
		Times: times.Choice, TimeUnit: meaning.SecondsIn(unit.Choice), LinkFormat: link,
		Sheet: strings.TrimSpace(typed[meaning.SheetKey]),
	}
}

// linkFormat takes from a design's texts the link of a capture. With an error, what is refused is left out.
func linkFormat(typed map[string]string) (meaning.LinkFormat, error) {
	direction, err := Parse(&model.CaptureDirection, typed[meaning.DirectionKey])
	format := meaning.LinkFormat{Interface: strings.TrimSpace(typed[meaning.InterfaceKey]), Direction: direction.Choice}
	if strings.TrimSpace(typed[meaning.MTUKey]) == "" {
		return format, err
	}
	mtu, refusal := Number(&model.CaptureMTU, typed[meaning.MTUKey])
	if refusal == nil {
		format.MTU = mtu
	}
	return format, errors.Join(err, refusal)
}

// loadTrace reads a design's trace, and on another core takes the digest that a study will need.
func loadTrace(ctx context.Context, path string, typed map[string]string) (*meaning.Trace, error) {
	s, err := findTrace(path)
	if err != nil {
		return nil, FileFault(model.TraceKey, err)
	}
	var t *meaning.Trace
	err = parallel.Each(ctx, 2, func(ctx context.Context, task int) (err error) {
		if task == 1 {
			return checkDigest(ctx, s, strings.TrimSpace(typed[model.TraceDigest.String()]))
		}
		t, err = ReadTrace(ctx, path, TraceFormat(typed), nil)
		return FileFault(model.TraceKey, err)
	})
	return t, cmp.Or(ctx.Err(), err)
}

func checkDigest(ctx context.Context, s source, saved string) error {
	// A file that cannot be hashed cannot be read either, and the reader says why.
	if same, err := s.matches(ctx, saved); same || err != nil || saved == "" {
		return ctx.Err()
	}
	return model.BadInput(model.TraceKey, "%s has changed since the study was saved; to use it as it is, choose it again or delete %s from the study",
		filepath.Base(s.path), model.TraceDigest)
}

// ReadTrace is [meaning.ReadTrace], but reads a file only once until it changes. The path may be [meaning.Sample].
func ReadTrace(ctx context.Context, path string, format meaning.TraceFormat, progress func(done float64)) (*meaning.Trace, error) {
	s, err := findTrace(path)
	if err != nil {
		return nil, err
	}
	key := traceKey{s, format}
	t, err := traces.Get(ctx, key, func() (*meaning.Trace, error) {
		if s == sample {
			return meaning.SampleTrace(format)
		}
		return meaning.ReadTrace(ctx, s.path, format, progress)
	})
	if err != nil && !s.opens() {
		traces.Forget(key)
	}
	return t, err
}

// ReadTable reads the file of a Table parameter, with the texts that settle doubts
// by name as typed. Even with an error, the table's Account shows what was found.
func ReadTable(ctx context.Context, q *model.Param, path string, typed map[string]string) (*meaning.Table, error) {
	key, err := findTable(q, path, typed)
	if err != nil {
		return new(meaning.Table), err
	}
	if key.size < rereadBytes {
		tables.Forget(key)
	}
	t, err := tables.Get(ctx, key, func() (*meaning.Table, error) {
		switch {
		case key.volumes:
			return meaning.ReadDemands(ctx, path, key.matrix)
		case key.square:
			return meaning.ReadShares(ctx, path, key.matrix)
		}
		return meaning.ReadSizes(ctx, path, key.format)
	})
	if ctx.Err() != nil {
		return new(meaning.Table), ctx.Err()
	}
	if err == nil {
		err = checkShape(q.Grid, t.Rows)
	} else if !key.opens() {
		tables.Forget(key)
	}
	return t, FileFault(q.Key, err)
}

func findTable(q *model.Param, path string, typed map[string]string) (tableKey, error) {
	s, err := find(path)
	key := tableKey{source: s, volumes: q.Volumes, square: q.Grid.Square}
	if err != nil {
		return key, FileFault(q.Key, err)
	}
	sheet := strings.TrimSpace(typed[meaning.SheetKey])
	switch {
	case key.volumes:
		totals, err := Parse(&model.HasTotals, typed[meaning.TotalsKey])
		key.matrix = meaning.MatrixFormat{Sheet: sheet, VolumeColumn: strings.TrimSpace(typed[meaning.VolumeColumnKey]), Totals: totals.Choice}
		return key, err
	case key.square:
		key.matrix.Sheet = sheet
		return key, nil
	}
	weights, err := Parse(&model.WeightsKind, typed[meaning.WeightsKey])
	link, refusal := linkFormat(typed)
	key.format = meaning.SizesFormat{
		Sheet:        sheet,
		SizeColumn:   strings.TrimSpace(typed[meaning.SizeColumnKey]),
		WeightColumn: strings.TrimSpace(typed[meaning.WeightColumnKey]),
		Weights:      weights.Choice,
		LinkFormat:   link,
	}
	return key, errors.Join(err, refusal)
}

// FileFault refuses a file under the key that settles the doubt, or else under the file's own. It keeps nil.
func FileFault(file model.Key, err error) error {
	if err == nil {
		return nil
	}
	if d, ok := errors.AsType[*meaning.Doubt](err); ok {
		return model.BadInput(model.NewKey(d.Key), "%s", d.Message)
	}
	return model.BadInput(file, "%v", err)
}
