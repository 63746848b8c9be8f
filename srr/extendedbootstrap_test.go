package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

var resamplings = []srr.Resampling{srr.ResamplePairs, srr.ResampleResiduals, srr.ResampleBlocks}

func resampleExtended(t *testing.T, d srr.Data, m srr.Model, x srr.ExtendedOptions, o srr.BootstrapOptions) []srr.Draw {
	t.Helper()
	e, err := srr.Bootstrap(t.Context(), d, []srr.Model{srr.ExtendedModel{Model: m, Options: x}}, o)
	require.NoError(t, err)
	return e.Draws
}

func logRecruitsAt100(d srr.Draw) float64 { return math.Log(d.Curve.Recruitment(100)) }

func TestAnExtendedModelWithNoOptionsHasThePlainDraws(t *testing.T) {
	d := withGaps(t, correlatedPairs(1, 30, 0.4, 0.3))
	for _, how := range resamplings {
		t.Run(string(how), func(t *testing.T) {
			o := srr.BootstrapOptions{Replicates: 40, Resampling: how}
			plain, err := srr.Bootstrap(t.Context(), d, []srr.Model{srr.HockeyStickModel{}}, o)
			require.NoError(t, err)
			for i, draw := range resampleExtended(t, d, srr.HockeyStickModel{}, srr.ExtendedOptions{}, o) {
				assert.InDelta(t, logRecruitsAt100(plain.Draws[i]), logRecruitsAt100(draw), 1e-5)
				assert.InDelta(t, plain.Draws[i].Sigma, draw.Sigma, 1e-5)
				assert.InDelta(t, plain.Draws[i].Rho, draw.Rho, 1e-4)
			}
		})
	}
}

func TestBootstrapOfAR1HasTheLargeSampleErrors(t *testing.T) {
	d := withGaps(t, correlatedPairs(2, 250, 0.5, 0.7))
	for i := range d.Recruits {
		d.Recruits[i] /= trueRicker.Recruitment(d.SSB[i])
	}
	ar1 := srr.ExtendedOptions{AR1: true}
	fit := fitExtended(t, d, srr.ConstantModel{}, ar1)
	n := float64(d.Len())
	for _, how := range []srr.Resampling{srr.ResamplePairs, srr.ResampleResiduals} {
		t.Run(string(how), func(t *testing.T) {
			o := srr.BootstrapOptions{Replicates: 200, Resampling: how}
			draws := resampleExtended(t, d, srr.ConstantModel{}, ar1, o)
			meanRho, sdRho := stat.MeanStdDev(stats.Map(draws, func(d srr.Draw) float64 { return d.Rho }), nil)
			assert.InDelta(t, fit.Rho, meanRho, 0.03)
			assert.InEpsilon(t, math.Sqrt((1-fit.Rho*fit.Rho)/n), sdRho, 0.2)
			sdLevel := stat.StdDev(stats.Map(draws, logRecruitsAt100), nil)
			assert.InEpsilon(t, fit.Sigma*math.Sqrt((1+fit.Rho)/(1-fit.Rho)/n), sdLevel, 0.2)
		})
	}
}

func TestEveryExtensionIsResampledAboutItsFit(t *testing.T) {
	d := withGaps(t, shifted(correlatedPairs(3, 36, 0.25, 0.3), 1988, 0.5))
	for name, x := range everyExtension() {
		for _, how := range resamplings {
			t.Run(name+" "+string(how), func(t *testing.T) {
				fit := fitExtended(t, d, srr.BevertonHoltModel{}, x)
				o := srr.BootstrapOptions{Replicates: 11, Resampling: how}
				draws := resampleExtended(t, d, srr.BevertonHoltModel{}, x, o)
				assert.InDelta(t, logRecruitsAt100(fit.Draw()), stats.Median(stats.Map(draws, logRecruitsAt100)), 0.15)
				sigmas := stats.Map(draws, func(d srr.Draw) float64 { return d.Sigma })
				assert.InEpsilon(t, fit.Sigma, stats.Median(sigmas), 0.3)
				assert.IsType(t, fit.Draw().Errors, draws[0].Errors)
			})
		}
	}
}

