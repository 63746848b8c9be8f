package parallel

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLowestFailureWins(t *testing.T) {
	for _, workers := range []int{1, 2, 7} {
		err := Pool{Workers: workers}.For(t.Context(), 1000, func(i int) error {
			if i%100 == 37 {
				return fmt.Errorf("task %d", i)
			}
			return nil
		})
		require.EqualError(t, err, "task 37")
	}
}

func TestProgressCancellationAndPanic(t *testing.T) {
	var last int
	require.NoError(t, Pool{Progress: func(done, _ int) { last = done }}.For(t.Context(), 333, func(int) error { return nil }))
	require.Equal(t, 333, last)

	ctx, cancel := context.WithCancel(t.Context())
	require.ErrorIs(t, Pool{}.For(ctx, 1000, func(int) error { cancel(); return nil }), context.Canceled)
	require.ErrorContains(t, Pool{}.For(t.Context(), 9, func(int) error { panic("oops") }), "replicate 0 panicked: oops")
}
