package examples_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

func (dir programs) msy(t *testing.T) {
	t.Parallel()
	const twoSexes = "../testdata/synthesis/current"
	t.Run("a fitted curve is noted", func(t *testing.T) {
		_, notes, err := dir.run(t, "msy")
		require.NoError(t, err)
		require.Contains(t, notes, "fitted here")
	})
	t.Run("one sex is the per-recruit program's", func(t *testing.T) {
		require.InEpsilon(t, dir.json(t, "perrecruit")["f35"], dir.json(t, "msy", "-spr", "35")["f_spr"], 1e-12)
	})
	t.Run("the file's own are beside ours", func(t *testing.T) {
		got := dir.json(t, "msy", twoSexes)
		require.Equal(t, "own", got["curve"])
		require.InDelta(t, 900, got.at(t, "reported.msy"), 0)
	})
	t.Run("a fleet is held", func(t *testing.T) {
		got := dir.json(t, "msy", twoSexes, "-fixed", "trawl=0.05")
		require.InDelta(t, 0.05, got.first(t, "fleets")["apical_f"], 1e-12)
	})
	t.Run("joined sexes are noted", func(t *testing.T) {
		_, notes, err := dir.run(t, "perrecruit", twoSexes)
		require.NoError(t, err)
		require.Contains(t, notes, "two sexes are taken as one")
	})
	t.Run("no note belies the sexes or the basis of F", func(t *testing.T) {
		_, notes, err := dir.run(t, "msy", twoSexes)
		require.NoError(t, err)
		require.Contains(t, notes, "keep the sexes and fleets apart")
		require.NotContains(t, notes, "F here")
	})
	t.Run("points at and beyond Fcrash", func(t *testing.T) {
		// Recruitment fails below 60% of the unfished SSB, while yield is still rising.
		s := toy.Assessed()
		f, _, err := s.Fishery(stock.FisheryOptions{})
		require.NoError(t, err)
		unfished, err := f.Unfished()
		require.NoError(t, err)
		s.Reported.Curve = reported.Curve{Form: reported.HockeyStick, R0: 1, B0: unfished.SPR}
		s.Reported.Curve.Shape = fishref.Defined(0.6)
		_, notes, err := dir.run(t, "msy", storedFile(t, s))
		require.NoError(t, err, notes)
		require.Contains(t, notes, "Fmsy is at Fcrash")
		require.Regexp(t, "F40%, [0-9.]+, is beyond Fcrash", notes)
	})
	t.Run("Adriatic hake", func(t *testing.T) {
		got := dir.json(t, "msy", conformance.Path(t, "assessments", "ss3", "ss3om-adriatic-hake"))
		for key, own := range map[string]float64{"ssb0": 244759, "ssb_msy": 36530.6, "msy": 14314, "spr_msy": 0.1514} {
			require.InEpsilon(t, own, got[key], 1e-4, key)
		}
	})
}
