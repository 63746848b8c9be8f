package stock_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

// scaled returns a copy of a table times a factor.
func scaled(table stock.Table, factor float64) stock.Table {
	table = table.Within(table.Years)
	for _, row := range table.Values {
		floats.Scale(factor, row)
	}
	return table
}

func TestADiscardWeightIsWhatTheLandingsLeaveOver(t *testing.T) {
	s := toy.Steady(1)
	s.Landings.Numbers = scaled(s.Catch.Numbers, 0.75)
	s.Landings.Weight = scaled(s.Catch.Weight, 1.2)

	// 1 = 0.75 x 1.2 + 0.25 x w
	schedule := scheduleOf(t, s, stock.ScheduleOptions{})
	require.InDelta(t, 0.4, schedule.Discards.Weight[2], 1e-12)
}

func TestDiscardsAreWhatLandingsAndBycatchLeaveOver(t *testing.T) {
	s := toy.Steady(1)
	s.Landings.Numbers = scaled(s.Catch.Numbers, 0.6)
	s.Bycatch.Numbers = scaled(s.Catch.Numbers, 0.1)
	s.Landings.Weight = s.Catch.Weight
	s.Discards.Weight = s.Catch.Weight
	s.Bycatch.Weight = s.Catch.Weight

	schedule := scheduleOf(t, s, stock.ScheduleOptions{})
	require.InDelta(t, 0.6, schedule.Landings.Selectivity[2], 1e-12)
	require.InDelta(t, 0.3, schedule.Discards.Selectivity[2], 1e-12)
	require.InDelta(t, 0.1, schedule.Bycatch.Selectivity[2], 1e-12)
}

func TestAPublishedSSBLosesItsSpawnersOfAge0(t *testing.T) {
	const maturity = 0.4
	s := toy.Steady(0)
	var published []float64
	for _, row := range s.Maturity.Values {
		row[0] = maturity
		published = append(published, steadySSB+maturity*toy.SteadyRecruits)
	}
	s.Summary.SSB = fishref.NewSeries(2001, published)
	require.InEpsilon(t, steadySSB, historyOf(t, s).SSB.Values[3], 1e-12)
}

func TestTheCatchIsTheSumOfItsThreeParts(t *testing.T) {
	s := readText(t, "catch.csv", "Year,Landings,Discards,Bycatch\n2001,700,50,3\n", stock.ReadOptions{})
	require.Equal(t, []float64{753}, historyOf(t, s).Catch.Values)
}

func TestACatchWeightIsTheMeanOfItsParts(t *testing.T) {
	s := toy.Steady(1)
	s.Landings = stock.Removals{Numbers: scaled(s.Catch.Numbers, 0.75), Weight: scaled(s.Catch.Weight, 2)}
	s.Discards = stock.Removals{Numbers: scaled(s.Catch.Numbers, 0.25), Weight: scaled(s.Catch.Weight, 0.4)}
	s.Catch = stock.Removals{}

	read := readText(t, "stock.csv", flrText(t, s), stock.ReadOptions{})
	cell(t, 0.75*2+0.25*0.4, read.Catch.Weight, 3, 2005)
}

func TestAZeroOfFIsFilledInTheUnitsOfN(t *testing.T) {
	s := toy.Steady(1)
	s.Catch.Numbers = scaled(s.Catch.Numbers, 1000)
	s.F.Values[4][1] = 0

	read := readText(t, "stock.csv", flrText(t, s), stock.ReadOptions{})
	cell(t, toy.SteadyF, read.F, 2, 2005)
}

func TestEachKindOfHarvestRateIsRecognised(t *testing.T) {
	for name, rate := range map[string]float64{
		"taken at mid-year": math.Exp(-toy.SteadyM/2) * (1 - math.Exp(-toy.SteadyF)),
		"taken all year":    toy.SteadyF / steadyZ * (1 - math.Exp(-steadyZ)),
	} {
		t.Run(name, func(t *testing.T) {
			s := toy.Steady(1)
			s.F = scaled(s.F, rate/toy.SteadyF)
			s.Catch.Numbers = scaled(s.N, rate)

			read := readText(t, "stock.csv", flrText(t, s), stock.ReadOptions{})
			cell(t, toy.SteadyF, read.F, 3, 2010)
		})
	}
}

func TestPastSSBEndsInTheYearBeforeTheSurvivors(t *testing.T) {
	survivors, _, err := mini(t).Survivors()
	require.NoError(t, err)
	expect.InDeltaSlice(t, miniSSB.Values, survivors.PastSSB, 1e-9)
}

func TestFByFleetIsWrittenAsNumbers(t *testing.T) {
	s := toy.Steady(1)
	caught := s.Catch.Numbers.Values[0][1]
	s.Catch = stock.Removals{}
	s.Landings.F = scaled(s.F, 0.8)
	s.Discards.F = scaled(s.F, 0.2)

	read := readText(t, "stock.csv", flrText(t, s), stock.ReadOptions{})
	cell(t, 0.8*caught, read.Landings.Numbers, 2, 2001)
	cell(t, 0.2*caught, read.Discards.Numbers, 2, 2001)
}
