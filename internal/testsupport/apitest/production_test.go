package apitest

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
)

// exactSchaefer has r 0.4 and K 1000, and an index at the end of each year.
func exactSchaefer() production.Data {
	const r, k = 0.4, 1000
	var catch, index []float64
	biomass := float64(k)
	for year := range 22 {
		harvestRate := 0.18 + 0.15*math.Sin(float64(year)/3) // it swings, to give contrast
		taken := biomass * harvestRate
		biomass += r*biomass*(1-biomass/k) - taken
		catch = append(catch, taken)
		index = append(index, biomass/50)
	}
	return production.Data{
		Catch:   fishref.NewSeries(1990, catch),
		Indices: []production.Index{{Series: fishref.NewSeries(1990, index), Timing: production.YearEnd}},
	}
}

func TestAnIndexIsFittedAtItsOwnTimeOfYear(t *testing.T) {
	fit, err := production.Fit(t.Context(), exactSchaefer(), production.Options{})
	require.NoError(t, err)
	require.InEpsilon(t, 0.4, fit.R, 1e-4)
	require.InEpsilon(t, 1000, fit.K, 1e-4)
}

func TestANarrowPriorIsUsed(t *testing.T) {
	o := production.StateSpaceOptions{Replicates: 40, BurnIn: 500, Thin: 2}
	o.Priors.R = distuv.Uniform{Min: 0.411, Max: 0.412}
	p, err := production.StateSpace(t.Context(), exactSchaefer(), o)
	require.NoError(t, err)
	require.InDelta(t, 0.4115, p.R.Median, 0.0005)
}
