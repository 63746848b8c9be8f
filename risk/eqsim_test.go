package risk_test

import (
	"math"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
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

func TestAgainstEqSim(t *testing.T) {
	for _, name := range []string{"saiNS-fixed", "saiNS-trigger", "saiNS-full", "codNS6-fixed", "codNS6-full", "herNS-fixed", "ple4-fixed"} {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[eqsimCase](t, "eqsim", name+".json")
			s, w := conformance.Stock(t, want.Stock), want.Settings
			m := risk.Model{
				Biology:     must.First(s.Schedules(stock.ScheduleOptions{Years: fishref.Range{First: w.Years[0], Last: w.Years[1]}, Fill: true})),
				Recruitment: []srr.Draw{{Curve: srr.HockeyStick{Slope: w.Slope, Breakpoint: w.Breakpoint}, Sigma: w.Sigma, Rho: w.Rho}},
			}
			medians, points, peak := 0.03, 0.02, 0.03
			if want.Case == "full" {
				medians, points, peak = 0.05, 0.03, 0.04
				m.Recruitment = must.Get(srr.Bootstrap(t.Context(), must.First(s.Pairs(stock.PairOptions{})), nil, srr.BootstrapOptions{Seed: 1})).Draws
			}
			r := must.Get(risk.Scan(t.Context(), m, risk.ScanOptions{F: want.Curve["f"], Fcv: w.Fcv, Fphi: w.Fphi, Blim: w.Blim, Btrigger: w.Btrigger, Seed: 1}))
			var worst float64
			for i, row := range r.Grid[1:] {
				if want.Curve["p_below_blim"][i+1] < 0.3 {
					worst = max(worst, math.Abs(row.SSB.Median/want.Curve["ssb_p50"][i+1]-1), math.Abs(row.Landings.Median/want.Curve["landings_p50"][i+1]-1))
				}
			}
			theirs := stats.Map([]string{"f05", "f10", "f50", "fmsy_lower", "fmsy_upper"}, func(key string) float64 { return want.Results[key] })
			ours := []float64{r.F05.Or(-1), r.F10.Or(-1), r.F50.Or(-1), r.FmsyLower.Or(-1), r.FmsyUpper.Or(-1)}
			t.Logf("medians within %.1f%%; Fmsy %.3f against %.3f; %.3f against %.3f", 100*worst, r.Fmsy.Or(-1), want.Results["fmsy_median_landings"], ours, theirs)
			require.Less(t, worst, medians)
			require.InDeltaSlice(t, theirs, ours, points)
			require.InDelta(t, want.Results["fmsy_median_landings"], r.Fmsy.Or(-1), peak)
		})
	}
}

func TestPublishedCodEqSim(t *testing.T) {
	s := conformance.Stock(t, "codNS6")
	draws := must.Get(srr.Bootstrap(t.Context(), must.First(s.Pairs(stock.PairOptions{})), []srr.Model{srr.HockeyStickModel{}},
		srr.BootstrapOptions{Replicates: 2000, Rho: fishref.Defined(0), Seed: 1})).Draws
	mean := must.First(s.Schedule(stock.ScheduleOptions{Years: fishref.Range{First: 2008, Last: 2012}, Yield: perrecruit.Catch}))
	r := must.Get(risk.Scan(t.Context(), risk.Model{Biology: []perrecruit.Schedule{mean}, Recruitment: draws, Clip: fishref.Defined(0)},
		risk.ScanOptions{F: solve.Linear(0, 1.5, 40), Blim: 70000, Replicates: 2000, Seed: 1}))
	best := slices.MaxFunc(r.Grid, func(a, b risk.Row) int { return int(a.Catch.Mean - b.Catch.Mean) })
	t.Logf("F at risk %v, %v, %v; median catch %.0f; Fcrash50 %v", r.F05, r.F10, r.F50, best.Catch.Median, r.Fcrash50)
	require.InDeltaSlice(t, []float64{0.7723, 0.7817, 0.8330}, []float64{r.F05.Or(0), r.F10.Or(0), r.F50.Or(0)}, 0.02)
	require.InDelta(t, 0.3077, best.F, 1e-4)
	require.InEpsilon(t, 410688, best.Catch.Median, 0.03)
	// The report gives the first grid point past the crash.
	require.InDelta(t, 0.8846, math.Ceil(r.Fcrash50.Or(0)*39/1.5)*1.5/39, 1e-4)
}
