package refpoints_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// flbrpAnswers are the points that FLBRP gave for one stock.
type flbrpAnswers struct {
	Schedule                         flbrpSchedule
	Ricker                           srr.Ricker
	Unfished, MSY, Crash, F01, SPR30 flbrpPoint
	Fmax                             *flbrpPoint
}

type flbrpPoint struct{ F, Yield, Recruits, SSB float64 }

type flbrpSchedule struct {
	Ages                []int     `json:"ages"`
	FbarAges            [2]int    `json:"fbar_ages"`
	M                   []float64 `json:"m"`
	Maturity            []float64 `json:"maturity"`
	StockWeight         []float64 `json:"stock_weight"`
	FBeforeSpawning     []float64 `json:"f_before_spawning"`
	MBeforeSpawning     []float64 `json:"m_before_spawning"`
	LandingsSelectivity []float64 `json:"landings_selectivity"`
	LandingsWeight      []float64 `json:"landings_weight"`
	DiscardsSelectivity []float64 `json:"discards_selectivity"`
	DiscardsWeight      []float64 `json:"discards_weight"`
}

func (s flbrpSchedule) convert() perrecruit.Schedule {
	return perrecruit.Schedule{
		FirstAge:        s.Ages[0],
		PlusGroup:       true,
		Fbar:            fishref.Range{First: s.FbarAges[0], Last: s.FbarAges[1]},
		M:               s.M,
		Maturity:        s.Maturity,
		StockWeight:     s.StockWeight,
		FBeforeSpawning: s.FBeforeSpawning,
		MBeforeSpawning: s.MBeforeSpawning,
		Landings:        perrecruit.Fleet{Selectivity: s.LandingsSelectivity, Weight: s.LandingsWeight},
		Discards:        perrecruit.Fleet{Selectivity: s.DiscardsSelectivity, Weight: s.DiscardsWeight},
	}
}

func TestAgainstFLBRP(t *testing.T) {
	const fTolerance, relativeTolerance = 2e-4, 1e-3
	for _, name := range []string{"herNS", "ple4", "saiNS", "solKA"} {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[flbrpAnswers](t, "perrecruit", name+".json")
			s := want.Schedule.convert()

			msy, err := refpoints.MSY(s, want.Ricker)
			require.NoError(t, err)
			require.InDelta(t, want.MSY.F, msy.F, fTolerance)
			require.InEpsilon(t, want.MSY.Yield, msy.Yield, relativeTolerance)
			require.InEpsilon(t, want.MSY.SSB, msy.SSB, relativeTolerance)
			require.InEpsilon(t, want.MSY.Recruits, msy.Recruits, relativeTolerance)

			b0, err := refpoints.B0(s, want.Ricker)
			require.NoError(t, err)
			require.InEpsilon(t, want.Unfished.SSB, b0, relativeTolerance)

			fcrash, err := refpoints.Fcrash(s, want.Ricker)
			require.NoError(t, err)
			require.InDelta(t, want.Crash.F, fcrash, fTolerance)

			f01, err := perrecruit.F01(s)
			require.NoError(t, err)
			require.InDelta(t, want.F01.F, f01, fTolerance)

			f30, err := perrecruit.FPercentSPR(s, 30)
			require.NoError(t, err)
			require.InDelta(t, want.SPR30.F, f30, fTolerance)

			fmax, err := perrecruit.Fmax(s)
			if want.Fmax == nil {
				require.ErrorIs(t, err, fishref.ErrUndefined)
				return
			}
			require.NoError(t, err)
			require.InDelta(t, want.Fmax.F, fmax, fTolerance)
		})
	}
}
