package srr_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

var allModels = []srr.Model{
	srr.ConstantModel{}, srr.RickerModel{}, srr.BevertonHoltModel{}, srr.HockeyStickModel{}, srr.SmoothHockeyStickModel{},
	srr.ShepherdModel{}, srr.NSRModel{}, srr.KernelModel{}, srr.LOWESSModel{},
}

func realPairs(t testing.TB, name string) srr.Data {
	return must.First(conformance.Stock(t, name).Pairs(stock.PairOptions{}))
}

func TestPublishedCodFits(t *testing.T) {
	d := must.First(sample.Cod().Pairs(stock.PairOptions{}))
	require.Equal(t, 48, d.Len())
	h, r, b := must.Get(srr.FitHockeyStick(d)), must.Get(srr.FitRicker(d)), must.Get(srr.FitBevertonHolt(d))
	require.InEpsilonSlice(t, []float64{6.1882315, 174.43073, 0.4639787}, []float64{h.Curve.Slope, h.Curve.Breakpoint, h.Sigma}, 2e-7)
	require.InEpsilonSlice(t, []float64{6.5059996, 0.001000234, 0.4841285}, []float64{r.Curve.A, r.Curve.B, r.Sigma}, 1e-6)
	require.InEpsilonSlice(t, []float64{6309.094, 976.9693, 0.4847875}, []float64{b.Curve.Asymptote().Or(0), b.Curve.HalfSSB().Or(0), b.Sigma}, 1e-5)
	require.InDelta(t, 6-2*h.LogLik+24.0/44, h.AICc.Or(0), 1e-9)
}

func TestReferenceFits(t *testing.T) {
	type fit struct {
		Slope, Breakpoint, A, B, Asymptote, Sigma, LogLik, GCV, EDF float64
		HalfSSB                                                     float64 `json:"half_ssb"`
		AtEdge                                                      bool    `json:"at_edge"`
		SSB, Recruits                                               []float64
	}
	for _, name := range []string{"codCS", "codNS6", "herNS", "ple4", "saiNS"} {
		want := conformance.JSON[struct {
			Pairs                        int
			Hockey, Ricker, Bevholt, NSR fit
		}](t, "fits", name+".json")
		d := realPairs(t, name)
		require.Equal(t, want.Pairs, d.Len())
		h, r, b := must.Get(srr.FitHockeyStick(d)), must.Get(srr.FitRicker(d)), must.Get(srr.FitBevertonHolt(d))
		require.InDeltaSlice(t, []float64{want.Hockey.LogLik, want.Ricker.LogLik, want.Bevholt.LogLik}, []float64{h.LogLik, r.LogLik, b.LogLik}, 1e-6, name)
		require.InEpsilonSlice(t, []float64{want.Hockey.Slope, want.Hockey.Breakpoint, want.Ricker.A, want.Ricker.B},
			[]float64{h.Curve.Slope, h.Curve.Breakpoint, r.Curve.A, r.Curve.B}, 1e-4, name)
		require.Equal(t, want.Hockey.AtEdge, h.Notes.Has(fishref.NoteBoundary), name)
		require.Equal(t, want.Bevholt.AtEdge, b.Notes.Has(fishref.NoteBoundary), name)
		if !want.Bevholt.AtEdge {
			require.InEpsilonSlice(t, []float64{want.Bevholt.Asymptote, want.Bevholt.HalfSSB}, []float64{b.Curve.Asymptote().Or(0), b.Curve.HalfSSB().Or(0)}, 1e-4, name)
		}
		nsr := must.Get(srr.FitNSR(d, srr.NSROptions{}))
		if math.Abs(nsr.Parameters-want.NSR.EDF) < 0.01 { // the same curve must have the same score
			require.InEpsilon(t, want.NSR.GCV, nsr.GCV.Or(0), 1e-4, name)
		}
		if nsr.GCV.Or(1) > want.NSR.GCV {
			require.InEpsilonSlice(t, want.NSR.Recruits, stats.Map(want.NSR.SSB, nsr.Curve.Recruitment), 0.1, name)
		}
	}
}

func TestScoresOfKnownResiduals(t *testing.T) {
	// Six residuals of ±1, and two parameters.
	d := srr.Data{SSB: []float64{1, 2, 3, 4, 5, 6}, Recruits: slices.Repeat([]float64{math.E, 1 / math.E}, 3)}
	fit := must.Get(srr.Evaluate(d, "", srr.Constant{Recruits: 1}, 2))
	aic := 6 + 6*(math.Log(2*math.Pi)+1)
	require.InDeltaSlice(t, []float64{1, 2.25, aic, aic + 12}, []float64{fit.MSE, fit.GCV.Or(0), fit.AIC, fit.AICc.Or(0)}, 1e-12)
}

