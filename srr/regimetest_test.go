package srr_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func testShift(t *testing.T, d srr.Data, x srr.ExtendedOptions, replicates int) srr.RegimeShift {
	t.Helper()
	model := srr.ExtendedModel{Model: srr.ConstantModel{}, Options: x}
	shift, err := srr.RegimeTest(t.Context(), d, model, srr.RegimeTestOptions{Replicates: replicates})
	require.NoError(t, err)
	return shift
}

func TestAGivenShiftHasThePValueOfTheTTest(t *testing.T) {
	const n = 30
	d := shifted(toy.Pairs(1, n, srr.Constant{Recruits: 100}, 0.4), 1985, 1.2)
	shift := testShift(t, d, srr.ExtendedOptions{Regimes: srr.Regimes{Starts: []int{1985}}}, 1000)
	f := (n - 2) * math.Expm1(shift.Deviance/n)
	assert.InDelta(t, distuv.F{D1: 1, D2: n - 2}.Survival(f), shift.PValue, 0.04)
}

func TestTheSearchIsPaidFor(t *testing.T) {
	const series = 40
	var rejected, rejectedByChiSquared int
	for seed := range uint64(series) {
		d := toy.Pairs(seed, 20, srr.Constant{Recruits: 100}, 0.4)
		shift := testShift(t, d, srr.ExtendedOptions{Regimes: srr.Regimes{Search: true}}, 19)
		if shift.PValue <= 0.2 {
			rejected++
		}
		if (distuv.ChiSquared{K: 1}).Survival(shift.Deviance) <= 0.2 {
			rejectedByChiSquared++
		}
	}
	// With no shift, a fifth should be rejected: 8, with a standard deviation of 2.5.
	assert.InDelta(t, 8, rejected, 5)
	assert.Greater(t, rejectedByChiSquared, 16)
}

func TestAPlainShiftIsFoundAndIsSignificant(t *testing.T) {
	d := withGaps(t, shifted(toy.Pairs(2, 36, srr.Constant{Recruits: 100}, 0.2), 1988, 3))
	shift := testShift(t, d, srr.ExtendedOptions{Regimes: srr.Regimes{Search: true}}, 49)
	assert.Equal(t, 1988, shift.Regimes[1].Years.First)
	assert.Equal(t, 1.0/50, shift.PValue)

	text, err := json.Marshal(shift)
	require.NoError(t, err)
	var again srr.RegimeShift
	require.NoError(t, json.Unmarshal(text, &again))
	assert.Equal(t, shift, again)
}

func TestAutocorrelationPassesForAShiftUnlessItIsModelled(t *testing.T) {
	d := correlatedPairs(3, 40, 0.6, 0.85)
	for i := range d.Recruits {
		d.Recruits[i] /= trueRicker.Recruitment(d.SSB[i])
	}
	x := srr.ExtendedOptions{Regimes: srr.Regimes{Search: true}}
	assert.Less(t, testShift(t, d, x, 49).PValue, 0.05)
	x.AR1 = true
	assert.True(t, testShift(t, d, x, 49).Notes.Has(fishref.NoteUninformative))
}
