package cli

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// studyDocument is the JSON of a recomputed study.
type studyDocument struct {
	Title   string           `json:"title"`
	Designs []designDocument `json:"designs"`
	Files   []string         `json:"files,omitempty"`
}

type designDocument struct {
	Name    string               `json:"name"`
	Hidden  bool                 `json:"hidden,omitempty"`
	Verdict dimensioning.Verdict `json:"verdict"`
	Answer  *dimensioning.Answer `json:"answer,omitempty"`
	Error   string               `json:"error,omitempty"`
}

func (p *program) run() *cobra.Command {
	var folder string
	var verify bool
	cmd := &cobra.Command{
		Use:   "run STUDY.toml [--out DIR] [--verify]",
		Short: "Recompute a study, and write its charts, tables and report",
		Args:  atMostOne, ValidArgsFunction: completeStudy,
		RunE: interruptible(func(ctx context.Context, args []string) error {
			if len(args) == 0 {
				return refuse("run needs a study; %s examples lists some to start from", programName)
			}
			return p.runStudy(ctx, args[0], folder, verify)
		}),
	}
	cmd.Flags().StringVarP(&folder, "out", "o", "", "write the files into `DIR`; without it, only the answers are printed")
	cmd.Flags().BoolVar(&verify, "verify", false, "check by simulation every design that no formula settles; one that is refuted gives the exit status 3")
	return cmd
}

func (p *program) runStudy(ctx context.Context, path, folder string, verify bool) error {
	s, err := study.Load(path)
	if err != nil {
		return refuse("%v", err)
	}
	if err := s.Costs.Check(); err != nil {
		return fmt.Errorf("%s: costs: %w", path, err)
	}
	var summary export.Summary
	checks := export.Checks{Cheapest: verify}
	if verify || folder == "" {
		summary, checks.Evidence, err = answersOf(ctx, s, verify)
	}
	if err == nil && folder != "" {
		summary, err = export.Study(ctx, s, checks, folder)
	}
	if err != nil {
		return err
	}
	doc := studyDocument{Title: s.Title, Files: summary.Files}
	for i, o := range summary.Designs {
		d := designDocument{Name: o.Name, Hidden: s.Designs[i].Hidden, Verdict: dimensioning.VerdictUnconfirmed, Answer: o.Answer}
		if o.Answer != nil {
			d.Verdict = o.Answer.Verdict()
			o.Answer.Notes = append(o.Answer.Notes, ignored(s.Designs[i], dimensioning.Modelling)...)
		}
		if o.Err != nil {
			d.Error = o.Err.Error()
		}
		doc.Designs = append(doc.Designs, d)
	}
	if p.json {
		err = p.printJSON(doc)
	} else {
		p.printStudy(s, doc)
	}
	return cmp.Or(err, studyError(s, summary))
}

// answersOf solves each design. To verify, it also simulates those in view that no formula settles.
func answersOf(ctx context.Context, s study.Study, verify bool) (export.Summary, map[int]dimensioning.Evidence, error) {
	var summary export.Summary
	evidence := map[int]dimensioning.Evidence{}
	for i, d := range s.Designs {
		a, err := dimensioning.Solve(ctx, d)
		if err == nil && verify && !d.Hidden && a.Doubtful() {
			c, err := a.Confirm(ctx)
			if err != nil {
				return summary, nil, err
			}
			evidence[i] = dimensioning.Evidence{Confirmation: &c}
			a = a.With(evidence[i])
		}
		summary.Designs = append(summary.Designs, export.Outcome{Name: d.Name, Answer: a, Err: err})
	}
	return summary, evidence, ctx.Err()
}

func (p *program) printStudy(s study.Study, doc studyDocument) {
	p.printLines("", export.Wrap(cmp.Or(s.Title, "Untitled study"), lineWidth)...)
	p.printLines("", export.Wrap(s.Note, lineWidth)...)
	for _, d := range doc.Designs {
		p.printLines("\n== ", d.Name)
		if d.Answer != nil {
			p.printLines("Verdict: ", string(d.Verdict))
			p.printAnswer(d.Answer)
		}
		for line := range strings.Lines(d.Error) {
			p.printLines("Not computed: ", strings.TrimSpace(line))
		}
	}
	if n := len(doc.Files); n > 0 {
		p.printLines("\n", fmt.Sprintf("Wrote %d files; start with %s", n, doc.Files[n-1]))
	}
}

// studyError gathers the faults of the designs that are not hidden, under the
// lowest of their statuses, which is the gravest.
func studyError(s study.Study, summary export.Summary) error {
	all := exit{status: unreachable + 1}
	for i, o := range summary.Designs {
		err := o.Err
		if err == nil {
			err = answerError(o.Answer)
		}
		if err == nil || s.Designs[i].Hidden {
			continue
		}
		all.status = min(all.status, statusOf(err))
		for line := range strings.Lines(err.Error()) {
			all.message += export.OneLine(o.Name) + ": " + strings.TrimSpace(line) + "\n"
		}
	}
	if all.status > unreachable {
		return nil
	}
	return all
}
