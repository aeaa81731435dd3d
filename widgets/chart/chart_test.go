package chart

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
)

func svgTexts(t *testing.T, f figure.Figure) []string {
	t.Helper()
	return svgTextsOn(t, f, DefaultPage)
}

func svgTextsOn(t *testing.T, f figure.Figure, page Page) []string {
	t.Helper()
	var file bytes.Buffer
	if err := Write(&file, f, SVG, page); err != nil {
		t.Fatal(err)
	}
	var texts []string
	for decoder := xml.NewDecoder(&file); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		if text, ok := token.(xml.CharData); ok && len(bytes.TrimSpace(text)) > 0 {
			texts = append(texts, string(text))
		}
	}
}

func TestSVGKeepsSymbolsAndTypedNamesAsText(t *testing.T) {
	f := family(2)
	f.Series[1].Name = "<b>&\"x\"\x00\xff</b>"
	texts := svgTexts(t, f)
	for _, want := range []string{"10⁻¹²", "ρ = 0.5", "<b>&\"x\" \ufffd</b>", "target 1×10⁻⁹"} {
		if !slices.Contains(texts, want) {
			t.Errorf("no %q in %q", want, texts)
		}
	}
	if !strings.Contains(strings.Join(texts, " "), f.Caption) {
		t.Errorf("the caption is not whole in %q", texts)
	}
}

func TestTheFontHasEverySymbol(t *testing.T) {
	for _, r := range "⁻⁰¹²³⁴⁵⁶⁷⁸⁹×µρλ−≤…⋮·Ø" {
		if index, err := typeface().GlyphIndex(nil, r); index == 0 || err != nil || len(glyphOf(r).outline) == 0 {
			t.Errorf("%c has no shape", r)
		}
	}
}

func TestWhatHasNoRoomIsCounted(t *testing.T) {
	texts := svgTexts(t, family(300))
	named := len(slices.DeleteFunc(slices.Clone(texts), func(s string) bool { return !strings.HasPrefix(s, "ρ = ") }))
	if want := "and " + quantity.Format(float64(301-named), quantity.Count) + " more"; named < 10 || !slices.Contains(texts, want) {
		t.Errorf("no %q in %q", want, texts)
	}
	texts = svgTexts(t, gallery()["lines"])
	if !slices.Contains(texts, "⋮  73 more") || !slices.Contains(texts, "83: 83 µs, 16.95 km") {
		t.Errorf("want 11 of 84 lines, with the last, in %q", texts)
	}
}

func TestLinesStayWithinTheAxesAndBreakAtGaps(t *testing.T) {
	d := Render(figure.Figure{
		X: figure.Axis{Min: 0, Max: 10}, Y: figure.Axis{Min: 0, Max: 1},
		Series: []figure.Series{{Colour: 1, X: []float64{-5, 2, 3, 5, 7, 8, 20}, Y: []float64{-9, 0.5, 0.5, nan, 0.5, 0.5, 1e200}}},
	}, 400, 300, 1, Light)
	panel, drawn := d.Panels[0], 0
	for y := range 300 {
		for x := range 400 {
			if c := d.Image.RGBAAt(x, y); int(c.R)-int(c.B) > 100 {
				drawn++
				if v := panel.X.Value(float64(x)); !panel.Area.inset(-2).Contains(float64(x), float64(y)) || v > 3.1 && v < 6.9 {
					t.Fatalf("the line reaches pixel %d, %d", x, y)
				}
			}
		}
	}
	if drawn < 300 {
		t.Errorf("the line has only %d pixels", drawn)
	}
}

func TestHeatMapColoursItsCellsInOrder(t *testing.T) {
	d := Render(tradeOff(), 800, 550, 1, Light)
	grey := func(x, y float64) uint8 {
		c := d.Panels[0].place(x, y)
		return color.GrayModel.Convert(d.Image.At(int(c.x), int(c.y))).(color.Gray).Y
	}
	if high, middle, low, none := grey(1, 2), grey(10, 15), grey(35, 35), grey(39, 1); high <= middle || middle <= low || none != 0xff {
		t.Errorf("greys %d, %d, %d for falling losses and %d for none", high, middle, low, none)
	}
}

