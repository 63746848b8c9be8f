package mixed_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// twoFleets can be worked by hand. With shares h, landings catchabilities Q and targets T:
//
//	              h     Q       T     effort hT/Q
//	trawl  cod    0.75  0.0015  0.2   100
//	trawl  sole   1     0.001   0.3   300
//	nets   cod    0.25  0.002   0.2    25
func twoFleets() mixed.Fishery {
	trawl := mixed.Fleet{
		Name:   "trawl",
		Effort: fishref.NewSeries(2020, []float64{250, 200, 150}),
		Metiers: []mixed.Metier{
			{Name: "otter", EffortShare: 0.5, Catches: []mixed.Catch{
				{Stock: "cod", Catchability: 0.004, LandedFraction: fishref.Defined(0.5), Landings: 20, Revenue: 20},
			}},
			{Name: "beam", EffortShare: 0.5, Catches: []mixed.Catch{
				{Stock: "cod", Catchability: 0.001, Landings: 10, Revenue: 10},
				{Stock: "sole", Catchability: 0.002, Landings: 5, Revenue: 90},
			}},
		},
	}
	nets := mixed.Fleet{
		Name:   "nets",
		Effort: fishref.NewSeries(2020, []float64{30, 40, 50}),
		Metiers: []mixed.Metier{
			{Name: "gill", EffortShare: 1, Catches: []mixed.Catch{{Stock: "cod", Catchability: 0.002, Landings: 10}}},
		},
	}
	return mixed.Fishery{
		Fleets: []mixed.Fleet{trawl, nets},
		Stocks: []mixed.Stock{
			{Name: "cod", TargetF: fishref.Defined(0.2)},
			{Name: "sole", TargetF: fishref.Defined(0.3)},
		},
	}
}

func forecast(t testing.TB, f mixed.Fishery, o mixed.Options) mixed.Result {
	t.Helper()
	r, err := mixed.Forecast(f, o)
	require.NoError(t, err)
	return r
}

func only(s mixed.Scenario) mixed.Options { return mixed.Options{Scenarios: []mixed.Scenario{s}} }

func scenario(t *testing.T, r mixed.Result, name string) mixed.ScenarioResult {
	t.Helper()
	i := slices.IndexFunc(r.Scenarios, func(s mixed.ScenarioResult) bool { return s.Name == name })
	require.GreaterOrEqual(t, i, 0, "there is no scenario %s", name)
	return r.Scenarios[i]
}

func efforts(s mixed.ScenarioResult) []float64 {
	return stats.Map(s.Fleets, func(f mixed.FleetEffort) float64 { return f.Effort })
}

func fs(s mixed.ScenarioResult) []float64 {
	return stats.Map(s.Stocks, func(o mixed.Outcome) float64 { return o.F.Or(-1) })
}

func requireNote(t *testing.T, notes fishref.Notes, phrase string) {
	t.Helper()
	texts := stats.Map(notes, func(n fishref.Note) string { return n.Text })
	require.Contains(t, strings.Join(texts, "\n"), phrase)
}
