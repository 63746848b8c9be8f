package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestPublishedCodFits(t *testing.T) {
	d := pairsOf(t, sample.Cod())
	require.Equal(t, 48, d.Len())

	t.Run("hockey", func(t *testing.T) {
		fit, err := srr.FitHockeyStick(d)
		require.NoError(t, err)
		require.InEpsilon(t, 6.1882315, fit.Curve.Slope, 2e-7)
		require.InEpsilon(t, 174.43073, fit.Curve.Breakpoint, 2e-7)
		require.InEpsilon(t, 0.4639787, fit.Sigma, 2e-7)
		// Three parameters, with sigma, and 48 pairs.
		require.InDelta(t, 6-2*fit.LogLik+24.0/44, defined(t, fit.AICc), 1e-9)
	})
	t.Run("ricker", func(t *testing.T) {
		fit, err := srr.FitRicker(d)
		require.NoError(t, err)
		require.InEpsilon(t, 6.5059996, fit.Curve.A, 1e-6)
		require.InEpsilon(t, 0.001000234, fit.Curve.B, 1e-6)
		require.InEpsilon(t, 0.4841285, fit.Sigma, 1e-6)
	})
	t.Run("bevholt", func(t *testing.T) {
		fit, err := srr.FitBevertonHolt(d)
		require.NoError(t, err)
		require.InEpsilon(t, 6309.094, defined(t, fit.Curve.Asymptote()), 1e-5)
		require.InEpsilon(t, 976.9693, defined(t, fit.Curve.HalfSSB()), 1e-5)
		require.InEpsilon(t, 0.4847875, fit.Sigma, 1e-5)
	})
}

func TestPublishedMeanSquaredErrors(t *testing.T) {
	for _, c := range []struct {
		stock string
		model srr.Model
		mse   float64
	}{
		{stock: "herNS", model: srr.NSRModel{}, mse: 0.284},
		{stock: "herNS", model: srr.HockeyStickModel{}, mse: 0.275},
		{stock: "herNS", model: srr.BevertonHoltModel{}, mse: 0.300},
		{stock: "herNS", model: srr.RickerModel{}, mse: 0.284},
		{stock: "codNS6", model: srr.NSRModel{}, mse: 0.217},
		{stock: "codNS6", model: srr.NSRModel{Knots: 10, FirstMinimum: true}, mse: 0.232},
		{stock: "codNS6", model: srr.HockeyStickModel{}, mse: 0.214},
		{stock: "codNS6", model: srr.BevertonHoltModel{}, mse: 0.233},
		{stock: "codNS6", model: srr.RickerModel{}, mse: 0.232},
	} {
		t.Run(c.stock+" "+srr.RecordOf(c.model).Name, func(t *testing.T) {
			fit := fitModel(t, c.model, realPairs(t, c.stock))
			// The report cuts off its third decimal, where others would round.
			require.InDelta(t, c.mse, fit.MSE, 1e-3)
		})
	}
}

func TestPublishedHockeyStickOfNorthSeaCod(t *testing.T) {
	fit, err := srr.FitHockeyStick(realPairs(t, "codNS6"))
	require.NoError(t, err)
	require.InEpsilon(t, 6.09, fit.Curve.Slope, 1e-3)
	require.InEpsilon(t, 177048, fit.Curve.Breakpoint, 1e-3)
	require.InEpsilon(t, 0.463, fit.Sigma, 1e-3)
}

// referenceFits are the answers of other tools for one stock.
type referenceFits struct {
	Pairs  int
	Hockey struct {
		Slope, Breakpoint, LogLik float64
		AtEdge                    bool `json:"at_edge"`
	}
	Ricker struct {
		A, B, LogLik float64
	}
	Bevholt struct {
		Asymptote, LogLik float64
		HalfSSB           float64 `json:"half_ssb"`
		AtEdge            bool    `json:"at_edge"`
	}
	NSR struct {
		GCV, EDF      float64
		SSB, Recruits []float64
	}
}

func TestReferenceFits(t *testing.T) {
	for _, name := range []string{"codCS", "codNS6", "herNS", "ple4", "saiNS"} {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[referenceFits](t, "fits", name+".json")
			compareFits(t, want, realPairs(t, name))
		})
	}
}

func compareFits(t *testing.T, want referenceFits, d srr.Data) {
	require.Equal(t, want.Pairs, d.Len())

	t.Run("hockey", func(t *testing.T) {
		fit, err := srr.FitHockeyStick(d)
		require.NoError(t, err)
		require.InDelta(t, want.Hockey.LogLik, fit.LogLik, 1e-6)
		require.InEpsilon(t, want.Hockey.Slope, fit.Curve.Slope, 1e-4)
		require.InEpsilon(t, want.Hockey.Breakpoint, fit.Curve.Breakpoint, 1e-4)
		require.Equal(t, want.Hockey.AtEdge, fit.Notes.Has(fishref.NoteBoundary))
	})
	t.Run("ricker", func(t *testing.T) {
		fit, err := srr.FitRicker(d)
		require.NoError(t, err)
		require.InDelta(t, want.Ricker.LogLik, fit.LogLik, 1e-6)
		require.InEpsilon(t, want.Ricker.A, fit.Curve.A, 1e-4)
		require.InEpsilon(t, want.Ricker.B, fit.Curve.B, 1e-4)
	})
	t.Run("bevholt", func(t *testing.T) {
		fit, err := srr.FitBevertonHolt(d)
		require.NoError(t, err)
		require.InDelta(t, want.Bevholt.LogLik, fit.LogLik, 1e-6)
		require.Equal(t, want.Bevholt.AtEdge, fit.Notes.Has(fishref.NoteBoundary))
		if !want.Bevholt.AtEdge {
			require.InEpsilon(t, want.Bevholt.Asymptote, defined(t, fit.Curve.Asymptote()), 1e-4)
			require.InEpsilon(t, want.Bevholt.HalfSSB, defined(t, fit.Curve.HalfSSB()), 1e-4)
		}
	})
	t.Run("nsr", func(t *testing.T) {
		fit, err := srr.FitNSR(d, srr.NSROptions{})
		require.NoError(t, err)
		gcv := defined(t, fit.GCV)
		// The same curve must have the same score.
		if math.Abs(fit.Parameters-want.NSR.EDF) < 0.01 {
			require.InEpsilon(t, want.NSR.GCV, gcv, 1e-4)
		}
		// Only a curve with a better score may be far from the reference.
		if gcv > want.NSR.GCV {
			require.InEpsilonSlice(t, want.NSR.Recruits, stats.Map(want.NSR.SSB, fit.Curve.Recruitment), 0.1)
		}
	})
}

func TestCelticSeaCodHasThePeakThatEqSimFinds(t *testing.T) {
	fit, err := srr.FitHockeyStick(realPairs(t, "codCS"))
	require.NoError(t, err)
	isEqSims := func(c srr.HockeyStick) bool { return math.Abs(c.Breakpoint-13744) < 2 }
	require.True(t, slices.ContainsFunc(fit.Alternatives, isEqSims), fit.Notes)
}