func TestPublishedMeanSquaredErrors(t *testing.T) {
	mse := func(d srr.Data, models ...srr.Model) []float64 {
		return stats.Map(models, func(m srr.Model) float64 { return must.Get(m.Fit(d)).MSE })
	}
	models := []srr.Model{srr.NSRModel{}, srr.HockeyStickModel{}, srr.BevertonHoltModel{}, srr.RickerModel{}}
	// The report cuts off its third decimal, where others would round.
	require.InDeltaSlice(t, []float64{0.284, 0.275, 0.300, 0.284}, mse(realPairs(t, "herNS"), models...), 1e-3)
	cod := realPairs(t, "codNS6")
	require.InDeltaSlice(t, []float64{0.217, 0.214, 0.233, 0.232}, mse(cod, models...), 1e-3)
	h := must.Get(srr.FitHockeyStick(cod))
	require.InEpsilonSlice(t, []float64{6.09, 177048, 0.463}, []float64{h.Curve.Slope, h.Curve.Breakpoint, h.Sigma}, 1e-3)
}

func TestNoCurveOnAGridBeatsTheFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		d := toy.Pairs(rapid.Uint64().Draw(t, "seed"), rapid.IntRange(5, 40).Draw(t, "n"),
			srr.HockeyStick{Slope: 2, Breakpoint: rapid.Float64Range(10, 400).Draw(t, "break")}, 0.6)
		if rapid.Bool().Draw(t, "ties") {
			d.SSB[1], d.SSB[2] = d.SSB[0], d.SSB[0]
		}
		sigma := func(shape func(float64) float64) float64 {
			residuals := make([]float64, d.Len())
			for i, s := range d.SSB {
				residuals[i] = math.Log(d.Recruits[i] / shape(s))
			}
			floats.AddConst(-stats.Mean(residuals), residuals)
			return math.Sqrt(floats.Dot(residuals, residuals)/float64(d.Len())) + 1e-9
		}
		h, b := must.Get(srr.FitHockeyStick(d)), must.Get(srr.FitBevertonHolt(d))
		for _, x := range solve.Geometric(0.01, 1e6, 400) {
			require.LessOrEqual(t, h.Sigma, sigma(func(s float64) float64 { return min(s, x) }))
			require.LessOrEqual(t, b.Sigma, sigma(func(s float64) float64 { return s / (x + s) }))
		}
	})
}

func TestFitsDoNotDependOnUnits(t *testing.T) {
	d := sample.SaithePairs()
	for _, m := range allModels {
		want := must.Get(m.Fit(d))
		for _, unit := range []float64{1e-6, 1e6} {
			scaled := srr.Data{SSB: slices.Clone(d.SSB), Recruits: slices.Clone(d.Recruits)}
			floats.Scale(unit, scaled.SSB)
			floats.Scale(unit, scaled.Recruits)
			got := must.Get(m.Fit(scaled))
			require.InDelta(t, want.LogLik, got.LogLik, 1e-5, want.Model)
			require.InEpsilon(t, unit*want.Curve.Recruitment(2e5), got.Curve.Recruitment(unit*2e5), 1e-4, want.Model)
		}
	}
}

func TestBreakpointStaysWithinTheData(t *testing.T) {
	flat := toy.Pairs(1, 12, srr.Constant{Recruits: 5}, 0)
	fit := must.Get(srr.FitHockeyStick(flat))
	require.InDelta(t, slices.Min(flat.SSB), fit.Curve.Breakpoint, 0)
	require.True(t, fit.Notes.Has(fishref.NoteBoundary))
	require.Zero(t, must.Get(srr.FitBevertonHolt(flat)).Curve.InverseSlope)

	line := toy.Pairs(1, 12, srr.Ricker{A: 2}, 0)
	fit = must.Get(srr.FitHockeyStick(line))
	require.InDelta(t, slices.Max(line.SSB), fit.Curve.Breakpoint, 0)
	require.True(t, fit.Notes.Has(fishref.NoteBoundary))
	require.False(t, must.Get(srr.FitBevertonHolt(line)).Curve.Asymptote().IsDefined())
	require.True(t, must.Get(srr.FitRicker(line)).Notes.Has(fishref.NoteBoundary))
}

func TestFixedBreak(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 2, 4, 8}, Recruits: []float64{2, 8, 3, 12}}
	require.InDelta(t, math.Pow(2*4*1*4, 0.25), must.Get(srr.FitHockeyStickAt(d, 3)).Curve.Slope, 1e-12)
}

func TestOtherPeaksAreLocalOptima(t *testing.T) {
	found := 0
	for seed := range uint64(40) {
		d := toy.Pairs(seed, 30, srr.BevertonHolt{InverseSlope: 0.3, InverseAsymptote: 0.01}, 0.7)
		fit := must.Get(srr.FitHockeyStick(d))
		require.Equal(t, len(fit.Alternatives) > 0, fit.Notes.Has(fishref.NoteSecondPeak))
		for _, c := range fit.Alternatives {
			at := func(factor float64) float64 { return must.Get(srr.FitHockeyStickAt(d, c.Breakpoint*factor)).LogLik }
			require.GreaterOrEqual(t, at(1)+1e-9, max(at(0.9999), at(1.0001), fit.LogLik-1.9205))
			found++
		}
	}
	require.Greater(t, found, 5)
}

