package document

import (
	"math/rand/v2"
	"reflect"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func setLoad(text string) func(dimensioning.Design) dimensioning.Design {
	return func(d dimensioning.Design) dimensioning.Design {
		d.Inputs["load"] = text
		return d
	}
}

func TestUndoAndRedoRetraceEveryEdit(t *testing.T) {
	d, random := New(study.Study{}, ""), rand.New(rand.NewPCG(1, 1))
	states := []study.Study{d.Study().Clone()}
	for range 200 {
		baseline, steps := d.Study().Designs[d.Study().Compare.Baseline].Name, len(d.undo)
		doomed := d.Design().Name
		switch random.IntN(5) {
		case 0, 1:
			d.Add(d.Design())
		case 2:
			d.Delete()
		case 3:
			d.Move(2*random.IntN(2) - 1)
		case 4:
			d.EditDesign("", setLoad(string(rune('0'+random.IntN(10)))))
		}
		s := d.Study()
		if got := s.Designs[s.Compare.Baseline].Name; got != baseline && doomed != baseline {
			t.Fatalf("the baseline moved from %s to %s", baseline, got)
		}
		names, colours := map[string]bool{}, map[int]bool{}
		for _, design := range s.Designs {
			names[design.Name], colours[design.Colour] = true, true
		}
		if len(names) != len(s.Designs) || len(colours) != len(s.Designs) {
			t.Fatalf("designs share a name or a colour: %v, %v", names, colours)
		}
		if len(d.undo) > steps {
			states = append(states, s.Clone())
		}
	}
	for i := len(states) - 2; i >= 0; i-- {
		if !d.Undo() || !reflect.DeepEqual(d.Study().Clone(), states[i]) {
			t.Fatalf("undo does not reach state %d", i)
		}
	}
	if d.Undo() || d.Changed() {
		t.Error("the first state should be the last to undo, and unchanged")
	}
	for i := 1; i < len(states); i++ {
		if !d.Redo() || !reflect.DeepEqual(d.Study().Clone(), states[i]) {
			t.Fatalf("redo does not reach state %d", i)
		}
	}
}

func TestKeystrokesAreOneStepUntilSaved(t *testing.T) {
	d := New(study.Study{}, "")
	d.EditDesign("load", setLoad("0."))
	d.EditDesign("load", setLoad("0.7"))
	d.MarkSaved("a.toml")
	d.EditDesign("load", setLoad("0.75"))
	if d.Undo(); d.Changed() || d.Design().Inputs["load"] != "0.7" {
		t.Errorf("one undo gives %q", d.Design().Inputs["load"])
	}
	if d.Undo(); !d.Changed() || d.Design().Inputs["load"] != "0.5" {
		t.Errorf("two undos give %q", d.Design().Inputs["load"])
	}
}
