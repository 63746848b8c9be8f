package parallel

import (
	"context"
	"fmt"

	"github.com/fishref/fishref/internal/base/check"
)

// ErrPanicked is wrapped by the error of detached work that panicked.
var ErrPanicked = check.Invalid("the work panicked")

// Detach runs work that cannot watch a context, and returns as soon as the context
// ends. The work is then left to finish unseen, so it must touch nothing of the
// caller's caller: give it copies.
func Detach[T any](ctx context.Context, work func() (T, error)) (T, error) {
	type outcome struct {
		value T
		err   error
	}
	var none T
	if err := check.Context(ctx); err != nil {
		return none, err
	}
	finished := make(chan outcome, 1)
	run := func() {
		defer func() {
			if cause := recover(); cause != nil {
				finished <- outcome{err: fmt.Errorf("%w: %v", ErrPanicked, cause)}
			}
		}()
		value, err := work()
		finished <- outcome{value: value, err: err}
	}
	if ctx.Done() == nil {
		run()
	} else {
		go run()
	}
	select {
	case o := <-finished:
		return o.value, o.err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}