func TestReadingSpots(t *testing.T) {
	for _, c := range []struct {
		figure string
		x, y   float64
		want   string
	}{
		{"zero", 9, 0, "Engset|Wavelengths: 9|Loss: 0"},
		{"zero", 3, 0.06, "simulated|Wavelengths: 3|Loss: 0.06|Interval: 0.03 to 0.09"},
		{"zero", 7, 2e-5, "simulated|Wavelengths: 7|Loss: below 2×10⁻⁵"},
		{"bars", 2.2, 1e-12, "sized|Output: South|Loss: 9×10⁻¹⁰"},
		{"narrow", 6e-7, 2e-5, "optimum|Granularity: 600 ns|Loss: 2×10⁻⁵"},
		{"map", 39, 40, "|Delay lines: 39|Wavelengths: 40|Loss: 0"},
	} {
		l := Arrange(gallery()[c.figure], 800, 550)
		where := l[0].place(c.x, c.y)
		spot, ok := l.Nearest(where.x, where.y)
		name, values := l.Read(spot)
		if got := name + "|" + strings.Join(values, "|"); !ok || got != c.want {
			t.Errorf("%s: read %q, want %q", c.figure, got, c.want)
		}
	}
}

func TestPNGHasItsSizeAndRecordsItsDPI(t *testing.T) {
	var file bytes.Buffer
	if err := Write(&file, family(1), PNG, Page{Width: 101.6, Height: 50.8, DPI: 150}); err != nil {
		t.Fatal(err)
	}
	_, chunk, _ := bytes.Cut(file.Bytes(), []byte("pHYs"))
	perMetre := binary.BigEndian.Uint32(chunk)
	picture, err := png.Decode(&file)
	if err != nil || picture.Bounds().Dx() != 600 || picture.Bounds().Dy() != 300 || perMetre != 5906 {
		t.Errorf("got %d pixels a metre, error %v", perMetre, err)
	}
}

func TestAbsurdPagesAndFormatsAreRefused(t *testing.T) {
	for want, page := range map[string]Page{
		"width must be from 40 to 2000 mm": {0, 100, 300}, "height must be": {100, nan, 300},
		"dpi must be from 30 to 2400": {100, 100, 0}, "lower the dpi": {2000, 2000, 600},
	} {
		if err := Write(io.Discard, family(1), PNG, page); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", page, err, want)
		}
	}
	if format, err := FormatOf("a.b/Loss.PDF"); format != PDF || err != nil {
		t.Errorf("got %q, %v", format, err)
	}
	if _, err := FormatOf("loss.jpg"); err == nil || Write(io.Discard, family(1), "jpg", DefaultPage) == nil {
		t.Error("jpg was accepted")
	}
}

// wild makes figures from values and shapes that no model should produce.
type wild struct{ *rand.Rand }

func (w wild) value() float64 {
	extremes := []float64{0, 0, 1, 1 + 1e-15, 1 + 1e-9, -1, 5e-324, 1e-300, 1e-15, 1e300, -1e300, math.MaxFloat64, nan, math.Inf(1), math.Inf(-1), 2, 3, 0.5, 1e15}
	return extremes[w.IntN(len(extremes))]
}

func (w wild) values() []float64 {
	values := make([]float64, w.IntN(5))
	for i := range values {
		values[i] = w.value()
	}
	return values
}

func (w wild) text() string {
	return []string{"", " ", "a", "\n\n", strings.Repeat("光 long ", 40), strings.Repeat("x", 300), "a · b, c"}[w.IntN(7)]
}

