package export

import (
	"context"
	"encoding/base64"
	"errors"
	"flag"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

var keepDir = flag.String("keep", "", "write the sample study to this directory, to be looked at")

const markup = `<script>alert("x")</script>`

// sample has two designs of one name, a bad design, and a hidden one that is
// named like a file of the study.
func sample() study.Study {
	design := func(name, load string, colour int) dimensioning.Design {
		return dimensioning.Design{
			Name: name, Model: "fdl", Colour: colour, Inputs: map[string]string{"load": load, "granularity": "1us"},
			SolveFor: []string{"lines"}, Targets: map[string]string{"loss": "1e-9"},
		}
	}
	hidden := dimensioning.Design{Name: "../Comparison", Model: "link", Colour: 3, Hidden: true,
		Inputs: map[string]string{"sources": "8", "load": "0.3", "wavelengths": "4"}}
	return study.Study{
		Title: "Buffers " + markup, Note: "Which depth?", Costs: dimensioning.Costs{"delay_line": "100"},
		Designs: []dimensioning.Design{design("Base", "0.5", 0), design("base", "0.4", 1), design(markup, "lots", 2), hidden},
	}
}

func TestStudyWritesEveryDesignDespiteABadOne(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new", "folder")
	if *keepDir != "" {
		dir = *keepDir
	}
	summary, err := Study(t.Context(), sample(), Checks{}, dir)
	if err != nil {
		t.Fatal(err)
	}
	for i, d := range summary.Designs {
		if bad := i == 2; (d.Err != nil) != bad || (d.Answer == nil) != bad {
			t.Errorf("%s: answer %v, error %v", d.Name, d.Answer, d.Err)
		}
	}
	written, _ := filepath.Glob(filepath.Join(dir, "*"))
	if !slices.Equal(written, slices.Sorted(slices.Values(summary.Files))) {
		t.Errorf("wrote %q but listed %q", written, summary.Files)
	}
	for _, name := range []string{
		"report.html", "comparison.png", "comparison-chart.png", "comparison.csv", "comparison.xlsx", "comparison-chart.csv", "comparison-2.png",
		"base.png", "base-chart.csv", "base-tradeoff.png", "base-tradeoff.csv", "base-layout.png", "base-bill.csv", "base.xlsx", "base-2.png",
	} {
		if !slices.Contains(written, filepath.Join(dir, name)) {
			t.Errorf("no %s", name)
		}
	}
	if answer := read(t, filepath.Join(dir, "base-answer.csv")); !strings.Contains(answer, "Answer,Delay lines,83,\n") || !strings.Contains(answer, "Inputs,Granularity,1e-06,s\n") {
		t.Errorf("the answer is\n%s", answer)
	}
}

func TestReportStandsAloneAndKeepsNamesAsText(t *testing.T) {
	s, path := sample(), filepath.Join(t.TempDir(), "report.html")
	s.Designs[1].Name = markup
	if err := Report(t.Context(), path, s, nil); err != nil {
		t.Fatal(err)
	}
	page := read(t, path)
	if !strings.HasPrefix(page, "<!DOCTYPE html>") || strings.Contains(page, "<script") || strings.Contains(page, "ZgotmplZ") {
		t.Error("the page has no doctype, holds typed markup, or lost a value to the template's filter")
	}
	fdl, _ := dimensioning.Lookup("fdl")
	text := html.UnescapeString(page)
	for _, want := range []string{markup, "83 delay lines", "Not solved", "load: ", "Bill of materials", "8300", "optidim solve fdl", fdl.Assumptions[0]} {
		if !strings.Contains(text, want) {
			t.Errorf("the report lacks %q", want)
		}
	}
	pictures := 0
	for _, link := range regexp.MustCompile(`(?:src|href)="([^#"][^"]*)"`).FindAllStringSubmatch(page, -1) {
		data, inline := strings.CutPrefix(html.UnescapeString(link[1]), "data:image/svg+xml;base64,")
		svg, err := base64.StdEncoding.DecodeString(data)
		if pictures++; !inline || err != nil || !strings.Contains(string(svg), "</svg>") || strings.Contains(string(svg), "<script") {
			t.Errorf("%.60s is no inline picture, or holds typed markup", link[1])
		}
	}
	if pictures < 8 {
		t.Errorf("only %d pictures", pictures)
	}
}

func TestNothingIsWrittenWhenCancelledOrRefused(t *testing.T) {
	dir := t.TempDir()
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Study(ctx, sample(), Checks{}, dir); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	s := sample()
	s.Costs["gate"] = "dear"
	if _, err := Study(t.Context(), s, Checks{}, dir); len(dimensioning.Faults(err)) != 1 {
		t.Errorf("got %v", err)
	}
	if left, _ := os.ReadDir(dir); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestFilesOfDifferentDesignsNeverClash(t *testing.T) {
	used := names{}
	var got []string
	for _, stem := range []string{"a", "a-layout", "a", "a-2"} {
		for _, f := range prefixNames(used, stem, []file{{name: ".png"}, {name: "-layout.png"}}) {
			got = append(got, f.name)
		}
	}
	if len(slices.Compact(slices.Sorted(slices.Values(got)))) != 8 {
		t.Errorf("got %q", got)
	}
}

func TestAWideComparisonIsSplitToFitThePage(t *testing.T) {
	c := dimensioning.Comparison{Columns: make([]dimensioning.Column, 9), Rows: []dimensioning.Row{{Entries: make([]dimensioning.Entry, 9)}}}
	c.Rows[0].Entries[8].Text = "last"
	tables := comparisonTables(c, false)
	if len(tables) != 3 || len(tables[0].Rows) != 0 || tables[2].Rows[0].Entries[0].Text != "last" {
		t.Errorf("got %+v", tables)
	}
}
