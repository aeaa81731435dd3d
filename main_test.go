package main

import (
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
)

const asProgram = "OPTIDIM_TEST_AS_PROGRAM"

// TestMain lets the test binary, which links all that the program does, stand in for it.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		main()
	}
	os.Exit(m.Run())
}

// program runs the program with no display.
func program(t *testing.T, environment string, args ...string) (status int, stdout, stderr string) {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	var out, errs strings.Builder
	cmd := exec.CommandContext(t.Context(), self, args...)
	cmd.Env = append(strings.Fields(environment), asProgram+"=1", "HOME="+t.TempDir(), "GOCOVERDIR="+t.TempDir())
	cmd.Stdout, cmd.Stderr = &out, &errs
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatal(err)
	}
	return cmd.ProcessState.ExitCode(), out.String(), errs.String()
}

func TestACommandIsSilentInEveryLocale(t *testing.T) {
	for _, environment := range []string{"", "LANG=C.UTF-8", "LANG=C", "LC_ALL=POSIX", "LC_ALL=C.utf8", "LANG=de_DE@euro", "LANG=en_GB.UTF-8 LANGUAGE=en_GB:"} {
		status, stdout, stderr := program(t, environment, "solve", "fdl", "load=0.5", "granularity=1us", "--for", "lines", "--target", "1e-9")
		if status != 0 || !strings.HasPrefix(stdout, "83 delay lines") || stderr != "" {
			t.Errorf("%s: exit %d, %q, %q", environment, status, stdout, stderr)
		}
	}
}

func TestWithoutADisplayTheWindowSaysSo(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux can be without a display")
	}
	want := "display"
	if window == nil {
		want = "no window"
	}
	if status, _, stderr := program(t, "LANG=C.UTF-8"); status != 1 || strings.Count(stderr, "\n") != 1 || !strings.Contains(stderr, want) {
		t.Errorf("exit %d, %q", status, stderr)
	}
}

func TestADisplayThatCannotBeOpenedIsNoPanic(t *testing.T) {
	if runtime.GOOS != "linux" || window == nil {
		t.Skip("needs the window, on X11")
	}
	if status, _, stderr := program(t, "DISPLAY=nonsense"); status != 1 || !strings.Contains(stderr, "cannot be opened") || strings.Contains(stderr, "goroutine") {
		t.Errorf("exit %d, %q", status, stderr)
	}
}
