package srr_test

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distmv"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

var trueRicker = srr.Ricker{A: 3, B: 0.004}

func fitExtended(t *testing.T, d srr.Data, m srr.Model, o srr.ExtendedOptions) srr.Fit[srr.Curve] {
	t.Helper()
	fit, err := srr.FitExtended(d, m, o)
	require.NoError(t, err)
	return fit
}

// correlatedPairs are about trueRicker, from 1970.
func correlatedPairs(seed uint64, n int, sigma, rho float64) srr.Data {
	d := toy.Pairs(seed, n, trueRicker, 0)
	errors := make([]float64, n)
	random.AR1(errors, rand.New(rand.NewPCG(seed, 1)), sigma, rho)
	for i, e := range errors {
		d.Recruits[i] *= math.Exp(e)
	}
	return d
}

// shifted multiplies recruitment from a year on.
func shifted(d srr.Data, from int, factor float64) srr.Data {
	d.Recruits = slices.Clone(d.Recruits)
	for i, year := range d.Years {
		if year >= from {
			d.Recruits[i] *= factor
		}
	}
	return d
}

func withGaps(t *testing.T, d srr.Data) srr.Data {
	t.Helper()
	gapped, err := d.Without(1973, 1980, 1981, 1982, 1991, 1993)
	require.NoError(t, err)
	return gapped
}

// temperature has a value for every year that the made-up pairs can have.
func temperature() srr.Covariate {
	c := srr.Covariate{Name: "temperature"}
	for year := 1960; year < 2100; year++ {
		c.Years = append(c.Years, year)
		c.Values = append(c.Values, temperatureIn(year))
	}
	return c
}

func temperatureIn(year int) float64 { return 8 + math.Sin(float64(year)*1.7) }

// everyExtension has each option alone, and some together.
func everyExtension() map[string]srr.ExtendedOptions {
	covariates := []srr.Covariate{temperature()}
	starts := []int{1988}
	return map[string]srr.ExtendedOptions{
		"AR1":        {AR1: true},
		"normal":     {Errors: srr.NormalErrors},
		"Laplace":    {Errors: srr.LaplaceErrors},
		"regimes":    {Regimes: srr.Regimes{Starts: starts, Level: true, Shape: true, Sigma: true}},
		"search":     {Regimes: srr.Regimes{Search: true, Shortest: 13}},
		"covariate":  {Covariates: covariates},
		"steepness":  {Steepness: srr.SteepnessPrior{SPR0: 4, Median: 0.7, LogitSD: 0.5}},
		"AR1 in all": {AR1: true, Covariates: covariates, Regimes: srr.Regimes{Starts: starts}},
	}
}

// highest returns the most that a general optimiser makes of a log-likelihood, from some starts.
func highest(t *testing.T, logLik func(x []float64) float64, starts ...[]float64) float64 {
	t.Helper()
	problem := optimize.Problem{Func: func(x []float64) float64 { return -logLik(x) }}
	best := math.Inf(-1)
	for _, x := range starts {
		for range 2 {
			result, err := optimize.Minimize(problem, x, nil, &optimize.NelderMead{})
			require.NoError(t, err)
			x = result.X
			best = max(best, -result.F)
		}
	}
	return best
}

// logDensityOf is that of a log residual, from gonum's distributions.
func logDensityOf(errors srr.ErrorModel, residual, sigma float64) float64 {
	switch errors {
	case srr.LaplaceErrors:
		return distuv.Laplace{Scale: sigma / math.Sqrt2}.LogProb(residual)
	case srr.NormalErrors:
		return distuv.Normal{Mu: 1, Sigma: sigma}.LogProb(math.Exp(residual)) + residual
	}
	return distuv.Normal{Sigma: sigma}.LogProb(residual)
}

var errorModels = []srr.ErrorModel{srr.LognormalErrors, srr.NormalErrors, srr.LaplaceErrors}

func TestExtendedFitWithNoOptionsIsThePlainFit(t *testing.T) {
	d := withGaps(t, correlatedPairs(1, 36, 0.4, 0.5))
	forEachModel(t, parametricModels(), func(t *testing.T, m srr.Model) {
		plain := fitModel(t, m, d)
		fit := fitExtended(t, d, m, srr.ExtendedOptions{})
		assert.InDelta(t, plain.AIC, fit.AIC, 1e-8)
		assert.InDelta(t, plain.Rho, fit.Rho, 1e-5)
		expect.InDeltaSlice(t, plain.Residuals, fit.Residuals, 1e-5)
	})
}

