package dls_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
)

func TestPrincipalComponents(t *testing.T) {
	// Two indices with correlation 0.8 have components of (1 ± 0.8) / 2.
	components, err := dls.PrincipalComponents([]fishref.Series{series(1, 2, 3, 4), series(10, 30, 20, 40)})
	require.NoError(t, err)
	require.InDelta(t, 0.9, components[0].Share, 1e-12)
	require.InDelta(t, 0.1, components[1].Share, 1e-12)
	require.InDelta(t, math.Sqrt2/2, components[0].Loadings[1], 1e-12)
}
