package cli

import (
	"strings"

	"optidim/dimensioning"
)

// These lists feed the help, the completion and the messages alike.

// option is a key with its label.
type option = dimensioning.Option

// mapped returns what convert makes of each item. It is never nil, which JSON would write as null.
func mapped[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

func keysOf(options []option) []string {
	return mapped(options, func(o option) string { return o.Key })
}

func modelsFor(role dimensioning.Role) (models []option) {
	for _, p := range dimensioning.Problems() {
		if role != dimensioning.Generation || p.Generates != "" {
			models = append(models, option{Key: p.Key, Label: p.Summary})
		}
	}
	return models
}

func paramKeys(p *dimensioning.Problem, keep func(*dimensioning.Param) bool) (keys []option) {
	for i := range p.Params {
		if q := &p.Params[i]; keep(q) {
			keys = append(keys, option{Key: q.Key, Label: q.Label})
		}
	}
	return keys
}

func sweptKeys(p *dimensioning.Problem) []option {
	return paramKeys(p, func(q *dimensioning.Param) bool {
		return q.Role == dimensioning.Modelling && q.Shape == dimensioning.Scalar
	})
}

func familyKeys(p *dimensioning.Problem) []option {
	return paramKeys(p, func(q *dimensioning.Param) bool {
		return q.Role == dimensioning.Modelling && (q.Shape == dimensioning.Scalar || len(q.Choices) > 1)
	})
}

func unknownKeys(p *dimensioning.Problem) (keys []option) {
	for _, u := range p.Unknowns {
		labels := mapped(u.Keys, func(key string) string { return p.Param(key).Label })
		keys = append(keys, option{Key: strings.Join(u.Keys, ","), Label: strings.Join(labels, ", ")})
	}
	return keys
}

func resultKeys(p *dimensioning.Problem) []option {
	return mapped(p.Results, func(r dimensioning.Result) option { return option{Key: r.Key, Label: r.Label} })
}

func targetKeys(p *dimensioning.Problem) (keys []option) {
	for _, r := range p.Results {
		if r.Target {
			keys = append(keys, option{Key: r.Key, Label: r.Label})
		}
	}
	return keys
}

func viewKeys(p *dimensioning.Problem) []option {
	return mapped(p.Views, func(v dimensioning.View) option { return option{Key: v.Key, Label: v.Title} })
}
