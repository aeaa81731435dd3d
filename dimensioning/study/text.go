package study

import (
	"errors"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"
)

// text is a value as it would be typed into a field. A file may also give it
// as a number, a list, or a list of rows.
type text string

type texts map[string]text

func textOf(s string) text { return text(strings.ToValidUTF8(s, "\uFFFD")) }

func textsOf(m map[string]string) texts {
	out := make(texts, len(m))
	for key, s := range m {
		out[key] = textOf(s)
	}
	return out
}

// key reads the text as a key, in any letter case.
func (t text) key() string { return strings.ToLower(strings.TrimSpace(string(t))) }

func (t text) keys() []string {
	return strings.FieldsFunc(t.key(), func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
}

// UnmarshalTOML keeps a number as it is spelt.
func (t *text) UnmarshalTOML(value []byte) error {
	var p unstable.Parser
	p.Reset(append([]byte("value = "), value...))
	if p.NextExpression() {
		if s, ok := flatten(p.Expression().Value(), "; ", " "); ok {
			*t = text(s)
			return nil
		}
	}
	return unstable.NewParserError(value, "%v", errNotText)
}

var errNotText = errors.New("this takes a text in quotes, a number or a list")

// flatten joins nested lists, each depth with its separator.
func flatten(n *unstable.Node, separators ...string) (string, bool) {
	switch {
	case n.Kind == unstable.Integer || n.Kind == unstable.Float:
		return strings.ReplaceAll(string(n.Data), "_", ""), true
	case n.Kind != unstable.Array:
		return string(n.Data), n.Kind != unstable.InlineTable
	case len(separators) == 0:
		return "", false
	}
	var items []string
	for children := n.Children(); children.Next(); {
		item, ok := flatten(children.Node(), separators[1:]...)
		if !ok {
			return "", false
		}
		items = append(items, item)
	}
	return strings.Join(items, separators[0]), true
}
