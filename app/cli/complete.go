package cli

import (
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"optidim/dimensioning"
)

// offer lists completions. After a suffix such as "=", the word goes on.
func offer(options []option, suffix string) ([]string, cobra.ShellCompDirective) {
	words := mapped(options, func(o option) string { return cobra.CompletionWithDesc(o.Key+suffix, o.Label) })
	if suffix != "" {
		return words, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
	}
	return words, cobra.ShellCompDirectiveNoFileComp
}

func completeStudy(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return offer(nil, "")
	}
	return []string{"toml"}, cobra.ShellCompDirectiveFilterFileExt
}

// completeArgs offers the models, then the keys not yet given, then a key's choices.
func (q *question) completeArgs(_ *cobra.Command, args []string, word string) ([]string, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return offer(modelsFor(q.role), "")
	}
	problem, err := dimensioning.Lookup(args[0])
	if err != nil {
		return offer(nil, "")
	}
	key, value, valued := strings.Cut(word, "=")
	if !valued {
		return offer(paramKeys(problem, func(param *dimensioning.Param) bool {
			given := slices.ContainsFunc(args, func(arg string) bool { return strings.HasPrefix(arg, param.Key+"=") })
			return !given && (param.Role == dimensioning.Modelling || param.Role == q.role)
		}), "=")
	}
	param := problem.Param(key)
	if param == nil {
		return offer(nil, "")
	}
	var choices []option
	for _, c := range param.Choices {
		if strings.HasPrefix(c.Key, value) {
			choices = append(choices, option{Key: key + "=" + c.Key, Label: c.Label})
		}
	}
	if choices == nil && param.Shape == dimensioning.Table {
		return nil, cobra.ShellCompDirectiveDefault
	}
	return offer(choices, "")
}

// completeFlag offers what the model on the command line has for a flag.
func completeFlag(cmd *cobra.Command, flag, suffix string, options func(*dimensioning.Problem) []option) {
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag, func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
		if len(args) > 0 {
			if problem, err := dimensioning.Lookup(args[0]); err == nil {
				return offer(options(problem), suffix)
			}
		}
		return offer(nil, "")
	}))
}