func TestExtendedHockeyStickHasThePeaksOfTheExactSearch(t *testing.T) {
	var peaks int
	for seed := range uint64(40) {
		d := toy.Pairs(seed, 20, srr.HockeyStick{Slope: 2, Breakpoint: 90}, 0.7)
		exact := fitModel(t, srr.HockeyStickModel{}, d)
		fit := fitExtended(t, d, srr.HockeyStickModel{}, srr.ExtendedOptions{})
		require.InDelta(t, exact.LogLik, fit.LogLik, 1e-8, "seed %d", seed)
		require.Len(t, fit.Alternatives, len(exact.Alternatives), "seed %d", seed)
		for i, want := range exact.Alternatives {
			assert.InEpsilon(t, want.Recruitment(90), fit.Alternatives[i].Recruitment(90), 1e-4, "seed %d", seed)
			peaks++
		}
	}
	assert.Positive(t, peaks)
}

func TestAR1IsTheMultivariateNormalLikelihoodAcrossGaps(t *testing.T) {
	for name, rho := range map[string]float64{"positive": 0.7, "negative": -0.6} {
		t.Run(name, func(t *testing.T) {
			d := withGaps(t, correlatedPairs(2, 30, 0.5, rho))
			logLik := func(c srr.Curve, sigma, rho float64) float64 {
				covariance := mat.NewSymDense(d.Len(), nil)
				for i, year := range d.Years {
					for j, other := range d.Years[:i+1] {
						covariance.SetSym(i, j, sigma*sigma*math.Pow(rho, float64(year-other)))
					}
				}
				normal, ok := distmv.NewNormal(stats.Logs(stats.Map(d.SSB, c.Recruitment)), covariance, nil)
				require.True(t, ok)
				return normal.LogProb(stats.Logs(d.Recruits))
			}
			fit := fitExtended(t, d, srr.RickerModel{}, srr.ExtendedOptions{AR1: true})
			assert.InDelta(t, logLik(fit.Curve, fit.Sigma, fit.Rho), fit.LogLik, 1e-9)
			best := highest(t, func(x []float64) float64 {
				return logLik(srr.Ricker{A: math.Exp(x[0]), B: x[1] / 100}, math.Exp(x[2]), math.Tanh(x[3]))
			}, []float64{1, 0.4, -1, 0})
			assert.InDelta(t, best, fit.LogLik, 1e-6)
		})
	}
}

func TestAR1OfEveryOtherYearIsPositiveAndNoted(t *testing.T) {
	d := correlatedPairs(3, 60, 0.5, 0.8)
	annual := fitExtended(t, d, srr.RickerModel{}, srr.ExtendedOptions{AR1: true})
	for i := range d.Years {
		d.Years[i] = 1900 + 2*i
	}
	biennial := fitExtended(t, d, srr.RickerModel{}, srr.ExtendedOptions{AR1: true})
	assert.InDelta(t, math.Sqrt(annual.Rho), biennial.Rho, 1e-5)
	assert.True(t, biennial.Notes.Has(fishref.NoteUninformative))
}

func TestConstantRecruitmentHasClosedFormsUnderOtherErrors(t *testing.T) {
	d := srr.Data{SSB: []float64{1, 2, 3, 4, 5, 6}, Recruits: []float64{3, 9, 4, 16, 2, 20}}
	t.Run("normal", func(t *testing.T) {
		fit := fitExtended(t, d, srr.ConstantModel{}, srr.ExtendedOptions{Errors: srr.NormalErrors})
		mean, sd := stat.PopMeanStdDev(d.Recruits, nil)
		assert.InDelta(t, mean, fit.Curve.Recruitment(1), 1e-12)
		assert.InDelta(t, sd/mean, fit.Sigma, 1e-12)
		assert.True(t, fit.Notes.Has(fishref.NoteInconsistent), "20 is over twice the mean")
	})
	t.Run("Laplace", func(t *testing.T) {
		fit := fitExtended(t, d, srr.ConstantModel{}, srr.ExtendedOptions{Errors: srr.LaplaceErrors})
		assert.InDelta(t, math.Sqrt(4*9), fit.Curve.Recruitment(1), 1e-12)
		assert.InDelta(t, math.Sqrt2*math.Log(9*16*20/(2*3*4))/6, fit.Sigma, 1e-12)
	})
}

