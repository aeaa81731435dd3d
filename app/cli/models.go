package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"optidim/app/internal/export"
	"optidim/dimensioning"
)

// modelDocument is the JSON of an entry of the catalogue.
type modelDocument struct {
	Model       string        `json:"model"`
	Title       string        `json:"title"`
	Summary     string        `json:"summary"`
	Inputs      []keyDocument `json:"inputs"`
	Results     []keyDocument `json:"results"`
	SolveFor    []string      `json:"solve_for"`
	Targets     []string      `json:"targets"`
	Charts      []string      `json:"charts"`
	Assumptions []string      `json:"assumptions"`
	Source      string        `json:"source"`
}

type keyDocument struct {
	Key     string `json:"key"`
	Label   string `json:"label"`
	Help    string `json:"help"`
	Unit    string `json:"unit,omitempty"`
	Takes   string `json:"takes,omitempty"`
	Default string `json:"default,omitempty"`
}

func newModelDocument(p *dimensioning.Problem) modelDocument {
	doc := modelDocument{
		Model: p.Key, Title: p.Title, Summary: p.Summary, Assumptions: p.Assumptions, Source: p.Source,
		SolveFor: keysOf(unknownKeys(p)), Targets: keysOf(targetKeys(p)), Charts: keysOf(viewKeys(p)),
	}
	for _, q := range p.Params {
		doc.Inputs = append(doc.Inputs, keyDocument{q.Key, q.Label, q.Help, q.Unit.Symbol(), q.Accepts(), q.Default})
	}
	for _, r := range p.Results {
		doc.Results = append(doc.Results, keyDocument{Key: r.Key, Label: r.Label, Help: r.Help, Unit: r.Unit.Symbol()})
	}
	return doc
}

func (p *program) models() *cobra.Command {
	return &cobra.Command{
		Use:   "models [MODEL]",
		Short: "List the models, or describe one with its assumptions",
		Args:  atMostOne,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return p.describeModel(args[0])
			}
			if !p.json {
				p.printLines("", `"`+programName+` models MODEL" gives a model's keys, ranges and assumptions.`)
				p.printDefinitions("Models:", modelsFor(dimensioning.Modelling))
				return nil
			}
			return p.printJSON(mapped(dimensioning.Problems(), newModelDocument))
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return offer(modelsFor(dimensioning.Modelling), "")
		},
	}
}

func (p *program) describeModel(key string) error {
	problem, err := dimensioning.Lookup(key)
	if err != nil {
		return err
	}
	if p.json {
		return p.printJSON(newModelDocument(problem))
	}
	p.printModel(problem, dimensioning.Simulation, dimensioning.Generation)
	fmt.Fprintln(p.out, "\nAssumptions:")
	for _, assumption := range problem.Assumptions {
		fmt.Fprintln(p.out, "  -", strings.Join(export.Wrap(assumption, lineWidth-4), "\n    "))
	}
	fmt.Fprintln(p.out, "\nSource:")
	p.printLines("  ", export.Wrap(problem.Source, lineWidth-2)...)
	return nil
}

func atMostOne(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return refuse("%q is one argument too many; write %s", args[1], strings.TrimSuffix(cmd.UseLine(), " [flags]"))
	}
	return nil
}
