package examples_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

func (dir programs) lengths(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	simulated := dir.json(t, "lengths", "-out", folder)
	require.Len(t, simulated.at(t, "lbspr.years"), 6)
	require.Len(t, simulated.at(t, "z.years"), 6)
	requireFiles(t, folder, "*.svg")
	requireFiles(t, folder, "*.csv")

	// The last year has 200 fish, with a small first mode at 15.
	table := writeFile(t, "catch.csv", "2021,2020,Length\n1,0,10\n6,2,15\n3,9,20\n40,30,25\n70,50,30\n"+
		"40,30,35\n24,9,40\n12,3,45\n4,1,50\n")
	got := dir.json(t, "lengths", table, "-linf", "60", "-lmat", "25")
	for key, want := range map[string]float64{"lc": 15, "l25": 25, "lmax5": 47, "lmean": 6350.0 / 199, "pmega": 0.08} {
		require.InDelta(t, want, got.at(t, key), 1e-9, key)
	}

	other := dir.json(t, "lengths", table, "-linf", "60", "-lc-from", "highest-mode", "-label", "lower-edge")
	require.InDelta(t, 27.5, other.at(t, "lc"), 1e-9)
	withM := dir.json(t, "lengths", table, "-linf", "60", "-m", "0.2", "-k", "0.2")
	require.InDelta(t, 1, withM.at(t, "indicators.settings.m_over_k"), 1e-9)

	_, message, err := dir.run(t, "lengths", table, "-linf", "600", "-lmat", "250")
	require.Error(t, err)
	require.Contains(t, message, "units of the lengths")
}
