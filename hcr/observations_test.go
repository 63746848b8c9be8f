package hcr_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// observeToy returns the data of a stock of 100, 40 and 40 fish, first fished at an F of 0.3.
func observeToy(t *testing.T, schedule perrecruit.Schedule, sampling hcr.Sampling) hcr.Observations {
	t.Helper()
	m := risk.Model{
		Biology:     []perrecruit.Schedule{schedule},
		Recruitment: []srr.Draw{{Curve: srr.Constant{Recruits: 100}}},
	}
	start := risk.Start{Numbers: []float64{100, 40, 40}, F: 0.3}
	o := hcr.Options{Years: 1, Replicates: 1, KeepRuns: true, Sampling: sampling}
	e, err := hcr.Evaluate(t.Context(), m, start, constantF(0.3), o)
	require.NoError(t, err)
	return e.Runs[0].Data
}

func TestASurveySeesThoseAliveAtItsTime(t *testing.T) {
	survey := risk.Survey{Timing: 0.25, Catchability: []float64{0.1, 0.5, 1}}
	data := observeToy(t, toy.Schedule(), hcr.Sampling{Survey: survey})

	alive := math.Exp(-0.25 * (0.3 + 0.2))
	require.InEpsilonSlice(t, []float64{10 * alive, 20 * alive, 40 * alive}, data.SurveyAtAge.Values[0], 1e-12)
	require.InEpsilon(t, (10*1+20*2+40*3)*alive, data.Index.Values[0], 1e-12)
}

func TestTheDataSplitLandingsFromDiscards(t *testing.T) {
	schedule := toy.Schedule()
	schedule.Landings.Selectivity = []float64{0.25, 0.5, 1}
	schedule.Discards = perrecruit.Fleet{
		Selectivity: []float64{0.75, 0.5, 0},
		Weight:      []float64{0.6, 1.4, 0},
	}
	s := observeToy(t, schedule, hcr.Sampling{}).Stock()

	caught := 0.3 / 0.5 * (1 - math.Exp(-0.5))
	require.InEpsilonSlice(t, []float64{25 * caught, 20 * caught, 40 * caught}, s.Landings.Numbers.Values[0], 1e-12)
	expect.InDeltaSlice(t, schedule.Discards.Weight, s.Discards.Weight.Values[0], 1e-12)
}
