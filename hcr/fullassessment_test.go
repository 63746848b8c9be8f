package hcr_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

func TestFullAssessmentOfExactDataHitsTheTarget(t *testing.T) {
	p := constantF(0.2)
	p.Assessment = hcr.FullAssessment{Method: diagnostic.XSA{Options: xsa.Options{Baranov: true, NoShrinkage: true}}}
	e := evaluate(t, 0, p, hcr.Options{History: slices.Repeat([]float64{0.3}, 12), Years: 6, Replicates: 1})
	require.Zero(t, e.NotConverged)
	require.InDelta(t, 0.2, lastYear(e).F.Mean, 1e-3)
}
