package dimensioning

import (
	"slices"
	"strings"
)

var catalogue []*Problem

// register adds a problem to the catalogue. Its file calls it from init.
func register(p *Problem) {
	p.index = make(map[string]*Param, len(p.Params))
	for i := range p.Params {
		p.index[p.Params[i].Key] = &p.Params[i]
	}
	catalogue = append(catalogue, p)
	slices.SortStableFunc(catalogue, func(a, b *Problem) int { return a.rank - b.rank })
}

// Problems lists the catalogue. Callers must not change the entries.
func Problems() []*Problem { return slices.Clone(catalogue) }

// Lookup finds a problem by its key, in any letter case.
func Lookup(key string) (*Problem, error) {
	keys := make([]string, len(catalogue))
	for i, p := range catalogue {
		if strings.EqualFold(p.Key, strings.TrimSpace(key)) {
			return p, nil
		}
		keys[i] = p.Key
	}
	return nil, badInput("model", "%s", Misspelt(key, keys))
}
