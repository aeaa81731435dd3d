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
}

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
		return run(ctx, d)
	})
	cmd.ValidArgsFunction = q.completeArgs
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) { p.printModelHelp(cmd, q.role) })

	cmd.DisableFlagsInUseLine, cmd.Flags().SortFlags = true, false
	cmd.Flags().StringArrayVar(&q.solveFor, "for", nil, "the `KEY` to solve for, or two split by a comma")
	cmd.Flags().StringArrayVar(&q.targets, "target", nil, "the highest acceptable `VALUE` of the main result, or RESULT=VALUE; may be repeated")
	completeFlag(cmd, "for", "", unknownKeys)
	completeFlag(cmd, "target", "=", targetKeys)
	return cmd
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
