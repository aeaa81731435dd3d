package model

import (
	"slices"

	"optidim/dimensioning/internal/files/meaning"
	"optidim/dimensioning/internal/note"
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
	WeightsKind = Param{
		Key: NewKey(meaning.WeightsKey), Label: "Weights are", Shape: Choice, Empty: "auto", Settles: true,
		Help: "What the weights are, where the file leaves it in doubt: shares, a cdf, its complement the ccdf, or none, in a list of packets.",
		Choices: []Option{
			{Label: "auto"}, {Key: meaning.Shares, Label: "shares"}, {Key: meaning.CDF, Label: "a CDF"},
			{Key: meaning.CCDF, Label: "1 − CDF"}, {Key: meaning.Packets, Label: "a row per packet"},
		},
	}
)

// Sheet settles which table of a workbook is read, whatever it holds.
var Sheet = Param{
	Key: NewKey(meaning.SheetKey), Label: "Sheet", Shape: Text, Empty: "auto", Settles: true, Advanced: true,
	Help: "The name or the place of the sheet to read, where several in a workbook hold numbers.",
}

// The parameters that settle what a file of demands leaves in doubt.
var (
	volumeColumn = Param{
		Key: NewKey(meaning.VolumeColumnKey), Label: "Volume column", Shape: Text, Empty: "auto", Settles: true,
		Help: "The name or the place of the column of volumes, where a list of demands has several.",
	}
	HasTotals = Param{
		Key: NewKey(meaning.TotalsKey), Label: "Has totals", Shape: Choice, Empty: "auto", Settles: true, Advanced: true,
		Help:    "Whether a row or a column that is the sum of the others holds totals (yes) or the traffic of a port (no), where the file leaves it in doubt.",
		Choices: []Option{{Label: "auto"}, {Key: meaning.Totals, Label: "yes"}, {Key: meaning.NoTotals, Label: "no"}},
	}
)

// DemandsFileParams returns the parameters that say how a file of demands is read.
func DemandsFileParams() []Param { return []Param{Sheet, volumeColumn, HasTotals} }

// MatrixFileParams returns those for a group with a matrix of shares and one of demands. Each applies while a table that has a use for it names a file.
func MatrixFileParams(group string, shares, demands Key) []Param {
	params := DemandsFileParams()
	for i, q := range params {
		params[i].Group = group
		params[i].When = func(v Values) bool {
			return v.Get(demands).Path != "" || q.Key == Sheet.Key && v.Get(shares).Path != ""
		}
	}
	return params
}

// SizesFileParams returns the parameters that say how a file of sizes is read.
func SizesFileParams() []Param {
	return []Param{Sheet, SizeColumn, weightColumn, WeightsKind, CaptureInterface, CaptureDirection, CaptureMTU}
}

// WithSizesFile lists the SizesFileParams after a table of sizes. They apply while that names a file.
func WithSizesFile(params []Param, table Key) []Param {
	at := slices.IndexFunc(params, func(q Param) bool { return q.Key == table })
	added := SizesFileParams()
	for i := range added {
		added[i].Group, added[i].Duty = params[at].Group, params[at].Duty
		added[i].When = func(v Values) bool { return v.Get(table).Path != "" }
	}
	return slices.Insert(params, at+1, added...)
}

// FilesRead says how the trace, and each table in use, was read from its file.
func (v Values) FilesRead() (notes []note.Note) {
	if t := v.Trace(); t != nil {
		notes = t.AllNotes()
	}
	for _, q := range v.InUse() {
		if file := v.Get(q.Key).Table; file != nil {
			notes = append(notes, file.AllNotes()...)
		}
	}
	return notes
}

func (x Value) isUnread() bool { return x.Path != "" && x.Rows == nil && x.Trace == nil }

// HasUnreadFile reports whether the design names a file that has not been loaded, or was refused.
func (v Values) HasUnreadFile() bool {
	for key, x := range v.byKey {
		if x.isUnread() && v.Applies(key) {
			return true
		}
	}
	return false
}
