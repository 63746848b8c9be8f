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

	got, err := findFlim(t.Context(), m, pairs, blim, flimRule{buffer: buffer{sigma: sigmaF}}, simulation{replicates: 50})
	require.NoError(t, err)
	flim := number(t, got.flim)
	require.InDelta(t, spawnOnceF(blim), flim, 0.002)
	require.InEpsilon(t, flim*math.Exp(-1.645*sigmaF), number(t, got.fpaBuffer), 1e-12)
}

func TestFlimTakesItsOwnCurvesAndTheMeans(t *testing.T) {
	const blim = 40
	pairs := toy.Pairs(1, 30, srr.Constant{Recruits: testRecruits}, 0.001)
	m := spawnOnce(0)

	// Spawners weigh 1 in two years of three, and 4 in the other. The median is 1 and the mean 2.
	heavy := spawnOnce(0).Biology[0]
	heavy.StockWeight = []float64{4, 4}
	m.Biology = append(m.Biology, m.Biology[0], heavy)
	m.Selectivity = m.Biology

	rule := flimRule{models: []srr.Model{srr.ConstantModel{}}, atMeans: true, buffer: buffer{factor: 1.4}}
	got, err := findFlim(t.Context(), m, pairs, blim, rule, simulation{replicates: 50})
	require.NoError(t, err)
	require.InDelta(t, spawnOnceF(blim/2), number(t, got.flim), 0.003)
	require.InDelta(t, spawnOnceF(blim/2)/1.4, number(t, got.fpaBuffer), 0.003)
	require.Contains(t, got.flim.Basis, "with constant and no advice error; mean biology")
}
