package srr_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestCapHoldsTheMaximum(t *testing.T) {
	d := pairsOf(t, sample.Cod())
	models := []srr.Model{srr.BevertonHoltModel{}, srr.RickerModel{}, srr.NSRModel{}}
	forEachModel(t, models, func(t *testing.T, m srr.Model) {
		fit := fitModel(t, srr.CappedModel{Model: m, MaxRecruits: 1000}, d)
		most, err := srr.MaxRecruitment(fit.Curve)
		require.NoError(t, err)
		require.InEpsilon(t, 1000, most, 1e-6)
		require.True(t, fit.Notes.Has(fishref.NoteCapped))
	})
}

func TestNoCurveAtTheCapBeatsTheCappedFit(t *testing.T) {
	d := pairsOf(t, sample.Cod())
	fit := fitModel(t, srr.CappedModel{Model: srr.BevertonHoltModel{}, MaxRecruits: 1000}, d)
	for _, halfSSB := range solve.Geometric(1, 1000, 200) {
		curve, err := srr.BevertonHoltFromAsymptote(1000, halfSSB)
		require.NoError(t, err)
		other, err := srr.Evaluate(d, "", curve, 2)
		require.NoError(t, err)
		require.LessOrEqual(t, other.LogLik, fit.LogLik+1e-9, "half-saturation SSB %g", halfSSB)
	}
}
