package examples_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func (dir programs) assess(t *testing.T) {
	t.Run("its draws start a forecast", func(t *testing.T) {
		folder := t.TempDir()
		got := dir.json(t, "assess", "-replicates", "4", "-peels", "2", "-out", folder)
		require.Len(t, got.at(t, "large_bias.ssb.peels"), 2)
		require.Len(t, got["tests"], 4)
		requireFiles(t, folder, "large-bias.svg")
		requireFiles(t, folder, "simulation-tests-ssb.svg")

		_, notes, err := dir.run(t, "forecast", filepath.Join(folder, "stock.json"), "-replicates", "8")
		require.NoError(t, err, notes)
		require.Contains(t, notes, "4 draws of N and F in 2024")
	})
	t.Run("no survey", func(t *testing.T) {
		_, notes, err := dir.run(t, "assess", "../testdata/flr/stock.csv")
		require.Error(t, err)
		require.Contains(t, notes, "needs a survey")
	})
}
