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
