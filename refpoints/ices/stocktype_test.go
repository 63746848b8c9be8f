package ices_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/srr"
)

func TestSuggestType(t *testing.T) {
	pairsAbout := func(c srr.Curve, sigma float64) srr.Data { return toy.Pairs(1, 40, c, sigma) }
	flat := srr.Constant{Recruits: 50}
	spasmodic := pairsAbout(flat, 0.2)
	spasmodic.Recruits[7] = 2000
	narrow := pairsAbout(flat, 0.2)
	floats.AddConst(1000, narrow.SSB)
	falling := toy.Func(func(ssb float64) float64 { return 1 / math.Sqrt(ssb) })

	cases := []struct {
		name  string
		pairs srr.Data
		want  ices.StockType
	}{
		{name: "one huge year class", pairs: spasmodic, want: ices.Spasmodic},
		{name: "hockey stick", pairs: pairsAbout(srr.HockeyStick{Slope: 1, Breakpoint: 100}, 0.2), want: ices.Impaired},
		{name: "straight line", pairs: pairsAbout(srr.Ricker{A: 1}, 0.01), want: ices.NoPlateau},
		{name: "falling curve", pairs: pairsAbout(falling, 0.1), want: ices.Inverse},
		{name: "flat", pairs: pairsAbout(flat, 0.2), want: ices.Unimpaired},
		{name: "little contrast", pairs: narrow, want: ices.NarrowRange},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			evidence, err := ices.SuggestType(t.Context(), c.pairs)
			require.NoError(t, err)
			require.Equal(t, c.want, evidence.Suggested)
		})
	}
}

func TestEvidenceOfCorrelation(t *testing.T) {
	// On the log scale these are ranks, whose correlation has Spearman's formula.
	pairs := srr.Data{
		SSB:      []float64{2, 4, 8, 16, 32, 64},
		Recruits: []float64{4, 2, 16, 8, 64, 32},
	}
	const n, squaredDifferences = 6.0, 6
	const r = 1 - 6*squaredDifferences/(n*(n*n-1))
	// Student's distribution is a polynomial in r at four degrees of freedom.
	const p = 1 - 1.5*r + 0.5*r*r*r

	evidence, err := ices.SuggestType(t.Context(), pairs)
	require.NoError(t, err)
	require.InDelta(t, r, evidence.Correlation.Statistic, 1e-12)
	require.InDelta(t, p, evidence.Correlation.PValue, 1e-9)
}
