package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// scripts is relative to the root of the tree, where make runs. It is a folder of
// its own, since Go takes a .m file beside it for Objective-C.
const scripts = "docs/peers/scripts"

// peer is another program, and the script that puts a question to it.
type peer struct {
	command []string
	script  string
}

var (
	// Debian's SciPy is installed for this interpreter, which may not be the first on the PATH.
	scipy  = peer{[]string{"/usr/bin/python3"}, "peers.py"}
	octave = peer{[]string{"octave-cli", "--quiet", "--no-history", "--no-init-file"}, "peers.m"}
)

func (p peer) run(args ...string) (string, error) {
	cmd := exec.Command(p.command[0], slices.Concat(p.command[1:], args)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", p.command[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

// time has the script time itself, so that the program's start is left out.
func (p peer) time(q question) (t timing, err error) {
	out, err := p.run(slices.Insert(strings.Fields(q.script), 0, filepath.Join(scripts, p.script))...)
	if err != nil {
		return t, err
	}
	if _, err := fmt.Sscan(out, &t.answer, &t.loss, &t.seconds); err != nil {
		return t, fmt.Errorf("%s printed %q: %w", p.script, out, err)
	}
	return t, nil
}

// describeSetting names the machine and the versions.
func describeSetting() (string, error) {
	scipyVersion, err := scipy.run("-c", "import scipy; print(scipy.__version__)")
	if err != nil {
		return "", err
	}
	octaveVersion, err := octave.run("--eval", `printf ("%s with queueing %s", version, pkg ("list", "queueing"){1}.version)`)
	if err != nil {
		return "", err
	}
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	for line := range strings.Lines(string(info)) {
		if key, name, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			processor = strings.TrimSpace(name)
		}
	}
	return fmt.Sprintf("Measured on %d cores of %s, with %s, SciPy %s and Octave %s.",
		runtime.NumCPU(), processor, runtime.Version(), scipyVersion, octaveVersion), nil
}
