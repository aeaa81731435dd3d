package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/widgets/chart"
)

// output holds the flags that write a chart, or its data, to files.
type output struct {
	paths     []string
	size, dpi string
	page      chart.Page
}

func (o *output) addFlags(cmd *cobra.Command) {
	page := chart.DefaultPage
	cmd.Flags().StringArrayVarP(&o.paths, "out", "o", nil, "write `FILE`.csv, .xlsx, .png, .svg or .pdf; may be repeated")
	cmd.Flags().StringVar(&o.size, "size", fmt.Sprintf("%gx%gmm", page.Width, page.Height), "the picture's width and height, `WxH`, in mm, cm, in or px")
	cmd.Flags().StringVar(&o.dpi, "dpi", fmt.Sprint(page.DPI), "the `DOTS` per inch of a PNG")
}

var pageSize = regexp.MustCompile(`^([\d.,]+) *(mm|cm|in|px)? *[x×] *([\d.,]+) *(mm|cm|in|px)$`)

// prepare reads the flags, and refuses what could not be written before any time is spent.
func (o *output) prepare() error {
	dpi, err := quantity.Parse(o.dpi, quantity.Count)
	if err != nil {
		return refuse("dpi: %v", err)
	}
	m := pageSize.FindStringSubmatch(strings.ToLower(strings.TrimSpace(o.size)))
	if m == nil || m[2] != "" && m[2] != m[4] {
		return refuse("size: write a width, a height and their unit, as in 160x110mm, 3.5x2.5in or 1600x1000px")
	}
	millimetres := map[string]float64{"mm": 1, "cm": 10, "in": 25.4, "px": 25.4 / dpi}[m[4]]
	width, widthErr := quantity.Parse(m[1], quantity.Number)
	height, heightErr := quantity.Parse(m[3], quantity.Number)
	if err := cmp.Or(widthErr, heightErr); err != nil {
		return refuse("size: %v", err)
	}
	o.page = chart.Page{Width: width * millimetres, Height: height * millimetres, DPI: int(min(dpi, 1e9))}
	for _, path := range o.paths {
		if err := export.CheckChart(path, o.page); err != nil {
			return refuse("out: %v", err)
		}
		if err := checkFolder(path); err != nil {
			return err
		}
	}
	return nil
}

func checkFolder(path string) error {
	if info, err := os.Stat(filepath.Dir(path)); err != nil || !info.IsDir() {
		return refuse("out: there is no folder %s", filepath.Dir(path))
	}
	return nil
}

func (o *output) write(ctx context.Context, f figure.Figure) error {
	for _, path := range o.paths {
		if err := export.Chart(ctx, path, f, o.page); err != nil {
			return err
		}
	}
	return nil
}

func (p *program) printWritten(paths []string) {
	p.printLines("Wrote ", paths...)
}
