package risk_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// forecastFrom2020 has 80 recruits a year, and an intermediate year at an F of 0.3.
func forecastFrom2020(s perrecruit.Schedule, o risk.ForecastOptions) (risk.CatchOptions, error) {
	start := risk.Start{Year: 2020, Numbers: []float64{100, 50, 20}, F: 0.3}
	return risk.Forecast(s, srr.Constant{Recruits: 80}, start, o)
}

func TestEachYearHasItsOwnSchedule(t *testing.T) {
	// In 2020 M is higher, in 2021 the youngest are spared, and in 2022 the fish weigh more.
	deadlier, sparing, heavier := toy.Schedule(), toy.Schedule(), toy.Schedule()
	deadlier.M = []float64{0.4, 0.4, 0.4}
	sparing.Landings = perrecruit.Fleet{Selectivity: []float64{0, 1, 1}, Weight: []float64{1, 4, 5}}
	heavier.StockWeight = []float64{1, 7, 9}
	o := risk.ForecastOptions{
		Options: []risk.Target{{Quantity: risk.F, Value: 0.2, Name: "A new mesh"}},
		Schedules: []risk.YearSchedule{
			{Year: 2022, Schedule: heavier},
			{Year: 2020, Schedule: deadlier},
			{Year: 2021, Schedule: sparing},
		},
	}
	table, err := forecastFrom2020(toy.Schedule(), o)
	require.NoError(t, err)
	row := table.Options[0]

	// A mean F of 0.2 over three ages is 0.3 on the two that are fished.
	age2, age3 := 100*math.Exp(-0.7), 70*math.Exp(-0.7)
	nextSSB := 7*80*math.Exp(-0.2) + 9*(age2+age3)*math.Exp(-0.5)
	require.InDelta(t, 2*age2+3*age3, row.SSB, 1e-9)
	require.InDelta(t, (4*age2+5*age3)*0.3/0.5*(1-math.Exp(-0.5)), row.Catch, 1e-9)
	require.InDelta(t, nextSSB, row.NextSSB, 1e-9)
	require.Equal(t, "A new mesh", row.Target.Name)

	t.Run("a target of next year's SSB has next year's weights", func(t *testing.T) {
		o.Options = []risk.Target{{Quantity: risk.NextSSB, Value: nextSSB}}
		table, err := forecastFrom2020(toy.Schedule(), o)
		require.NoError(t, err)
		require.InDelta(t, 0.2, table.Options[0].F, 1e-9)
	})
}

func TestRecruitsByYear(t *testing.T) {
	s := toy.Schedule()
	s.Maturity[0] = 0.5
	table, err := forecastFrom2020(s, risk.ForecastOptions{
		Options:  []risk.Target{{Quantity: risk.F}},
		Recruits: fishref.Series{Years: []int{2020, 2022}, Values: []float64{10, 1000}},
	})
	require.NoError(t, err)
	row := table.Options[0]

	require.InDelta(t, 10, table.Intermediate[0].Recruits, 0)
	require.InDelta(t, 80, row.Recruits, 1e-9)
	older := (2*80 + 3*80*math.Exp(-0.5)) * math.Exp(-0.2)
	require.InDelta(t, 0.5*1000+older, row.NextSSB, 1e-9)
}

func TestDiscardsAreTheirShareOfTheCatch(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Weight = []float64{1, 1, 1}
	s.Discards = perrecruit.Fleet{Selectivity: []float64{1, 1, 1}, Weight: []float64{0.2, 0.2, 0.2}}
	o := risk.ForecastOptions{Options: []risk.Target{{Quantity: risk.Landings, Value: 50}}}
	table, err := forecastFrom2020(s, o)
	require.NoError(t, err)
	require.InDelta(t, 10, table.Options[0].Discards, 1e-9)
}

func TestYearsThatAForecastCannotUse(t *testing.T) {
	in := func(year int, change func(*perrecruit.Schedule)) risk.ForecastOptions {
		s := toy.Schedule()
		change(&s)
		return risk.ForecastOptions{Schedules: []risk.YearSchedule{{Year: year, Schedule: s}}}
	}
	same := func(*perrecruit.Schedule) {}
	older := func(s *perrecruit.Schedule) { *s = toy.Grown(1, 6, 0.2) }
	lateRecruits := risk.ForecastOptions{Recruits: fishref.NewSeries(2023, []float64{1})}
	twice := in(2021, same)
	twice.Schedules = append(twice.Schedules, twice.Schedules[0])
	cases := []struct {
		name, want string
		options    risk.ForecastOptions
	}{
		{name: "too early", options: in(2019, same), want: "2020-2022"},
		{name: "too late", options: in(2023, same), want: "2020-2022"},
		{name: "twice", options: twice, want: "two for 2021"},
		{name: "invalid", options: in(2021, func(s *perrecruit.Schedule) { s.M[1] = -1 }), want: "in 2021"},
		{name: "other Fbar", options: in(2021, func(s *perrecruit.Schedule) { s.Fbar.First = 2 }), want: "Fbar"},
		{name: "no plus", options: in(2021, func(s *perrecruit.Schedule) { s.PlusGroup = false }), want: "PlusGroup"},
		{name: "other ages", options: in(2021, older), want: "1-6"},
		{name: "recruits", options: lateRecruits, want: "2023"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, err := forecastFrom2020(toy.Schedule(), c.options)
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, c.want)
		})
	}
}
