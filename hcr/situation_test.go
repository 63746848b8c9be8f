package hcr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// situation has an SSB of 2 x 40 + 3 x 40 = 200 in the advice year, and a biomass of 300.
func situation() hcr.Situation {
	return hcr.Situation{
		Year:      2020,
		FirstYear: 2020,
		Advice:    fishref.NewSeries(2019, []float64{100}),
		Estimate: hcr.Estimate{
			Start:       risk.Start{Year: 2020, Numbers: []float64{100, 40, 40}, F: 0.3},
			Schedule:    toy.Schedule(),
			Recruitment: srr.Constant{Recruits: 100},
		},
	}
}

// catchAt is the Baranov catch from that biomass.
func catchAt(f float64) float64 {
	return 300 * f / (f + 0.2) * (1 - math.Exp(-f-0.2))
}

// nextSSB is 2 x 100 + 3 x 80 after a year's mortality.
func nextSSB(f float64) float64 {
	return 440 * math.Exp(-f-0.2)
}

func TestBasisSaysWhichSSB(t *testing.T) {
	s := situation()
	s.Year = 2021
	s.StatusQuo = true
	s.Estimate.Start.PastSSB = []float64{77}
	for _, c := range []struct {
		basis hcr.Basis
		ssb   float64
	}{
		{basis: hcr.LastDataYear, ssb: 77},
		{basis: hcr.AssessmentYear, ssb: 200},
		{basis: hcr.AdviceYear, ssb: nextSSB(0.3)},
	} {
		t.Run(string(c.basis), func(t *testing.T) {
			ssb, err := s.SSB(c.basis)
			require.NoError(t, err)
			require.InDelta(t, c.ssb, ssb, 1e-9)
		})
	}
}

func TestChangedSituationIsForecastAfresh(t *testing.T) {
	s := situation()
	before, err := s.SSB("")
	require.NoError(t, err)
	require.InDelta(t, 200, before, 1e-9)

	s.Estimate.Start.Numbers = []float64{100, 20, 20}
	after, err := s.SSB("")
	require.NoError(t, err)
	require.InDelta(t, 100, after, 1e-9)
}

func TestTheIntermediateYearTakesItsOwnAdvice(t *testing.T) {
	s := situation()
	s.Year = 2021
	s.Advice = fishref.NewSeries(2019, []float64{catchAt(0.1), catchAt(0.6)})
	ssb, err := s.SSB(hcr.AdviceYear)
	require.NoError(t, err)
	require.InDelta(t, nextSSB(0.6), ssb, 1e-8)
}
