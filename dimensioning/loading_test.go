package dimensioning

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// The mean size in the file shows in a form only once something has read it.
func TestOnlyALiveContextReadsAFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "packets.csv")
	if err := os.WriteFile(path, append([]byte("size\n"), bytes.Repeat([]byte("100\n300\n"), 50_000)...), 0o600); err != nil {
		t.Fatal(err)
	}
	d := typed(t, "fdl", "load=0.5 rate=10Gb/s lines=4 granularity=100ns", "").Set("lengths", path)
	impliedSize := func() string {
		fields := d.Fields(Modelling)
		return fields[slices.IndexFunc(fields, func(f Field) bool { return f.Param.Key == "packet_size" })].Implied
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	_, solveErr := Solve(cancelled, d)
	_, sweepErr := Sweep(cancelled, d)
	_, verifyErr := Verify(cancelled, d, VerifyOptions{}, nil)
	_, compareErr := new(Comparer).Compare(cancelled, []Design{d}, nil, CompareSettings{}, nil)
	for _, err := range []error{solveErr, sweepErr, verifyErr, compareErr} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("a cancelled call gave %v", err)
		}
	}
	if size := impliedSize(); size != "" {
		t.Errorf("the file was read, or its mean guessed: %s", size)
	}
	answered(t, d)
	if size := impliedSize(); size != "200 B" {
		t.Errorf("after a solve the mean size is %q", size)
	}
}

func TestAComparisonNoticesThatATableHasChanged(t *testing.T) {
	path := filepath.Join(t.TempDir(), "sizes.csv")
	designs := []Design{typed(t, "fdl", "load=0.5 lines=4 granularity=1us", "").Set("lengths", path)}
	var comparer Comparer
	var losses []float64
	for _, text := range []string{"size,weight\n100,1\n", "size,weight\n100,9\n9000,1\n"} {
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
		c, err := comparer.Compare(t.Context(), designs, nil, CompareSettings{}, nil)
		if err != nil || c.Columns[0].Err != nil {
			t.Fatal(err, c.Columns)
		}
		losses = append(losses, c.Columns[0].Answer.Results[0].Value)
	}
	if losses[1] <= losses[0] {
		t.Errorf("the losses are %v", losses)
	}
}
