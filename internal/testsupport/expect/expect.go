// Package expect holds the assertions that testify lacks.
package expect

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// InDeltaSlice also requires equal lengths. Testify's own passes a slice that is too short.
func InDeltaSlice(t testing.TB, want, got []float64, delta float64, message ...any) {
	t.Helper()
	require.Len(t, got, len(want), message...)
	require.InDeltaSlice(t, want, got, delta, message...)
}
