package cli

import (
	"io/fs"
	"strings"

	"github.com/spf13/cobra"

	"optidim/assets"
	"optidim/dimensioning"
	"optidim/dimensioning/study"
)

// exampleDocument is the JSON of a built-in study.
type exampleDocument struct {
	Name  string `json:"name"`
	Group string `json:"group"`
	Title string `json:"title"`
	Note  string `json:"note"`
}

func exampleKeys() []option {
	return mapped(study.Examples(), func(e study.Example) option { return option{Key: e.Name(), Label: e.Title} })
}

func (p *program) examples() *cobra.Command {
	return &cobra.Command{
		Use:   "examples [NAME]",
		Short: "List the built-in studies, or print one to start from",
		Args:  atMostOne,
		RunE: func(_ *cobra.Command, args []string) error {
			if len(args) == 1 {
				return p.printExample(args[0])
			}
			if !p.json {
				p.printLines("", `"`+programName+` examples NAME > study.toml" saves one, to open or to run.`)
				p.printDefinitions("Examples:", exampleKeys())
				return nil
			}
			document := func(e study.Example) exampleDocument { return exampleDocument{e.Name(), e.Group, e.Title, e.Note} }
			return p.printJSON(mapped(study.Examples(), document))
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return offer(exampleKeys(), "")
		},
	}
}

func (p *program) printExample(name string) error {
	if p.json {
		return refuse("a study is TOML; leave out --json")
	}
	data, err := fs.ReadFile(assets.Examples, "examples/"+strings.TrimSuffix(strings.ToLower(name), ".toml")+".toml")
	if err != nil {
		return refuse("the example %s", dimensioning.Misspelt(name, keysOf(exampleKeys())))
	}
	_, err = p.out.Write(data)
	return err
}
