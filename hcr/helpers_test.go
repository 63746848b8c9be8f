package hcr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

var hockey = srr.HockeyStick{Slope: 1, Breakpoint: 100}

// world returns a stock at equilibrium under an F of 0.3, in year 0.
func world(t testing.TB, sigma, rho float64) (risk.Model, risk.Start) {
	t.Helper()
	m := risk.Model{
		Biology:     []perrecruit.Schedule{toy.Grown(1, 10, 0.2)},
		Recruitment: []srr.Draw{{Curve: hockey, Sigma: sigma, Rho: rho}},
	}
	start, err := risk.EquilibriumStart(m, 0.3)
	require.NoError(t, err)
	return m, start
}

// evaluate runs a procedure in the world with independent recruitment errors.
func evaluate(t *testing.T, sigma float64, p hcr.Procedure, o hcr.Options) hcr.Evaluation {
	t.Helper()
	m, start := world(t, sigma, 0)
	e, err := hcr.Evaluate(t.Context(), m, start, p, o)
	require.NoError(t, err)
	return e
}

// onlyRun returns the one replicate of a procedure in the world without recruitment error.
func onlyRun(t *testing.T, p hcr.Procedure, o hcr.Options) hcr.Run {
	t.Helper()
	o.Replicates = 1
	o.KeepRuns = true
	return evaluate(t, 0, p, o).Runs[0]
}

func lastYear(e hcr.Evaluation) risk.Year {
	return e.Years[len(e.Years)-1]
}

func constantF(f float64) hcr.Procedure {
	return hcr.Procedure{Rule: hcr.ConstantF{F: f}}
}

func constantCatch(catch float64) hcr.Procedure {
	return hcr.Procedure{Rule: hcr.ConstantCatch{Catch: catch}}
}

// assessFunc makes an assessment of a function.
type assessFunc func(hcr.Evidence) (hcr.Estimate, error)

func (f assessFunc) Assess(e hcr.Evidence) (hcr.Estimate, error) {
	return f(e)
}
