package bam_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toyfit"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

type expected struct {
	Years, Ages   toyfit.Span
	SSB, Recruits toyfit.Ends
	F             toyfit.Ends        `json:"f_full"`
	Points        map[string]float64 `json:"own_reference_points"`
}

func TestRealRuns(t *testing.T) {
	toyfit.EachRealSet(t, "bam", func(t *testing.T, want expected, s stock.Stock) {
		assert.Equal(t, want.Years.Range(), s.N.Years)
		assert.Equal(t, want.Ages.Range(), s.N.Ages)
		want.SSB.Require(t, s.Summary.SSB, "SSB")
		want.Recruits.Require(t, s.Summary.Recruits, "recruits")
		want.F.Require(t, s.Reported.F, "F")
		toyfit.RequireOwnSSB(t, s, toyfit.Printing)
		toyfit.RequireOwnCatch(t, s, toyfit.Printing)

		p := s.Reported.Points
		i := slices.IndexFunc(p.AtSPR, func(at reported.SPRPoint) bool { return at.Fraction == 0.4 })
		require.GreaterOrEqual(t, i, 0)
		for name, got := range map[string]fishref.Value{
			"Fmsy": p.Fmsy, "SSBmsy": p.Bmsy, "SSB0": p.B0, "F40": p.AtSPR[i].F,
			"R.sigma.par": s.Reported.Curve.Sigma,
		} {
			assert.Equal(t, fishref.Defined(want.Points[name]), got, name)
		}

		// What is kept must be enough to find BAM's points again, to the step of its grid.
		const gridStep = 0.015
		e := equilibriumOf(s)
		unfished, _ := e.perRecruit(0)
		spawners, _ := e.perRecruit(want.Points["F40"])
		assert.InEpsilon(t, 0.4, spawners/unfished, gridStep)
		assert.InEpsilon(t, want.Points["msy.klb"]*tonnesInKlb, e.landings(want.Points["Fmsy"]), 1e-3)
		if !s.Notes.Has(fishref.NoteBoundary) {
			assert.InEpsilon(t, want.Points["Fmsy"], e.fmsy(), gridStep)
		}
	})
}

// An equilibrium has each fleet's last selectivity, at its geometric mean F over the years of effort.
type equilibrium struct {
	stock.Stock
	// f peaks at 1, and landed is the landed F times its weight.
	f, landed []float64
}

func lastRow(t stock.Table) []float64 { return t.Values[len(t.Values)-1] }

func equilibriumOf(s stock.Stock) equilibrium {
	e := equilibrium{Stock: s, f: make([]float64, s.N.Ages.Len()), landed: make([]float64, s.N.Ages.Len())}
	years := s.Reported.Points.EffortYears.Len()
	add := func(part stock.Removals, isLanded bool) {
		if part.F.IsZero() || slices.Max(lastRow(part.F)) == 0 {
			return
		}
		effort := 1 / slices.Max(lastRow(part.F))
		for _, row := range part.F.Values[len(part.F.Values)-years:] {
			effort *= math.Pow(slices.Max(row), 1/float64(years))
		}
		for a, f := range lastRow(part.F) {
			e.f[a] += effort * f
			if isLanded && f > 0 {
				e.landed[a] += effort * f * lastRow(part.Weight)[a]
			}
		}
	}
	for _, fleet := range s.Sexes[0].Fleets {
		add(fleet.Landings, true)
		add(fleet.Discards, false)
	}
	peak := slices.Max(e.f)
	for a := range e.f {
		e.f[a] /= peak
		e.landed[a] /= peak
	}
	return e
}

func (e equilibrium) perRecruit(f float64) (spawners, landings float64) {
	alive := 1.0
	for a, m := range lastRow(e.M) {
		z := m + f*e.f[a]
		if a == len(e.f)-1 {
			alive /= 1 - math.Exp(-z)
		}
		survival := math.Exp(-z * lastRow(e.MBeforeSpawning)[a])
		spawners += alive * survival * lastRow(e.Maturity)[a] * lastRow(e.StockWeight)[a]
		landings += alive * (1 - math.Exp(-z)) * f * e.landed[a] / z
		alive *= math.Exp(-z)
	}
	return spawners, landings
}

func (e equilibrium) landings(f float64) float64 {
	spawners, landings := e.perRecruit(f)
	c := e.Reported.Curve
	h := c.Steepness.Or(1)
	return landings * (c.R0*c.BiasCorrection.Or(1)*4*h*spawners - c.B0*(1-h)) / ((5*h - 1) * spawners)
}

func (e equilibrium) fmsy() (best float64) {
	for f := 0.001; f < 3; f += 0.001 {
		if e.landings(f) > e.landings(best) {
			best = f
		}
	}
	return best
}