func TestCovariatesAndRegimesReachTheMaximumUnderEachErrorModel(t *testing.T) {
	const start = 1988
	d := withGaps(t, shifted(correlatedPairs(4, 40, 0.3, 0), start, 0.5))
	for _, errors := range errorModels {
		t.Run(string(errors), func(t *testing.T) {
			// The parameters are two log slopes, two log sigmas, B and the effect.
			logLik := func(x []float64) (sum float64) {
				for i, year := range d.Years {
					regime := min(year/start, 1)
					fitted := x[regime] + math.Log(d.SSB[i]) - x[4]*d.SSB[i]/100 + x[5]*(temperatureIn(year)-7.5)
					sum += logDensityOf(errors, math.Log(d.Recruits[i])-fitted, math.Exp(x[2+regime]))
				}
				return sum
			}
			covariate := temperature()
			covariate.At = fishref.Defined(7.5)
			fit := fitExtended(t, d, srr.RickerModel{}, srr.ExtendedOptions{
				Errors:     errors,
				Covariates: []srr.Covariate{covariate},
				Regimes:    srr.Regimes{Starts: []int{start}, Level: true, Sigma: true},
			})
			early, late := fit.Extended.Regimes[0].Draw, fit.Extended.Regimes[1].Draw
			earlyA, _ := slopeAndShape(early.Curve)
			lateA, b := slopeAndShape(late.Curve)
			ours := append(stats.Logs([]float64{earlyA, lateA, early.Sigma, late.Sigma}),
				100*b, fit.Extended.Effects[0].Coefficient)
			assert.InDelta(t, logLik(ours), fit.LogLik, 1e-9)
			assert.InDelta(t, highest(t, logLik, ours, []float64{1, 1, -1, -1, 0.4, 0}), fit.LogLik, 1e-5)
			assert.Equal(t, 5.0, fit.Parameters)
		})
	}
}

func TestRegimesThatShareOnlyTheirSlope(t *testing.T) {
	const start = 1988
	d := shifted(toy.Pairs(5, 36, srr.BevertonHolt{InverseSlope: 0.2, InverseAsymptote: 0.004}, 0.25), start, 0.6)
	curves := map[srr.Model]func(a, b float64) srr.Curve{
		srr.HockeyStickModel{}: func(a, b float64) srr.Curve { return srr.HockeyStick{Slope: a, Breakpoint: b} },
		srr.BevertonHoltModel{}: func(a, b float64) srr.Curve {
			return srr.BevertonHolt{InverseSlope: 1 / a, InverseAsymptote: 1 / (a * b)}
		},
	}
	for model, curveOf := range curves {
		t.Run(srr.RecordOf(model).Name, func(t *testing.T) {
			best := highest(t, func(x []float64) (sum float64) {
				for i, year := range d.Years {
					c := curveOf(math.Exp(x[0]), math.Exp(x[1+min(year/start, 1)]))
					sum += logDensityOf("", math.Log(d.Recruits[i]/c.Recruitment(d.SSB[i])), math.Exp(x[3]))
				}
				return sum
			}, []float64{1, 4.5, 4, -1}, []float64{0.5, 5, 4.5, -1})
			regimes := srr.Regimes{Starts: []int{start}, Shape: true}
			fit := fitExtended(t, d, model, srr.ExtendedOptions{Regimes: regimes})
			assert.InDelta(t, best, fit.LogLik, 1e-5)
			early, _ := slopeAndShape(fit.Extended.Regimes[0].Draw.Curve)
			late, _ := slopeAndShape(fit.Curve)
			assert.InEpsilon(t, early, late, 1e-9)
		})
	}
}

func TestRegimesThatShareNothingAreSeparateFits(t *testing.T) {
	d := correlatedPairs(6, 36, 0.4, 0)
	regimes := srr.Regimes{Starts: []int{1980, 1994}, Level: true, Shape: true, Sigma: true, At: 1985}
	fit := fitExtended(t, d, srr.HockeyStickModel{}, srr.ExtendedOptions{Regimes: regimes})
	var separate []srr.Fit[srr.Curve]
	for _, part := range [][2]int{{0, 10}, {10, 24}, {24, 36}} {
		pairs := srr.Data{SSB: d.SSB[part[0]:part[1]], Recruits: d.Recruits[part[0]:part[1]]}
		separate = append(separate, fitModel(t, srr.HockeyStickModel{}, pairs))
	}
	assert.InDelta(t, separate[0].AIC+separate[1].AIC+separate[2].AIC, fit.AIC, 1e-7)
	assert.InDelta(t, separate[1].Sigma, fit.Sigma, 1e-7, "At picks the middle regime")
	assert.Equal(t, fishref.Range{First: 1980, Last: 1993}, fit.Extended.Regimes[1].Years)
}

