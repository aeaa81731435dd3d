package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/quantity"
)

func (p *program) eval() *cobra.Command {
	cmd := p.modelCommand(&cobra.Command{
		Use:   "eval MODEL key=value…",
		Short: "Compute the loss and the other results of a design",
	}, &question{}, func(ctx context.Context, d dimensioning.Design) error {
		if len(d.SolveFor) > 0 {
			return refuse("eval solves for nothing; use %s solve with --for", programName)
		}
		return p.answer(ctx, d)
	})
	cmd.Flag("for").Hidden = true
	return cmd
}

func (p *program) solve() *cobra.Command {
	return p.modelCommand(&cobra.Command{
		Use:   "solve MODEL key=value… --for KEY[,KEY] [--target [RESULT=]VALUE]…",
		Short: "Find the least hardware or the most traffic that meets a target",
	}, &question{}, func(ctx context.Context, d dimensioning.Design) error {
		if problem, err := dimensioning.Lookup(d.Model); err == nil && len(d.SolveFor) == 0 {
			return refuse("solve needs --for, with one of: %s", strings.Join(keysOf(unknownKeys(problem)), " | "))
		}
		return p.answer(ctx, d)
	})
}

func (p *program) answer(ctx context.Context, d dimensioning.Design) error {
	a, err := dimensioning.Solve(ctx, d)
	if fault, ok := errors.AsType[*dimensioning.InputError](err); ok && fault.NotModelled {
		return fmt.Errorf("%w\nthe simulate command, or --by simulation, takes this design", err)
	} else if err != nil {
		return err
	}
	a.Notes = append(a.Notes, ignored(d, dimensioning.Modelling)...)
	if a.Accuracy == dimensioning.Approximate {
		a.Notes = append(a.Notes, "This answer is approximate. Add --by simulation to settle it.")
	}
	if !p.json {
		p.printAnswer(a)
	} else if err := p.printJSON(a); err != nil {
		return err
	}
	return answerError(a)
}

func (p *program) printAnswer(a *dimensioning.Answer) {
	p.printLines("", export.Headline(a))
	if reason := a.Reason(); reason != "" {
		p.printLines("", reason+".")
	}
	p.printLines("", a.Details...)
	if a.Misses && (a.Status == dimensioning.Unreachable || a.Status == dimensioning.BeyondLimit) {
		p.printLines("\n", "Best found, which is not shown to meet the target:")
	}
	results := slices.DeleteFunc(slices.Clone(a.Results), func(r dimensioning.Reading) bool {
		return slices.Contains(a.Design.SolveFor, r.Key)
	})
	rows := readingRows(results)
	for _, m := range a.Measures {
		if at := slices.IndexFunc(results, func(r dimensioning.Reading) bool { return r.Key == m.Key }); at >= 0 {
			rows[at] = append(rows[at], m.Interval())
		}
	}
	p.printTable(append(solvedRows(a), rows...))
	p.printSheet(a.OutputSheet())
	p.printRemarks(a.Warnings, a.Information())
}

// solvedRows gives the unknowns as a field would hold them: rounded the way
// that still meets the target.
func solvedRows(a *dimensioning.Answer) (rows [][]string) {
	for _, f := range a.Design.Fields(dimensioning.Modelling) {
		if !f.Solved {
			continue
		}
		if x, err := quantity.Parse(a.SolvedText(f.Param.Key), f.Param.Unit); err == nil {
			rows = append(rows, []string{f.Param.Label, quantity.FormatDigits(x, f.Param.Unit, 6)})
		}
	}
	return rows
}
