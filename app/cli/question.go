package cli

import (
	"context"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"optidim/dimensioning"
)

// question is what the commands that take a model have in common: the flags
// that, with the arguments, make up a design.
type question struct {
	role     dimensioning.Role
	solveFor []string
	targets  []string

	by         string
	simulation dimensioning.SimulationSettings
}

// The values of --by.
const byFormula, bySimulation = "formula", "simulation"

// modelCommand completes a command of the form "NAME MODEL key=value…".
func (p *program) modelCommand(cmd *cobra.Command, q *question, run func(context.Context, dimensioning.Design) error) *cobra.Command {
	cmd.RunE = interruptible(func(ctx context.Context, args []string) error {
		if len(args) == 0 || strings.Contains(args[0], "=") {
			return refuse("%s needs a model first, one of: %s", cmd.Name(), strings.Join(keysOf(modelsFor(q.role)), ", "))
		}
		d, err := dimensioning.ParseDesign(args[0], joinInputs(args[1:]), strings.Join(q.solveFor, ","), q.targets)
		if err != nil {
			return err
		}
		switch by := strings.ToLower(strings.TrimSpace(q.by)); by {
		case "", byFormula, bySimulation:
			d.Simulation, d.Simulation.Always = q.simulation, by == bySimulation
		default:
			return refuse("by: %s", dimensioning.Misspelt(q.by, []string{byFormula, bySimulation}))
		}
		return run(ctx, d)
	})
	cmd.ValidArgsFunction = q.completeArgs
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) { p.printModelHelp(cmd, q.role) })

	cmd.DisableFlagsInUseLine, cmd.Flags().SortFlags = true, false
	cmd.Flags().StringArrayVar(&q.solveFor, "for", nil, "the `KEY` to solve for, or two split by a comma")
	cmd.Flags().StringArrayVar(&q.targets, "target", nil, "the highest acceptable `VALUE` of the main result, or RESULT=VALUE; may be repeated")
	if q.role == dimensioning.Modelling {
		cmd.Flags().StringVar(&q.by, "by", byFormula, "the `METHOD`: simulation, or formula, which simulates only a design that has none")
		completeFlag(cmd, "by", "", func(*dimensioning.Problem) []option { return []option{{Key: byFormula}, {Key: bySimulation}} })
		addSimulationFlags(cmd, &q.simulation.Seed, &q.simulation.Precision, &q.simulation.MaxTime, dimensioning.SimulationParams)
	}
	completeFlag(cmd, "for", "", unknownKeys)
	completeFlag(cmd, "target", "=", targetKeys)
	return cmd
}

// addSimulationFlags adds the flags that say how well and how long to simulate.
func addSimulationFlags(cmd *cobra.Command, seed, precision, maxTime *string, params func() (seed, precision, maxTime *dimensioning.Param)) {
	add := func(text *string, q *dimensioning.Param, usage string) {
		cmd.Flags().StringVar(text, q.Key, "", usage+" (default "+q.Default+")")
	}
	seedParam, precisionParam, maxTimeParam := params()
	add(seed, seedParam, "a simulation that stops on precision repeats exactly for its seed `N`")
	add(precision, precisionParam, "simulate until the interval is within this `SHARE` of the estimate")
	add(maxTime, maxTimeParam, "stop simulating after this `TIME`, whatever the precision")
}

// joinInputs mends what the shell cut at a space: "load = 0.5" and "timer=5 us".
// Any other stray word stays apart, to be refused.
func joinInputs(args []string) []string {
	var inputs []string
	for _, arg := range args {
		last := len(inputs) - 1
		switch {
		case last < 0:
			inputs = append(inputs, arg)
		case strings.HasPrefix(arg, "="), strings.HasSuffix(inputs[last], "=") && !strings.Contains(arg, "="):
			inputs[last] += arg
		case unitSymbol.MatchString(arg) && strings.Contains(inputs[last], "="):
			inputs[last] += " " + arg
		default:
			inputs = append(inputs, arg)
		}
	}
	return inputs
}

var unitSymbol = regexp.MustCompile(`^(%|[pnuµμm]?s|k?m|[kKMGT]?(B|b/s|bit/s|bps))$`)

// ignored notes the inputs that make no difference to the design.
func ignored(d dimensioning.Design, role dimensioning.Role) []string {
	return mapped(d.Unused(role), func(key string) string { return "The input " + key + " does not apply here and was ignored." })
}
