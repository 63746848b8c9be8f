package xsa_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/stock/xsa"
)

func TestPeelsOfExactDataAgree(t *testing.T) {
	s := simulation{years: 25}.stock()
	r, err := xsa.Retrospective(t.Context(), s, xsa.RetrospectiveOptions{
		XSA: xsa.Options{PlateauAge: new(5), NoShrinkage: true, Tolerance: 1e-11},
	})
	require.NoError(t, err)
	require.Len(t, r.Peels, 5)
	requireTruth(t, s.Until(1980), r.Peels[4])
}

func TestEachPeelHasItsOwnBootstrap(t *testing.T) {
	s := simulation{years: 15, surveySD: 0.3}.withBiology()
	o := xsa.RetrospectiveOptions{XSA: loose, Peels: 2, Replicates: 4, WholeYears: true, Seed: 5}
	r, err := xsa.Retrospective(t.Context(), s, o)
	require.NoError(t, err)

	alone := bootstrap(t, s.Until(1973), xsa.BootstrapOptions{XSA: loose, Replicates: 4, WholeYears: true, Seed: 5})
	require.Equal(t, alone.Reference.Stock.Reported.Uncertainty, r.Peels[1].Reported.Uncertainty)
}
