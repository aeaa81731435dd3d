package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"optidim/app/internal/export"
	"optidim/dimensioning"
)

// The exit statuses.
const (
	done        = 0
	failed      = 1
	badInput    = 2
	unreachable = 3
)

// exit ends the program with a status and, unless it is empty, a message.
type exit struct {
	status  int
	message string
}

func (e exit) Error() string { return e.message }

// refuse reports bad input.
func refuse(format string, args ...any) error { return exit{badInput, fmt.Sprintf(format, args...)} }

// statusOf returns the exit status that an error calls for.
func statusOf(err error) int {
	e, isExit := errors.AsType[exit](err)
	faults := dimensioning.Faults(err)
	switch {
	case err == nil:
		return done
	case isExit:
		return e.status
	case len(faults) == 0:
		return failed
	case faults[0].Unreachable:
		return unreachable
	}
	return badInput
}

// report writes an error, a line for each fault, and returns the exit status.
func report(stderr io.Writer, err error) int {
	if err != nil {
		for line := range strings.Lines(err.Error()) {
			fmt.Fprintln(stderr, "optidim:", export.OneLine(strings.TrimSpace(line)))
		}
	}
	return statusOf(err)
}

// answerError gives an answer that has been printed its exit status.
func answerError(a *dimensioning.Answer) error {
	if a.Verdict() == dimensioning.VerdictRefuted {
		return exit{unreachable, a.Headline}
	}
	switch a.Status {
	case dimensioning.Unreachable:
		return exit{status: unreachable}
	case dimensioning.BeyondLimit:
		return refuse("%s: %s", cmp.Or(strings.Join(a.Design.SolveFor, ","), "target"), a.Headline)
	}
	return nil
}
