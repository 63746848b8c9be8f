package examples_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
)

func (dir programs) assess(t *testing.T) {
	t.Parallel()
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
	t.Run("no Fbar ages", func(t *testing.T) {
		s := toy.Assessed().Until(1990)
		s.Fbar = fishref.Range{}
		encoded, err := json.Marshal(s)
		require.NoError(t, err)
		path := filepath.Join(t.TempDir(), "stock.json")
		require.NoError(t, os.WriteFile(path, encoded, 0o600))

		folder := t.TempDir()
		got := dir.json(t, "assess", path, "-replicates", "2", "-peels", "1", "-out", folder)
		require.Len(t, got.at(t, "large_bias.ssb.peels"), 1)
		requireFiles(t, folder, "large-bias.svg")
	})
	t.Run("no survey", func(t *testing.T) {
		_, notes, err := dir.run(t, "assess", "../testdata/flr/stock.csv")
		require.Error(t, err)
		require.Contains(t, notes, "needs a survey")
	})
}
