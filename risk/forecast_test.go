package risk_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestForecastByHand(t *testing.T) {
	s := toy.Schedule()
	start := risk.Start{Year: 2020, Numbers: []float64{100, 50, 20}, F: 0.3}
	o := risk.ForecastOptions{Options: []risk.Target{
		{Quantity: risk.F, Value: 0.2},
		{Quantity: risk.SSB, Value: 1e4},
	}}
	table, err := risk.Forecast(s, srr.Constant{Recruits: 80}, start, o)
	require.NoError(t, err)
	row := table.Options[0]

	t.Run("an F", func(t *testing.T) {
		// Z is 0.5 in the intermediate year and 0.4 in the advice year. Weight is age,
		// and fish mature at age 2.
		age1 := 80.0
		age2 := 100 * math.Exp(-0.5)
		age3 := (50 + 20) * math.Exp(-0.5)
		survival := math.Exp(-0.4)
		biomass := age1 + 2*age2 + 3*age3

		require.Equal(t, 2021, row.Year)
		expect.InDeltaSlice(t, []float64{age1, age2, age3}, row.Numbers, 1e-9)
		require.InDelta(t, 2*age2+3*age3, row.SSB, 1e-9)
		require.InDelta(t, biomass*0.2/0.4*(1-survival), row.Catch, 1e-9)
		require.InDelta(t, (2*age1+3*(age2+age3))*survival, row.NextSSB, 1e-9)
	})
	t.Run("an SSB out of reach", func(t *testing.T) {
		require.False(t, table.Options[1].Met)
	})
	t.Run("a mid-year survey of the recruits", func(t *testing.T) {
		survey := risk.Survey{Catchability: []float64{0.5, 0, 0}, Timing: 0.5}
		atAge, biomass, err := survey.Predict(s, row)
		require.NoError(t, err)
		want := 0.5 * 80 * math.Exp(-0.5*0.4)
		require.InDelta(t, want, atAge[0], 1e-9)
		require.InDelta(t, want, biomass, 1e-9)
	})
}

func TestSurveySeesEachAgeAfterItsOwnMortality(t *testing.T) {
	s := toy.Schedule()
	s.Landings.Selectivity = []float64{0.5, 1, 1.5}
	s.StockWeight = []float64{2, 5, 9}
	survey := risk.Survey{Catchability: []float64{0.1, 0.2, 0.3}, Timing: 0.25}
	atAge, biomass, err := survey.Predict(s, risk.Outcome{F: 0.4, Numbers: []float64{100, 80, 60}})
	require.NoError(t, err)

	// F at age is 0.2, 0.4 and 0.6, and M is 0.2.
	want := []float64{10 * math.Exp(-0.4/4), 16 * math.Exp(-0.6/4), 18 * math.Exp(-0.8/4)}
	expect.InDeltaSlice(t, want, atAge, 1e-12)
	require.InDelta(t, 2*want[0]+5*want[1]+9*want[2], biomass, 1e-12)
}

func TestReplacementYieldAtEquilibriumIsTheSustainableYield(t *testing.T) {
	s := toy.Grown(2, 8, 0.2)
	start := equilibriumStart(t, model(s, srr.Draw{Curve: ricker}), 0.15)
	yield, err := risk.ReplacementYield(s, ricker, start, risk.ReplacementYieldOptions{})
	require.NoError(t, err)
	require.InEpsilon(t, equilibriumAt(t, s, ricker, 0.15).Yield, yield, 1e-9)
}
