//go:build window

package windowtest

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"optidim/dimensioning"
)

// fill types into a field of the opening design's form, which it reaches with Tab.
func (p *program) fill(key, text string) {
	p.focus(key)
	p.write(text)
}

// focus goes to a field of the opening design by its key, or to the list of an alternative by its label.
func (p *program) focus(key string) {
	d := dimensioning.Problems()[0].Example()
	stops := []string{"help", dimensioning.TargetKey("loss"), dimensioning.TargetKey("mean_delay")}
	for _, f := range d.Fields(dimensioning.Modelling) {
		if f.Param.Advanced && d.Inputs[f.Param.Key] == "" {
			continue
		}
		if f.Alternative != nil {
			stops = append(stops, f.Alternative.Label)
		}
		if stops = append(stops, f.Param.Key); f.Solvable {
			stops = append(stops, "tick box")
		}
	}
	p.keys("ctrl+l")
	p.keys(slices.Repeat([]string{"Tab"}, slices.Index(stops, key)+1)...)
}

// comparison exports the table of the Compare tab, and returns its rows by their labels. The designs' names are under "Quantity".
func (p *program) comparison() map[string][]string {
	p.t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(p.save("ctrl+shift+e", ".csv"))).ReadAll()
	if err != nil {
		p.t.Fatal(err)
	}
	byLabel := map[string][]string{}
	for _, row := range rows {
		byLabel[row[1]] = row[3:]
	}
	return byLabel
}

// The way to a decision: size a buffer from Gb/s, vary its wavelengths, raise the traffic of all, find
// the cheapest, confirm it and export the comparison. Each step waits for what the one before has made.
func TestAUserDecidesOnADesign(t *testing.T) {
	d := newDesk(t, "window")
	for _, screen := range []struct {
		width, height int
		theme         string
		sharedX       int // where the column "All designs" is
	}{{960, 540, "dark", 215}, {1280, 800, "light", 385}, {1920, 1080, "dark", 520}} {
		t.Run(fmt.Sprintf("%d×%d %s", screen.width, screen.height, screen.theme), func(t *testing.T) {
			d := &desk{t: t, binary: d.binary, display: d.display, folder: t.TempDir()}
			d.configure(fmt.Sprintf("theme = %q\nno_background_check = true\n", screen.theme))
			p := d.launch()
			p.waitForTitle("Untitled")
			p.xdotool("windowsize", "--sync", p.window, strconv.Itoa(screen.width), strconv.Itoa(screen.height))
			p.decide(screen.sharedX)
			if size, want := p.xdotool("getwindowgeometry", p.window), fmt.Sprintf("%dx%d", screen.width, screen.height); !strings.Contains(size, want) {
				t.Errorf("the window has grown from %s: %s", want, size)
			}
			p.keys("ctrl+s")
			p.write("decided")
			p.keys("Return")
			p.waitForTitle("decided")
			p.quit()
		})
	}
}

func (p *program) decide(sharedX int) {
	t := p.t
	p.fill("throughput", "240")
	p.fill("target loss", "1e-3") // which a simulation settles at once
	p.fill("wavelengths", "4")
	p.keys("ctrl+shift+d")
	p.write("4, 5, 6, 8")
	p.keys("Return")
	before := p.comparison()
	if names := before["Quantity"]; !slices.Equal(names, []string{"4 wavelengths", "5 wavelengths", "6 wavelengths", "8 wavelengths"}) {
		t.Fatalf("the designs are %q", names)
	}

	const throughputY = 202
	p.click(sharedX, throughputY)
	p.write("260")
	p.keys("Return", "ctrl+u")
	p.write("100") // a wavelength
	p.keys("Tab", "Tab", "Tab")
	p.write("60") // a delay line
	p.keys("Tab", "Tab", "Return")
	after := p.comparison()
	var costs []float64
	for i, wavelengths := range []float64{4, 5, 6, 8} {
		traffic, lines, cost := number(t, after["Throughput"][i]), number(t, after["Delay lines"][i]), number(t, after["Cost"][i])
		if traffic != 260e9 || lines < number(t, before["Delay lines"][i]) || cost != 100*wavelengths+60*lines {
			t.Fatalf("after the edits the comparison is %q", after)
		}
		costs = append(costs, cost)
	}

	cheapest := slices.Index(costs, slices.Min(costs))
	for range cheapest {
		p.keys("ctrl+Next")
	}
	p.keys("ctrl+r", "ctrl+2")
	var verdicts []string
	p.waitFor("the verdict", func() bool {
		verdicts = p.comparison()["Verified"]
		return verdicts != nil
	})
	if !strings.HasPrefix(strings.ToLower(verdicts[cheapest]), "confirmed") {
		t.Errorf("design %d is the cheapest, and the verdicts are %q", cheapest+1, verdicts)
	}
	if slide, err := png.DecodeConfig(bytes.NewReader(p.export(".png"))); err != nil || 9*slide.Width != 16*slide.Height {
		t.Errorf("the slide is %d×%d: %v", slide.Width, slide.Height, err)
	}
}

func number(t testing.TB, text string) float64 {
	t.Helper()
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// configure writes the program's settings.
func (d *desk) configure(settings string) {
	folder := filepath.Join(d.folder, "config", "optidim")
	if err := errors.Join(os.MkdirAll(folder, 0o700), os.WriteFile(filepath.Join(folder, "settings.toml"), []byte(settings), 0o600)); err != nil {
		d.t.Fatal(err)
	}
}

// A newcomer presses the button on the first screen, plans a small switch, and exports the slide.
func TestANewcomerPlansASwitch(t *testing.T) {
	p := newDesk(t, "window").launch()
	p.waitForTitle("Untitled")
	const buttonX, buttonY, portsX, targetX, firstRowY, planX, planY = 88, 45, 440, 730, 252, 1056, 588
	p.click(buttonX, buttonY)
	for x, text := range map[int]string{portsX: "2", targetX: "1e-2"} {
		p.click(x, firstRowY)
		p.keys("ctrl+a")
		p.write(text)
	}
	p.click(planX, planY)
	p.waitForTitle("• An asynchronous switch of 2 ports")
	slide := p.export(".svg") // whose Return also answers "Wait, then export"
	if !regexp.MustCompile(`Cheapest: [^(]+\((confirmed|exact)\)`).Match(slide) {
		t.Error("the slide has no confirmed recommendation")
	}
}
