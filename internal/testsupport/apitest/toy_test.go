package apitest

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// The toy stock that most tests here work on, with its biology and its true curve.
var (
	assessed = toy.Assessed()
	peels    = []stock.Stock{assessed.Until(2005), assessed.Until(2004), assessed.Until(2003)}
	schedule = toy.Grown(1, 8, 0.2)
	hockey   = srr.HockeyStick{Slope: 1, Breakpoint: 150}
)

func toyHistory(t *testing.T) stock.Summary {
	t.Helper()
	history, err := assessed.History()
	require.NoError(t, err)
	return history
}

func toyPairs(t *testing.T) srr.Data {
	t.Helper()
	pairs, _, err := assessed.Pairs(stock.PairOptions{})
	require.NoError(t, err)
	return pairs
}

// toyProduction has the catch, and the true biomass as an index.
func toyProduction(t *testing.T) production.Data {
	t.Helper()
	history := toyHistory(t)
	return production.Data{
		Catch:   history.Catch,
		Indices: []production.Index{{Series: history.Biomass}},
	}
}

// noisyModel has recruitment errors, and starts from equilibrium at an F of 0.3.
func noisyModel(t *testing.T) (risk.Model, risk.Start) {
	t.Helper()
	m := risk.Model{
		Biology:     []perrecruit.Schedule{schedule},
		Recruitment: []srr.Draw{{Curve: hockey, Sigma: 0.3}},
	}
	start, err := risk.EquilibriumStart(m, 0.3)
	require.NoError(t, err)
	return m, start
}
