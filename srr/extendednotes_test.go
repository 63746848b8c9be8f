package srr_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func extendedRicker(o srr.ExtendedOptions) srr.Model {
	return srr.ExtendedModel{Model: srr.RickerModel{}, Options: o}
}

func fewResamples(t *testing.T, d srr.Data, how srr.Resampling, models ...srr.Model) srr.Ensemble {
	t.Helper()
	e, err := srr.Bootstrap(t.Context(), d, models, srr.BootstrapOptions{Replicates: 5, Resampling: how})
	require.NoError(t, err)
	return e
}

func TestAnSPR0InOtherUnitsIsNoted(t *testing.T) {
	// Recruitment is about 200 and SSB about 100, so an SPR0 of 2 puts B0 near 400.
	d := correlatedPairs(1, 30, 0.4, 0)
	for spr0, isNoted := range map[float64]bool{0.002: true, 2: false, 2000: true} {
		t.Run(fmt.Sprint(spr0), func(t *testing.T) {
			o := srr.ExtendedOptions{Steepness: srr.SteepnessPrior{SPR0: spr0, Median: 0.8, LogitSD: 0.5}}
			e := fewResamples(t, d, srr.ResamplePairs, srr.ExtendedModel{Model: srr.BevertonHoltModel{}, Options: o})
			assert.Equal(t, isNoted, e.Notes.Has(fishref.NoteInconsistent), e.Notes)
		})
	}
}

func TestDrawsKeepTheNotesOfTheirFit(t *testing.T) {
	d := correlatedPairs(3, 20, 0.5, 0.8)
	for i := range d.Years {
		d.Years[i] = 1900 + 2*i
	}
	model := extendedRicker(srr.ExtendedOptions{AR1: true})
	const want = "no two pairs are of consecutive years"
	assert.Contains(t, fmt.Sprint(fewResamples(t, d, srr.ResamplePairs, model).Notes), want)
	assert.Contains(t, fmt.Sprint(sampleWith(t, d, model, srr.Priors{}, 8).Notes), want)
	both := fewResamples(t, d, srr.ResamplePairs, srr.RickerModel{}, model)
	assert.Contains(t, fmt.Sprint(both.Notes), "ricker_ar1: "+want)
}

func TestBootstrapGivesTheStartThatASearchFound(t *testing.T) {
	d := withGaps(t, shifted(correlatedPairs(4, 40, 0.1, 0), 1998, 0.2))
	// The given start falls in a gap.
	regimes := srr.Regimes{Starts: []int{1981}, Search: true}
	notes := fmt.Sprint(fewResamples(t, d, srr.ResamplePairs, extendedRicker(srr.ExtendedOptions{Regimes: regimes})).Notes)
	assert.Contains(t, notes, "starts a regime in 1998")
	assert.NotContains(t, notes, "starts a regime in 1983")
}

func TestVariantsOfOneCurveAreNamedApart(t *testing.T) {
	d := correlatedPairs(5, 24, 0.4, 0)
	models := []srr.Model{
		srr.RickerModel{},
		extendedRicker(srr.ExtendedOptions{AR1: true}),
		extendedRicker(srr.ExtendedOptions{Regimes: srr.Regimes{Search: true}}),
		extendedRicker(srr.ExtendedOptions{Regimes: srr.Regimes{Starts: []int{1980}}}),
		extendedRicker(srr.ExtendedOptions{Regimes: srr.Regimes{Starts: []int{1984}}}),
	}
	want := []string{"ricker", "ricker_ar1", "ricker_search", "ricker_regimes_4", "ricker_regimes_5"}
	e := fewResamples(t, d, srr.ResamplePairs, models...)
	assert.Equal(t, want, stats.Map(e.Shares, func(s srr.Share) string { return s.Model }))
	for _, draw := range e.Draws {
		assert.Positive(t, e.Shares[slices.Index(want, draw.Model)].Weight)
	}

	const favoured = "favours a model that searches"
	assert.Contains(t, fmt.Sprint(e.Notes), favoured)
	assert.NotContains(t, fmt.Sprint(fewResamples(t, d, srr.ResampleResiduals, models...).Notes), favoured)
}

