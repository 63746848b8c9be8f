package ices_test

import (
	"encoding/json"
	"fmt"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

// derive runs the procedure with few replicates.
func derive(t *testing.T, s stock.Stock, o ices.Options) ices.Result {
	t.Helper()
	o.Replicates = 100
	r, err := ices.Derive(t.Context(), s, o)
	require.NoError(t, err)
	return r
}

// value returns the number of a point that must be defined.
func value(t *testing.T, p ices.Point) float64 {
	t.Helper()
	x, ok := p.Value.Get()
	require.True(t, ok, p.Basis)
	return x
}

func requireSensible(t *testing.T, r ices.Result) {
	t.Helper()
	require.InEpsilon(t, value(t, r.Blim)*math.Exp(1.645*0.2), value(t, r.Bpa), 1e-9)
	require.GreaterOrEqual(t, value(t, r.MSYBtrigger), value(t, r.Bpa))
	require.Equal(t, r.Fp05.Value, r.Fpa.Value)
	require.LessOrEqual(t, 0.01, value(t, r.FmsyLower))
	require.LessOrEqual(t, value(t, r.FmsyLower), value(t, r.Fmsy))
	require.LessOrEqual(t, value(t, r.Fmsy), value(t, r.FmsyUpper))
	require.LessOrEqual(t, value(t, r.FmsyUpper), value(t, r.Fp05))
	require.LessOrEqual(t, value(t, r.Fp05), 3.0)
	require.Greater(t, value(t, r.Flim), value(t, r.Fmsy))
	require.NotEmpty(t, r.Blim.Basis)
	_, err := json.Marshal(r)
	require.NoError(t, err)
}

func TestRealStocks(t *testing.T) {
	const stocksPerSample = 4
	for _, name := range conformance.Stocks {
		t.Run(name, func(t *testing.T) {
			if !conformance.IsSampled(name, stocksPerSample) {
				conformance.OnlyInFullRun(t)
			}
			r := derive(t, conformance.Stock(t, name), ices.Options{Data: ices.DataOptions{Fill: true}})
			requireSensible(t, r)
		})
	}
}

func TestStochasticFlimIsNearTheDeterministic(t *testing.T) {
	const blim = 70
	r := derive(t, sample.Cod(), ices.Options{Blim: blim})
	requireSensible(t, r)

	fit, err := srr.FitHockeyStickAt(r.Inputs.Pairs, blim)
	require.NoError(t, err)
	deterministic, err := refpoints.Flim(r.Inputs.Schedule, fit.Curve, blim)
	require.NoError(t, err)
	require.InDelta(t, deterministic, value(t, r.Flim), 0.06)
}

func TestWorkersAndUnitsChangeNothing(t *testing.T) {
	want := derive(t, sample.Cod(), ices.Options{Workers: 1})
	for _, workers := range []int{2, 7} {
		t.Run(fmt.Sprint(workers, " workers"), func(t *testing.T) {
			got := derive(t, sample.Cod(), ices.Options{Workers: workers})
			require.Equal(t, want.Points, got.Points)
		})
	}
	for _, unit := range []float64{1e-6, 1e6} {
		t.Run(fmt.Sprint("unit ", unit), func(t *testing.T) {
			s := sample.Cod()
			floats.Scale(unit, s.Summary.SSB.Values)
			floats.Scale(unit, s.Summary.Recruits.Values)
			got := derive(t, s, ices.Options{})
			require.InEpsilon(t, unit*value(t, want.Blim), value(t, got.Blim), 1e-4)
			require.InEpsilon(t, value(t, want.Flim), value(t, got.Flim), 1e-4)
			require.InEpsilon(t, value(t, want.Fmsy), value(t, got.Fmsy), 1e-4)
			require.InEpsilon(t, value(t, want.Fp05), value(t, got.Fp05), 1e-4)
		})
	}
}

func TestBlimOfTwiceB0(t *testing.T) {
	b0 := value(t, derive(t, sample.Cod(), ices.Options{}).B0)
	r := derive(t, sample.Cod(), ices.Options{Blim: 2 * b0})
	require.False(t, r.Fp05.Value.IsDefined())
	require.Contains(t, r.Fp05.Basis, "F = 0")
	require.True(t, r.F01.Value.IsDefined(), "the rest of the table goes on")
}

func TestTypeSetsBlim(t *testing.T) {
	cod := sample.Cod()
	pairs, _, err := cod.Pairs(stock.PairOptions{})
	require.NoError(t, err)
	fit, err := srr.FitHockeyStick(pairs)
	require.NoError(t, err)
	bloss := floats.Min(cod.Summary.SSB.Values)

	cases := []struct {
		name      string
		stockType ices.StockType
		want      float64
	}{
		{name: "impaired", stockType: ices.Impaired, want: fit.Curve.Breakpoint},
		{name: "no plateau", stockType: ices.NoPlateau, want: floats.Max(pairs.SSB)},
		{name: "unimpaired", stockType: ices.Unimpaired, want: bloss},
		{name: "narrow range", stockType: ices.NarrowRange, want: bloss / math.Exp(1.645*0.2)},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			r := derive(t, cod, ices.Options{Type: c.stockType})
			require.InEpsilon(t, c.want, value(t, r.Blim), 1e-9)
		})
	}
}

func TestFp05CapsFmsyAndMovesItsRange(t *testing.T) {
	r := derive(t, sample.Cod(), ices.Options{Blim: 1200, Btrigger: 1200})
	require.Less(t, value(t, r.Fp05), value(t, r.FmsyUncapped))
	require.Equal(t, r.Fp05.Value, r.Fmsy.Value)
	require.Equal(t, r.Fp05.Value, r.FmsyUpper.Value)

	o := r.MSYScan.Settings
	o.F = []float64{value(t, r.FmsyLower), value(t, r.Fmsy)}
	rows, _, err := risk.Simulate(t.Context(), r.Inputs.Model, o)
	require.NoError(t, err)
	require.InDelta(t, 0.95, rows[0].Landings.Median/rows[1].Landings.Median, 0.005)
}

func TestNothingToDeriveFrom(t *testing.T) {
	_, err := ices.Derive(t.Context(), sample.Lobster(), ices.Options{})
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func BenchmarkDerive(b *testing.B) {
	for b.Loop() {
		_, err := ices.Derive(b.Context(), conformance.Stock(b, "saiNS"), ices.Options{})
		require.NoError(b, err)
	}
}
