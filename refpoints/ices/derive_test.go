package ices_test

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func derive(t *testing.T, s stock.Stock, o ices.Options) ices.Result {
	t.Helper()
	o.Replicates = 100
	r, err := ices.Derive(t.Context(), s, o)
	require.NoError(t, err)
	return r
}

func value(p ices.Point) float64 { return p.Value.Or(math.NaN()) }

func requireSensible(t *testing.T, r ices.Result) {
	t.Helper()
	require.InEpsilon(t, value(r.Blim)*math.Exp(1.645*0.2), value(r.Bpa), 1e-9)
	require.GreaterOrEqual(t, value(r.MSYBtrigger), value(r.Bpa))
	require.Equal(t, r.Fp05.Value, r.Fpa.Value)
	require.IsNonDecreasing(t, []float64{0.01, value(r.FmsyLower), value(r.Fmsy), value(r.FmsyUpper), value(r.Fp05), 3})
	require.Greater(t, value(r.Flim), value(r.Fmsy))
	require.NotEmpty(t, r.Blim.Basis)
	_, err := json.Marshal(r)
	require.NoError(t, err)
}

func TestRealStocks(t *testing.T) {
	for _, name := range conformance.Stocks {
		t.Run(name, func(t *testing.T) {
			requireSensible(t, derive(t, conformance.Stock(t, name), ices.Options{Data: ices.DataOptions{Fill: true}}))
		})
	}
}

func TestStochasticFlimIsNearTheDeterministic(t *testing.T) {
	r := derive(t, sample.Cod(), ices.Options{Blim: 70})
	requireSensible(t, r)
	curve := must.Get(srr.FitHockeyStickAt(r.Inputs.Pairs, 70)).Curve
	require.InDelta(t, must.Get(refpoints.Flim(r.Inputs.Schedule, curve, 70)), value(r.Flim), 0.06)
}

func TestWorkersAndUnitsChangeNothing(t *testing.T) {
	want := derive(t, sample.Cod(), ices.Options{Workers: 1})
	for _, workers := range []int{2, 7} {
		require.Equal(t, want.Points, derive(t, sample.Cod(), ices.Options{Workers: workers}).Points)
	}
	for _, unit := range []float64{1e-6, 1e6} {
		s := sample.Cod()
		floats.Scale(unit, s.Summary.SSB.Values)
		floats.Scale(unit, s.Summary.Recruits.Values)
		got := derive(t, s, ices.Options{})
		require.InEpsilonSlice(t, []float64{unit * value(want.Blim), value(want.Flim), value(want.Fmsy), value(want.Fp05)},
			[]float64{value(got.Blim), value(got.Flim), value(got.Fmsy), value(got.Fp05)}, 1e-4)
	}
}

func TestBlimOfTwiceB0(t *testing.T) {
	r := derive(t, sample.Cod(), ices.Options{Blim: 2 * value(derive(t, sample.Cod(), ices.Options{}).B0)})
	require.False(t, r.Fp05.Value.IsDefined())
	require.Contains(t, r.Fp05.Basis, "F = 0")
	require.True(t, r.F01.Value.IsDefined(), "the rest of the table goes on")
}

func TestTypeSetsBlim(t *testing.T) {
	cod := sample.Cod()
	pairs, bloss := must.First(cod.Pairs(stock.PairOptions{})), floats.Min(cod.Summary.SSB.Values)
	for kind, want := range map[ices.StockType]float64{
		ices.Impaired: must.Get(srr.FitHockeyStick(pairs)).Curve.Breakpoint, ices.NoPlateau: floats.Max(pairs.SSB),
		ices.Unimpaired: bloss, ices.NarrowRange: bloss / math.Exp(0.329),
	} {
		require.InEpsilon(t, want, value(derive(t, cod, ices.Options{Type: kind}).Blim), 1e-9, kind)
	}
}

func TestSuggestType(t *testing.T) {
	flat := func() srr.Data { return toy.Pairs(1, 40, srr.Constant{Recruits: 50}, 0.2) }
	spasmodic, narrow := flat(), flat()
	spasmodic.Recruits[7] = 2000
	floats.AddConst(1000, narrow.SSB)
	for want, d := range map[ices.StockType]srr.Data{
		ices.Spasmodic: spasmodic, ices.Impaired: toy.Pairs(1, 40, srr.HockeyStick{Slope: 1, Breakpoint: 100}, 0.2),
		ices.NoPlateau: toy.Pairs(1, 40, srr.Ricker{A: 1}, 0.01), ices.Inverse: toy.Pairs(1, 40, toy.Func(func(s float64) float64 { return 1 / math.Sqrt(s) }), 0.1),
		ices.Unimpaired: flat(), ices.NarrowRange: narrow,
	} {
		require.Equal(t, want, must.Get(ices.SuggestType(t.Context(), d)).Suggested)
	}
}

func TestRound(t *testing.T) {
	for f, want := range map[float64]string{0.35776: "0.36", 0.12665: "0.127", 0.1996: "0.200", 0.2: "0.20", 1.234: "1.23", 0.0456: "0.046"} {
		require.Equal(t, want, ices.Round(f))
	}
}

func TestNothingToDeriveFrom(t *testing.T) {
	_, err := ices.Derive(t.Context(), sample.Lobster(), ices.Options{})
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func BenchmarkDerive(b *testing.B) {
	for b.Loop() {
		must.Get(ices.Derive(b.Context(), conformance.Stock(b, "saiNS"), ices.Options{}))
	}
}

func TestFp05CapsFmsyAndMovesItsRange(t *testing.T) {
	r := derive(t, sample.Cod(), ices.Options{Blim: 1200, Btrigger: 1200})
	require.Less(t, value(r.Fp05), value(r.FmsyUncapped))
	require.Equal(t, []fishref.Value{r.Fp05.Value, r.Fp05.Value}, []fishref.Value{r.Fmsy.Value, r.FmsyUpper.Value})
	o := r.MSYScan.Settings
	o.F = []float64{value(r.FmsyLower), value(r.Fmsy)}
	rows := must.First(risk.Simulate(t.Context(), r.Inputs.Model, o))
	require.InDelta(t, 0.95, rows[0].Landings.Median/rows[1].Landings.Median, 0.005)
}
