package model

import (
	"context"
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"optidim/dimensioning/internal/meaning"
)

// The parameters that settle what a file of sizes leaves in doubt. A trace takes SizeColumn too.
var (
	SizeColumn = Param{
		Key: NewKey(meaning.SizeColumnKey), Label: "Size column", Shape: Text, Empty: "auto", Settles: true,
		Help: "The name or the place of the column of sizes, where the file leaves it in doubt. For a trace it may be none.",
	}
	weightColumn = Param{
		Key: NewKey(meaning.WeightColumnKey), Label: "Weight column", Shape: Text, Empty: "auto", Settles: true,
		Help: "The name or the place of the column of weights, where the file leaves it in doubt.",
	}
	weightsKind = Param{
		Key: NewKey(meaning.WeightsKey), Label: "Weights are", Shape: Choice, Empty: "auto", Settles: true,
		Help: "What the weights are, where the file leaves it in doubt: shares, a cdf, its complement the ccdf, or none, in a list of packets.",
		Choices: []Option{
			{Label: "auto"}, {Key: meaning.Shares, Label: "shares"}, {Key: meaning.CDF, Label: "a CDF"},
			{Key: meaning.CCDF, Label: "1 − CDF"}, {Key: meaning.Packets, Label: "a row per packet"},
		},
	}
)

// SizesFileParams returns the parameters that say how a file of sizes is read.
func SizesFileParams() []Param { return []Param{SizeColumn, weightColumn, weightsKind} }

// WithSizesFile lists the SizesFileParams after a table of sizes. They apply while that names a file.
func WithSizesFile(params []Param, table Key) []Param {
	at := slices.IndexFunc(params, func(q Param) bool { return q.Key == table })
	added := SizesFileParams()
	for i := range added {
		added[i].Group, added[i].When = params[at].Group, func(v Values) bool { return v.Get(table).File != nil }
	}
	return slices.Insert(params, at+1, added...)
}

// FileFault refuses a file under the key that settles the doubt, or else under the file's own. It keeps nil.
func FileFault(file Key, err error) error {
	if d, ok := errors.AsType[*meaning.Doubt](err); ok {
		return BadInput(NewKey(d.Key), "%s", d.Message)
	} else if err != nil {
		return BadInput(file, "%v", err)
	}
	return nil
}

// ReadFile reads the file of a Table parameter, with the inputs that settle doubts
// by name as typed. Even with an error, the table's Account shows what was found.
func (q *Param) ReadFile(ctx context.Context, path string, inputs map[string]string) (t *meaning.Table, err error) {
	switch {
	case q.Volumes:
		t, err = meaning.ReadDemands(ctx, path)
	case q.Grid.Square:
		t, err = meaning.ReadShares(ctx, path)
	default:
		kind, fault := weightsKind.Parse(inputs[meaning.WeightsKey])
		if fault != nil {
			return new(meaning.Table), fault
		}
		t, err = readSizesOnce(ctx, path, meaning.SizesFormat{
			SizeColumn: strings.TrimSpace(inputs[meaning.SizeColumnKey]), WeightColumn: strings.TrimSpace(inputs[meaning.WeightColumnKey]), Weights: kind.Choice,
		})
	}
	if err == nil {
		err = q.Grid.fits(t.Rows)
	}
	if ctx.Err() != nil {
		return t, ctx.Err()
	}
	return t, FileFault(q.Key, err)
}

// sizesFile is a file as it stood when it was read, and how it was read.
type sizesFile struct {
	path     string
	size     int64
	modified time.Time
	format   meaning.SizesFormat
}

// largeFiles keeps the sizes in the last few large files, since a design is parsed
// many times on its way to an answer, and a capture takes seconds to count.
var largeFiles struct {
	sync.Mutex
	sizes map[sizesFile]*meaning.Table
}

func readSizesOnce(ctx context.Context, path string, format meaning.SizesFormat) (*meaning.Table, error) {
	const leastBytes, kept = 64 << 10, 16
	info, err := os.Stat(path)
	if err != nil || info.Size() < leastBytes {
		return meaning.ReadSizes(ctx, path, format)
	}
	file := sizesFile{path, info.Size(), info.ModTime(), format}
	largeFiles.Lock()
	t := largeFiles.sizes[file]
	largeFiles.Unlock()
	if t != nil {
		return t, nil
	}
	if t, err = meaning.ReadSizes(ctx, path, format); err != nil {
		return t, err
	}
	largeFiles.Lock()
	defer largeFiles.Unlock()
	if largeFiles.sizes == nil || len(largeFiles.sizes) == kept {
		largeFiles.sizes = map[sizesFile]*meaning.Table{}
	}
	largeFiles.sizes[file] = t
	return t, nil
}

// FilesRead says how the trace, and each table in use, was read from its file.
func (v Values) FilesRead() (sentences []string) {
	if t := v.Trace(); t != nil {
		sentences = t.Sentences()
	}
	for _, q := range v.InUse() {
		if file := v.Get(q.Key).File; file != nil {
			sentences = slices.Concat(sentences, file.Sentences())
		}
	}
	return sentences
}