func TestCelticSeaCodHasThePeakThatEqSimFinds(t *testing.T) {
	fit := must.Get(srr.FitHockeyStick(realPairs(t, "codCS")))
	require.True(t, slices.ContainsFunc(fit.Alternatives, func(c srr.HockeyStick) bool { return math.Abs(c.Breakpoint-13744) < 2 }), fit.Notes)
}

func TestYearLeftOutIsNeverLookedAt(t *testing.T) {
	d := sample.CodPairs()
	want := must.Get(srr.FitHockeyStick(must.Get(d.Without(1980))))
	d.Recruits[1980-1963], d.SSB[1980-1963] = math.NaN(), -1
	require.Equal(t, want, must.Get(srr.FitHockeyStick(must.Get(d.Without(1980)))))
	_, err := d.Without(1880)
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestRhoSkipsGaps(t *testing.T) {
	// Residuals alternate within each run of years, but not across the gap.
	d := srr.Data{Years: []int{1, 2, 3, 5, 6, 7}, SSB: []float64{1, 2, 3, 4, 5, 6}, Recruits: []float64{2, 1, 2, 2, 1, 2}}
	require.InDelta(t, -1, must.Get(srr.FitConstant(d)).Rho, 1e-12)
}

func TestBadPairs(t *testing.T) {
	for want, d := range map[string]srr.Data{
		"at least 4":      {SSB: []float64{1, 2}, Recruits: []float64{1, 2}},
		"pair 2: SSB":     {SSB: []float64{1, 0, 3, 4}, Recruits: []float64{1, 2, 3, 4}},
		"pair 3: Recruit": {SSB: []float64{1, 2, 3, 4}, Recruits: []float64{1, 2, -3, 4}},
		"year class 1993": {Years: []int{1990, 1991, 1992, 1993}, SSB: []float64{1, 2, 3, math.NaN()}, Recruits: []float64{1, 2, 3, 4}},
		"the same SSB":    {SSB: []float64{2, 2, 2, 2}, Recruits: []float64{1, 2, 3, 4}},
		"3 recruitments":  {SSB: []float64{1, 2, 3, 4}, Recruits: []float64{1, 2, 3}},
	} {
		for _, m := range allModels {
			_, err := m.Fit(d)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		}
	}
}

func TestTiedSSB(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 1, 1, 5, 5, 5}, Recruits: []float64{1, 2, 4, 3, 6, 12}}
	for _, m := range allModels[1:7] {
		fit := must.Get(m.Fit(d))
		require.InEpsilonSlice(t, []float64{2, 6}, []float64{fit.Curve.Recruitment(1), fit.Curve.Recruitment(5)}, 1e-4, fit.Model)
	}
}

func TestExactDataReturnTheirCurves(t *testing.T) {
	shepherd := srr.Shepherd{Slope: 3, Threshold: 90, Gamma: 2.2}
	got := must.Get(srr.FitShepherd(toy.Pairs(2, 30, shepherd, 0))).Curve
	require.InEpsilonSlice(t, []float64{3, 90, 2.2}, []float64{got.Slope, got.Threshold, got.Gamma}, 1e-4)

	gamma := 0.01 * stats.Mean(toy.Pairs(2, 30, shepherd, 0).SSB)
	printed := toy.Func(func(s float64) float64 { return 1.5 * (s + math.Hypot(80, gamma/2) - math.Hypot(s-80, gamma/2)) })
	smooth := must.Get(srr.FitSmoothHockeyStick(toy.Pairs(2, 30, printed, 0))).Curve
	require.InEpsilonSlice(t, []float64{3, 80}, []float64{smooth.Slope, smooth.Breakpoint}, 1e-5)
}

func TestCap(t *testing.T) {
	d := must.First(sample.Cod().Pairs(stock.PairOptions{}))
	for _, m := range []srr.Model{srr.BevertonHoltModel{}, srr.RickerModel{}, srr.NSRModel{}} {
		fit := must.Get(srr.CappedModel{Model: m, MaxRecruits: 1000}.Fit(d))
		require.InEpsilon(t, 1000, must.Get(srr.MaxRecruitment(fit.Curve)), 1e-6)
		require.True(t, fit.Notes.Has(fishref.NoteCapped))
	}
	fit := must.Get(srr.CappedModel{Model: srr.BevertonHoltModel{}, MaxRecruits: 1000}.Fit(d))
	for _, half := range solve.Geometric(1, 1000, 200) {
		require.LessOrEqual(t, must.Get(srr.Evaluate(d, "", must.Get(srr.BevertonHoltFromAsymptote(1000, half)), 2)).LogLik, fit.LogLik+1e-9)
	}
}

func BenchmarkHockeyStick(b *testing.B) {
	for _, size := range []struct {
		name string
		n    int
	}{{"1e3", 1e3}, {"1e4", 1e4}, {"1e5", 1e5}} {
		d := toy.Pairs(1, size.n, srr.HockeyStick{Slope: 2, Breakpoint: 100}, 0.5)
		b.Run(size.name, func(b *testing.B) {
			for b.Loop() {
				must.Get(srr.FitHockeyStick(d))
			}
		})
	}
}
