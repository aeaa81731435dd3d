package export

import (
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"optidim/dimensioning"
	"optidim/dimensioning/figure"
	"optidim/dimensioning/quantity"
	"optidim/widgets/chart"
)

var (
	delayAxis = figure.Axis{Key: "granularity", Label: "Granularity", Unit: quantity.Seconds}
	lossAxis  = figure.Axis{Key: "loss", Label: "Loss", Log: true}
	twoCurves = figure.Figure{X: delayAxis, Y: lossAxis, Caption: "load 0.5", Series: []figure.Series{
		{Name: "a", X: []float64{5e-7, 1e-6}, Y: []float64{1.0 / 3, math.NaN()}},
		{Name: "b", X: []float64{5e-7, 1e-6}, Y: []float64{8.568512345678901e-100, 0}},
	}}
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func TestDataOfEveryKindOfFigure(t *testing.T) {
	one := []float64{1}
	for name, c := range map[string]struct {
		f    figure.Figure
		want string
	}{
		"shared x": {twoCurves, "Granularity (s),Loss: a,Loss: b\n5e-07,0.3333333333333333,8.568512345678901e-100\n1e-06,,0\n"},
		"own x": {figure.Figure{X: delayAxis, Y: lossAxis, Series: []figure.Series{
			{Name: "model", X: one, Y: []float64{0.5}},
			{Name: "simulated", X: []float64{2}, Y: []float64{math.NaN()}, High: []float64{1e-6}},
		}}, "Curve,Granularity (s),Loss,\"Loss, low\",\"Loss, high\"\nmodel,1,0.5,,\nsimulated,2,,,1e-06\n"},
		"panels": {figure.Figure{Y: lossAxis, Panels: []figure.Figure{
			{Title: "=A", X: delayAxis, Series: []figure.Series{{X: one, Y: one}}},
			{Title: "B", X: figure.Axis{Label: "Load"}, Series: []figure.Series{{Name: "high", X: one, Y: one}}},
		}}, "Curve,Granularity (s),Load,Loss\n'=A,1,,1\nB: high,,1,1\n"},
		"categories": {figure.Figure{X: figure.Axis{Label: "Output", Categories: []string{"N", "S"}}, Y: figure.Axis{Label: "Rate", Unit: quantity.BitRate},
			Series: []figure.Series{{Style: figure.Bars, X: one, Y: []float64{1e10}}}}, "Output,Rate (bit/s)\nS,10000000000\n"},
		"map": {figure.Figure{X: delayAxis, Y: figure.Axis{Label: "Lines"}, Map: &figure.Map{X: []float64{1, 2}, Y: []float64{7}, Z: [][]float64{{0.1, 0.2}}, Axis: lossAxis}},
			"Granularity (s),Lines,Loss\n1,7,0.1\n2,7,0.2\n"},
		"pools": {figure.Figure{Schematic: &figure.Schematic{Pools: []figure.Pool{{Label: "shared", Wavelengths: 31}}}}, "Pool,Wavelengths\nshared,31\n"},
		"empty": {figure.Figure{}, "x,y\n"},
	} {
		if got := CSV(Data(c.f)); got != c.want {
			t.Errorf("%s: got\n%swant\n%s", name, got, c.want)
		}
	}
}

func TestChartWritesWhatTheExtensionAsks(t *testing.T) {
	dir := t.TempDir()
	page := chart.Page{Width: 80, Height: 60, DPI: 72}
	for name, start := range map[string]string{"a.PNG": "\x89PNG", "a.svg": "<?xml", "a.pdf": "%PDF", "a.csv": "Granularity", "a.xlsx": "PK"} {
		path := filepath.Join(dir, name)
		if err := Chart(t.Context(), path, twoCurves, page); err != nil || !strings.HasPrefix(read(t, path), start) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if err := Chart(t.Context(), filepath.Join(dir, "a.jpg"), twoCurves, page); err == nil || !strings.Contains(err.Error(), ".xlsx") {
		t.Errorf("a.jpg: %v", err)
	}
	path := filepath.Join(dir, "a.svg")
	before := read(t, path)
	if err := Chart(t.Context(), path, twoCurves, chart.Page{}); err == nil || read(t, path) != before {
		t.Errorf("a bad page must be refused and leave the file alone: %v", err)
	}
}

func TestTypedNamesAreNeverFormulas(t *testing.T) {
	typed := []string{"=1+1", "+1", "-1", "@SUM(A1)", "\t=1", " =1", "a;=1", "a\n=1"}
	sheet := dimensioning.Sheet{Name: "a/b:[c]", Rows: [][]dimensioning.Cell{texts("Name", "Value")}}
	for _, name := range typed {
		sheet.Rows = append(sheet.Rows, append(texts(name), dimensioning.Cell{IsNumber: true, Value: -1.234567890123456e-15}))
	}
	want := []string{"'=1+1", "'+1", "'-1", "'@SUM(A1)", "' =1", "' =1", "a;'=1", "a =1"}
	for separator, text := range map[string]string{",": CSV(sheet), "\t": TSV(sheet)} {
		for i, line := range strings.Split(strings.TrimSpace(text), "\n")[1:] {
			if line != want[i]+separator+"-1.234567890123456e-15" {
				t.Errorf("%q became %q", typed[i], line)
			}
		}
	}

	path := filepath.Join(t.TempDir(), "t.xlsx")
	if err := Table(t.Context(), path, sheet, dimensioning.Sheet{}, sheet); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenFile(path)
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	if tabs := book.GetSheetList(); !slices.Equal(tabs, []string{"a b c", "a b c 2"}) {
		t.Fatalf("tabs %q", tabs)
	}
	text, _ := book.GetCellValue("a b c", "A2")
	formula, _ := book.GetCellFormula("a b c", "A2")
	stored, _ := book.GetCellValue("a b c", "B2", excelize.Options{RawCellValue: true})
	kind, _ := book.GetCellType("a b c", "B2")
	if v, _ := strconv.ParseFloat(stored, 64); text != "=1+1" || formula != "" || v != -1.23456789012346e-15 || kind == excelize.CellTypeInlineString {
		t.Errorf("text %q, formula %q, number %q of kind %v", text, formula, stored, kind)
	}
}

func TestEveryNumberHasItsUnitInSight(t *testing.T) {
	amount := func(v float64, u quantity.Unit) dimensioning.Cell {
		return dimensioning.Cell{IsNumber: true, Value: v, Unit: u}
	}
	sheet := dimensioning.Sheet{Rows: [][]dimensioning.Cell{
		texts("Amount", "Delay"),
		{amount(83, quantity.Count), amount(1e-6, quantity.Seconds)},
		{amount(712e3, quantity.Metres), {Text: "µ"}},
	}}
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := Table(t.Context(), path, sheet); err != nil {
		t.Fatal(err)
	}
	if got, want := read(t, path), "\ufeffAmount,Amount unit,Delay (s)\n83,,1e-06\n712000,m,µ\n"; got != want || sheet.Rows[0][1].Text != "Delay" {
		t.Errorf("got %q, want %q and the sheet unchanged", got, want)
	}
}

func TestFileName(t *testing.T) {
	for name, want := range map[string]string{
		"Load 0.8 / bursty": "load-0.8-bursty", "../../etc/x": "etc-x", `C:\a`: "c-a", "": "untitled", " .. ": "untitled",
		"CON": "_con", "com1.5": "_com1.5", "console": "console", "-rf": "rf", "Øverby, ρ": "øverby-ρ", "a.png": "a-png",
	} {
		if got := FileName(name); got != want {
			t.Errorf("FileName(%q) = %q, want %q", name, got, want)
		}
	}
	safe, pieces := regexp.MustCompile(`^[\pL\pN_][\pL\pN\pM.-]*$`), []string{"/", `\`, ".", "1", "a", "光", "\x00", "\xff", " ", "\u0301", "😀", "nul"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		var name string
		for range random.IntN(200) {
			name += pieces[random.IntN(len(pieces))]
		}
		if got := FileName(name); !safe.MatchString(got) || len(got) > maxNameBytes || strings.HasSuffix(got, ".") || !filepath.IsLocal(got) {
			t.Fatalf("FileName(%q) = %q", name, got)
		}
	}
}
