package widgets

import (
	"errors"
	"math"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"
	"fyne.io/fyne/v2/widget"
)

var (
	matrixRouting = MatrixOptions{Square: true, RowLabel: "Input", ColumnLabel: "Output", RowSum: 1}
	matrixLengths = MatrixOptions{Columns: []string{"Size", "Weight"}}
)

func newMatrixRig(t *testing.T, options MatrixOptions, rows [][]float64) *MatrixEditor {
	test.NewTempApp(t)
	options.Read = func(pasted string) (block [][]float64, err error) {
		for line := range strings.Lines(pasted) {
			var row []float64
			for _, field := range strings.Fields(line) {
				v, err := strconv.ParseFloat(field, 64)
				if err != nil {
					return nil, errors.New("row 1 is not numbers")
				}
				row = append(row, v)
			}
			block = append(block, row)
		}
		return block, nil
	}
	m := NewMatrixEditor(options)
	m.SetRows(rows)
	w := test.NewTempWindow(t, m)
	w.Resize(fyne.NewSize(700, 400))
	w.Canvas().Focus(m.entry)
	return m
}

func matrixPress(m *MatrixEditor, keys ...fyne.KeyName) {
	for _, key := range keys {
		m.entry.TypedKey(&fyne.KeyEvent{Name: key})
	}
}

func matrixPasteInCell(m *MatrixEditor, text string) {
	clipboard := fyne.CurrentApp().Clipboard()
	clipboard.SetContent(text)
	m.entry.TypedShortcut(&fyne.ShortcutPaste{Clipboard: clipboard})
}

func wantMatrix(t *testing.T, m *MatrixEditor, want [][]float64) {
	t.Helper()
	if got, err := m.Rows(); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the table is %v (%v), want %v", got, err, want)
	}
}

func wantMatrixMessage(t *testing.T, m *MatrixEditor, want string) {
	t.Helper()
	if !strings.Contains(m.message.Text, want) {
		t.Errorf("the editor says %q, want %q", m.message.Text, want)
	}
}

func TestMatrixTypingReplacesCellsAndChecksSums(t *testing.T) {
	m := newMatrixRig(t, matrixRouting, [][]float64{{0.5, 0.5}, {1.0 / 3, 2.0 / 3}})
	test.Type(m.entry, "25%")
	wantMatrixMessage(t, m, "Input 1 sums to 0.75; each row must sum to 1.")
	matrixPress(m, fyne.KeyTab)
	test.Type(m.entry, "0,74")
	wantMatrixMessage(t, m, "Type to replace")
	matrixPress(m, fyne.KeyDown, fyne.KeyLeft, fyne.KeyLeft, fyne.KeyDown)
	if m.place.Text != "Input 2, Output 1" {
		t.Errorf("the keys led to %q", m.place.Text)
	}
	wantMatrix(t, m, [][]float64{{0.25, 0.74}, {1.0 / 3, 2.0 / 3}})
}

func TestMatrixNamesABadCellAndMovesToIt(t *testing.T) {
	m := newMatrixRig(t, matrixRouting, [][]float64{{1, 0}, {0, 1}})
	matrixPress(m, fyne.KeyDown)
	test.Type(m.entry, "half")
	matrixPress(m, fyne.KeyUp)
	if _, err := m.Rows(); err == nil || !strings.HasPrefix(err.Error(), "Input 2, Output 1: ") || m.entry.Text != "half" {
		t.Errorf("got %v at %q", err, m.entry.Text)
	}
}

func TestMatrixResizingLosesNothing(t *testing.T) {
	m := newMatrixRig(t, matrixRouting, [][]float64{{1, 2}, {3, 4}})
	m.count.SetText("1")
	wantMatrix(t, m, [][]float64{{1}})
	m.count.SetText("1e9")
	wantMatrixMessage(t, m, "from 1 to 512")
	m.count.SetText("3")
	wantMatrix(t, m, [][]float64{{1, 2, 0}, {3, 4, 0}, {0, 0, 0}})
}

