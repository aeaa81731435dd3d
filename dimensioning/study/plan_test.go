package study

import (
	"reflect"
	"strings"
	"testing"

	"optidim/dimensioning"
)

func TestTheRequirementsOfAPlanAreSavedWithIt(t *testing.T) {
	r := dimensioning.ExampleRequirements()
	r.MaxTime = "30s"
	found := dimensioning.Planned{Title: "Bufferless", Reason: "It is out of reach.", Design: dimensioning.Problems()[0].Example()}
	plan := dimensioning.Plan{Architectures: []dimensioning.Planned{found}}
	s := Study{Note: "Mine."}.Planned(r, dimensioning.ExampleCosts(), plan)
	saved, err := Encode(s)
	must(t, err)
	opened, err := Decode(saved)
	must(t, err)
	if !reflect.DeepEqual(opened.Plan, &r) || opened.Title != "An asynchronous switch of 8 ports, each with 400 Gb/s" {
		t.Errorf("%q has the requirements %v", opened.Title, opened.Plan)
	}

	r.Inputs["ports"], plan.Architectures[0].Reason = "4", ""
	again := opened.Planned(r, dimensioning.Costs{"gate": "2"}, plan)
	if again.Note != "Mine." || !strings.Contains(again.Title, "4 ports") || len(again.Designs) != 1 {
		t.Errorf("planned again, it is %q with the note %q", again.Title, again.Note)
	}
	if _, err := Decode([]byte(strings.Replace(string(saved), "ports =", "portz =", 1))); err == nil || !strings.Contains(err.Error(), "portz") {
		t.Errorf("an unknown requirement gives %v", err)
	}
}
