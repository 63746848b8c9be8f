package dynamics

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/srr"
)

func TestRecruitsComeFromTheSSBOfLagYearsBefore(t *testing.T) {
	const lag = 3
	year, err := YearOf(toy.Schedule(), toy.Schedule())
	require.NoError(t, err)
	conditions := Conditions{Year: &year, Deviation: 1}
	oneForOne := srr.HockeyStick{Slope: 1, Breakpoint: 1e6}

	cases := []struct {
		name    string
		pastSSB []float64
	}{
		{name: "just enough past years", pastSSB: []float64{10, 20}},
		{name: "more than enough", pastSSB: []float64{1, 2, 10, 20}},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			p := NewPopulation(Start{Numbers: []float64{100, 50, 20}, PastSSB: c.pastSSB}, oneForOne, lag)
			var recruits []float64
			for range lag + 1 {
				recruits = append(recruits, p.Step(conditions, 0.3).Recruits)
			}
			const firstSSB = 2*50 + 3*20
			expect.InDeltaSlice(t, []float64{100, 10, 20, firstSSB}, recruits, 1e-9)
		})
	}
}

func TestACurveThatFailsInTheYearAheadIsAnError(t *testing.T) {
	year, err := YearOf(toy.Schedule(), toy.Schedule())
	require.NoError(t, err)
	conditions := Conditions{Year: &year, Deviation: 1}
	broken := toy.Func(func(float64) float64 { return math.NaN() })

	p := NewPopulation(Start{Numbers: []float64{100, 50, 20}}, broken, 1)
	p.Try(conditions, 0.2)
	require.NoError(t, p.Err, "this year's recruits are given")
	p.NextSSB(conditions, conditions, 0.2)
	require.ErrorContains(t, p.Err, "the curve gives NaN recruits")
}
