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
		Fbar                                                     [2]int
	}
	Results map[string]float64
	Curve   map[string][]float64
}

// modelOf has the case's one hockey stick or, in a full case, resamples of three curves.
func (c eqsimCase) modelOf(t *testing.T, s stock.Stock) risk.Model {
	t.Helper()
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

func (c eqsimCase) options() risk.ScanOptions {
	return risk.ScanOptions{
		F:        c.Curve["f"],
		Fcv:      c.Settings.Fcv,
		Fphi:     c.Settings.Fphi,
		Blim:     c.Settings.Blim,
		Btrigger: c.Settings.Btrigger,
		Seed:     1,
	}
}

// worstMedian compares those of SSB and landings from the first F that lands anything, and
// short of a collapse.
func (c eqsimCase) worstMedian(r risk.ScanResult) (worst float64) {
	for i := 1; i < len(r.Grid); i++ {
		if c.Curve["p_below_blim"][i] < 0.3 {
			row := r.Grid[i]
			worst = max(worst, math.Abs(row.SSB.Median/c.Curve["ssb_p50"][i]-1))
			worst = max(worst, math.Abs(row.Landings.Median/c.Curve["landings_p50"][i]-1))
		}
	}
	return worst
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
			r := scan(t, want.modelOf(t, conformance.Stock(t, want.Stock)), want.options())
			t.Logf("medians within %.1f%%", 100*want.worstMedian(r))
			require.Less(t, want.worstMedian(r), tolerance.medians)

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

func TestAgainstEqSimWithFishingBeforeSpawning(t *testing.T) {
	for _, name := range []string{"her.27.nirs", "spr.27.22-32"} {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[eqsimCase](t, "eqsim-early", name+".json")
			fbar := fishref.Range{First: want.Settings.Fbar[0], Last: want.Settings.Fbar[1]}
			path := conformance.Path(t, "benchmarks", "early-fishing", name+".csv")
			s, err := stock.Open(path, stock.ReadOptions{Fbar: fbar})
			require.NoError(t, err)
			o := want.options()
			o.LikeEqSim = true
			r := scan(t, want.modelOf(t, s), o)

			t.Logf("medians within %.1f%%; F05 %v, F10 %v", 100*want.worstMedian(r), r.F05, r.F10)
			require.Less(t, want.worstMedian(r), 0.03)
			require.InDelta(t, want.Results["f05"], defined(t, r.F05), 0.008)
			require.InDelta(t, want.Results["f10"], defined(t, r.F10), 0.008)
		})
	}
}

// All fish spawn once, at the end of their second year, so SSB is R exp(-2M - F).
func TestLikeEqSimSpawnsAtTheFOfTheYearBefore(t *testing.T) {
	const recruits, m = 100, 0.2
	once := perrecruit.Schedule{
		FirstAge:        1,
		Fbar:            fishref.Range{First: 2, Last: 2},
		M:               []float64{m, m},
		Maturity:        []float64{0, 1},
		StockWeight:     []float64{1, 1},
		FBeforeSpawning: []float64{1, 1},
		MBeforeSpawning: []float64{1, 1},
		Landings:        perrecruit.Fleet{Selectivity: []float64{0, 1}, Weight: []float64{1, 1}},
	}
	steady := model(once, srr.Draw{Curve: srr.Constant{Recruits: recruits}})
	for lag, likeEqSim := range []bool{false, true} {
		o := risk.ScanOptions{F: []float64{0.5}, Fcv: 0.3, Replicates: 1, KeepTrajectories: true, LikeEqSim: likeEqSim}
		run := simulateRow(t, steady, o).Trajectories[0]
		for year := 5; year < 10; year++ {
			require.InEpsilon(t, recruits*math.Exp(-2*m-run.F[year-lag]), run.SSB[year], 1e-9, "lag %d", lag)
		}
	}
}
