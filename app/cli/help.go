package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
)

// printModelHelp describes a command and the model that follows it or, without
// one, lists the models.
func (p *program) printModelHelp(cmd *cobra.Command, role dimensioning.Role) {
	fmt.Fprintf(p.out, "%s\n\n%s", cmp.Or(cmd.Long, cmd.Short+"."), cmd.UsageString())
	problem, err := dimensioning.Lookup(cmd.Flags().Arg(0))
	if err != nil {
		p.printDefinitions("Models:", modelsFor(role))
		fmt.Fprintf(p.out, "\n\"%s MODEL --help\" lists a model's keys, units and ranges.\n", cmd.CommandPath())
		return
	}
	fmt.Fprintln(p.out)
	p.printModel(problem, role)
}

// printModel describes a model, with the inputs of the given roles beside its own.
func (p *program) printModel(problem *dimensioning.Problem, roles ...dimensioning.Role) {
	p.printLines("", export.Wrap(problem.Title+". "+problem.Summary, lineWidth)...)
	var inputs []option
	for i := range problem.Params {
		if q := &problem.Params[i]; q.Role == dimensioning.Modelling || slices.Contains(roles, q.Role) {
			inputs = append(inputs, option{Key: q.Key, Label: q.Help + "\n" + takes(q)})
		}
	}
	p.printDefinitions("Inputs:", inputs)
	for _, a := range problem.Alternatives {
		ways := mapped(a.Ways, func(way dimensioning.Way) string { return strings.Join(way.Keys, " and ") })
		fmt.Fprintf(p.out, "  Give one of: %s\n", strings.Join(ways, " | "))
	}
	results := mapped(problem.Results, func(r dimensioning.Result) option { return option{Key: r.Key, Label: cmp.Or(r.Help, r.Label)} })
	p.printDefinitions("Results:", results)
	p.printDefinitions("Charts, for sweep --chart:", viewKeys(problem))
	fmt.Fprintf(p.out, "\nSolve for:   %s\nTargets on:  %s\n\nExample:\n  %s\n",
		strings.Join(keysOf(unknownKeys(problem)), " | "), strings.Join(keysOf(targetKeys(problem)), " | "), problem.Example().Command())
}

func takes(q *dimensioning.Param) string {
	text := "Takes " + q.Accepts()
	if q.MayList {
		text += `, or a list split at ";"`
	}
	if absent := cmp.Or(q.Default, q.Empty); absent != "" {
		text += "; by default " + absent
	}
	switch q.Role {
	case dimensioning.Simulation:
		return text + ". For simulate only."
	case dimensioning.Generation:
		return text + ". For generate only."
	}
	return text + "."
}

// printDefinitions writes a heading, then each key with its text wrapped beside it.
func (p *program) printDefinitions(heading string, entries []option) {
	if len(entries) == 0 {
		return
	}
	width := 0
	for _, e := range entries {
		width = max(width, len(e.Key))
	}
	fmt.Fprintf(p.out, "\n%s\n", heading)
	for _, e := range entries {
		for paragraph := range strings.Lines(e.Label) {
			for _, line := range export.Wrap(paragraph, lineWidth-width-5) {
				fmt.Fprintf(p.out, "  %-*s   %s\n", width, e.Key, line)
				e.Key = ""
			}
		}
	}
}
