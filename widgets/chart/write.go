package chart

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/png"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgpdf"
	"gonum.org/v1/plot/vg/vgsvg"

	"optidim/dimensioning/figure"
)

// Format is a kind of picture file, named by its extension.
type Format string

// The formats.
const (
	PNG Format = "png"
	SVG Format = "svg"
	PDF Format = "pdf"
)

// FormatOf returns the format that the extension of a file name asks for.
func FormatOf(path string) (Format, error) {
	format := Format(strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")))
	if format != PNG && format != SVG && format != PDF {
		return "", fmt.Errorf("%q must end in .png, .svg or .pdf", filepath.Base(path))
	}
	return format, nil
}

// Page is the size of an exported chart.
type Page struct {
	Width, Height float64 // in millimetres
	DPI           int     // of a PNG; the other formats ignore it
}

// DefaultPage is as wide as the text of a paper.
var DefaultPage = Page{Width: 160, Height: 110, DPI: 300}

// SlidePage has the shape of a slide, and 2560 × 1440 pixels.
var SlidePage = Page{Width: 254, Height: 142.9, DPI: 256}

const (
	minPage, maxPage = 40.0, 2000.0 // millimetres
	minDPI, maxDPI   = 30, 2400
	maxSide          = 16384 // pixels
	maxPixels        = 64e6
	inch             = 25.4 // millimetres
)

// Pixels returns the size of the page as a PNG.
func (page Page) Pixels() (width, height int) {
	dots := float64(page.DPI) / inch
	return int(math.Round(page.Width * dots)), int(math.Round(page.Height * dots))
}

// Check says what to change if the page cannot be written in the format.
func (page Page) Check(format Format) error {
	if !(page.Width >= minPage && page.Width <= maxPage) {
		return fmt.Errorf("width must be from %g to %g mm, not %g", minPage, maxPage, page.Width)
	}
	if !(page.Height >= minPage && page.Height <= maxPage) {
		return fmt.Errorf("height must be from %g to %g mm, not %g", minPage, maxPage, page.Height)
	}
	if format != PNG {
		return nil
	}
	if page.DPI < minDPI || page.DPI > maxDPI {
		return fmt.Errorf("dpi must be from %d to %d, not %d", minDPI, maxDPI, page.DPI)
	}
	if width, height := page.Pixels(); max(width, height) > maxSide || float64(width)*float64(height) > maxPixels {
		return fmt.Errorf("%d × %d pixels is past the limit of %d a side and %g million in all; lower the dpi or the size, or choose SVG or PDF",
			width, height, maxSide, maxPixels/1e6)
	}
	return nil
}

// pointsPerUnit returns the size on the page of a unit of the layout.
func (page Page) pointsPerUnit() float64 { return 0.7 * max(min(page.Width/200, page.Height/140), 1) }

// Write draws a figure on white, with its title and caption. Text is about
// 8.5 points high on a page that fits a paper, and grows with a larger one.
func Write(w io.Writer, f figure.Figure, format Format, page Page) error {
	if err := page.Check(format); err != nil {
		return err
	}
	points := page.pointsPerUnit()
	width, height := vg.Length(page.Width)*vg.Millimeter, vg.Length(page.Height)*vg.Millimeter
	paint := func(canvas vg.Canvas, f figure.Figure) {
		p := newPainter(canvas, width.Points(), height.Points(), points, Light)
		p.keepText = format == SVG
		p.box(Light.Background, p.page)
		p.figure(f)
	}
	switch format {
	case PNG:
		across, down := page.Pixels()
		p := newRasterPainter(across, down, points*float64(page.DPI)/72, Light)
		p.figure(f)
		return writePNG(w, p, page.DPI)
	case SVG:
		canvas := vgsvg.New(width, height)
		paint(canvas, f)
		return writeSVG(w, canvas)
	case PDF:
		canvas := vgpdf.New(width, height)
		for i, slide := range Pages(f, page) {
			if i > 0 {
				canvas.NextPage()
			}
			paint(canvas, slide)
		}
		_, err := canvas.WriteTo(w)
		return err
	}
	return fmt.Errorf("format must be png, svg or pdf, not %q", format)
}

// writePNG adds the pHYs chunk, which image/png leaves out and which tells a
// word processor how large the picture is.
func writePNG(w io.Writer, p *painter, dpi int) error {
	var file bytes.Buffer
	if err := png.Encode(&file, p.pixels); err != nil {
		return err
	}
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(dpi)*1000/inch)))
	body := slices.Concat([]byte("pHYs"), perMetre, perMetre, []byte{1})
	chunk := binary.BigEndian.AppendUint32(slices.Concat([]byte{0, 0, 0, 9}, body), crc32.ChecksumIEEE(body))
	const header = 33 // the signature and the IHDR chunk
	_, err := w.Write(slices.Insert(file.Bytes(), header, chunk...))
	return err
}

// writeSVG names fonts of the same widths for readers who lack DejaVu Sans.
func writeSVG(w io.Writer, canvas *vgsvg.Canvas) error {
	var file strings.Builder
	if _, err := canvas.WriteTo(&file); err != nil {
		return err
	}
	_, err := io.WriteString(w, strings.ReplaceAll(file.String(),
		`style="font-family:DejaVu Sans;`, `style="font-family:'DejaVu Sans',Verdana,sans-serif;`))
	return err
}
