package dimensioning

import (
	"errors"

	"optidim/dimensioning/internal/model"
	"optidim/dimensioning/internal/words"
)

// InputError says which input is refused, and why. Its fields are:
//
//	Key         string // a parameter, a TargetKey, or a setting such as "for"
//	Message     string // follows the key, and says what is accepted
//	NotModelled bool   // the input is sound, but only a simulation covers it
//	Unreachable bool   // the input is sound, but no design meets its target
type InputError = model.InputError

// badInput refuses a setting, or an input by the name that was typed.
func badInput(name, format string, args ...any) *InputError {
	return model.BadInput(model.NewKey(name), format, args...)
}

// TargetKey is the Key of an InputError about the target on a result.
func TargetKey(result string) string { return model.TargetOn(model.NewKey(result)).String() }

// Misspelt says that word is none of known, and suggests the nearest or lists them all.
func Misspelt(word string, known []string) string { return words.Misspelt(word, known) }

// Faults lists the refused inputs in an error of this package. Any other
// failure has none.
func Faults(err error) []*InputError {
	var joined interface{ Unwrap() []error }
	if errors.As(err, &joined) {
		var all []*InputError
		for _, e := range joined.Unwrap() {
			all = append(all, Faults(e)...)
		}
		return all
	}
	if e := model.Refusal(err); e != nil {
		return []*InputError{e}
	}
	return nil
}
