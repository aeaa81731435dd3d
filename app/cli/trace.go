package cli

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/widgets/chart"
)

// traceDocument is the JSON of an analysed trace.
type traceDocument struct {
	File     string             `json:"file"`
	Results  map[string]float64 `json:"results"`
	Command  string             `json:"command,omitempty"`
	Fits     []fitDocument      `json:"fits,omitempty"`
	Files    []string           `json:"files,omitempty"`
	Notes    []string           `json:"notes"`
	Warnings []string           `json:"warnings"` // those of the Notes that must be seen
}

// fitDocument gives the commands that size a buffer by a fitted model, and by the trace itself.
type fitDocument struct {
	Model    string `json:"model"`
	Fitted   string `json:"fitted,omitempty"`
	Replayed string `json:"replayed"`
	Refuted  bool   `json:"refuted"`
}

func traceKeys() []option {
	return mapped(dimensioning.TraceParams(), func(q *dimensioning.Param) option { return option{Key: q.Key, Label: q.Help} })
}

func (p *program) trace() *cobra.Command {
	var folder string
	cmd := &cobra.Command{
		Use:   "trace FILE [ports=N wavelengths=n] [slot=TIME] [rate=RATE] [--out DIR]",
		Short: "Analyse a measured trace, fit models to it, and try them against it",
		RunE:  interruptible(func(ctx context.Context, args []string) error { return p.runTrace(ctx, args, folder) }),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if len(args) == 0 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return offer(traceKeys(), "=")
		},
		DisableFlagsInUseLine: true,
	}
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) {
		fmt.Fprintf(p.out, "%s.\nFILE is a capture, or text or XLSX with a row for each slot or for each packet.\n\n%s", cmd.Short, cmd.UsageString())
		p.printDefinitions("Inputs:", traceKeys())
	})
	cmd.Flags().StringVarP(&folder, "out", "o", "", "write the charts, as PNG and CSV, into `DIR`")
	return cmd
}

func readTraceInputs(args []string) (map[string]string, error) {
	inputs, known := map[string]string{}, keysOf(traceKeys())
	for _, arg := range joinInputs(args) {
		key, text, ok := strings.Cut(arg, "=")
		key = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "-", "_")
		switch {
		case !ok:
			return nil, refuse("%s: trace takes one file, and then inputs as key=value", arg)
		case !slices.Contains(known, key):
			return nil, refuse("key: %s", dimensioning.Misspelt(key, known))
		case inputs[key] != "":
			return nil, refuse("%s: is given twice", key)
		}
		inputs[key] = text
	}
	return inputs, nil
}

func (p *program) runTrace(ctx context.Context, args []string, folder string) error {
	if len(args) == 0 {
		return refuse("trace needs a file: a capture, a list of packets, or the arrivals in each slot")
	}
	inputs, err := readTraceInputs(args[1:])
	if err != nil {
		return err
	}
	show, finish := p.progress("Analysing")
	r, err := dimensioning.AnalyseTrace(ctx, args[0], dimensioning.NewTraceOptions(inputs), show)
	finish()
	if err != nil {
		return err
	}
	doc := traceDocument{File: args[0], Results: map[string]float64{}, Notes: append([]string{}, r.Notes...)}
	doc.Warnings = append([]string{}, mapped(r.Warnings, dimensioning.Warning.String)...)
	for _, reading := range r.Results {
		if !math.IsNaN(reading.Value) && !math.IsInf(reading.Value, 0) {
			doc.Results[reading.Key] = reading.Value
		}
	}
	if r.Design != nil {
		doc.Command = r.Design.Command()
	}
	for _, f := range r.Fits {
		fit := fitDocument{Model: f.Replayed.Model, Replayed: f.Replayed.Command(), Refuted: f.Refuted}
		if f.Fitted != nil {
			fit.Fitted = f.Fitted.Command()
		}
		doc.Fits = append(doc.Fits, fit)
	}
	if folder != "" {
		if doc.Files, err = writeTraceCharts(ctx, r, folder); err != nil {
			return err
		}
	}
	if p.json {
		return p.printJSON(doc)
	}
	p.printLines("Traffic in ", filepath.Base(doc.File)+":")
	p.printTable(readingRows(r.Results))
	p.printRemarks(r.Warnings, r.Notes[len(r.Warnings):])
	for _, fit := range doc.Fits {
		fmt.Fprintf(p.out, "\nTo size a buffer for this very trace:\n  %s\n", fit.Replayed)
		if fit.Fitted != "" {
			fmt.Fprintf(p.out, "For a loss too rare for the trace to show, by the fitted model:\n  %s\n", fit.Fitted)
		}
	}
	p.printWritten(doc.Files)
	return nil
}

func writeTraceCharts(ctx context.Context, r dimensioning.TraceReport, folder string) (files []string, err error) {
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return nil, err
	}
	for i, f := range r.Figures {
		for _, extension := range []string{".png", ".csv"} {
			path := filepath.Join(folder, export.FileName(fmt.Sprint(i+1, " ", cmp.Or(f.Title, f.Y.Label)))+extension)
			if err := export.Chart(ctx, path, f, chart.DefaultPage); err != nil {
				return nil, err
			}
			files = append(files, path)
		}
	}
	return files, nil
}
