package dimensioning

import (
	"maps"
	"regexp"
	"runtime"
	"slices"
	"strings"
)

// Command returns the command line that reproduces the design, for the shells of this system.
func (d Design) Command() string { return CommandFor(runtime.GOOS, d.Arguments()...) }

// Arguments returns the arguments of that command, unquoted.
func (d Design) Arguments() []string {
	args := []string{"eval", d.Model}
	args = append(args, d.givenInputs(Modelling)...)
	if d.Simulated() {
		args = slices.Concat(args, d.givenInputs(Simulation), d.Simulation.flags())
	}
	if len(d.SolveFor) > 0 {
		args[0] = "solve"
		args = append(args, "--for", strings.Join(d.SolveFor, ","))
	}
	for _, key := range slices.Sorted(maps.Keys(d.Targets)) {
		if text := strings.TrimSpace(d.Targets[key]); text != "" {
			args = append(args, "--target", key+"="+text)
		}
	}
	return args
}

// ShellCommand writes a call of the program with these arguments, quoted for a POSIX shell.
func ShellCommand(args []string) string {
	args = append([]string{"optidim"}, args...)
	for i, word := range args {
		if !shellSafe.MatchString(word) {
			args[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	return strings.Join(args, " ")
}

// CommandFor writes a call of the program for the shells of an operating system, named as by runtime.GOOS.
// On Windows the commands are a program of their own, and cmd.exe knows only double quotes.
func CommandFor(goos string, args ...string) string {
	if goos != "windows" {
		return ShellCommand(args)
	}
	command := "optidim-cli"
	for _, word := range args {
		if !windowsSafe.MatchString(word) {
			word = `"` + strings.ReplaceAll(beforeQuote.ReplaceAllString(word, "$1$1$2"), `"`, `""`) + `"`
		}
		command += " " + word
	}
	return command
}

var (
	shellSafe   = regexp.MustCompile(`^[\w=,.%+/:-]+$`)
	windowsSafe = regexp.MustCompile(`^[\w=.+/:\\-]+$`)
	beforeQuote = regexp.MustCompile(`(\\+)("|$)`) // backslashes that would escape a quote
)

// givenInputs lists "key=value" for each input of a role.
func (d Design) givenInputs(role Role) []string {
	var args []string
	for _, f := range d.Fields(role) {
		text, typed := d.Inputs[f.Param.Key]
		text = strings.TrimSpace(text)
		if typed && text == "" && f.Alternative != nil {
			text = f.Param.Default // an empty field still chooses its way
		}
		if text != "" && !f.Solved {
			args = append(args, f.Param.Key+"="+text)
		}
	}
	return args
}
