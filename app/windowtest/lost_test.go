//go:build window

package windowtest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// open starts the program on a study of some designs.
func (d *desk) open(name string, designs ...dimensioning.Design) *program {
	if err := study.Save(filepath.Join(d.folder, name+".toml"), study.Study{Designs: designs}); err != nil {
		d.t.Fatal(err)
	}
	p := d.launch(name + ".toml")
	p.waitForTitle(name)
	time.Sleep(2 * time.Second) // lets the first answer come
	return p
}

// saved presses Ctrl+S, and returns the designs that the file then holds.
func (p *program) saved(name string) []dimensioning.Design {
	p.t.Helper()
	path := filepath.Join(p.folder, name+".toml")
	if err := os.Remove(path); err != nil {
		p.t.Fatal(err)
	}
	p.keys("ctrl+s")
	p.read(name + ".toml")
	s, err := study.Load(path)
	if err != nil {
		p.t.Fatal(err)
	}
	return s.Designs
}

func TestNoEditIsLostOrMisplaced(t *testing.T) {
	d := newDesk(t, "window")
	buffer, link := dimensioning.Problems()[0].Example(), dimensioning.Problems()[1].Example()

	t.Log("A list is open while another design is selected.")
	p := d.open("lists", buffer, link)
	for _, stop := range []string{"Packets by", "lengths"} {
		p.keys("ctrl+Prior")
		p.focus(stop)
		p.keys("space", "ctrl+Next", "Down", "Down", "Return")
	}
	if designs := p.saved("lists"); !designs[1].SameQuestion(link) || !designs[0].SameQuestion(buffer) {
		t.Errorf("the designs became %+v", designs)
	}
	p.quit()

	t.Log("A value is typed in the comparison, and saved without Enter.")
	p = d.open("cell", buffer)
	p.keys("ctrl+2")
	time.Sleep(2 * time.Second)
	p.keys("ctrl+k", "shift+Tab", "Down", "Down", "Down", "Right", "Return") // past the verdict and the loss, to its target
	p.write("1e-7")
	if target := p.saved("cell")[0].Targets["loss"]; target != "1e-7" {
		t.Errorf("the file holds the target %s", target)
	}
	p.quit()

	t.Log("The trace is set to None. The sample brings about 40 Gb/s.")
	p = d.open("trace", buffer.Set("load", "0.9").Set("trace", "sample"))
	p.focus("trace")
	p.keys("Left")
	if in := p.saved("trace")[0].Inputs; in["trace"] != "" || !strings.HasPrefix(in["load"], "0.4") && !strings.HasPrefix(in["load"], "0.3") {
		t.Errorf("the design became %q", in)
	}
	p.quit()
}
