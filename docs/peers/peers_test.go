package main

import (
	"strings"
	"testing"
)

// The answers and losses are those that peers.py prints.
func TestOptidimAgreesWithSciPy(t *testing.T) {
	scipyFound := []timing{
		{answer: 83, loss: 8.568500950483429e-10},
		{answer: 308, loss: 9.787156836566194e-10},
		{answer: 47, loss: 6.18202572182317e-10},
		{answer: 76, loss: 8.871945034088052e-10},
		{answer: 280, loss: 8.548513494359696e-10},
		{answer: 604, loss: 3.998089096726136e-10},
		{answer: 79, loss: 8.429708545431374e-11},
		{answer: 19757, loss: 9.751480502224283e-10},
	}
	for i, q := range questions {
		got, err := q.time(0)
		if want := scipyFound[i]; err != nil || got.answer != want.answer || digits(got.loss, want.loss) < 9 {
			t.Errorf("%s: got %+v, %v; want %+v", q.name, got, err, want)
		}
	}
}

func TestTableComparesWithTheFasterPeer(t *testing.T) {
	got := table([]row{{"Case", timing{7, 1e-9, 0.002}, timing{7, 1.00003e-9, 3}, timing{7, 1e-9, 1}}})
	if want := "| Case | 7 | 2 ms | 3 s | 1 s | 500 | 4 | 15 |\n"; !strings.HasSuffix(got, want) {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestOnlyTheTableIsReplaced(t *testing.T) {
	got, err := replaceTable("a\n"+tableStart+"old\n"+tableEnd+"b\n", "new\n")
	if want := "a\n" + tableStart + "new\n" + tableEnd + "b\n"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := replaceTable("a\n", "new\n"); err == nil {
		t.Error("a page without the marks was accepted")
	}
}
