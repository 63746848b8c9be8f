package stock_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

func drawnSurvivors(t *testing.T, s stock.Stock, draws int) (stock.Survivors, string) {
	t.Helper()
	v, notes, err := s.DrawnSurvivors(stock.DrawOptions{Replicates: draws, Seed: 1})
	require.NoError(t, err)
	return v, conformance.NoteText(notes)
}

func steadyWithDraw(year int) stock.Stock {
	s := toy.Steady(1)
	draw := reported.Draw{N: []float64{50, 40, 30, 20, 10}, F: []float64{0.1, 0.2, 0.3, 0.4, 0.5}}
	s.Reported.Uncertainty = reported.Uncertainty{Year: year, Ages: s.N.Ages, Draws: []reported.Draw{draw}}
	return s
}

func TestADrawIsCarriedThroughItsOwnF(t *testing.T) {
	v, notes := drawnSurvivors(t, steadyWithDraw(2016), 0)
	left := func(n, f float64) float64 { return n * math.Exp(-f-toy.SteadyM) }
	want := []float64{toy.SteadyRecruits, left(50, 0.1), left(40, 0.2), left(30, 0.3), left(20, 0.4) + left(10, 0.5)}
	require.Len(t, v.NumberDraws, 1)
	expect.InDeltaSlice(t, want, v.NumberDraws[0], 1e-9)
	require.Equal(t, [][]float64{{0.1, 0.2, 0.3, 0.4, 0.5}}, v.FDraws)
	expect.InDeltaSlice(t, []float64{100}, v.LastSSBDraws, 1e-9)
	require.Contains(t, notes, "the file's 1 draws")
}

func TestDrawsOfTheStartsYearAreNotCarried(t *testing.T) {
	s := steadyWithDraw(2016)
	s.F.Years.Last--
	s.F.Values = s.F.Values[:s.F.Years.Len()]
	v, notes := drawnSurvivors(t, s, 0)
	require.Equal(t, 2016, v.Year)
	require.Equal(t, [][]float64{{50, 40, 30, 20, 10}}, v.NumberDraws)
	require.Empty(t, v.FDraws)
	require.Contains(t, notes, "status quo F is not drawn")
}

func TestAgesWithoutDrawsKeepTheirEstimates(t *testing.T) {
	s := steadyWithDraw(2016)
	s.Reported.Uncertainty.Ages = fishref.Range{First: 2, Last: 2}
	s.Reported.Uncertainty.Draws = []reported.Draw{{N: []float64{40}, F: []float64{0.2}}}
	v, notes := drawnSurvivors(t, s, 0)
	want := slices.Clone(v.Numbers)
	want[2] = 40 * math.Exp(-0.2-toy.SteadyM)
	expect.InDeltaSlice(t, want, v.NumberDraws[0], 1e-9)
	require.Contains(t, notes, "only the ages")
}

func TestWithoutUsableDrawsTheSurvivorsAreAsTheyWere(t *testing.T) {
	want, _, err := toy.Steady(1).Survivors()
	require.NoError(t, err)
	cases := map[string]stock.Stock{"taken as exact": toy.Steady(1), "in 2010 is left out": steadyWithDraw(2010)}
	for note, s := range cases {
		t.Run(note, func(t *testing.T) {
			got, notes := drawnSurvivors(t, s, 0)
			require.Equal(t, want, got)
			require.Contains(t, notes, note)
		})
	}
}

func TestOneErrorInAllNumbersIsThatOfSSB(t *testing.T) {
	const sd, ages = 0.2, 5
	s := steadyWithDraw(2016)
	u := &s.Reported.Uncertainty
	u.Draws = nil
	ofN := slices.Concat(slices.Repeat([]float64{sd * sd}, ages), make([]float64, ages))
	ofF := make([]float64, 2*ages)
	u.Covariance = slices.Concat(slices.Repeat([][]float64{ofN}, ages), slices.Repeat([][]float64{ofF}, ages))

	v, notes := drawnSurvivors(t, s, 5000)
	require.InEpsilon(t, sd, stat.StdDev(stats.Logs(v.LastSSBDraws), nil), 0.03)
	require.InEpsilon(t, v.LastSSBDraws[7]/v.PastSSB[len(v.PastSSB)-1], v.NumberDraws[7][3]/v.Numbers[3], 1e-9)
	require.Contains(t, notes, "covariance")
}

func TestDrawsFromSAMHaveItsOwnPrecision(t *testing.T) {
	path := conformance.Path(t, "assessments", "sam-fit", "pok-2025", "2025_update_fit.Rdata")
	s, err := stock.Open(path, stock.ReadOptions{})
	require.NoError(t, err)
	v, _ := drawnSurvivors(t, s, 10_000)
	require.Equal(t, 2025, v.Year)

	sd := stat.StdDev(stats.Logs(v.LastSSBDraws), nil)
	require.InEpsilon(t, 0.089, sd, 0.1)
	t.Logf("the sd of log SSB is %.4f", sd)
}
