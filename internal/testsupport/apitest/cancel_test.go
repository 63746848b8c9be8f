package apitest

import (
	"context"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/require"
)

// A fuse is a context that ends once it has been consulted so many times.
type fuse struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func newFuse(ctx context.Context, length int64) *fuse {
	f := &fuse{}
	f.Context, f.cancel = context.WithCancel(ctx)
	f.left.Store(length)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

// TestCancellation ends the context at moments from the start of each call to its end.
func TestCancellation(t *testing.T) {
	t.Parallel()
	isContext := func(arg reflect.Value) bool { return arg.Type() == reflect.TypeFor[context.Context]() }
	for _, c := range allCalls(t, fixtures(t)) {
		at := slices.IndexFunc(c.args, isContext)
		if at < 0 {
			continue
		}
		t.Run(c.name, func(t *testing.T) {
			run := func(f *fuse) error {
				defer f.cancel()
				_, err := c.try(c.with(at, reflect.ValueOf(f)))
				return err
			}
			whole := newFuse(t.Context(), math.MaxInt64)
			require.NoError(t, run(whole))
			consulted := math.MaxInt64 - whole.left.Load()
			require.Positive(t, consulted)

			const moments = 12
			for i := range int64(moments) {
				if c.skips(fmt.Sprint("moment ", i)) {
					continue
				}
				f := newFuse(t.Context(), consulted*i/moments)
				err := run(f)
				if f.left.Load() < 0 {
					require.ErrorIs(t, err, context.Canceled, "moment %d of %d", i, moments)
				}
			}
		})
	}
}
