package stock_test

import (
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/lognormal"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

func withPlusGroup(t *testing.T, s stock.Stock, age int) stock.Stock {
	t.Helper()
	collapsed, err := s.WithPlusGroup(age)
	require.NoError(t, err)
	return collapsed
}

func TestLikeSexesTakeTheStocksNewPlusGroup(t *testing.T) {
	s := withPlusGroup(t, toy.Detailed(), 6)
	const year, plus = 10, 5
	males := s.Sexes[1]
	trawl := males.Fleets[0]
	require.InEpsilon(t, s.N.Values[year][plus]/2, males.N.Values[year][plus], 1e-12)
	expect.InDeltaSlice(t, s.StockWeight.Values[year], males.StockWeight.Values[year], 1e-12)
	require.InEpsilon(t, s.F.Values[year][plus]/4, trawl.Discards.F.Values[year][plus], 1e-12)
	require.InEpsilon(t, s.Catch.Numbers.Values[year][plus]/4, trawl.Landings.Numbers.Values[year][plus], 1e-12)
	expect.InDeltaSlice(t, s.Catch.Weight.Values[year], trawl.Landings.Weight.Values[year], 1e-12)
	require.Equal(t, toy.Detailed().Reported.Points, s.Reported.Points)
}

func TestDrawsTakeANewPlusGroup(t *testing.T) {
	draw := withPlusGroup(t, steadyWithDraw(2016), 4).Reported.Uncertainty.Draws[0]
	require.Equal(t, []float64{50, 40, 30, 30}, draw.N)
	expect.InDeltaSlice(t, []float64{0.1, 0.2, 0.3, (20*0.4 + 10*0.5) / 30}, draw.F, 1e-12)
}

func TestACovarianceInANewPlusGroupIsThatOfItsDraws(t *testing.T) {
	const ages, first = 8, 5
	s := toy.Detailed()
	last := len(s.N.Values) - 1
	floats.Mul(s.F.Values[last][first:], []float64{1, 2, 4})
	medians := append(s.Clone().N.Values[last], s.F.Values[last]...)
	rows, err := lognormal.Draws(medians, s.Reported.Uncertainty.Covariance, 20_000, 1)
	require.NoError(t, err)
	var logN, logF []float64
	for _, row := range rows {
		n := row[first:ages]
		logN = append(logN, math.Log(floats.Sum(n)))
		logF = append(logF, math.Log(floats.Dot(n, row[ages+first:])/floats.Sum(n)))
	}

	got := withPlusGroup(t, s, first+1).Reported.Uncertainty.Covariance
	ofF := len(got) - 1
	require.InEpsilon(t, stat.Variance(logN, nil), got[first][first], 0.04)
	require.InEpsilon(t, stat.Variance(logF, nil), got[ofF][ofF], 0.04)
	require.InDelta(t, stat.Covariance(logN, logF, nil), got[first][ofF], 2e-4)
}

func TestJoinedSexesAreAlwaysNoted(t *testing.T) {
	stored := strings.NewReader(jsonOf(t, toy.Detailed()))
	lost, err := stock.Read(stored, "s.json", stock.ReadOptions{M: fishref.Defined(0.5)})
	require.NoError(t, err)
	require.Empty(t, lost.Sexes)

	const note = "two sexes are taken as one"
	for name, s := range map[string]stock.Stock{"kept": toy.Detailed(), "lost": lost} {
		t.Run(name, func(t *testing.T) {
			_, notes, err := s.Schedules(stock.ScheduleOptions{})
			require.NoError(t, err)
			noted(t, notes, note)
			_, notes, err = s.Yearly(stock.ScheduleOptions{})
			require.NoError(t, err)
			noted(t, notes, note)
			_, notes, err = s.Fishery(stock.FisheryOptions{})
			require.NoError(t, err)
			require.Equal(t, name == "lost", strings.Contains(conformance.NoteText(notes), note))
		})
	}
}
