package study

import (
	"strings"
	"testing"
)

func TestKeysAreOneInAnyLetterCase(t *testing.T) {
	s, err := Decode([]byte("version = 1\n[[design]]\nname = 'One'\nmodel = 'fdl'\n[[Design]]\nName = 'Two'\nmodel = 'fdl'\n[DESIGN.Inputs]\nLoad = 0.5\n[[design]]\nmodel = 'link'\n"))
	if err != nil || len(s.Designs) != 3 || s.Designs[0].Name != "One" || s.Designs[1].Name != "Two" || s.Designs[1].Inputs["load"] != "0.5" {
		t.Errorf("got %+v, %v", s.Designs, err)
	}
}

func TestARepeatedKeyIsSaidToBeGivenTwice(t *testing.T) {
	for rest, want := range map[string]string{
		"[design.inputs]\nload = 0.5\nload = 0.6": "line 6: load is given twice",
		"Model = 'link'": "line 4: model is given twice",
		"[design.inputs]\nload = 0.5\n[design.Inputs]\nlines = 3": "line 6: inputs is given twice",
		"inputs = { load = 1 }\n[design.inputs]\nlines = 3":       "line 5: inputs is given twice",
		"chart = { x = 'load', X = 'lines' }":                     "line 4: x is given twice",
	} {
		if _, err := Decode([]byte("version = 1\n[[design]]\nmodel = 'fdl'\n" + rest)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", rest, err, want)
		}
	}
}
