package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

// Every pair lies on the plateau, so Flim is where that recruitment gives Blim.
func TestFlimHoldsThePlateauAtBlim(t *testing.T) {
	const blim, sigmaF = 40, 0.3
	pairs := toy.Pairs(1, 30, srr.Constant{Recruits: testRecruits}, 0.001)
	floats.AddConst(blim, pairs.SSB)
	m := spawnOnce(0)
	m.Recruitment = nil // the step draws its own

	got, err := findFlim(t.Context(), m, pairs, blim, sigmaF, simulation{replicates: 50})
	require.NoError(t, err)
	flim := number(t, got.flim)
	require.InDelta(t, spawnOnceF(blim), flim, 0.002)
	require.InEpsilon(t, flim*math.Exp(-1.645*sigmaF), number(t, got.fpaBuffer), 1e-12)
}
