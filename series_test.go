package fishref_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
)

func TestSpanReachesOverGaps(t *testing.T) {
	s := fishref.NewSeries(2000, []float64{math.NaN(), 1, math.NaN(), 3})
	require.Equal(t, 2, s.Len())
	require.Equal(t, fishref.Range{First: 2001, Last: 2003}, s.Span())
}
