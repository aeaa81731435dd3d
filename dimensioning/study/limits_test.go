package study

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func numberedKeys(n int, separator string) string {
	keys := make([]string, n)
	for i := range keys {
		keys[i] = fmt.Sprintf("k%d = 1", i)
	}
	return strings.Join(keys, separator)
}

func TestAStudyPastALimitIsRefused(t *testing.T) {
	const design = "[[design]]\nmodel = 'fdl'\n"
	rows := maxValueCells / 2
	for _, c := range []struct{ text, want string }{
		{design + "[design.inputs]\n" + numberedKeys(maxDesignKeys, "\n"), "200 keys"},
		{design + "inputs = {" + numberedKeys(maxDesignKeys, ",") + "}", "line 4: it is past the limit of 200 keys"},
		{"design = [{" + numberedKeys(maxDesignKeys+1, ",") + "}]", "200 keys"},
		{"design = [" + strings.Repeat("{},", maxDesigns+1) + "]", "2000 designs"},
		{strings.Repeat(design+numberedKeys(100, "\n")+"\n", 200), `line 4: "k0" is unknown`},
		{design + "inputs.lengths = [\n" + strings.Repeat("[1, 1], # ]\n", rows+1) + "]", "line 4: its value is past the limit of 250000 cells"},
		{design + "inputs.lengths = '" + strings.Repeat("1 1;", rows+1) + "'", "250000 cells"},
		{design + `inputs.lengths = """` + strings.Repeat(`1 \"`+"\n", rows+1) + `"""`, "250000 cells"},
		{design + "inputs.delays = '" + strings.Repeat(";", maxValueCells+1) + "'", "250000 cells"},
		{design + "inputs.lengths = [" + strings.Repeat("[[[]]],", maxValueCells) + "]", "250000 cells"},
		{design + strings.Repeat("a.", 3*maxValueCells) + "a = 1", "250000 cells"},
		{strings.Repeat(design+"inputs.lengths = '"+strings.Repeat("1 1;", rows)+"'\n", 9), "2 million cells"},
		{design + strings.Repeat("\n", maxLines), "1000000 lines"},
	} {
		if _, err := Decode([]byte("version = 2\n" + c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.70q: got %v, want %q", c.text, err, c.want)
		}
	}
}

func TestAStudyAtTheLimitsOpens(t *testing.T) {
	for _, text := range []string{
		"[[design]]\nmodel = 'fdl'\ninputs.lengths = [" + strings.Repeat("[1.5, 0.5],", maxValueCells/2) + "]",
		"design = [" + strings.Repeat("{model = 'fdl', name = ''},", maxDesigns) + "]",
		strings.Repeat("[[design]] # it's\nmodel = 'fdl'\nname = '''a''''\n", maxDesigns),
	} {
		if _, err := Decode([]byte("version = 2\n" + text)); err != nil {
			t.Errorf("%.70q: %v", text, err)
		}
	}
}

func TestTheFilesThatAStudyNamesCountTowardsItsLimit(t *testing.T) {
	folder := t.TempDir()
	must(t, os.WriteFile(folder+"/sizes.csv", []byte("size,weight\n"+strings.Repeat("40,1\n", 500)), 0o600))
	nearlyFull := strings.Repeat("[[design]]\nmodel = 'fdl'\ninputs.lengths = '"+strings.Repeat("1 1;", maxValueCells/2-20)+"'\n", maxCells/maxValueCells)
	must(t, os.WriteFile(folder+"/study.toml", []byte("version = 2\n"+nearlyFull+"[[design]]\nmodel = 'fdl'\ninputs.lengths = 'sizes.csv'"), 0o600))
	if _, err := Load(folder + "/study.toml"); err == nil || !strings.Contains(err.Error(), "with the files that it names") {
		t.Errorf("got %v", err)
	}
}
