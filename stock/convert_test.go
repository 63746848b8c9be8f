package stock_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/must"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func mini(t *testing.T) stock.Stock {
	t.Helper()
	return open(t, "flr/stock.csv", stock.ReadOptions{Fbar: span(2, 3)})
}

func TestPairsAreLagged(t *testing.T) {
	ssb := []float64{5, 9, 2, 7, 4, 8, 3, 6, 1, 10}
	recruits := []float64{99, 99, 99}
	for _, s := range ssb[:7] {
		recruits = append(recruits, 2*s)
	}
	s := stock.Stock{RecruitAge: new(3), Summary: stock.Summary{SSB: fishref.NewSeries(1990, ssb), Recruits: fishref.NewSeries(1990, recruits)}}
	d := must.First(s.Pairs(stock.PairOptions{}))
	require.Equal(t, []int{1990, 1991, 1992, 1993, 1994, 1995, 1996}, d.Years)
	fit := must.Get(srr.FitHockeyStick(d))
	require.InDelta(t, 2, fit.Curve.Slope, 1e-9)
	require.True(t, fit.Notes.Has(fishref.NoteBoundary))

	s.RecruitAge = new(2)
	require.Equal(t, d, must.First(s.Pairs(stock.PairOptions{ExtraLag: 1})))
	require.Equal(t, []int{1991, 1993, 1994, 1995}, must.First(s.Pairs(stock.PairOptions{Years: span(1991, 1995), LeaveOut: []int{1992}})).Years)
}

func TestClosedYearIsLeftOut(t *testing.T) {
	s := mini(t)
	clear(s.F.Values[2])
	all, notes, err := s.Schedules(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.Len(t, all, 4)
	noted(t, notes, "2003")
	require.InDeltaSlice(t, []float64{0.2 / 0.45, 0.4 / 0.45, 0.5 / 0.45}, must.Get(must.First(s.Schedule(stock.ScheduleOptions{})).Selectivity()), 1e-12)
}

func TestGapInWeights(t *testing.T) {
	for _, gap := range []float64{0, math.NaN()} {
		s := mini(t)
		s.Catch.Weight.Values[2][1] = gap
		_, _, err := s.Schedule(stock.ScheduleOptions{})
		require.ErrorIs(t, err, fishref.ErrInvalid)
		require.ErrorContains(t, err, "age 2")
		require.ErrorContains(t, err, "2003")
		filled, notes, err := s.Schedule(stock.ScheduleOptions{Fill: true})
		require.NoError(t, err)
		require.True(t, notes.Has(fishref.NoteFilled))
		require.InDelta(t, 1.1, filled.Landings.Weight[1], 1e-12)
	}
}

func TestCatchWeightsStandInForLanded(t *testing.T) {
	s := mini(t)
	s.Landings = stock.Removals{Numbers: s.Catch.Numbers, Weight: must.Get(stock.NewTable(s.Ages(), s.N.Years, math.NaN()))}
	schedule, notes, err := s.Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.InDeltaSlice(t, []float64{0.6, 1.1, 2}, schedule.Landings.Weight, 1e-12)
	noted(t, notes, "catch weights")
}

func TestSSBIsAtSpawningTime(t *testing.T) {
	s := open(t, "flr/stock.csv", stock.ReadOptions{FBeforeSpawning: fishref.Defined(0.5), MBeforeSpawning: fishref.Defined(0.25)})
	require.InDelta(t, 300*math.Exp(-0.2-0.05)+800*math.Exp(-0.25-0.05), must.Get(s.History()).SSB.Values[0], 1e-9)
}

func TestPlusGroupKeepsBiomassAndCatch(t *testing.T) {
	s := mini(t)
	s.Fbar = span(1, 2)
	before, after := must.Get(s.History()), must.Get(must.Get(s.WithPlusGroup(2)).History())
	require.InDeltaSlice(t, miniSSB.Values, after.SSB.Values, 1e-9)
	require.InDeltaSlice(t, before.Biomass.Values, after.Biomass.Values, 1e-9)
	require.InDelta(t, 160*0.6+180*1.1+140*2, after.Catch.Values[0], 1e-9)
	require.Equal(t, span(1, 3), s.Ages(), "the input is unchanged")
}

func TestSurvivors(t *testing.T) {
	got := must.First(mini(t).Survivors())
	require.Equal(t, 2007, got.Year)
	require.InDeltaSlice(t, []float64{1500 * math.Exp(-0.5), 650*math.Exp(-0.8) + 300*math.Exp(-0.95)}, got.Numbers[1:], 1e-9)
	require.InDelta(t, math.Pow(1000*1100*1200*1300*1400*1500, 1.0/6), got.Numbers[0], 1e-6)
}

func TestRecruitsAtAge(t *testing.T) {
	m := fishref.NewSeries(2000, []float64{0.1, 0.2, 0.3})
	younger := must.Get(stock.RecruitsAtAge(fishref.NewSeries(2002, []float64{100, 200}), 3, 1, m))
	require.Equal(t, []int{2000, 2001}, younger.Years)
	require.InDeltaSlice(t, []float64{100 * math.Exp(0.3), 200 * math.Exp(0.5)}, younger.Values, 1e-9)
	require.InDeltaSlice(t, []float64{100, 200}, must.Get(stock.RecruitsAtAge(younger, 1, 3, m)).Values, 1e-9)
}

func TestValidateNamesAgeAndYear(t *testing.T) {
	s := mini(t)
	s.Maturity.Values[3][1] = 50
	err := s.Validate()
	require.ErrorIs(t, err, fishref.ErrInvalid)
	require.Regexp(t, "maturity.*age 2.*2004", err.Error())
}

func TestScheduleCVComesFromTheYears(t *testing.T) {
	s := mini(t)
	s.StockWeight.Values[0][0], s.StockWeight.Values[2][0] = 0.4, 0.6
	cv := must.First(s.ScheduleCV(stock.ScheduleOptions{Years: span(2001, 2003)}))
	require.InDeltaSlice(t, []float64{0.1 / 0.5, 0, 0}, cv.StockWeight, 1e-12)
}

// The .sen has thousands of fish, and its .sum thousand tonnes.
func TestSurvivorsTakeTheSummarysUnits(t *testing.T) {
	got, notes, err := sample.Cod().Survivors()
	require.NoError(t, err)
	require.InDelta(t, 49.021, got.Numbers[1], 1e-9)
	noted(t, notes, "multiplied by 0.001")
}

func TestColumnIgnoresCaseAndPunctuation(t *testing.T) {
	s := open(t, "taf", stock.ReadOptions{})
	require.InDelta(t, 950, must.Get(s.Column("REC lo")).Values[0], 0)
	_, err := s.Column("absent")
	require.ErrorContains(t, err, "Rec_lo")
}
