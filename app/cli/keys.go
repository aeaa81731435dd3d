package cli

import (
	"strings"

	"optidim/dimensioning"
)

// These lists feed the help, the completion and the messages alike.

func keysOf(options []dimensioning.Option) []string {
	keys := make([]string, len(options))
	for i, o := range options {
		keys[i] = o.Key
	}
	return keys
}

func modelsFor(role dimensioning.Role) (models []dimensioning.Option) {
	for _, p := range dimensioning.Problems() {
		if role != dimensioning.Generation || p.Generates != "" {
			models = append(models, dimensioning.Option{Key: p.Key, Label: p.Summary})
		}
	}
	return models
}

func paramKeys(p *dimensioning.Problem, keep func(*dimensioning.Param) bool) (keys []dimensioning.Option) {
	for i := range p.Params {
		if q := &p.Params[i]; keep(q) {
			keys = append(keys, dimensioning.Option{Key: q.Key, Label: q.Label})
		}
	}
	return keys
}

func sweptKeys(p *dimensioning.Problem) []dimensioning.Option {
	return paramKeys(p, func(q *dimensioning.Param) bool {
		return q.Role == dimensioning.Modelling && q.Shape == dimensioning.Scalar
	})
}

func familyKeys(p *dimensioning.Problem) []dimensioning.Option {
	return paramKeys(p, func(q *dimensioning.Param) bool {
		return q.Role == dimensioning.Modelling && (q.Shape == dimensioning.Scalar || len(q.Choices) > 1)
	})
}

func unknownKeys(p *dimensioning.Problem) (keys []dimensioning.Option) {
	for _, u := range p.Unknowns {
		var labels []string
		for _, key := range u.Keys {
			labels = append(labels, p.Param(key).Label)
		}
		keys = append(keys, dimensioning.Option{Key: strings.Join(u.Keys, ","), Label: strings.Join(labels, ", ")})
	}
	return keys
}

func resultKeys(p *dimensioning.Problem) (keys []dimensioning.Option) {
	for _, r := range p.Results {
		keys = append(keys, dimensioning.Option{Key: r.Key, Label: r.Label})
	}
	return keys
}

func targetKeys(p *dimensioning.Problem) (keys []dimensioning.Option) {
	for _, r := range p.Results {
		if r.Target {
			keys = append(keys, dimensioning.Option{Key: r.Key, Label: r.Label})
		}
	}
	return keys
}

func viewKeys(p *dimensioning.Problem) (keys []dimensioning.Option) {
	for _, v := range p.Views {
		keys = append(keys, dimensioning.Option{Key: v.Key, Label: v.Title})
	}
	return keys
}
