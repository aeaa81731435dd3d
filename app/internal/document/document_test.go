package document

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"testing"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

func setLoad(text string) func(*dimensioning.Design) {
	return func(d *dimensioning.Design) { d.Inputs["load"] = text }
}

func TestUndoAndRedoRetraceEveryEdit(t *testing.T) {
	d, random := New(study.Study{}, ""), rand.New(rand.NewPCG(1, 1))
	states := []study.Study{d.Study().Clone()}
	for range 200 {
		baseline, steps := d.IDs()[d.Study().Compare.Baseline], len(d.undo)
		doomed := d.ID()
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
		if got := d.IDs()[s.Compare.Baseline]; got != baseline && doomed != baseline {
			t.Fatalf("the baseline moved from %d to %d", baseline, got)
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
	if d.Undo(); !d.Changed() || d.Design().Inputs["load"] != "" {
		t.Errorf("two undos give %q", d.Design().Inputs["load"])
	}
}

// The designs start with one colour. Each has a name of its own, against which its ID is checked.
func TestAnIDStaysWithItsDesign(t *testing.T) {
	var s study.Study
	for _, name := range []string{"a", "b", "c"} {
		s.Designs = append(s.Designs, dimensioning.Design{Name: name, Colour: 2})
	}
	d, random := New(s, ""), rand.New(rand.NewPCG(2, 2))
	ids, names := map[string]ID{}, map[ID]string{}
	for step := range 2000 {
		switch random.IntN(8) {
		case 0:
			duplicate := d.Design()
			duplicate.Name = fmt.Sprint("added at ", step)
			d.Add(duplicate)
		case 1:
			d.Delete()
		case 2:
			d.Move(2*random.IntN(2) - 1)
		case 3:
			d.EditDesign("load", setLoad(fmt.Sprint(step)))
		case 4, 5:
			d.Undo()
		case 6:
			d.Redo()
		}
		for _, i := range random.Perm(len(d.Study().Designs)) {
			d.Select(i)
			id, name := d.ID(), d.Design().Name
			if ids[name] == 0 && names[id] == "" {
				ids[name], names[id] = id, name
			}
			if id == 0 || ids[name] != id || names[id] != name {
				t.Fatalf("step %d: %q has ID %d, and had %d; that ID was given to %q", step, name, id, ids[name], names[id])
			}
		}
	}
	if d.Open(s, ""); names[d.ID()] != "" {
		t.Errorf("a design of the next study has the ID of %q", names[d.ID()])
	}
}
