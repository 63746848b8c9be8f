package check

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/fishref/fishref"
)

// Limits that hold across the library, all well above real use.
const (
	MaxAges       = 300
	MaxYears      = 10_000
	MaxYear       = 100_000
	MaxReplicates = 10_000_000
	MaxBytes      = 4 << 30
)

// Count gives a zero count its default, and keeps any other from 1 to limit.
func Count(name string, n *int, fallback, limit int) error {
	if *n == 0 {
		*n = fallback
	}
	if *n < 1 {
		return Invalid("%s is %d; it must be at least 1", name, *n)
	}
	if *n > limit {
		return TooLarge("%s is %d; the limit is %d", name, *n, limit)
	}
	return nil
}

// Between requires a whole number from low to high.
func Between(name string, n, low, high int) error {
	if n < low || n > high {
		return Invalid("%s is %d; it must be from %d to %d", name, n, low, high)
	}
	return nil
}

// Size requires a count from low to limit. Beyond the limit, the error is both
// too large and invalid.
func Size(name string, n, low, limit int) error {
	if n > limit {
		kind := errors.Join(fishref.ErrTooLarge, fishref.ErrInvalid)
		return failure{kind: kind, text: fmt.Sprintf("%s is %d; the limit is %d", name, n, limit)}
	}
	return Between(name, n, low, limit)
}

// Memory refuses work that would hold more than MaxBytes. It is counted in words
// of eight bytes.
func Memory(what string, words float64) error {
	const bytesPerWord, gibibyte = 8, 1 << 30
	bytes := bytesPerWord * words
	if bytes > MaxBytes {
		// Round up to a tenth, so that the need never reads as equal to the limit.
		needed := math.Ceil(10*bytes/gibibyte) / 10
		return TooLarge("%s would need %.1f GiB of memory; the limit is %d GiB", what, needed, MaxBytes/gibibyte)
	}
	return nil
}

// Context returns the error of a context that is nil or has ended.
func Context(ctx context.Context) error {
	if ctx == nil {
		return Invalid("the context is nil")
	}
	return ctx.Err()
}
