package risk_test

import (
	"context"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

var (
	hockey = srr.HockeyStick{Slope: 1, Breakpoint: 100}
	ricker = srr.Ricker{A: 1, B: 0.002}
)

func model(s perrecruit.Schedule, d srr.Draw) risk.Model {
	return risk.Model{Biology: []perrecruit.Schedule{s}, Recruitment: []srr.Draw{d}}
}

func noisy() risk.Model {
	return model(toy.Grown(1, 8, 0.2), srr.Draw{Curve: hockey, Sigma: 0.5, Rho: 0.3})
}

// testingT is what the tests of packages testing and rapid have in common.
type testingT interface {
	require.TestingT
	Helper()
	Context() context.Context
}

// defined returns the number of a value that must have one.
func defined(t testingT, v fishref.Value) float64 {
	t.Helper()
	x, ok := v.Get()
	require.True(t, ok, v.Reason())
	return x
}

func scan(t testingT, m risk.Model, o risk.ScanOptions) risk.ScanResult {
	t.Helper()
	r, err := risk.Scan(t.Context(), m, o)
	require.NoError(t, err)
	return r
}

// simulateRow takes options with one value of F.
func simulateRow(t testingT, m risk.Model, o risk.ScanOptions) risk.Row {
	t.Helper()
	rows, _, err := risk.Simulate(t.Context(), m, o)
	require.NoError(t, err)
	require.Len(t, rows, 1)
	return rows[0]
}

func equilibriumAt(t testingT, s perrecruit.Schedule, c srr.Curve, f float64) refpoints.Equilibrium {
	t.Helper()
	e, err := refpoints.EquilibriumAt(s, c, f)
	require.NoError(t, err)
	return e
}

func equilibriumStart(t testingT, m risk.Model, f float64) risk.Start {
	t.Helper()
	start, err := risk.EquilibriumStart(m, f)
	require.NoError(t, err)
	return start
}

func pairsOf(t testingT, s stock.Stock) srr.Data {
	t.Helper()
	pairs, _, err := s.Pairs(stock.PairOptions{})
	require.NoError(t, err)
	return pairs
}

func scheduleOf(t testingT, s stock.Stock, o stock.ScheduleOptions) perrecruit.Schedule {
	t.Helper()
	schedule, _, err := s.Schedule(o)
	require.NoError(t, err)
	return schedule
}

func project(t testingT, m risk.Model, start risk.Start, targets []risk.Target, o risk.ProjectOptions) risk.Projection {
	t.Helper()
	p, err := risk.Project(t.Context(), m, start, targets, o)
	require.NoError(t, err)
	return p
}

var byFleet = []risk.Target{{Quantity: risk.ByFleet}}