func TestSearchFindsAShiftBesideAGivenOne(t *testing.T) {
	d := withGaps(t, shifted(shifted(correlatedPairs(7, 45, 0.15, 0), 1985, 3), 2001, 0.3))
	regimes := srr.Regimes{Starts: []int{1985}, Search: true}
	fit := fitExtended(t, d, srr.RickerModel{}, srr.ExtendedOptions{Regimes: regimes})
	given := fitExtended(t, d, srr.RickerModel{}, srr.ExtendedOptions{Regimes: srr.Regimes{Starts: []int{1985, 2001}}})
	for i := range given.Extended.Regimes {
		given.Extended.Regimes[i].Draw.Model = "ricker_regimes_search"
	}
	assert.Equal(t, given.Extended.Regimes, fit.Extended.Regimes)
	assert.Equal(t, slices.Max(fit.Extended.Searched.Values), fit.LogLik)
	assert.InDelta(t, given.AIC+6, fit.AIC, 1e-9, "the search costs three parameters")
}

func TestSteepnessPriorRunsFromTheFreeFitToAFixedOne(t *testing.T) {
	const spr0 = 4
	d := toy.Pairs(8, 40, srr.BevertonHolt{InverseSlope: 0.4, InverseAsymptote: 0.004}, 0.3)
	under := func(prior srr.SteepnessPrior) srr.Fit[srr.Curve] {
		return fitExtended(t, d, srr.BevertonHoltModel{}, srr.ExtendedOptions{Steepness: prior})
	}
	vague := under(srr.SteepnessPrior{SPR0: spr0, Median: 0.9, LogitSD: 1e4})
	assert.InDelta(t, fitModel(t, srr.BevertonHoltModel{}, d).AIC, vague.AIC, 1e-7)

	fixed := under(srr.SteepnessPrior{SPR0: spr0, Median: 0.9, Fixed: true})
	h, err := srr.Steepness(fixed.Curve, spr0)
	require.NoError(t, err)
	assert.InDelta(t, 0.9, h, 1e-12)
	assert.Equal(t, 1.0, fixed.Parameters)
	assert.InDelta(t, fixed.LogLik, under(srr.SteepnessPrior{SPR0: spr0, Median: 0.9, LogitSD: 1e-4}).LogLik, 1e-4)
}

func TestExtendedFitsDoNotDependOnUnits(t *testing.T) {
	const perSSB, perRecruit = 1e6, 1e-4
	d := withGaps(t, correlatedPairs(9, 36, 0.4, 0.4))
	other := srr.Data{
		Years:    d.Years,
		SSB:      stats.Map(d.SSB, func(x float64) float64 { return x * perSSB }),
		Recruits: stats.Map(d.Recruits, func(x float64) float64 { return x * perRecruit }),
	}
	for name, o := range everyExtension() {
		t.Run(name, func(t *testing.T) {
			fit := fitExtended(t, d, srr.BevertonHoltModel{}, o)
			o.Steepness.SPR0 *= perSSB / perRecruit
			expect.InDeltaSlice(t, fit.Residuals, fitExtended(t, other, srr.BevertonHoltModel{}, o).Residuals, 1e-4)
		})
	}
}

func TestExtendedFitsOfPerfectPairs(t *testing.T) {
	d := toy.Pairs(10, 36, trueRicker, 0)
	for name, o := range everyExtension() {
		if name == "steepness" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			fit := fitExtended(t, d, srr.RickerModel{}, o)
			assert.InEpsilon(t, trueRicker.Recruitment(100), fit.Curve.Recruitment(100), 1e-5)
			assert.Less(t, fit.Sigma, 1e-5)
		})
	}
}

func TestExtendedModelsAndFitsSurviveJSON(t *testing.T) {
	d := correlatedPairs(11, 36, 0.4, 0.4)
	for name, o := range everyExtension() {
		t.Run(name, func(t *testing.T) {
			model := srr.ExtendedModel{Model: srr.BevertonHoltModel{}, Options: o}
			fit := fitModel(t, model, d)
			type stored struct {
				Record   srr.ModelRecord
				Draw     srr.Draw
				Extended *srr.Extended
			}
			text, err := json.Marshal(stored{Record: srr.RecordOf(model), Draw: fit.Draw(), Extended: fit.Extended})
			require.NoError(t, err)
			var again stored
			require.NoError(t, json.Unmarshal(text, &again))
			assert.Equal(t, fit.Draw(), again.Draw)
			assert.Equal(t, fit.Extended, again.Extended)
			restored, err := again.Record.Model()
			require.NoError(t, err)
			assert.Equal(t, fit.Residuals, fitModel(t, restored, d).Residuals)
		})
	}
}

