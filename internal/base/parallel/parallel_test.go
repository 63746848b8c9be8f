package parallel

import (
	"context"
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestLowestFailureWins(t *testing.T) {
	failOnceInAHundred := func(i int) error {
		if i%100 == 37 {
			return fmt.Errorf("task %d", i)
		}
		return nil
	}
	for _, workers := range []int{1, 2, 7} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) {
			err := Pool{Workers: workers}.For(t.Context(), 1000, failOnceInAHundred)
			require.EqualError(t, err, "task 37")
		})
	}
}

func TestProgressReachesTheTotal(t *testing.T) {
	var last int
	pool := Pool{Progress: func(done, _ int) { last = done }}
	err := pool.For(t.Context(), 333, func(int) error { return nil })
	require.NoError(t, err)
	require.Equal(t, 333, last)
}

func TestCancellationIsAnError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Pool{}.For(ctx, 1000, func(int) error {
		cancel()
		return nil
	})
	require.ErrorIs(t, err, context.Canceled)
}

func TestAPanicIsAnError(t *testing.T) {
	err := Pool{}.For(t.Context(), 9, func(int) error { panic("oops") })
	require.ErrorContains(t, err, "replicate 0 panicked: oops")
}
