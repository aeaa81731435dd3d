//go:build window

package windowtest

import (
	"bytes"
	"fmt"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"
)

func TestAUserComparesSavesAndComesBack(t *testing.T) {
	d := newDesk(t, "window")
	p := d.launch()
	p.waitForTitle("Untitled")
	if p.xdotool("search", "--class", "^Optidim$") == "" {
		t.Error("the window's class is not the one that the desktop entry names")
	}
	p.keys("ctrl+d")
	p.waitForTitle("• Untitled")
	p.fill("throughput", "30")
	p.keys("ctrl+2")
	curves := p.export(".csv")
	if heading, _, _ := strings.Cut(string(curves), "\n"); strings.Count(heading, ",") != 2 {
		t.Errorf("the comparison's data starts %q", heading)
	}
	if _, err := png.Decode(bytes.NewReader(p.export(".png"))); err != nil {
		t.Error(err)
	}
	p.keys("ctrl+3", "ctrl+4", "ctrl+r")
	time.Sleep(time.Second) // lets the simulation post to the window, under the thread check
	p.keys("ctrl+2", "ctrl+s")
	p.write("pair")
	p.keys("Return")
	p.waitForTitle("pair")
	saved := d.read("pair.toml")
	if !regexp.MustCompile(`throughput = ["']30 Gb`).Match(saved) {
		t.Errorf("the study lacks the throughput that was typed:\n%s", saved)
	}
	p.quit()

	p = d.launch("pair.toml")
	p.waitForTitle("pair")
	if again := p.export(".csv"); !bytes.Equal(again, curves) {
		t.Error("the reopened study shows another chart")
	}

	// A kill with unsaved work, which the next run offers back.
	p.keys("ctrl+d")
	d.waitFor("the recovery copy", func() bool {
		copies, _ := filepath.Glob(filepath.Join(d.folder, "config", "optidim", "recovery", "*.toml"))
		return len(copies) == 1
	})
	if err := p.cmd.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	p.end(true)
	p = d.launch()
	d.waitFor("the restored study", func() bool {
		p.keys("Return")
		return strings.HasPrefix(p.xdotool("getwindowname", p.window), "• pair")
	})
	p.quit()
	if n := bytes.Count(d.read("pair.toml"), []byte("[[design]]")); n != 3 {
		t.Errorf("the restored study was saved with %d designs", n)
	}
}

// From starting the program to its window being on the screen, and its peak
// memory once the example is drawn. Targets: 1 s and 250 MB.
func BenchmarkTargetWindowUp(b *testing.B) {
	d := newDesk(b, "")
	b.StopTimer()
	b.ResetTimer()
	var peak float64
	for range b.N {
		b.StartTimer()
		p := d.launch()
		b.StopTimer()
		time.Sleep(2 * time.Second)
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.cmd.Process.Pid))
		if err != nil {
			b.Fatal(err)
		}
		kB, _ := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
		peak = max(peak, kB*1024/1e6)
		p.keys("ctrl+q")
		p.end(false)
	}
	b.ReportMetric(peak, "peak-MB")
}
