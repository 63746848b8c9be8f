package main

import (
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func TestMCMCWithASearchIsRefusedInFlags(t *testing.T) {
	s := sampling{model: "ricker"}
	require.ErrorContains(t, s.check(srr.ExtendedOptions{Regimes: srr.Regimes{Search: true}}), "-search-regime")
}

func TestYearIsATrend(t *testing.T) {
	pairs := toy.Pairs(1, 5, srr.Constant{Recruits: 1}, 0.1)
	x := extension{covariates: "year"}
	require.NoError(t, x.resolve(new(cli.App), stock.Stock{}, pairs))
	require.Equal(t, []float64{1970, 1971, 1972, 1973, 1974}, x.options.Covariates[0].Values)

	x = extension{covariates: "absent"}
	require.ErrorContains(t, x.resolve(new(cli.App), stock.Stock{}, pairs), `no column is called "absent"`)
}

func TestAutocorrelationIsNoFaultUnderAR1(t *testing.T) {
	pairs := toy.Pairs(1, 40, srr.Constant{Recruits: 1}, 0.05)
	for i := range pairs.Recruits {
		pairs.Recruits[i] *= math.Exp(math.Sin(float64(i) / 3))
	}
	notes := func(o srr.ExtendedOptions) string {
		fit, err := srr.FitExtended(pairs, srr.ConstantModel{}, o)
		require.NoError(t, err)
		checks, err := diagnose(new(cli.App), pairs, fit)
		require.NoError(t, err)
		return fmt.Sprint(checks.Notes)
	}
	require.Contains(t, notes(srr.ExtendedOptions{}), "autocorrelated")
	require.NotContains(t, notes(srr.ExtendedOptions{AR1: true}), "autocorrelated")
}
