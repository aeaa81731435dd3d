package main

import (
	"context"
	"embed"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// The scripts have a folder of their own, since Go takes a .m file beside it for Objective-C.
//
//go:embed scripts/peers.py scripts/peers.m
var scripts embed.FS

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

func (p peer) run(ctx context.Context, args ...string) (string, error) {
	cmd := exec.CommandContext(ctx, p.command[0], slices.Concat(p.command[1:], args)...)
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w", p.command[0], err)
	}
	return strings.TrimSpace(string(out)), nil
}

// time has the script time itself, so that the program's start is left out.
func (p peer) time(ctx context.Context, q question) (t timing, err error) {
	dir, err := os.MkdirTemp("", "optidim-peers")
	if err != nil {
		return t, err
	}
	defer os.RemoveAll(dir)
	if err := os.CopyFS(dir, scripts); err != nil {
		return t, err
	}
	out, err := p.run(ctx, slices.Insert(strings.Fields(q.script), 0, filepath.Join(dir, "scripts", p.script))...)
	if err != nil {
		return t, err
	}
	if _, err := fmt.Sscan(out, &t.answer, &t.loss, &t.seconds); err != nil {
		return t, fmt.Errorf("%s printed %q: %w", p.script, out, err)
	}
	return t, nil
}

// describeSetting names the machine and the versions.
func describeSetting(ctx context.Context) (string, error) {
	scipyVersion, err := scipy.run(ctx, "-c", "import scipy; print(scipy.__version__)")
	if err != nil {
		return "", err
	}
	octaveVersion, err := octave.run(ctx, "--eval", `printf ("%s with queueing %s", version, pkg ("list", "queueing"){1}.version)`)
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
