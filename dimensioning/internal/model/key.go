// Package model is what an entry of the catalogue declares and is given: a [Problem] with its
// parameters, results and [Evaluator], the [Values] of a design, the [Job] of answering for it,
// and the ways to refuse an input.
package model

import "strings"

// Key names a parameter or a result. It is not a string, so that a model can only
// use the keys that it has made, and a mistyped one does not compile.
type Key struct{ name string }

// NewKey makes the key that users type as name.
func NewKey(name string) Key { return Key{name} }

func (k Key) String() string { return k.name }

// Names returns the keys as users type them.
func Names(keys []Key) []string {
	var names []string
	for _, key := range keys {
		names = append(names, key.name)
	}
	return names
}

// PlainName forgives the letter case of a typed key, and "-" for "_".
func PlainName(name string) string {
	return strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "-", "_")
}

// KeysOf lists the keys of some parameters.
func KeysOf(params []Param) []Key {
	keys := make([]Key, len(params))
	for i, q := range params {
		keys[i] = q.Key
	}
	return keys
}
