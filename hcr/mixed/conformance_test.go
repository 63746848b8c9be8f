package mixed_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/internal/testsupport/conformance"
)

// flfcube is what FLFcube gave.
type flfcube struct {
	EffortByStock map[string]map[string]fishref.Value `json:"effort_by_stock"`
	Scenarios     map[string]struct {
		Effort    map[string]float64 `json:"effort"`
		LandingsF map[string]float64 `json:"landings_f"`
	} `json:"scenarios"`
}

const (
	publishedTargets = "celtic_2021_published.json"
	reducedTargets   = "celtic_2021_cod_reduced_fmsy.json"
)

func celticSea(t testing.TB, targets string) mixed.Fishery {
	t.Helper()
	f, _, err := mixed.Open(conformance.Path(t, "reference", "fcube"), mixed.ReadOptions{Targets: targets})
	require.NoError(t, err)
	return f
}

func TestAgainstFLFcube(t *testing.T) {
	for _, targets := range []string{publishedTargets, reducedTargets} {
		t.Run(targets, func(t *testing.T) { requireFLFcube(t, celticSea(t, targets), targets) })
	}
	t.Run("toy", func(t *testing.T) {
		f, _, err := mixed.Open(conformance.Path(t, "reference", "fcube", "toy.json"), mixed.ReadOptions{})
		require.NoError(t, err)
		requireFLFcube(t, f, "toy.json")
	})
}

func requireFLFcube(t *testing.T, f mixed.Fishery, answers string) {
	t.Helper()
	const tolerance = 1e-9 // relative
	want := conformance.JSON[flfcube](t, "fcube", answers)
	r := forecast(t, f, mixed.Options{})

	require.Len(t, want.EffortByStock, len(f.Stocks))
	for _, fleet := range r.Fleets {
		for _, quota := range fleet.Quotas {
			effort := want.EffortByStock[quota.Stock][fleet.Fleet]
			place := fleet.Fleet + " for " + quota.Stock
			require.Equal(t, effort.IsDefined(), quota.Effort.IsDefined(), place)
			require.InDelta(t, effort.Or(0), quota.Effort.Or(0), tolerance*effort.Or(0), place)
		}
	}
	require.NotEmpty(t, want.Scenarios)
	for name, s := range want.Scenarios {
		got := scenario(t, r, name)
		require.Len(t, got.Fleets, len(s.Effort))
		for _, fleet := range got.Fleets {
			effort := s.Effort[fleet.Fleet]
			require.InDelta(t, effort, fleet.Effort, tolerance*effort, "%s in %s", fleet.Fleet, name)
		}
		for _, o := range got.Stocks {
			landingsF := s.LandingsF[o.Stock]
			require.InDelta(t, landingsF, o.F.Or(-1), tolerance*landingsF, "%s in %s", o.Stock, name)
		}
	}
}

func TestAgainstTheWorkingGroupsCatchAndSSB(t *testing.T) {
	want := conformance.JSON[map[string]struct {
		Published map[string]struct {
			Fbar     float64 `json:"fbar_2021"`
			Landings float64 `json:"landings_2021"`
			SSB      float64 `json:"ssb_2022"`
		} `json:"published"`
	}](t, "fcube", "celtic_2021_catches_at_age.json")
	f := celticSea(t, publishedTargets)
	r := forecast(t, f, mixed.Options{})

	require.Len(t, want, 2)
	for stock, answers := range want {
		i := slices.IndexFunc(f.Stocks, func(s mixed.Stock) bool { return s.Name == stock })
		for name, published := range answers.Published {
			t.Run(stock+" in "+name, func(t *testing.T) {
				got := scenario(t, r, name).Stocks[i]
				require.InDelta(t, published.Fbar, got.Fbar.Or(-1), 1e-9)
				require.InDelta(t, published.Landings, got.Landings.Or(-1), 1)
				require.InDelta(t, published.SSB, got.NextSSB.Or(-1), 1)
			})
		}
	}
}

func BenchmarkCelticSea(b *testing.B) {
	f := celticSea(b, reducedTargets)
	b.Run("forecast", func(b *testing.B) {
		for b.Loop() {
			forecast(b, f, mixed.Options{})
		}
	})
	b.Run("read", func(b *testing.B) {
		for b.Loop() {
			celticSea(b, reducedTargets)
		}
	})
}
