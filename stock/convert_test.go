package stock_test

import (
	"fmt"
	"math"
	"reflect"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
)

func TestPairsAreLagged(t *testing.T) {
	ssb := []float64{5, 9, 2, 7, 4, 8, 3, 6, 1, 10}
	recruits := []float64{99, 99, 99}
	for _, s := range ssb[:7] {
		recruits = append(recruits, 2*s)
	}
	s := stock.Stock{RecruitAge: new(3)}
	s.Summary.SSB = fishref.NewSeries(1990, ssb)
	s.Summary.Recruits = fishref.NewSeries(1990, recruits)

	d := pairsOf(t, s, stock.PairOptions{})
	require.Equal(t, []int{1990, 1991, 1992, 1993, 1994, 1995, 1996}, d.Years)
	fit, err := srr.FitHockeyStick(d)
	require.NoError(t, err)
	require.InDelta(t, 2, fit.Curve.Slope, 1e-9)
	require.True(t, fit.Notes.Has(fishref.NoteBoundary))

	s.RecruitAge = new(2)
	require.Equal(t, d, pairsOf(t, s, stock.PairOptions{ExtraLag: 1}))
	some := pairsOf(t, s, stock.PairOptions{Years: span(1991, 1995), LeaveOut: []int{1992}})
	require.Equal(t, []int{1991, 1993, 1994, 1995}, some.Years)
}

func TestClosedYearIsLeftOut(t *testing.T) {
	s := mini(t)
	clear(s.F.Values[2])
	all, notes, err := s.Schedules(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.Len(t, all, 4)
	noted(t, notes, "2003")
	expect.InDeltaSlice(t, []float64{0.2 / 0.45, 0.4 / 0.45, 0.5 / 0.45}, selectivityOf(t, s), 1e-12)
}

func TestGapInWeights(t *testing.T) {
	for name, gap := range map[string]float64{"zero": 0, "missing": math.NaN()} {
		t.Run(name, func(t *testing.T) {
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
		})
	}
}

func TestCatchWeightsStandInForLanded(t *testing.T) {
	s := mini(t)
	missing, err := stock.NewTable(s.Ages(), s.N.Years, math.NaN())
	require.NoError(t, err)
	s.Landings = stock.Removals{Numbers: s.Catch.Numbers, Weight: missing}
	schedule, notes, err := s.Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	expect.InDeltaSlice(t, []float64{0.6, 1.1, 2}, schedule.Landings.Weight, 1e-12)
	noted(t, notes, "catch weights")
}

func TestSSBIsAtSpawningTime(t *testing.T) {
	s := open(t, "flr/stock.csv", stock.ReadOptions{
		FBeforeSpawning: fishref.Defined(0.5),
		MBeforeSpawning: fishref.Defined(0.25),
	})
	require.InDelta(t, 300*math.Exp(-0.2-0.05)+800*math.Exp(-0.25-0.05), historyOf(t, s).SSB.Values[0], 1e-9)
}

func TestPlusGroupKeepsBiomassAndCatch(t *testing.T) {
	s := mini(t)
	s.Fbar = span(1, 2)
	collapsed, err := s.WithPlusGroup(2)
	require.NoError(t, err)
	before := historyOf(t, s)
	after := historyOf(t, collapsed)
	expect.InDeltaSlice(t, miniSSB.Values, after.SSB.Values, 1e-9)
	expect.InDeltaSlice(t, before.Biomass.Values, after.Biomass.Values, 1e-9)
	require.InDelta(t, 160*0.6+180*1.1+140*2, after.Catch.Values[0], 1e-9)
	require.Equal(t, span(1, 3), s.Ages(), "the input is unchanged")
}

func TestSurvivors(t *testing.T) {
	got, _, err := mini(t).Survivors()
	require.NoError(t, err)
	require.Equal(t, 2007, got.Year)
	require.InDelta(t, 1500*math.Exp(-0.5), got.Numbers[1], 1e-9)
	require.InDelta(t, 650*math.Exp(-0.8)+300*math.Exp(-0.95), got.Numbers[2], 1e-9)
	require.InDelta(t, math.Pow(1000*1100*1200*1300*1400*1500, 1.0/6), got.Numbers[0], 1e-6)
}

func TestRecruitsAtAge(t *testing.T) {
	m := fishref.NewSeries(2000, []float64{0.1, 0.2, 0.3})
	younger, err := stock.RecruitsAtAge(fishref.NewSeries(2002, []float64{100, 200}), 3, 1, m)
	require.NoError(t, err)
	require.Equal(t, []int{2000, 2001}, younger.Years)
	expect.InDeltaSlice(t, []float64{100 * math.Exp(0.3), 200 * math.Exp(0.5)}, younger.Values, 1e-9)

	older, err := stock.RecruitsAtAge(younger, 1, 3, m)
	require.NoError(t, err)
	expect.InDeltaSlice(t, []float64{100, 200}, older.Values, 1e-9)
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
	s.StockWeight.Values[0][0] = 0.4
	s.StockWeight.Values[2][0] = 0.6
	cv, _, err := s.ScheduleCV(stock.ScheduleOptions{Years: span(2001, 2003)})
	require.NoError(t, err)
	expect.InDeltaSlice(t, []float64{0.1 / 0.5, 0, 0}, cv.StockWeight, 1e-12)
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
	lower, err := s.Column("REC lo")
	require.NoError(t, err)
	require.InDelta(t, 950, lower.Values[0], 0)

	_, err = s.Column("absent")
	require.ErrorContains(t, err, "Rec_lo")
}

// A field that the package's inner twin of Stock lacks would be lost here.
func TestCloneKeepsEveryField(t *testing.T) {
	var s stock.Stock
	fill(reflect.ValueOf(&s).Elem(), new(1))
	require.Equal(t, s, s.Clone())
}

// fill gives each exported part of a value a number of its own.
func fill(v reflect.Value, next *int) {
	*next++
	switch {
	case v.Type() == reflect.TypeFor[fishref.Value]():
		v.Set(reflect.ValueOf(fishref.Defined(float64(*next))))
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			fill(field, next)
		}
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		fill(v.Index(0), next)
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		fill(v.Elem(), next)
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String:
		v.SetString(strconv.Itoa(*next))
	default:
		v.Set(reflect.ValueOf(*next).Convert(v.Type()))
	}
}

func TestPartsOfTheCatchThatOutweighItAreNoted(t *testing.T) {
	s := toy.Steady(1)
	_, notes, err := s.Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.False(t, notes.Has(fishref.NoteInconsistent))

	s.Catch.Numbers, err = stock.NewTable(s.F.Ages, s.F.Years, 10)
	require.NoError(t, err)
	s.Landings.Weight, err = stock.NewTable(s.F.Ages, s.F.Years, 1.2) // where all fish weigh 1
	require.NoError(t, err)
	_, notes, err = s.Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	require.Contains(t, fmt.Sprint(notes), "give +20% on the catch")
}