func (w wild) axis() figure.Axis {
	a := figure.Axis{Label: w.text(), Unit: quantity.Unit(w.IntN(6)), Log: w.IntN(2) == 0, Floor: w.value()}
	switch w.IntN(6) {
	case 0, 1:
		a.Min, a.Max = w.value(), w.value()
	case 2:
		a.Categories = []string{w.text(), w.text()}
	}
	return a
}

func (w wild) figure(depth int) figure.Figure {
	f := figure.Figure{Title: w.text(), Caption: w.text(), X: w.axis(), Y: w.axis()}
	for range w.IntN(3) {
		f.Series = append(f.Series, figure.Series{Name: w.text(), Style: figure.Style(w.IntN(4)), Colour: w.IntN(20) - 5, Dash: w.IntN(20) - 5,
			X: w.values(), Y: w.values(), Low: w.values(), High: w.values()})
		f.Rules = append(f.Rules, figure.Rule{Value: w.value(), Vertical: w.IntN(2) == 0, Label: w.text()})
		f.Bands = append(f.Bands, figure.Band{From: w.value(), To: w.value(), Label: w.text()})
		f.Marks = append(f.Marks, figure.Mark{X: w.value(), Y: w.value(), Shape: figure.Shape(w.IntN(4)), Label: w.text()})
	}
	if w.IntN(6) == 0 {
		f.Table = &figure.Table{Note: w.text(), Columns: []figure.TableColumn{{Name: w.text()}, {Name: w.text()}}}
		for range w.IntN(3) {
			f.Table.Rows = append(f.Table.Rows, figure.TableRow{Label: w.text(), Cells: []figure.TableCell{{Text: w.text(), Aside: w.text()}}})
		}
	}
	switch w.IntN(8) {
	case 0, 1:
		f.Map = &figure.Map{X: w.values(), Y: w.values(), Z: [][]float64{w.values(), w.values()}, Axis: w.axis(), Contour: w.value()}
	case 2:
		f.Schematic = &figure.Schematic{Before: []string{w.text(), w.text()}, After: []string{w.text()}}
		for range w.IntN(3) {
			f.Schematic.Around = append(f.Schematic.Around, w.text())
		}
		for _, v := range w.values() {
			f.Schematic.Lines = append(f.Schematic.Lines, figure.DelayLine{Label: w.text(), Delay: v})
		}
		f.Schematic.Pools = []figure.Pool{{Label: w.text(), Wavelengths: w.IntN(3)*1e6 - 1e6}}
	case 4:
		f.Stacks = &figure.Stacks{Axis: w.axis(), Parts: []figure.StackPart{{Name: w.text(), Shade: w.IntN(20) - 5}, {Name: w.text()}}}
		for range w.IntN(3) * w.IntN(20) {
			f.Stacks.Bars = append(f.Stacks.Bars, figure.Stack{Name: w.text(), Amounts: w.values(), Total: w.text(), Remark: w.text()})
		}
	case 3:
		for range w.IntN(4) * depth {
			f.Panels = append(f.Panels, w.figure(0))
		}
	}
	return f
}

func TestAnyFigureCanBeDrawnAtAnySizeFromAnyGoroutine(t *testing.T) {
	var group sync.WaitGroup
	for worker := range uint64(2) {
		group.Go(func() {
			for seed := range uint64(250) {
				w := wild{rand.New(rand.NewPCG(worker, seed))}
				f, sizes := w.figure(1), []int{0, 1, 70, 200, 420, 420}
				l := Render(f, sizes[w.IntN(6)], sizes[w.IntN(6)], 1, Dark).Panels
				if spot, ok := l.First(); ok {
					l.Read(l.Step(spot, 1, 1))
				}
				var file strings.Builder
				err := Write(&file, f, SVG, Page{Width: 40 + 100*w.Float64(), Height: 40 + 100*w.Float64()})
				if err != nil || strings.Contains(file.String(), "NaN") || strings.Contains(file.String(), "Inf") {
					t.Errorf("seed %d, %d: error %v, or a coordinate that is no number", worker, seed, err)
				}
			}
		})
	}
	group.Wait()
}
