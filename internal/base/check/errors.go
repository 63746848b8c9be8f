// Package check builds the library's errors and tests arguments.
package check

import (
	"fmt"

	"github.com/fishref/fishref"
)

// A failure reads as its message alone, so that the message can serve as the
// reason of an undefined value.
type failure struct {
	kind error
	text string
}

func (f failure) Error() string { return f.text }
func (f failure) Unwrap() error { return f.kind }

// Invalid returns an error that wraps [fishref.ErrInvalid].
func Invalid(format string, args ...any) error {
	return failure{kind: fishref.ErrInvalid, text: fmt.Sprintf(format, args...)}
}

// Undefined returns an error that wraps [fishref.ErrUndefined].
func Undefined(format string, args ...any) error {
	return failure{kind: fishref.ErrUndefined, text: fmt.Sprintf(format, args...)}
}

// NotConverged returns an error that wraps [fishref.ErrNotConverged].
func NotConverged(format string, args ...any) error {
	return failure{kind: fishref.ErrNotConverged, text: fmt.Sprintf(format, args...)}
}

// TooLarge returns an error that wraps [fishref.ErrTooLarge].
func TooLarge(format string, args ...any) error {
	return failure{kind: fishref.ErrTooLarge, text: fmt.Sprintf(format, args...)}
}

// In puts a place before an error's message, and passes nil through.
func In(place string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", place, err)
}
