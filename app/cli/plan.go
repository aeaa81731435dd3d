package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// planFlags are those of the command plan.
type planFlags struct {
	targets, costs []string
	maxTime, out   string
}

func (p *program) plan() *cobra.Command {
	var flags planFlags
	cmd := &cobra.Command{
		Use:     "plan key=value… --target [RESULT=]VALUE… [--cost NAME=PRICE]… [--out STUDY.toml]",
		Short:   "Find the cheapest architecture for a switch, and confirm it",
		Long:    planHelp(),
		Example: "  optidim plan ports=8 rate=100Gb/s throughput=400Gb/s lengths=trimodal --target 1e-9 --cost converter=50 --out switch.optidim.toml",
		RunE:    interruptible(func(ctx context.Context, args []string) error { return p.planSwitch(ctx, args, flags) }),

		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			keys := mapped(dimensioning.RequirementParams(), func(q *dimensioning.Param) string { return q.Key + "=" })
			return keys, cobra.ShellCompDirectiveNoSpace | cobra.ShellCompDirectiveNoFileComp
		},
	}
	cmd.DisableFlagsInUseLine, cmd.Flags().SortFlags = true, false
	cmd.Flags().StringArrayVar(&flags.targets, "target", nil, "the highest acceptable `VALUE` of the loss, or RESULT=VALUE; may be repeated")
	cmd.Flags().StringArrayVar(&flags.costs, "cost", nil, "the price of a part, as `NAME=PRICE`; may be repeated")
	cmd.Flags().StringVar(&flags.maxTime, "max-time", "", "end after this `TIME`, with the best that was found (default 2m)")
	cmd.Flags().StringVarP(&flags.out, "out", "o", "", "save the plan as a study in `FILE`")
	return cmd
}

func planHelp() string {
	var help strings.Builder
	help.WriteString("Find the cheapest design of each architecture for a switch, confirm it by simulation, and say which to build.\n\nRequirements:\n")
	for _, q := range dimensioning.RequirementParams() {
		text := q.Help + " It takes " + q.Accepts() + "."
		if usual := cmp.Or(q.Default, q.Empty); usual != "" {
			text += " Default: " + usual + "."
		}
		const indent = 20
		fmt.Fprintf(&help, "  %-*s%s\n", indent-2, q.Key, strings.Join(export.Wrap(text, lineWidth-indent), "\n"+strings.Repeat(" ", indent)))
	}
	targets := mapped(dimensioning.RequirementTargets(), func(r dimensioning.Result) string { return r.Key })
	prices := mapped(dimensioning.Prices(), func(q *dimensioning.Param) string { return q.Key + "=" + dimensioning.ExampleCosts()[q.Key] })
	fmt.Fprintf(&help, "\nTargets: %s.\nPrices, with the examples that stand in for your own: %s.", strings.Join(targets, ", "), strings.Join(prices, ", "))
	return help.String()
}

// readCosts puts the prices that were given in place of the examples.
func readCosts(pairs []string) (dimensioning.Costs, error) {
	costs, given := dimensioning.ExampleCosts(), map[string]bool{}
	for _, pair := range pairs {
		name, price, ok := strings.Cut(pair, "=")
		name = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "-", "_")
		switch {
		case !ok || strings.TrimSpace(price) == "":
			return nil, refuse("cost: write a price as NAME=PRICE, such as converter=50, and not %q", pair)
		case given[name]:
			return nil, refuse("cost %s: is given twice", name)
		}
		costs[name], given[name] = price, true
	}
	return costs, costs.Check()
}

func (p *program) planSwitch(ctx context.Context, args []string, flags planFlags) error {
	r, err := dimensioning.ParseRequirements(joinInputs(args), flags.targets)
	if err != nil {
		return err
	}
	r.MaxTime = flags.maxTime
	costs, err := readCosts(flags.costs)
	if err != nil {
		return err
	}
	if info, err := os.Stat(filepath.Dir(flags.out)); err != nil || !info.IsDir() {
		return refuse("out: there is no folder %s", filepath.Dir(flags.out))
	}
	plan, err := dimensioning.PlanSwitch(ctx, r, costs, nil)
	if err != nil {
		return err
	}
	if p.json {
		err = p.printJSON(plan)
	} else {
		p.printPlan(plan, r, costs)
	}
	if s := (study.Study{}).Planned(r, costs, plan); err == nil && flags.out != "" && len(s.Designs) > 0 {
		err = study.Save(flags.out, s)
	}
	switch {
	case err != nil || plan.Cheapest != "":
		return err
	case !plan.Settled:
		return refuse("max-time: the time allowed ended before any design was found; allow more time")
	}
	return exit{status: unreachable}
}

func (p *program) printPlan(plan dimensioning.Plan, r dimensioning.Requirements, costs dimensioning.Costs) {
	p.printLines("", plan.Summary)
	rows := [][]string{{"Architecture", "Verdict", "Cost", "Design"}}
	var notes []string
	for _, found := range plan.Architectures {
		row := []string{found.Title, "unreachable", "", ""}
		if found.Status == dimensioning.Met {
			row = []string{found.Title, string(found.Verdict), found.CostText, found.Sizes}
		} else if found.Status != dimensioning.Unreachable {
			row[1] = "none found"
		}
		rows = append(rows, row)
		if found.Reason != "" {
			notes = append(notes, found.Title+": "+found.Reason)
		}
	}
	p.printTable(rows)
	for _, key := range r.Unused() {
		notes = append(notes, "The input "+key+" does not apply here and was ignored.")
	}
	if examples := study.ExamplePrices(costs); examples != "" {
		notes = append(notes, examples)
	}
	p.printNotes(notes)
}
