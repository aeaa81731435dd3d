package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"optidim/app/internal/export"
	"optidim/dimensioning"
)

// lineWidth is where prose is wrapped.
const lineWidth = 100

// printJSON writes a document. Like the other print methods, it leaves an
// error in writing to the final flush.
func (p *program) printJSON(document any) error {
	e := json.NewEncoder(p.out)
	e.SetEscapeHTML(false)
	e.SetIndent("", "  ")
	return e.Encode(document)
}

// printLines writes each sentence on a line of its own, unbroken for grep.
func (p *program) printLines(prefix string, sentences ...string) {
	for _, sentence := range sentences {
		fmt.Fprintln(p.out, prefix+export.OneLine(sentence))
	}
}

func (p *program) printNotes(notes []string) { p.printRemarks(nil, notes) }

// printRemarks writes the warnings before the notes.
func (p *program) printRemarks(warnings []dimensioning.Warning, notes []string) {
	if len(warnings)+len(notes) > 0 {
		fmt.Fprintln(p.out)
	}
	p.printLines("Warning: ", mapped(warnings, dimensioning.Warning.String)...)
	p.printLines("Note: ", notes...)
}

// printTable aligns rows in indented columns, after an empty line.
func (p *program) printTable(rows [][]string) {
	if len(rows) == 0 {
		return
	}
	var aligned strings.Builder
	w := tabwriter.NewWriter(&aligned, 0, 0, 3, ' ', 0)
	for _, row := range rows {
		for _, cell := range row {
			fmt.Fprint(w, export.OneLine(cell), "\t")
		}
		fmt.Fprintln(w)
	}
	w.Flush()
	fmt.Fprintln(p.out)
	for line := range strings.Lines(aligned.String()) {
		fmt.Fprintln(p.out, strings.TrimRight("  "+line, " \n"))
	}
}

func (p *program) printSheet(sheet dimensioning.Sheet) {
	text := func(c dimensioning.Cell) string { return c.Text }
	p.printTable(mapped(sheet.Rows, func(row []dimensioning.Cell) []string { return mapped(row, text) }))
}

func readingRows(readings []dimensioning.Reading) [][]string {
	return mapped(readings, func(r dimensioning.Reading) []string { return []string{r.Label, r.String()} })
}

// progress shows the share done of slow work on a terminal, and nowhere else.
// Calling finish wipes it.
func (p *program) progress(what string) (show func(share float64), finish func()) {
	terminal := false
	if f, ok := p.stderr.(*os.File); ok {
		info, err := f.Stat()
		terminal = err == nil && info.Mode()&os.ModeCharDevice != 0
	}
	began, width := time.Now(), 0
	show = func(share float64) {
		if terminal && time.Since(began) > time.Second {
			width, _ = fmt.Fprintf(p.stderr, "\r%s: %3.0f%%", what, 100*share)
		}
	}
	return show, func() {
		if width > 0 {
			fmt.Fprintf(p.stderr, "\r%*s\r", width, "")
		}
	}
}
