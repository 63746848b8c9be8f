package fishref

import "errors"

// The library's errors wrap one of these; test for them with [errors.Is].
var (
	// ErrInvalid means that the input is wrong. The message names the place.
	ErrInvalid = errors.New("invalid input")
	// ErrUndefined means that the input is sound but has no such quantity.
	ErrUndefined = errors.New("undefined")
	// ErrNotConverged means that an iterative method did not settle.
	ErrNotConverged = errors.New("not converged")
	// ErrTooLarge means that a request or a file is beyond a stated limit.
	ErrTooLarge = errors.New("too large")
)
