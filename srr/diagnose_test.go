package srr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock/sample"
)

func TestDiagnosticsAgainstR(t *testing.T) {
	// cor.test, lm and ks.test on cod's residuals about 2.6 min(S, 160000).
	curve := srr.HockeyStick{Slope: 2.6, Breakpoint: 160000}
	got, err := srr.Diagnose(sample.CodPairs(), curve, srr.DiagnoseOptions{})
	require.NoError(t, err)
	require.InDelta(t, -0.1003572, got.Correlation.Statistic, 1e-6)
	require.InDelta(t, 0.5545258, got.Correlation.PValue, 1e-6)
	require.InDelta(t, -0.2385330, got.Quadratic[2], 1e-6)
	require.InDelta(t, 0.6486073, got.Curvature.PValue, 1e-6)
	require.InDelta(t, 0.0824275, got.Kolmogorov.Statistic, 1e-6)
	require.InDelta(t, -0.2352145, got.Autocorrelation.Statistic, 1e-6)
	require.InDelta(t, 0.0025761, got.Bias, 1e-6)
}

func TestDiagnosticsOfSimulatedPairs(t *testing.T) {
	const sigma = 0.2
	truth := srr.HockeyStick{Slope: 2, Breakpoint: 150}
	d := toy.Pairs(2, 200, truth, sigma)

	t.Run("the true curve passes", func(t *testing.T) {
		got, err := srr.Diagnose(d, truth, srr.DiagnoseOptions{})
		require.NoError(t, err)
		require.Empty(t, got.Notes)
	})
	t.Run("the CV of normal errors is near sigma", func(t *testing.T) {
		got, err := srr.Diagnose(d, truth, srr.DiagnoseOptions{Normal: true})
		require.NoError(t, err)
		require.InDelta(t, sigma, got.Spread, 0.03)
	})
	t.Run("the wrong curve is noted", func(t *testing.T) {
		constant := fitModel(t, srr.ConstantModel{}, d).Curve
		got, err := srr.Diagnose(d, constant, srr.DiagnoseOptions{})
		require.NoError(t, err)
		require.True(t, got.Notes.Has(fishref.NoteInconsistent))
	})
}

func TestAutocorrelationOfFivePairs(t *testing.T) {
	residuals := []float64{0.3, 0.1, -0.2, -0.4, 0.2}
	d := srr.Data{SSB: []float64{1, 2, 3, 4, 5}, Recruits: stats.Map(residuals, math.Exp)}
	got, err := srr.Diagnose(d, srr.Constant{Recruits: 1}, srr.DiagnoseOptions{})
	require.NoError(t, err)

	// Four couples leave two degrees of freedom, with which p is 1 - |r|.
	r := stat.Correlation(residuals[:4], residuals[1:], nil)
	require.InDelta(t, r, got.Autocorrelation.Statistic, 1e-12)
	require.InDelta(t, 1-math.Abs(r), got.Autocorrelation.PValue, 1e-12)
}

// oneSidedKolmogorov returns the exact chance that the distribution of n values
// rises more than gap above the true one (Birnbaum and Tingey 1951).
func oneSidedKolmogorov(n int, gap float64) float64 {
	var sum float64
	for j := range int(float64(n)*(1-gap)) + 1 {
		reach := gap + float64(j)/float64(n)
		sum += float64(combin.Binomial(n, j)) * math.Pow(1-reach, float64(n-j)) * math.Pow(reach, float64(j-1))
	}
	return gap * sum
}

func TestKolmogorovPValueOfASmallSample(t *testing.T) {
	residuals := []float64{-0.75, -0.25, 0.1, 0.3, 0.5, 0.6, 0.8, 1, 1.2, 1.5}
	d := srr.Data{SSB: solve.Linear(1, 10, 10), Recruits: stats.Map(residuals, math.Exp)}
	got, err := srr.Diagnose(d, srr.Constant{Recruits: 1}, srr.DiagnoseOptions{})
	require.NoError(t, err)

	// So large a gap hardly ever occurs on both sides at once.
	want := 2 * oneSidedKolmogorov(d.Len(), got.Kolmogorov.Statistic)
	require.InEpsilon(t, want, got.Kolmogorov.PValue, 0.03)
}

func TestAutocorrelationIsTestedOnConsecutiveYearsAlone(t *testing.T) {
	d := srr.Data{
		Years:    []int{1, 2, 4, 5, 7, 8, 10, 11},
		SSB:      []float64{1, 2, 3, 4, 5, 6, 7, 8},
		Recruits: stats.Map([]float64{0.3, 0.2, -0.2, -0.1, 0.1, 0.3, -0.3, -0.2}, math.Exp),
	}
	got, err := srr.Diagnose(d, srr.Constant{Recruits: 1}, srr.DiagnoseOptions{})
	require.NoError(t, err)

	// With four couples, a correlation is uniform from -1 to 1 by chance.
	r := stat.Correlation([]float64{0.3, -0.2, 0.1, -0.3}, []float64{0.2, -0.1, 0.3, -0.2}, nil)
	require.InDelta(t, 1-r, got.Autocorrelation.PValue, 1e-9)
}
