package cli

import (
	"context"
	"errors"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
	"optidim/dimensioning/study"
)

type generateFlags struct{ count, seed, path string }

// generatedDocument is the JSON of a trace that was written to a file.
type generatedDocument struct {
	Model string   `json:"model"`
	Count int      `json:"count"`
	Seed  uint64   `json:"seed"`
	Files []string `json:"files"`
	Notes []string `json:"notes"`
}

func (p *program) generate() *cobra.Command {
	var f generateFlags
	cmd := p.modelCommand(&cobra.Command{
		Use:   "generate MODEL key=value… [--count N] [--seed N] [--out FILE.csv]",
		Short: "Write a trace of a design's traffic as CSV, for other simulators",
	}, &question{role: dimensioning.Generation}, func(ctx context.Context, d dimensioning.Design) error {
		return p.runGenerate(ctx, d, f)
	})
	cmd.Flags().StringVar(&f.count, "count", "10000", "write `N` rows")
	cmd.Flags().StringVar(&f.seed, "seed", "1", "the same seed `N` gives the same trace")
	cmd.Flags().StringVarP(&f.path, "out", "o", "", "write to `FILE` instead of standard output")
	return cmd
}

func (p *program) runGenerate(ctx context.Context, d dimensioning.Design, f generateFlags) error {
	count, err := wholeNumber("count", f.count)
	if err != nil {
		return err
	}
	seed, err := wholeNumber("seed", f.seed)
	if err != nil {
		return err
	}
	doc := generatedDocument{d.Model, int(min(count, math.MaxInt32)), seed, []string{f.path}, ignored(d, dimensioning.Generation)}
	toOutput := f.path == "" || f.path == "-" || f.path == "/dev/stdout"
	switch {
	case toOutput && p.json:
		return refuse("a trace is CSV; with --json, give --out FILE.csv for it")
	case toOutput:
		return dimensioning.Generate(ctx, d, seed, doc.Count, p.out)
	case strings.EqualFold(filepath.Ext(f.path), ".xlsx"):
		return refuse("out: a trace is written as CSV; name it FILE.csv")
	}
	if err := checkFolder(f.path); err != nil {
		return err
	}
	err = study.WriteFileContext(ctx, f.path, func(w io.Writer) error { return dimensioning.Generate(ctx, d, seed, doc.Count, w) })
	switch {
	case dimensioning.Faults(err) != nil:
		return errors.Unwrap(err) // the design is at fault, not the file
	case err != nil:
		return err
	case p.json:
		return p.printJSON(doc)
	}
	p.printWritten(doc.Files)
	p.printNotes(doc.Notes)
	return nil
}

func wholeNumber(flag, text string) (uint64, error) {
	n, err := quantity.Parse(text, quantity.Count)
	if err != nil {
		return 0, refuse("%s: %v", flag, err)
	}
	if n < 0 || n >= 1<<53 {
		return 0, refuse("%s: takes a whole number from 0 to 9e15", flag)
	}
	return uint64(n), nil
}
