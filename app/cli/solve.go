package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"optidim/dimensioning"
)

func (p *program) eval() *cobra.Command {
	cmd := p.modelCommand(&cobra.Command{
		Use:   "eval MODEL key=value…",
		Short: "Compute the loss and the other results of a design",
	}, &question{}, func(ctx context.Context, d dimensioning.Design) error {
		if len(d.SolveFor) > 0 {
			return refuse("eval solves for nothing; use optidim solve with --for")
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
		return fmt.Errorf("%w\noptidim simulate takes these inputs", err)
	} else if err != nil {
		return err
	}
	a.Notes = append(a.Notes, ignored(d, dimensioning.Modelling)...)
	if !p.json {
		p.printAnswer(a)
	} else if err := p.printJSON(a); err != nil {
		return err
	}
	return answerError(a)
}

func (p *program) printAnswer(a *dimensioning.Answer) {
	p.printLines("", fmt.Sprintf("%s (%s).", a.Headline, a.Accuracy))
	p.printLines("", a.Details...)
	if a.Status == dimensioning.Unreachable || a.Status == dimensioning.BeyondLimit {
		p.printLines("\n", "The best design that was found has:")
	}
	results := slices.DeleteFunc(slices.Clone(a.Results), func(r dimensioning.Reading) bool {
		return slices.ContainsFunc(a.Solution, func(s dimensioning.Reading) bool { return s.Key == r.Key })
	})
	var rows [][]string
	for _, r := range a.Solution {
		// As a field would hold it: rounded the way that still meets the target.
		rows = append(rows, []string{r.Label, a.SolvedText(r.Key)})
	}
	p.printTable(append(rows, readingRows(results)...))
	p.printSheet(a.OutputSheet())
	p.printNotes(a.Notes)
}
