package dimensioning

import (
	"strconv"
	"strings"
	"testing"
)

func mapped(t testing.TB, a *Answer, settings TradeoffSettings) TradeoffMap {
	m, err := a.Tradeoff(t.Context(), settings, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestTheFrontierAgreesWithSolvingEachRowForBothUnknowns(t *testing.T) {
	d := typed(t, "fdl", "erlangs=1.4 wavelengths=3", "lines,granularity", "1e-4")
	a := answered(t, d)
	m := mapped(t, a, TradeoffSettings{X: "lines", Y: "wavelengths", XTo: "60", YFrom: "2", YTo: "5"})
	if len(m.Frontier.Rows) != 5 || !strings.Contains(m.Summary, "granularity is solved anew") {
		t.Fatalf("%s %v", m.Summary, m.Frontier.Rows)
	}
	for _, row := range m.Frontier.Rows[1:] {
		lines, wavelengths := row[0].Value, row[1].Value
		if own := answered(t, d.Set("wavelengths", strconv.Itoa(int(wavelengths)))); own.Solution[0].Value != lines {
			t.Errorf("the map has %v lines at %v wavelengths, but %s", lines, wavelengths, own.Headline)
		}
		picked := answered(t, a.Picked(m.Figure, lines, wavelengths).Set("granularity", m.Solved[wavelengths]["granularity"]))
		if picked.Misses {
			t.Errorf("%s: %s", picked.Design.Name, picked.Headline)
		}
	}
}

func TestAMapSaysWhatItHolds(t *testing.T) {
	a := answered(t, typed(t, "fdl", "lines=20 granularity=1us", "load", "1e-4"))
	if m := mapped(t, a, TradeoffSettings{}); !strings.Contains(m.Summary, "The load is held at 0.3952.") {
		t.Error(m.Summary)
	}
}

func TestTheAssemblersMapsGiveItsOwnAnswers(t *testing.T) {
	p, _ := Lookup("assembly")
	a := answered(t, p.Example())
	for _, choice := range a.Tradeoffs() {
		s := choice.Settings
		m := mapped(t, a, s)
		if len(m.Frontier.Rows) < 2 {
			t.Fatalf("%s: %s", choice.Label, m.Summary)
		}
		t.Log(choice, m.Summary, len(m.Frontier.Rows))
		row, y := m.Frontier.Rows[len(m.Frontier.Rows)-1], p.declared.FindParam(s.Y)
		own := answered(t, a.Fixed().Set(s.Y, y.Text(row[1].Value, -1)).Mark(s.X))
		if own.SolvedText(s.X) != row[0].Text {
			t.Errorf("%s: the map has %s, but %s", choice.Label, row[0].Text, own.Headline)
		}
	}
}

func TestASolvedValueIsRoundedOneWay(t *testing.T) {
	p, _ := Lookup("assembly")
	a := answered(t, p.Example())
	chart, err := a.Figure(t.Context(), Chart{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	drawing, _ := a.Layout()
	for place, text := range map[string]string{
		"the headline": a.Headline, "the field": a.SolvedText("timer"), "the table": a.Sheet().Rows[1][2].Text,
		"the marker": chart.Marks[0].Label, "the drawing": drawing.Schematic.Before[1], "its caption": drawing.Caption,
	} {
		if !strings.Contains(text, "5.274 ms") {
			t.Errorf("%s has %q", place, text)
		}
	}
}

// The map of the example "Fibre or wavelengths", with the granularity solved in each of its 15 rows.
func BenchmarkMapOfTwoUnknowns(b *testing.B) {
	a := answered(b, typed(b, "fdl", "erlangs=5.6 wavelengths=7 packet=388ns lengths=trimodal", "lines,granularity", "1e-6"))
	for b.Loop() {
		mapped(b, a, TradeoffSettings{X: "lines", Y: "wavelengths"})
	}
}
