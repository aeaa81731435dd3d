//go:build window

package windowtest

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// patience bounds every wait. It is no speed target.
const patience = 180 * time.Second

// desk is a virtual display with a folder for the program's files.
type desk struct {
	t       testing.TB
	binary  string
	display string
	folder  string
}

// newDesk builds the program with these tags and starts a display.
func newDesk(t testing.TB, tags string) *desk {
	d := &desk{t: t, folder: t.TempDir(), binary: filepath.Join(t.TempDir(), "optidim")}
	if out, err := exec.Command("go", "build", "-tags", tags, "-o", d.binary, "optidim").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	server := exec.Command("Xvfb", "-displayfd", "1", "-screen", "0", "1920x1080x24", "-nolisten", "tcp", "-noreset")
	out, err := server.StdoutPipe()
	if err == nil {
		err = server.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = server.Process.Signal(os.Interrupt)
		_ = server.Wait()
	})
	number, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		t.Fatalf("Xvfb did not start: %v", err)
	}
	d.display = ":" + strings.TrimSpace(number)
	return d
}

func (d *desk) command(name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = d.folder
	cmd.Env = append(os.Environ(), "DISPLAY="+d.display, "XDG_CONFIG_HOME="+filepath.Join(d.folder, "config"), "FYNE_SCALE=1", "LANG=C.UTF-8")
	return cmd
}

func (d *desk) xdotool(args ...string) string {
	out, _ := d.command("xdotool", args...).Output() // a search that finds nothing fails
	return strings.TrimSpace(string(out))
}

func (d *desk) waitFor(what string, done func() bool) {
	d.t.Helper()
	for began := time.Now(); !done(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > patience {
			d.t.Fatalf("waited in vain for %s", what)
		}
	}
}

// read waits for a file of the desk and returns it.
func (d *desk) read(name string) []byte {
	d.t.Helper()
	var data []byte
	d.waitFor(name, func() bool {
		data, _ = os.ReadFile(filepath.Join(d.folder, name))
		return data != nil
	})
	return data
}

// program is one run of the window.
type program struct {
	*desk
	cmd    *exec.Cmd
	window string
	log    bytes.Buffer
	ended  chan error
}

// launch returns as soon as the window is on the screen.
func (d *desk) launch(args ...string) *program {
	p := &program{desk: d, cmd: d.command(d.binary, args...), ended: make(chan error, 1)}
	p.cmd.Stdout, p.cmd.Stderr = &p.log, &p.log
	if err := p.cmd.Start(); err != nil {
		d.t.Fatal(err)
	}
	go func() { p.ended <- p.cmd.Wait() }()
	d.t.Cleanup(func() { _ = p.cmd.Process.Kill() })
	d.waitFor("the window", func() bool {
		p.window = d.xdotool("search", "--all", "--onlyvisible", "--pid", fmt.Sprint(p.cmd.Process.Pid), "--name", "Optidim")
		return p.window != ""
	})
	d.xdotool("windowmove", p.window, "0", "0", "windowfocus", "--sync", p.window)
	return p
}

func (p *program) keys(keys ...string) {
	p.xdotool(append([]string{"key", "--delay", "150"}, keys...)...)
}

func (p *program) write(text string) { p.xdotool("type", "--delay", "30", text) }

func (p *program) click(x, y int) {
	p.xdotool("mousemove", "--window", p.window, fmt.Sprint(x), fmt.Sprint(y), "sleep", "0.3", "click", "1", "sleep", "0.6")
}

func (p *program) waitForTitle(want string) {
	p.t.Helper()
	p.waitFor("the title "+want, func() bool { return strings.HasPrefix(p.xdotool("getwindowname", p.window), want) })
}

// export saves the chart in view as a file of this type, and returns that.
func (p *program) export(extension string) []byte {
	p.t.Helper()
	return p.save("ctrl+e", extension)
}

// save presses the shortcut of an export and names a file, until there is something to export.
// Each try has a name of its own, since the one before may only be slow to appear.
func (p *program) save(shortcut, extension string) (data []byte) {
	p.t.Helper()
	const retryAfter = 2 * time.Second
	var names []string
	var tried time.Time
	p.waitFor("an export as "+extension, func() bool {
		for _, name := range names {
			if data, _ = os.ReadFile(filepath.Join(p.folder, name)); data != nil {
				return true
			}
		}
		if time.Since(tried) > retryAfter {
			names = append(names, "export"+rand.Text()[:8]+extension)
			p.keys("ctrl+k", shortcut) // with no dialog, the name then goes to the chart, which ignores it
			p.write(names[len(names)-1])
			p.keys("Return")
			tried = time.Now()
		}
		return false
	})
	return data
}

// quit ends the program, and agrees to whatever it asks first: to save, or to finish writing a file.
func (p *program) quit() {
	p.t.Helper()
	p.keys("ctrl+q")
	p.waitFor("the end", func() bool {
		p.keys("Return")
		return len(p.ended) > 0
	})
	p.end(false)
}

// end waits for the program to exit, and holds its log against it.
func (p *program) end(killed bool) {
	p.t.Helper()
	select {
	case err := <-p.ended:
		if err != nil && !killed {
			p.t.Errorf("it ended with %v", err)
		}
	case <-time.After(patience):
		p.t.Fatal("it did not end")
	}
	for _, sign := range []string{"Error in Fyne call thread", "Fyne error", "panic"} {
		if strings.Contains(p.log.String(), sign) {
			p.t.Fatalf("its log says:\n%s", &p.log)
		}
	}
	p.waitFor("the window to go", func() bool { return p.xdotool("search", "--onlyvisible", "--name", "Optidim") == "" })
}
