package model

import (
	"errors"
	"fmt"

	"optidim/dimensioning/internal/words"
)

// InputError says which input is refused, and why. Package dimensioning explains its fields.
type InputError struct {
	Key, Message             string
	NotModelled, Unreachable bool

	pastLimit, noFormula bool
}

func (e *InputError) Error() string { return e.Key + ": " + e.Message }

// BadInput refuses a value. The message follows the key, starts in lower case
// and says what is accepted.
func BadInput(key Key, format string, args ...any) *InputError {
	return &InputError{Key: key.name, Message: fmt.Sprintf(format, args...)}
}

// PastLimit refuses a design that is too much work, saying what to reduce.
// A search that runs into it reports BeyondLimit.
func PastLimit(key Key, format string, args ...any) *InputError {
	e := BadInput(key, format, args...)
	e.pastLimit = true
	return e
}

// NotModelled refuses a design that the chosen method does not cover but the simulator does.
func NotModelled(key Key, format string, args ...any) *InputError {
	e := BadInput(key, format, args...)
	e.NotModelled = true
	return e
}

// NoFormula is NotModelled for a design that no method covers. The framework simulates it instead.
func NoFormula(key Key, format string, args ...any) *InputError {
	e := NotModelled(key, format, args...)
	e.noFormula = true
	return e
}

// The settings that an error may name in place of a parameter.
var (
	TargetSetting = NewKey("target")
	ChartSetting  = NewKey("chart")
)

// TargetOn is the key of an error about the target on a result.
func TargetOn(result Key) Key { return NewKey("target " + result.name) }

// Refusal returns the first refused input in err, or nil.
func Refusal(err error) *InputError {
	e, _ := errors.AsType[*InputError](err)
	return e
}

// IsPastLimit reports whether err is a refusal by PastLimit.
func IsPastLimit(err error) bool { return Refusal(err) != nil && Refusal(err).pastLimit }

// IsNoFormula reports whether err is a refusal by NoFormula.
func IsNoFormula(err error) bool { return Refusal(err) != nil && Refusal(err).noFormula }

// UnlessRefusal returns err, or nil if it refuses an input. It suits a result that an answer can do without.
func UnlessRefusal(err error) error {
	if Refusal(err) == nil {
		return err
	}
	return nil
}

// NoSuchParam refuses a typed name, and suggests the nearest.
func (p *Problem) NoSuchParam(name string) error {
	names := make([]string, len(p.Params))
	for i, q := range p.Params {
		names[i] = q.Key.name
	}
	return BadInput(NewKey("key"), "%s", words.Misspelt(name, names))
}

// Missing refuses a design that lacks the parameter.
func (q *Param) Missing() error { return BadInput(q.Key, "is needed; it takes %s", q.Accepts()) }
