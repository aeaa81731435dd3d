package dimensioning

import (
	"errors"
	"fmt"
)

// InputError says which input is refused, and why.
type InputError struct {
	Key     string // a parameter, a TargetKey, or a setting such as "for"
	Message string

	// NotModelled says that the inputs are sound but only a simulation covers them.
	NotModelled bool

	// Unreachable says that the inputs are sound but no design meets their target.
	Unreachable bool

	limit bool
}

func (e *InputError) Error() string { return e.Key + ": " + e.Message }

// badInput refuses a value. The message follows the key, starts in lower case
// and says what is accepted.
func badInput(key, format string, args ...any) *InputError {
	return &InputError{Key: key, Message: fmt.Sprintf(format, args...)}
}

// pastLimit refuses a design that is too much work, saying what to reduce.
// A search that runs into it reports BeyondLimit.
func pastLimit(key, format string, args ...any) *InputError {
	e := badInput(key, format, args...)
	e.limit = true
	return e
}

// notModelled refuses a design that no formula covers but the simulator does.
func notModelled(key, format string, args ...any) *InputError {
	e := badInput(key, format, args...)
	e.NotModelled = true
	return e
}

// TargetKey is the Key of an InputError about the target on a result.
func TargetKey(result string) string { return "target " + result }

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
	if e := refusal(err); e != nil {
		return []*InputError{e}
	}
	return nil
}

// refusal returns the first refused input in err, or nil.
func refusal(err error) *InputError {
	e, _ := errors.AsType[*InputError](err)
	return e
}
