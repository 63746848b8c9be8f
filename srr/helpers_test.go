package srr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

func parametricModels() []srr.Model {
	return []srr.Model{
		srr.ConstantModel{},
		srr.RickerModel{},
		srr.BevertonHoltModel{},
		srr.HockeyStickModel{},
		srr.SmoothHockeyStickModel{},
		srr.ShepherdModel{},
	}
}

func allModels() []srr.Model {
	return append(parametricModels(), srr.NSRModel{}, srr.KernelModel{}, srr.LOWESSModel{})
}

// forEachModel runs a subtest under each model's name.
func forEachModel(t *testing.T, models []srr.Model, test func(t *testing.T, m srr.Model)) {
	t.Helper()
	for _, m := range models {
		t.Run(srr.RecordOf(m).Name, func(t *testing.T) { test(t, m) })
	}
}

func fitModel(t *testing.T, m srr.Model, d srr.Data) srr.Fit[srr.Curve] {
	t.Helper()
	fit, err := m.Fit(d)
	require.NoError(t, err)
	return fit
}

func pairsOf(t *testing.T, s stock.Stock) srr.Data {
	t.Helper()
	d, _, err := s.Pairs(stock.PairOptions{})
	require.NoError(t, err)
	return d
}

// realPairs skips the test if there are no conformance data.
func realPairs(t *testing.T, name string) srr.Data {
	t.Helper()
	return pairsOf(t, conformance.Stock(t, name))
}

// defined returns a value that must exist.
func defined(t *testing.T, v fishref.Value) float64 {
	t.Helper()
	x, ok := v.Get()
	require.True(t, ok, v.Reason())
	return x
}
