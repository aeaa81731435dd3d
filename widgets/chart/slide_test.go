package chart

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"optidim/dimensioning/figure"
)

// slideOf makes a slide of designs with long names, whose every cell and total can be told from the others.
func slideOf(designs, rows int, apart bool) figure.Figure {
	f := figure.Figure{
		Title: "A switch of 8 ports", X: linesAxis, Y: lossAxis, Stacks: costs(), Caption: strings.Repeat("8 ports, lengths Internet mix. ", 10),
		Table: &figure.Table{Note: strings.Repeat("Shared converters cost the least, by a tenth, and will until a converter costs twice as much. ", 3)},
	}
	bar := f.Stacks.Bars[5]
	f.Stacks.Bars = nil
	for i := range designs {
		bar.Name, bar.Total = fmt.Sprint("Delay lines and shared converters ", i), fmt.Sprintf("total%d.", i)
		f.Table.Columns, f.Stacks.Bars = append(f.Table.Columns, figure.TableColumn{Name: bar.Name, Colour: i}), append(f.Stacks.Bars, bar)
		curve := sampled(bar.Name, i, 0, 160, 9, decay(0.2/float64(i+1)))
		if apart {
			f.Panels = append(f.Panels, figure.Figure{Title: bar.Name, Series: []figure.Series{curve}})
		} else {
			f.Series = append(f.Series, curve)
		}
	}
	for k := range rows {
		row := figure.TableRow{Label: "Wavelengths in all"}
		for i := range designs {
			row.Cells = append(row.Cells, figure.TableCell{Text: fmt.Sprintf("cell%d.%d.", k, i), Aside: "(+12%)"})
		}
		f.Table.Rows = append(f.Table.Rows, row)
	}
	return f
}

func TestASlideTakesMorePagesRatherThanDropAnything(t *testing.T) {
	for _, f := range []figure.Figure{slideOf(2, 4, false), slideOf(6, 9, false), slideOf(5, 14, true), slideOf(30, 40, true)} {
		var texts []string
		pages, curves := Pages(f, SlidePage), 0
		for _, page := range pages {
			texts = append(texts, svgTextsOn(t, page, SlidePage)...)
			curves += len(page.Series) + len(page.Panels)
		}
		name := fmt.Sprintf("%d designs on %d pages", len(f.Table.Columns), len(pages))
		if all := strings.Join(texts, " "); strings.Contains(all, "no room") || strings.Contains(all, ellipsis) || curves != len(f.Table.Columns) {
			t.Errorf("%s: %d curves, and the texts %s", name, curves, all)
		}
		for i, bar := range f.Stacks.Bars {
			wanted := []string{stackLabel(bar)}
			for _, row := range f.Table.Rows {
				wanted = append(wanted, row.Cells[i].Text)
			}
			if at := slices.IndexFunc(wanted, func(text string) bool { return !slices.Contains(texts, text) }); at >= 0 {
				t.Errorf("%s: %q is missing", name, wanted[at])
			}
		}
	}
}

func TestAPlanOfSixDesignsIsOneSlide(t *testing.T) {
	if pages := Pages(slideOf(6, 9, false), SlidePage); len(pages) != 1 {
		t.Errorf("it takes %d pages", len(pages))
	}
}

func TestTheCostsStayWithTheConclusion(t *testing.T) {
	pages := Pages(slideOf(6, 18, false), SlidePage)
	if first := pages[0]; len(pages) != 2 || first.Stacks == nil || len(first.Series) != 6 || first.Table.Note == "" || len(first.Table.Rows) < 6 {
		t.Errorf("the first of %d pages has %d rows, %d curves and the bars %v", len(pages), len(first.Table.Rows), len(first.Series), first.Stacks)
	}
}

func TestAPDFHoldsEveryPage(t *testing.T) {
	f := slideOf(5, 14, true)
	var file bytes.Buffer
	err := Write(&file, f, PDF, SlidePage)
	if got, want := bytes.Count(file.Bytes(), []byte("/Type /Page\n")), len(Pages(f, SlidePage)); err != nil || got != want || want < 2 {
		t.Errorf("%d of %d pages: %v", got, want, err)
	}
}

func TestEveryOneOfTwelvePortsIsNamed(t *testing.T) {
	f := figure.Figure{X: figure.Axis{Label: "Output"}, Y: lossAxis, Series: []figure.Series{sampled("", 0, 0, 11, 12, decay(1))}}
	f.Series[0].Style = figure.Bars
	for i := range 12 {
		f.X.Categories = append(f.X.Categories, fmt.Sprint("Hamburg ", i))
	}
	texts := svgTexts(t, f)
	for _, name := range f.X.Categories {
		if !slices.Contains(texts, name) {
			t.Errorf("%s is not among %q", name, texts)
		}
	}
}