func TestMatrixPaste(t *testing.T) {
	m := newMatrixRig(t, matrixRouting, [][]float64{{9, 9, 9}, {9, 9, 9}, {9, 9, 9}})
	matrixPasteInCell(m, "1\t2\r\n3\t4\r\n")
	wantMatrix(t, m, [][]float64{{1, 2}, {3, 4}})
	matrixPress(m, fyne.KeyDown, fyne.KeyRight)
	matrixPasteInCell(m, "5\t6")
	matrixPasteInCell(m, "0,5\n")
	want := [][]float64{{1, 2, 0}, {3, 0.5, 6}, {0, 0, 0}}
	wantMatrix(t, m, want)
	for clipboard, message := range map[string]string{"": "Nothing to paste", "a\tb": "row 1 is not numbers", "1\t2": "must be square"} {
		fyne.CurrentApp().Clipboard().SetContent(clipboard)
		m.Paste()
		wantMatrixMessage(t, m, message)
		wantMatrix(t, m, want)
	}
}

func TestMatrixListGrowsAndSkipsEmptyRows(t *testing.T) {
	m := newMatrixRig(t, matrixLengths, nil)
	if _, err := m.Rows(); err == nil {
		t.Error("an empty table was accepted")
	}
	for _, text := range []string{"40", "7", "1500"} {
		test.Type(m.entry, text)
		matrixPress(m, fyne.KeyReturn)
	}
	if _, err := m.Rows(); err == nil || err.Error() != "Row 2, Weight: is empty; type a number" {
		t.Errorf("got %v", err)
	}
	test.Type(m.entry, "1")
	matrixPress(m, fyne.KeyReturn)
	matrixPasteInCell(m, "1\t2\t3")
	wantMatrixMessage(t, m, "3 wide")
	wantMatrix(t, m, [][]float64{{40, 7}, {1500, 1}})
}

func TestMatrixOfARealRouterDrawsOnlyWhatIsInView(t *testing.T) {
	m := newMatrixRig(t, matrixRouting, make([][]float64, 128))
	drawn := map[widget.TableCellID]bool{}
	m.grid.UpdateCell = func(id widget.TableCellID, _ fyne.CanvasObject) { drawn[id] = true }
	m.grid.Refresh()
	if len(drawn) == 0 || len(drawn) > 200 {
		t.Errorf("drew %d of 16384 cells", len(drawn))
	}
	c := fyne.CurrentApp().Driver().CanvasForObject(m)
	c.Unfocus()
	test.TapAt(m.grid, fyne.NewPos(350, 120))
	if m.current.Row == 0 || m.current.Col == 0 || c.Focused() != m.entry {
		t.Errorf("a click chose %v and focused %T", m.current, c.Focused())
	}
}

func TestMatrixKeepsTheChosenCellInView(t *testing.T) {
	m := newMatrixRig(t, matrixRouting, make([][]float64, 40))
	scroll := m.grid.scroll
	if !scroll.Offset.IsZero() {
		t.Errorf("it opens scrolled to %v", scroll.Offset)
	}
	m.choose(widget.TableCellID{Row: 39, Col: 39})
	end := scroll.Offset
	if rest := scroll.Content.MinSize().Subtract(scroll.Size()).Subtract(end); rest.Width > 1 || rest.Height > 1 {
		t.Errorf("the last cell is %v out of view", rest)
	}
	if matrixPress(m, fyne.KeyUp, fyne.KeyLeft); scroll.Offset != end {
		t.Errorf("a move within view scrolled from %v to %v", end, scroll.Offset)
	}
	if m.choose(widget.TableCellID{}); !scroll.Offset.IsZero() {
		t.Errorf("the first cell is hidden at %v", scroll.Offset)
	}
}

func TestMatrixFillsItsRoomAndSumsEachColumnsLoad(t *testing.T) {
	options := matrixRouting
	options.RowLoads = []float64{0.8, 0.5}
	m := newMatrixRig(t, options, [][]float64{{0.75, 0.25}, {1, 0}})
	if first, second := m.data.load(0), m.data.load(1); math.Abs(first-1.1) > 1e-12 || math.Abs(second-0.2) > 1e-12 {
		t.Errorf("the loads are %v and %v", first, second)
	}
	if spare := m.grid.Size().Width - m.grid.heading.Width - 2*m.grid.width; spare < 0 || spare > 20 {
		t.Errorf("the columns leave %v of the width", spare)
	}
	if m.resize(3); m.data.hasLoads() {
		t.Error("two loads are spread over three rows")
	}
}
