package risk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// gappedPairs have a recruitment of 100 until 1989, and of 40 after.
func gappedPairs(t *testing.T) srr.Data {
	t.Helper()
	d := toy.Pairs(1, 40, srr.Constant{Recruits: 100}, 0.25)
	for i := 20; i < d.Len(); i++ {
		d.Recruits[i] *= 0.4
	}
	d, err := d.Without(1975, 1996, 1997)
	require.NoError(t, err)
	return d
}

func TestScanHasTheErrorsOfAnExtendedFit(t *testing.T) {
	// Each gives the upper quartile of recruitment over its median.
	const normalQuartile = 0.6744898
	for errors, quartile := range map[srr.ErrorModel]func(sigma float64) float64{
		srr.LognormalErrors: func(sigma float64) float64 { return math.Exp(normalQuartile * sigma) },
		srr.NormalErrors:    func(cv float64) float64 { return 1 + normalQuartile*cv },
		srr.LaplaceErrors:   func(sigma float64) float64 { return math.Exp(math.Ln2 * sigma / math.Sqrt2) },
	} {
		t.Run(string(errors), func(t *testing.T) {
			o := srr.ExtendedOptions{Errors: errors, Regimes: srr.Regimes{Starts: []int{1990}}}
			fit, err := srr.FitExtended(gappedPairs(t), srr.ConstantModel{}, o)
			require.NoError(t, err)
			m := model(toy.Grown(1, 8, 0.2), fit.Draw())
			row := simulateRow(t, m, risk.ScanOptions{F: []float64{0.2}, Replicates: 400})
			assert.InEpsilon(t, fit.Curve.Recruitment(1), row.Recruits.Median, 0.01)
			assert.InEpsilon(t, quartile(fit.Sigma), row.Recruits.P75/row.Recruits.Median, 0.01)
		})
	}
}

func TestScanOfABootstrapIsOfTheChosenRegime(t *testing.T) {
	d := gappedPairs(t)
	shift := slices.Index(d.Years, 1990)
	for year, recruits := range map[int][]float64{1980: d.Recruits[:shift], 2000: d.Recruits[shift:]} {
		o := srr.ExtendedOptions{AR1: true, Regimes: srr.Regimes{Search: true, At: year}}
		models := []srr.Model{srr.ExtendedModel{Model: srr.ConstantModel{}, Options: o}}
		ensemble, err := srr.Bootstrap(t.Context(), d, models, srr.BootstrapOptions{Replicates: 30})
		require.NoError(t, err)
		m := noisy()
		m.Recruitment = ensemble.Draws
		row := simulateRow(t, m, risk.ScanOptions{F: []float64{0.2}, Replicates: 30})
		assert.InEpsilon(t, stat.GeometricMean(recruits, nil), row.Recruits.Median, 0.05, "in %d", year)
	}
}
