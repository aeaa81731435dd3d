package dimensioning

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestTheSheetIsChosenForEveryKindOfFile(t *testing.T) {
	book := excelize.NewFile()
	for name, rows := range map[string][][]any{
		"Sizes":   {{"size", "weight"}, {40, 1}, {1500, 3}},
		"Shares":  {{0.25, 0.75}, {0.5, 0.5}},
		"Packets": {{"time", "length"}, {0.1, 60}, {0.25, 1500}, {0.3, 60}},
	} {
		if _, err := book.NewSheet(name); err != nil {
			t.Fatal(err)
		}
		for i, row := range rows {
			if err := book.SetSheetRow(name, "A"+string(rune('1'+i)), &row); err != nil {
				t.Fatal(err)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "book.xlsx")
	if err := book.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ model, inputs, key, sheet, want string }{
		{"fdl", "load=0.5 lines=3 granularity=1us", "lengths", "Sizes", "40 1; 1500 3"},
		{"router", "load=0.5 lines=3", "routing", "Shares", "0.25 0.75; 0.5 0.5"},
		{"router", "load=0.5 lines=3", "demands", "Shares", "0.25 0.75; 0.5 0.5"},
		{"fdl", "rate=1Mb/s lines=3 granularity=1us", "trace", "Packets", path},
	} {
		d := typed(t, c.model, c.inputs, "").Set(c.key, path)
		if faults := Faults(d.Check()); len(faults) == 0 || faults[0].Key != "sheet" {
			t.Errorf("%s without a sheet: got %v", c.key, faults)
		}
		d = d.Set("sheet", c.sheet).Embedded()
		if _, kept := d.Inputs["sheet"]; d.Check() != nil || d.Inputs[c.key] != c.want || kept != (c.key == "trace") {
			t.Errorf("%s: got %v, %v", c.key, d.Inputs, d.Check())
		}
	}
	report, err := AnalyseTrace(t.Context(), path, TraceOptions{Sheet: "Packets"}, nil)
	if err != nil || report.Results[0].Value != 3 {
		t.Errorf("got %v, %v", report.Results, err)
	}
}

func TestAmountsDoNotPassForRatesOnceEmbedded(t *testing.T) {
	path := filepath.Join(t.TempDir(), "amounts.csv")
	if err := os.WriteFile(path, []byte("src,dst,GB\na,b,5\nb,a,7\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	d := typed(t, "router", "rate=10Gb/s lines=3", "").Set("demands", path)
	if err := d.Embedded().Check(); err == nil || !strings.Contains(err.Error(), "amounts and not rates") {
		t.Errorf("without a load: got %v", err)
	}
	if got := d.Set("load", "0.5").Embedded().Inputs["demands"]; got != "0 5; 7 0" {
		t.Errorf("with a load: got %q", got)
	}
}
