package length_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/stock"
)

func evenly(first, step float64, count int) []float64 {
	xs := make([]float64, count)
	for i := range xs {
		xs[i] = first + float64(i)*step
	}
	return xs
}

func oneYear(lengths, numbers []float64) []stock.LengthFrequency {
	return []stock.LengthFrequency{{Year: 2020, Lengths: lengths, Numbers: numbers}}
}

func classify(t testing.TB, lengths, numbers []float64, o length.ClassOptions) length.Data {
	t.Helper()
	d, err := length.Classify(oneYear(lengths, numbers), o)
	require.NoError(t, err)
	return d
}

func zOf(t *testing.T, d length.Data, o length.ZOptions) length.ZResult {
	t.Helper()
	r, err := length.Z(d, o)
	require.NoError(t, err)
	return r
}

func equilibrium(t testing.TB, edges []float64, f length.Fishing, o length.LBSPROptions) length.EquilibriumResult {
	t.Helper()
	r, err := length.Equilibrium(edges, f, o)
	require.NoError(t, err)
	return r
}

func lbspr(t testing.TB, d length.Data, o length.LBSPROptions) length.LBSPRResult {
	t.Helper()
	r, err := length.LBSPR(t.Context(), d, o)
	require.NoError(t, err)
	return r
}
