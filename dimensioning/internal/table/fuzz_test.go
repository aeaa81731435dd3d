package table

import (
	"math"
	"slices"
	"testing"
	"unicode/utf8"
)

func FuzzParse(f *testing.F) {
	for _, c := range sound {
		f.Add([]byte(c.text))
	}
	for _, c := range unsound {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if text, err := Decode(data); err == nil && !utf8.ValidString(text) {
			t.Fatalf("decoded to %q", text)
		}
		got, err := Parse(string(data))
		if err != nil {
			return
		}
		if len(got.Rows) == 0 || len(got.Lines) != len(got.Rows) {
			t.Fatalf("got %v", got)
		}
		for _, row := range got.Rows {
			if len(row) == 0 || len(row) != len(got.Rows[0]) || got.Header != nil && len(row) != len(got.Header) ||
				slices.ContainsFunc(row, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) {
				t.Fatalf("got %v", got)
			}
		}
	})
}
