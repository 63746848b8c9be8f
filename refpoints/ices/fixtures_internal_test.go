package ices

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// The stock of [spawnOnce], and normal quantiles for its closed forms.
const (
	testRecruits = 100
	testM        = 0.2

	z75 = 0.6744898
	z90 = 1.2815516
	z95 = 1.6448536
)

// spawnOnce is a stock that is fished for a year and then spawns once, at a weight
// of 1. Its SSB is thus R exp(-F - M), with R lognormal about a constant.
func spawnOnce(sigma float64) risk.Model {
	return modelOf(perrecruit.Schedule{
		FirstAge:    1,
		Fbar:        fishref.Range{First: 1, Last: 2},
		M:           []float64{testM, testM},
		Maturity:    []float64{0, 1},
		StockWeight: []float64{1, 1},
		Landings:    perrecruit.Fleet{Selectivity: []float64{1, 1}, Weight: []float64{1, 1}},
	}, sigma)
}

// spawnOnceSSB is that stock's median SSB at F, and spawnOnceF its inverse.
func spawnOnceSSB(f float64) float64 { return testRecruits * math.Exp(-f-testM) }
func spawnOnceF(ssb float64) float64 { return math.Log(testRecruits/ssb) - testM }

func modelOf(s perrecruit.Schedule, sigma float64) risk.Model {
	return risk.Model{
		Biology:     []perrecruit.Schedule{s},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: testRecruits}, Sigma: sigma}},
	}
}

// testSimulation pools 20,000 years, which gives a 5% quantile to about 0.015
// standard deviations.
func testSimulation() simulation { return simulation{replicates: 400, seed: 1} }

// number returns the number of a point that must be defined.
func number(t *testing.T, p Point) float64 {
	t.Helper()
	x, ok := p.Value.Get()
	require.True(t, ok, p.Basis)
	return x
}

func codesOf(notes fishref.Notes) []fishref.NoteCode {
	var codes []fishref.NoteCode
	for _, note := range notes {
		codes = append(codes, note.Code)
	}
	return codes
}