func TestCovariatesThatAreNotIdentified(t *testing.T) {
	d := correlatedPairs(6, 30, 0.4, 0)
	// blurred adds a wave of some size to each value.
	blurred := func(values []float64, size float64) []float64 {
		out := slices.Clone(values)
		for i := range out {
			out[i] += size * math.Sin(2.3*float64(i))
		}
		return out
	}
	warmth := stats.Map(d.Years, temperatureIn)
	step := stats.Map(d.Years, func(year int) float64 { return float64(min(year/1985, 1)) })
	cases := []struct {
		name           string
		values         [][]float64
		starts         []int
		refusal, noted string
	}{
		{name: "SSB", values: [][]float64{d.SSB}, refusal: "cannot be told from that of SSB"},
		{name: "recruits", values: [][]float64{d.Recruits}, refusal: "is the recruitment"},
		{name: "log recruits", values: [][]float64{stats.Logs(d.Recruits)}, refusal: "is the recruitment"},
		{name: "the regime", values: [][]float64{step}, starts: []int{1985}, refusal: "cannot be told from"},
		{name: "nearly SSB", values: [][]float64{blurred(d.SSB, 5)}, noted: "hard to tell from that of SSB"},
		{name: "nearly recruits", values: [][]float64{blurred(d.Recruits, 10)}, noted: "follows recruitment"},
		{name: "nearly the regime", values: [][]float64{blurred(step, 0.1)}, starts: []int{1985}, noted: "the regimes"},
		{name: "nearly another", values: [][]float64{warmth, blurred(warmth, 0.1)}, noted: "the other covariates"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			o := srr.ExtendedOptions{Regimes: srr.Regimes{Starts: c.starts}}
			for _, values := range c.values {
				o.Covariates = append(o.Covariates, srr.Covariate{Name: c.name, Values: values})
			}
			fit, err := srr.FitExtended(d, srr.RickerModel{}, o)
			if c.refusal != "" {
				require.ErrorContains(t, err, c.refusal)
				return
			}
			require.NoError(t, err)
			assert.Contains(t, fmt.Sprint(fit.Notes), c.noted)
		})
	}
	t.Run("one that is identified", func(t *testing.T) {
		forEachModel(t, parametricModels(), func(t *testing.T, m srr.Model) {
			fit := fitExtended(t, d, m, srr.ExtendedOptions{Covariates: []srr.Covariate{temperature()}})
			assert.False(t, fit.Notes.Has(fishref.NoteUninformative), fit.Notes)
		})
	})
}

func TestAPosteriorThatIsPinnedToABoundIsNoted(t *testing.T) {
	d := toy.Pairs(7, 30, srr.HockeyStick{Slope: 2, Breakpoint: 100}, 0.2)
	normal := func(mean, sd float64) srr.Prior { return distuv.Normal{Mu: mean, Sigma: sd} }
	justInside := distuv.Uniform{Min: slices.Max(d.SSB) - 1, Max: 5000}
	cases := []struct {
		name   string
		priors srr.Priors
		pinned string
	}{
		{name: "above the SSB", priors: srr.Priors{Breakpoint: normal(5000, 10)}, pinned: "breakpoint"},
		{name: "far above it", priors: srr.Priors{Breakpoint: normal(5e6, 1)}, pinned: "breakpoint"},
		{name: "below it", priors: srr.Priors{Breakpoint: normal(0.1, 0.5)}, pinned: "breakpoint"},
		{name: "flat", priors: srr.Priors{Breakpoint: justInside}, pinned: "breakpoint"},
		{name: "sigma", priors: srr.Priors{Sigma: normal(40, 0.5)}, pinned: "sigma"},
		{name: "narrow but inside", priors: srr.Priors{Breakpoint: normal(150, 1)}},
		{name: "wide", priors: srr.Priors{Breakpoint: normal(5000, 1e4)}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			notes := fmt.Sprint(sampleWith(t, d, srr.HockeyStickModel{}, c.priors, 60).Notes)
			if c.pinned == "" {
				assert.NotContains(t, notes, "against a limit")
				return
			}
			assert.Contains(t, notes, c.pinned+" against a limit")
		})
	}
}