func TestExtendedFitsRefuse(t *testing.T) {
	d := correlatedPairs(12, 20, 0.4, 0)
	regimes := func(r srr.Regimes) srr.ExtendedOptions { return srr.ExtendedOptions{Regimes: r} }
	covariates := func(c ...srr.Covariate) srr.ExtendedOptions { return srr.ExtendedOptions{Covariates: c} }
	steepness := func(p srr.SteepnessPrior) srr.ExtendedOptions { return srr.ExtendedOptions{Steepness: p} }
	for want, o := range map[string]srr.ExtendedOptions{
		"AR1 needs lognormal":       {AR1: true, Errors: srr.LaplaceErrors},
		"AR1 needs one sigma":       {AR1: true, Regimes: srr.Regimes{Search: true, Sigma: true}},
		`Errors is "gamma"`:         {Errors: "gamma"},
		"starts in 1970":            regimes(srr.Regimes{Starts: []int{1970}}),
		"they must ascend":          regimes(srr.Regimes{Starts: []int{1982, 1976}}),
		"from 1988 has 2 pairs":     regimes(srr.Regimes{Starts: []int{1988}}),
		"neither Starts nor Search": regimes(srr.Regimes{Sigma: true}),
		"Search is not set":         regimes(srr.Regimes{Starts: []int{1980}, Shortest: 6}),
		"leaves 11 of the 20 pairs": regimes(srr.Regimes{Search: true, Shortest: 11}),
		"Regimes.At is 2030":        regimes(srr.Regimes{Search: true, At: 2030}),
		"has no value for 1971":     covariates(srr.Covariate{Years: []int{1970, 1972}, Values: []float64{1, 2}}),
		"only the kernel method":    covariates(srr.Covariate{Values: d.SSB, Bandwidth: 1}),
		"cannot be told from":       covariates(temperature(), temperature()),
		"Steepness.SPR0 is 0":       steepness(srr.SteepnessPrior{Median: 0.7, LogitSD: 1}),
		"Steepness.Median is 1":     steepness(srr.SteepnessPrior{SPR0: 1, Median: 1, LogitSD: 1}),
		"Steepness.LogitSD is 0":    steepness(srr.SteepnessPrior{SPR0: 1, Median: 0.7}),
		"needs the Beverton-Holt":   steepness(srr.SteepnessPrior{SPR0: 1, Median: 0.7, Fixed: true}),
		"it cannot have a LogitSD":  steepness(srr.SteepnessPrior{SPR0: 1, Median: 0.7, LogitSD: 1, Fixed: true}),
		"has 3 values for 20 pairs": covariates(srr.Covariate{Values: []float64{1, 2, 3}}),
	} {
		t.Run(want, func(t *testing.T) {
			_, err := srr.FitExtended(d, srr.RickerModel{}, o)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			assert.ErrorContains(t, err, want)
		})
	}
	t.Run("a cap", func(t *testing.T) {
		_, err := srr.CappedModel{Model: srr.ExtendedModel{Model: srr.RickerModel{}}, MaxRecruits: 1}.Fit(d)
		assert.ErrorContains(t, err, "cannot be capped")
	})
}

func TestOtherErrorsHaveTheirSpreadAndCorrelation(t *testing.T) {
	draw := func(e srr.Errors) []float64 {
		factors := make([]float64, 50_000)
		require.NoError(t, e.Multipliers(factors, rand.New(rand.NewPCG(1, 2))))
		return factors
	}
	lagOne := func(xs []float64) float64 { return stat.Correlation(xs[1:], xs[:len(xs)-1], nil) }
	t.Run("Laplace", func(t *testing.T) {
		logs := stats.Logs(draw(srr.Laplace{Sigma: 0.5, Rho: 0.6}))
		laplace := distuv.Laplace{Scale: 0.5 / math.Sqrt2}
		expect.InDeltaSlice(t, []float64{laplace.Quantile(0.05), 0, laplace.Quantile(0.75)},
			stats.Quantiles(logs, 0.05, 0.5, 0.75), 0.025)
		assert.InDelta(t, laplace.Quantile(stats.NormalCDF(3)), slices.Max(logs), 1e-9)
		assert.InDelta(t, 0.6, lagOne(logs), 0.03)
	})
	t.Run("normal", func(t *testing.T) {
		correlated := draw(srr.TruncatedNormal{CV: 0.7, Rho: 0.6})
		independent := draw(srr.TruncatedNormal{CV: 0.7})
		expect.InDeltaSlice(t, stats.Quantiles(independent, 0, 0.1, 0.5, 0.8, 1),
			stats.Quantiles(correlated, 0, 0.1, 0.5, 0.8, 1), 0.025)
		assert.InDelta(t, 0.6, lagOne(correlated), 0.03)
	})
}
