package export

import (
	"fmt"
	"slices"
	"testing"

	"optidim/dimensioning/figure"
	"optidim/widgets/chart"
)

func TestAFullSlideTakesSeveralPicturesButOnePDF(t *testing.T) {
	row := figure.TableRow{Label: "Loss", Cells: []figure.TableCell{{Text: "0.1"}}}
	slide := figure.Figure{Table: &figure.Table{Columns: []figure.TableColumn{{Name: "A"}}, Rows: slices.Repeat([]figure.TableRow{row}, 40)}}
	for path, want := range map[string]string{"a.b.PNG": "[a.b.PNG a.b-page-2.PNG]", "a.pdf": "[a.pdf]", "a.csv": "[a.csv]"} {
		var paths []string
		rows := 0
		for _, p := range Pictures(path, slide, chart.SlidePage) {
			paths, rows = append(paths, p.Path), rows+len(p.Figure.Table.Rows)
		}
		if fmt.Sprint(paths) != want || rows != 40 {
			t.Errorf("%d rows go to %s, want %s", rows, paths, want)
		}
	}
}

func TestTheDataOfStackedBars(t *testing.T) {
	sheet := Data(figure.Figure{Stacks: &figure.Stacks{
		Kind: "Design", Axis: figure.Axis{Label: "Cost"}, Parts: []figure.StackPart{{Name: "Gates"}, {Name: "Fibre"}},
		Bars: []figure.Stack{{Name: "A", Amounts: []float64{3, 0.5}, Remark: "cheapest"}},
	}})
	var got []string
	for _, cell := range slices.Concat(sheet.Rows...) {
		got = append(got, cell.Text)
	}
	want := []string{"Design", "Cost: Gates", "Cost: Fibre", "Cost: Total", "Remark", "A", "3", "0.5", "3.5", "cheapest"}
	if !slices.Equal(got, want) {
		t.Errorf("the cells are %q, want %q", got, want)
	}
}