func TestAGivenRhoReachesTheErrorsOfADraw(t *testing.T) {
	o := srr.BootstrapOptions{Replicates: 1, Rho: fishref.Defined(0.25)}
	x := srr.ExtendedOptions{Errors: srr.LaplaceErrors}
	draw := resampleExtended(t, correlatedPairs(4, 20, 0.3, 0), srr.RickerModel{}, x, o)[0]
	assert.Equal(t, srr.Laplace{Sigma: draw.Sigma, Rho: 0.25}, draw.Errors)
}

func TestBootstrapCarriesTheSpreadOfASteepnessPrior(t *testing.T) {
	// The prior is so narrow that the data add next to nothing to it.
	prior := srr.SteepnessPrior{SPR0: 4, Median: 0.8, LogitSD: 0.02}
	d := toy.Pairs(5, 12, srr.Constant{Recruits: 100}, 0.5)
	x := srr.ExtendedOptions{Steepness: prior}
	var logits []float64
	for _, draw := range resampleExtended(t, d, srr.BevertonHoltModel{}, x, srr.BootstrapOptions{Replicates: 60}) {
		h, err := srr.Steepness(draw.Curve, prior.SPR0)
		require.NoError(t, err)
		logits = append(logits, math.Log((h-0.201)/(1-h)))
	}
	assert.InEpsilon(t, prior.LogitSD, stat.StdDev(logits, nil), 0.25)
}

func TestBootstrapWeighsPlainAndExtendedModels(t *testing.T) {
	ar1 := &srr.ExtendedModel{Model: srr.RickerModel{}, Options: srr.ExtendedOptions{AR1: true}}
	models := []srr.Model{srr.RickerModel{}, ar1}
	e, err := srr.Bootstrap(t.Context(), correlatedPairs(6, 60, 0.5, 0.8), models, srr.BootstrapOptions{Replicates: 20})
	require.NoError(t, err)
	assert.Equal(t, 1.0, e.Shares[1].Weight)
}

func TestResamplesThatMissAShortRegimeAreDrawnAgain(t *testing.T) {
	x := srr.ExtendedOptions{Regimes: srr.Regimes{Starts: []int{1986}, Level: true, Sigma: true}}
	models := []srr.Model{srr.ExtendedModel{Model: srr.RickerModel{}, Options: x}}
	e, err := srr.Bootstrap(t.Context(), correlatedPairs(7, 20, 0.4, 0), models, srr.BootstrapOptions{Replicates: 30})
	require.NoError(t, err)
	assert.True(t, e.Notes.Has(fishref.NoteLeftOut))
	for _, draw := range e.Draws {
		assert.Greater(t, draw.Sigma, 1e-3)
	}
}

func TestBootstrapRefusesAWrappedExtendedModel(t *testing.T) {
	type wrapped struct{ srr.ExtendedModel }
	model := wrapped{srr.ExtendedModel{Model: srr.RickerModel{}, Options: srr.ExtendedOptions{AR1: true}}}
	_, err := srr.Bootstrap(t.Context(), correlatedPairs(8, 20, 0.4, 0), []srr.Model{model}, srr.BootstrapOptions{})
	assert.ErrorContains(t, err, "give the ExtendedModel itself")
}

func BenchmarkAR1Bootstrap(b *testing.B) {
	d := correlatedPairs(1, 50, 0.45, 0.5)
	var models []srr.Model
	for _, m := range srr.DefaultModels() {
		models = append(models, srr.ExtendedModel{Model: m, Options: srr.ExtendedOptions{AR1: true}})
	}
	for b.Loop() {
		_, err := srr.Bootstrap(b.Context(), d, models, srr.BootstrapOptions{})
		require.NoError(b, err)
	}
}
