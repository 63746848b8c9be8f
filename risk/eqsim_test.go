package risk_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

type eqsimCase struct {
	Stock, Case string
	Settings    struct {
		Slope, Breakpoint, Sigma, Rho, Fcv, Fphi, Blim, Btrigger float64
		Years                                                    [2]int `json:"biology_years"`
	}
	Results map[string]float64
	Curve   map[string][]float64
}

// model has the case's one hockey stick or, in a full case, resamples of three curves.
func (c eqsimCase) model(t *testing.T) risk.Model {
	t.Helper()
	s := conformance.Stock(t, c.Stock)
	years := fishref.Range{First: c.Settings.Years[0], Last: c.Settings.Years[1]}
	biology, _, err := s.Schedules(stock.ScheduleOptions{Years: years, Fill: true})
	require.NoError(t, err)

	if c.Case == "full" {
		resamples, err := srr.Bootstrap(t.Context(), pairsOf(t, s), nil, srr.BootstrapOptions{Seed: 1})
		require.NoError(t, err)
		return risk.Model{Biology: biology, Recruitment: resamples.Draws}
	}
	draw := srr.Draw{
		Curve: srr.HockeyStick{Slope: c.Settings.Slope, Breakpoint: c.Settings.Breakpoint},
		Sigma: c.Settings.Sigma,
		Rho:   c.Settings.Rho,
	}
	return risk.Model{Biology: biology, Recruitment: []srr.Draw{draw}}
}

// eqsimTolerances are relative for the medians, and in F for the rest.
type eqsimTolerances struct{ medians, points, fmsy float64 }

func (c eqsimCase) tolerances() eqsimTolerances {
	if c.Case == "full" {
		return eqsimTolerances{medians: 0.05, points: 0.03, fmsy: 0.04}
	}
	return eqsimTolerances{medians: 0.03, points: 0.02, fmsy: 0.03}
}

func TestAgainstEqSim(t *testing.T) {
	names := []string{
		"saiNS-fixed", "saiNS-trigger", "saiNS-full", "codNS6-fixed", "codNS6-full", "herNS-fixed", "ple4-fixed",
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[eqsimCase](t, "eqsim", name+".json")
			tolerance := want.tolerances()
			r := scan(t, want.model(t), risk.ScanOptions{
				F:        want.Curve["f"],
				Fcv:      want.Settings.Fcv,
				Fphi:     want.Settings.Fphi,
				Blim:     want.Settings.Blim,
				Btrigger: want.Settings.Btrigger,
				Seed:     1,
			})

			// Medians are compared from the first F that lands anything, and short of a collapse.
			var worstSSB, worstLandings float64
			for i := 1; i < len(r.Grid); i++ {
				if want.Curve["p_below_blim"][i] < 0.3 {
					row := r.Grid[i]
					worstSSB = max(worstSSB, math.Abs(row.SSB.Median/want.Curve["ssb_p50"][i]-1))
					worstLandings = max(worstLandings, math.Abs(row.Landings.Median/want.Curve["landings_p50"][i]-1))
				}
			}
			t.Logf("medians within %.1f%%", 100*max(worstSSB, worstLandings))
			require.Less(t, worstSSB, tolerance.medians)
			require.Less(t, worstLandings, tolerance.medians)

			requireNear := func(key string, got fishref.Value, delta float64) {
				t.Helper()
				t.Logf("%s %.3f against %.3f", key, defined(t, got), want.Results[key])
				require.InDelta(t, want.Results[key], defined(t, got), delta, key)
			}
			requireNear("f05", r.F05, tolerance.points)
			requireNear("f10", r.F10, tolerance.points)
			requireNear("f50", r.F50, tolerance.points)
			requireNear("fmsy_lower", r.FmsyLower, tolerance.points)
			requireNear("fmsy_upper", r.FmsyUpper, tolerance.points)
			requireNear("fmsy_median_landings", r.Fmsy, tolerance.fmsy)
		})
	}
}

func TestPublishedCodEqSim(t *testing.T) {
	const (
		replicates = 2000
		topF       = 1.5
		gridSize   = 40
	)
	cod := conformance.Stock(t, "codNS6")
	resamples, err := srr.Bootstrap(t.Context(), pairsOf(t, cod), []srr.Model{srr.HockeyStickModel{}},
		srr.BootstrapOptions{Replicates: replicates, Rho: fishref.Defined(0), Seed: 1})
	require.NoError(t, err)
	years := fishref.Range{First: 2008, Last: 2012}
	mean := scheduleOf(t, cod, stock.ScheduleOptions{Years: years, Yield: perrecruit.Catch})
	m := risk.Model{Biology: []perrecruit.Schedule{mean}, Recruitment: resamples.Draws, Clip: fishref.Defined(0)}
	r := scan(t, m, risk.ScanOptions{F: solve.Linear(0, topF, gridSize), Blim: 70000, Replicates: replicates, Seed: 1})

	best := slices.MaxFunc(r.Grid, func(a, b risk.Row) int { return cmp.Compare(a.Catch.Mean, b.Catch.Mean) })
	t.Logf("F at risk %v, %v, %v; median catch %.0f; Fcrash50 %v", r.F05, r.F10, r.F50, best.Catch.Median, r.Fcrash50)
	require.InDelta(t, 0.7723, defined(t, r.F05), 0.02)
	require.InDelta(t, 0.7817, defined(t, r.F10), 0.02)
	require.InDelta(t, 0.8330, defined(t, r.F50), 0.02)
	require.InDelta(t, 0.3077, best.F, 1e-4)
	require.InEpsilon(t, 410688, best.Catch.Median, 0.03)

	// The report gives the first grid point past the crash.
	const step = topF / (gridSize - 1)
	require.InDelta(t, 0.8846, math.Ceil(defined(t, r.Fcrash50)/step)*step, 1e-4)
}
