// Package export writes charts, tables and reports to files, each atomically.
// Numbers are in base units, exact in text and to 15 digits in a workbook.
// Whatever a user typed stays text: never a formula, markup or a path.
package export

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/study"
	"optidim/widgets/chart"
)

// Chart writes a figure as the extension of path asks: its picture for .png,
// .svg and .pdf, or its data for .csv and .xlsx, which ignore the page.
func Chart(ctx context.Context, path string, f figure.Figure, page chart.Page) error {
	if err := CheckChart(path, page); err != nil {
		return err
	}
	switch ext := extension(path); ext {
	case "csv":
		return Table(ctx, path, Data(f))
	case "xlsx":
		return Table(ctx, path, Data(f), annotations(f))
	default:
		return study.WriteFileContext(ctx, path, func(w io.Writer) error { return chart.Write(w, f, chart.Format(ext), page) })
	}
}

// Slide returns the slide of a comparison, under the title of its study if that has one.
func Slide(c dimensioning.Comparison, title string) figure.Figure {
	slide := c.Slide()
	slide.Title = cmp.Or(strings.TrimSpace(title), slide.Title)
	return slide
}

// Picture is a figure and the file that [Chart] is to write it to.
type Picture struct {
	Path   string
	Figure figure.Figure
}

// Pictures lists the files that a figure takes. That is one, unless it is a slide of several
// pages in a format that holds only one: the second is then NAME-page-2.png, and so on.
func Pictures(path string, f figure.Figure, page chart.Page) []Picture {
	if ext := extension(path); ext != "png" && ext != "svg" {
		return []Picture{{path, f}}
	}
	var pictures []Picture
	ending := filepath.Ext(path)
	for i, slide := range chart.Pages(f, page) {
		pictures = append(pictures, Picture{path, slide})
		if i > 0 {
			pictures[i].Path = fmt.Sprintf("%s-page-%d%s", strings.TrimSuffix(path, ending), i+1, ending)
		}
	}
	return pictures
}

// CheckChart refuses the path or the page that Chart would, so that no time is
// spent on the figure first.
func CheckChart(path string, page chart.Page) error {
	if ext := extension(path); ext == "csv" || ext == "xlsx" {
		return nil
	}
	format, err := chart.FormatOf(path)
	if err != nil {
		return fmt.Errorf("%q must end in .png, .svg, .pdf, .csv or .xlsx", filepath.Base(path))
	}
	return page.Check(format)
}

func extension(path string) string {
	return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
}
