package examples_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

func (dir programs) mixed(t *testing.T) {
	t.Parallel()
	t.Run("the simulated fishery", func(t *testing.T) {
		folder := t.TempDir()
		got := dir.json(t, "mixed", "-target-f", "haddock=0.1", "-manage-effort", "Beam*=0.5", "-out", folder)
		require.Contains(t, got["name"], "Simulated")
		require.InDelta(t, 0.1, got.at(t, "scenarios.haddock.landings_f.haddock"), 1e-12)
		require.InDelta(t, 0.5*1200, got.at(t, "scenarios.Ef_mgt.effort.Beam trawlers"), 1e-9)
		require.InDelta(t, 0.11*40_000, got.at(t, "advice.landings.prawn"), 1e-9)
		require.Equal(t, "haddock", got.at(t, "choke.Otter trawlers"))
		requireFiles(t, folder, "mixed-fisheries.svg")
		requireFiles(t, folder, "choke-stocks.csv")
	})
	t.Run("a stock that no fleet catches", func(t *testing.T) {
		_, notes, err := dir.run(t, "mixed", "-target-f", "ling=0.1")
		require.Error(t, err)
		require.Contains(t, notes, `"ling"`)
	})
	t.Run("the Celtic Sea", func(t *testing.T) {
		folder := conformance.Path(t, "reference", "fcube")
		got := dir.json(t, "mixed", folder, "-targets", "celtic_2021_published.json")
		require.InEpsilon(t, 229.229399155, got.at(t, "scenarios.val.effort.BE_Beam_10<24m"), 1e-9)
	})
}
