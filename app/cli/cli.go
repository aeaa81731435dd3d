// Package cli is the command line. Its keys, help and completion all derive
// from the catalogue, and it needs no display.
package cli

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"optidim/assets"
	"optidim/dimensioning"
)

// programName is what a user types to run a command.
var programName = dimensioning.CommandFor(runtime.GOOS)

// alert tells of an error where standard error cannot. Tests replace it.
var alert = systemAlert

// program is one run of the command line.
type program struct {
	out    *bufio.Writer
	stderr io.Writer
	window func(studyPath string) error
	json   bool
}

// Main runs the command in args, which do not include the program's name, and
// returns the exit status. Without a command it calls window, which is nil in
// a build that has none.
func Main(args []string, stdout, stderr io.Writer, window func(studyPath string) error) int {
	return execute(context.Background(), args, stdout, stderr, window)
}

func execute(ctx context.Context, args []string, stdout, stderr io.Writer, window func(string) error) int {
	p := &program{out: bufio.NewWriter(stdout), stderr: stderr, window: window}
	root := p.root()
	root.SetArgs(append([]string{}, args...)) // nil would stand for os.Args
	root.SetOut(p.out)
	root.SetErr(stderr)
	err := root.ExecuteContext(ctx)
	err = cmp.Or(p.out.Flush(), err)
	if err != nil && err.Error() != "" && window != nil { // on Windows, the program that has the window has no console
		alert(err.Error())
	}
	return report(stderr, err)
}

func init() {
	cobra.MousetrapHelpText = "" // a double click on Windows opens the window
	cobra.EnableCommandSorting = false
}

func (p *program) root() *cobra.Command {
	root := &cobra.Command{
		Use: programName + " [STUDY.toml]",
		Long: `Optidim sizes the buffers and wavelengths of optical packet and burst switches.
Without a command it opens its window.

Exit status: 0 done, 2 bad input or past a limit, 3 target unreachable, 1 anything else.`,
		Example: "  " + dimensioning.Problems()[0].Example().Command() +
			"\n  " + programName + " eval " + dimensioning.Problems()[0].Key + " --help",
		Version: assets.Version, SilenceErrors: true, SilenceUsage: true,
		Args: cobra.ArbitraryArgs, RunE: p.openWindow, ValidArgsFunction: completeStudy,
	}
	root.SetVersionTemplate(assets.Name + " {{.Version}}\n")
	root.SetFlagErrorFunc(flagError)
	root.PersistentFlags().BoolVar(&p.json, "json", false, "write JSON, in seconds, bytes, bit/s and metres")
	root.AddCommand(p.plan(), p.eval(), p.solve(), p.sweep(), p.simulate(), p.trace(), p.run(), p.generate(), p.models(), p.examples())
	return root
}

func (p *program) openWindow(root *cobra.Command, args []string) error {
	path := ""
	if len(args) > 0 {
		path = args[0]
		if _, err := os.Stat(path); err != nil && filepath.Ext(path) == "" || isModel(path) {
			return unknownCommand(root, path)
		}
	}
	switch {
	case len(args) > 1:
		return refuse("the window opens one study, not %d", len(args))
	case p.json:
		return refuse("--json needs a command, as in %s run STUDY.toml --json", programName)
	case p.window == nil:
		return fmt.Errorf("this build has no window, only the commands that %s --help lists; for the window, %s", programName, windowAdvice())
	}
	return p.window(path)
}

func windowAdvice() string {
	if runtime.GOOS == "windows" {
		return "start Optidim.exe"
	}
	return "build with make build"
}

func isModel(word string) bool {
	_, err := dimensioning.Lookup(word)
	return err == nil
}

func unknownCommand(root *cobra.Command, word string) error {
	if isModel(word) {
		return refuse("%s is a model; put a command before it, as in %s eval %[1]s", word, programName)
	}
	known := mapped(root.Commands(), (*cobra.Command).Name)
	return refuse("the command %s", dimensioning.Misspelt(word, known))
}

// flagError suggests what an unknown flag was meant to be.
func flagError(cmd *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return refuse("%v", err)
	}
	name, args := unknown.GetSpecifiedName(), cmd.Flags().Args()
	if len(args) > 0 {
		if !cmd.HasParent() && filepath.Ext(args[0]) == "" {
			return unknownCommand(cmd, args[0])
		}
		if problem, err := dimensioning.Lookup(args[0]); err == nil && problem.Param(strings.ReplaceAll(name, "-", "_")) != nil {
			return refuse("%s is an input, not a flag; write %[1]s=VALUE", name)
		}
	}
	var known []string
	cmd.Flags().VisitAll(func(f *pflag.Flag) { known = append(known, "--"+f.Name) })
	if short := unknown.GetSpecifiedShortnames(); short != "" {
		name = "-" + short
	} else {
		name = "--" + name
	}
	return refuse("the flag %s", dimensioning.Misspelt(name, known))
}

// interruptible runs a command until Ctrl-C, a request to end or the loss of its terminal, so that it can stop and leave no
// half-written file. A second Ctrl-C ends the program at once.
func interruptible(run func(ctx context.Context, args []string) error) func(*cobra.Command, []string) error {
	return func(cmd *cobra.Command, args []string) error {
		signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
		if !signal.Ignored(syscall.SIGHUP) { // as it is under nohup
			signals = append(signals, syscall.SIGHUP)
		}
		ctx, stop := signal.NotifyContext(cmd.Context(), signals...)
		defer stop()
		context.AfterFunc(ctx, stop)
		err := run(ctx, args)
		if err != nil && ctx.Err() != nil {
			return errors.New("interrupted")
		}
		return err
	}
}
