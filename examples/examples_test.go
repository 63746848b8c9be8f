// Package examples_test runs the example programs as a user does. Their flags and
// JSON keys are part of the compatibility promise.
package examples_test

import (
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
)

func TestPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("builds every program")
	}
	t.Parallel()
	dir := buildPrograms(t)
	t.Run("keys", dir.keys)
	t.Run("published", dir.published)
	t.Run("files", dir.files)
	t.Run("refusals", dir.refusals)
	t.Run("corpus", dir.corpus)
	t.Run("discards are taken off once", dir.discardsAreTakenOffOnce)
	t.Run("bycatch is part of the catch", dir.bycatchIsPartOfTheCatch)
	t.Run("status is after the last catch", dir.statusIsAfterTheLastCatch)
	t.Run("zero is zero", dir.zeroIsZero)
	t.Run("the posterior gets the depletion", dir.thePosteriorGetsTheDepletion)
	t.Run("rival files are noted", dir.rivalFilesAreNoted)
	t.Run("columns are used or noted", dir.columnsAreUsedOrNoted)
	t.Run("settings repeat an analysis", dir.settingsRepeatAnAnalysis)
	t.Run("faulty settings are refused", dir.faultySettingsAreRefused)
	t.Run("a plan may begin in the advice year", dir.aPlanMayBeginInTheAdviceYear)
	t.Run("benchmarks", dir.benchmarks)
	t.Run("inspect", dir.inspect)
	t.Run("msy", dir.msy)
	t.Run("datalimited", dir.dataLimited)
	t.Run("datalimited on lengths", dir.dataLimitedLengths)
	t.Run("a late index", dir.lateIndex)
	t.Run("several indices", dir.severalIndices)
	t.Run("lengths", dir.lengths)
	t.Run("recruitment", dir.recruitment)
	t.Run("mixed", dir.mixed)
	t.Run("assess", dir.assess)
	t.Run("index", dir.index)
	t.Run("figures", dir.figures)
	t.Run("catch scenarios", dir.catchScenarios)
	t.Run("a file's draws are used", dir.aFilesDrawsAreUsed)
	t.Run("iterations are pooled", dir.iterationsArePooled)
	t.Run("drift", dir.drift)
	t.Run("ensemble", dir.ensemble)
	t.Run("every flag counts", dir.everyFlagCounts)
}

func (dir programs) keys(t *testing.T) {
	cases := []struct {
		program string
		keys    []string
		// A study assesses or manages many stocks in each replicate, so it gets few.
		isStudy bool
	}{
		{
			program: "advice",
			keys: []string{
				"blim", "bpa", "msy_btrigger",
				"flim", "fpa", "fp05",
				"fmsy", "fmsy_lower", "fmsy_upper",
				"f01", "fmax",
			},
		},
		{
			program: "recruitment",
			keys: []string{
				"hockey.slope", "hockey.breakpoint", "hockey.loglik", "hockey.at_edge",
				"ricker.a", "ricker.b",
				"bevholt.asymptote", "bevholt.half_ssb",
				"nsr.edf", "nsr.mse", "nsr.gcv",
			},
		},
		{
			program: "equilibrium",
			keys: []string{
				"results.fmsy_median_landings", "results.f05",
				"curve.f", "curve.ssb_p50", "curve.landings_p50", "curve.p_below_blim",
			},
		},
		{
			program: "changepoint",
			keys:    []string{"breakpoint", "slope", "plateau", "f_statistic", "p_value", "lower", "upper"},
		},
		{program: "perrecruit", keys: []string{"spr0", "f01", "fmax", "f35", "f40", "fmed"}},
		{program: "msy", keys: []string{"ssb0", "ssb_msy", "msy", "spr_msy", "fmsy", "f_spr", "reported.ssb0"}},
		{program: "plotmsy", keys: []string{"fmsy", "f05"}},
		{program: "datalimited", keys: []string{"advice"}},
		{program: "production", keys: []string{"r", "k", "msy"}},
		{program: "precautionary", keys: []string{"blim", "bpa", "flim", "fpa"}},
		{program: "blim", keys: []string{"notes"}},
		{program: "forecast", keys: []string{"notes"}},
		{program: "rules", keys: []string{"notes"}},
		{program: "rebuilding", keys: []string{"notes"}},
		{program: "replacement", keys: []string{"notes"}},
		{program: "indicators", keys: []string{"notes"}},
		{program: "ensemble", keys: []string{"fmsy", "bmsy", "kobe"}},
		{program: "drift", keys: []string{"points", "dynamic_b0"}},
		{program: "mixed", keys: []string{"scenarios"}},
		{program: "index", keys: []string{"theta", "reference_point"}},
		{program: "lengths", keys: []string{"lc", "l25", "lmax5", "lmean", "pmega"}},
		{program: "assess", keys: []string{"notes"}, isStudy: true},
		{program: "rule-trial", keys: []string{"results"}, isStudy: true},
		{program: "categories", keys: []string{"results"}, isStudy: true},
		{program: "blim-robustness", keys: []string{"results"}, isStudy: true},
	}
	for _, c := range cases {
		t.Run(c.program, func(t *testing.T) {
			t.Parallel()
			replicates := "40"
			if c.isStudy {
				replicates = "2"
			}
			folder := t.TempDir()
			got := dir.json(t, c.program, "-replicates", replicates, "-out", folder)
			for _, key := range c.keys {
				got.at(t, key)
			}

			flagsAndKeys := slices.AppendSeq(dir.flags(t, c.program), maps.Keys(got))
			conformance.Promised(t, "../testdata/promised/"+c.program+".txt", flagsAndKeys)
			requireFiles(t, folder, "*.svg")
			requireFiles(t, folder, "*.csv")
		})
	}
}

func requireFiles(t *testing.T, folder, pattern string) {
	t.Helper()
	files, err := filepath.Glob(filepath.Join(folder, pattern))
	require.NoError(t, err)
	require.NotEmpty(t, files, pattern)
}

func (dir programs) published(t *testing.T) {
	t.Parallel()
	// O'Brien, Kell and Smith (2003) print 159,349 t for these pairs.
	require.InEpsilon(t, 159349, dir.json(t, "changepoint")["breakpoint"], 1e-5)
}

func (dir programs) files(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	args := []string{
		"../testdata/taf", "-fbar", "2-3", "-years", "2002-2004",
		"-blim", "900",
		"-replicates", "20", "-seed", "3", "-workers", "2",
		"-out", folder,
	}
	require.InDelta(t, 900, dir.json(t, "advice", args...)["blim"], 0)
	page := filepath.Join(folder, "report.html")
	first := readFile(t, page)

	// A second run into the same folder replaces nothing.
	_, notes, err := dir.run(t, "advice", append(args, "-blim", "800")...)
	require.Error(t, err)
	require.Contains(t, notes, "exists")
	require.Equal(t, first, readFile(t, page))
}

func (dir programs) refusals(t *testing.T) {
	t.Parallel()
	cases := []struct{ name, command, want string }{
		{name: "no age of recruits", command: "recruitment ../testdata/saved/clean.csv", want: "-recruit-age"},
		{name: "no ages for Fbar", command: "advice ../testdata/flr/stock.csv", want: "-fbar"},
		{name: "a mistyped number", command: "advice ../testdata/refused/typo.csv", want: "line 4, column 2"},
		{name: "no such stock type", command: "advice -type 9", want: "Type"},
		{name: "no such file", command: "advice absent.csv", want: "absent.csv"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			words := strings.Fields(c.command)
			out, notes, err := dir.run(t, words[0], words[1:]...)
			require.Error(t, err)
			require.Empty(t, out)
			require.Contains(t, notes, c.want)
		})
	}
}

func (dir programs) corpus(t *testing.T) {
	t.Parallel()
	cases := []struct{ set, fbar string }{
		{set: "taf-csv/cod-347d", fbar: "2-4"},
		{set: "lowestoft/flrdoc-her-irlw", fbar: "3-6"},
		{set: "lowestoft/hawg-her-celtic", fbar: "2-5"},
		{set: "aberdeen/msy-her-47d3", fbar: "2-6"},
	}
	for _, c := range cases {
		t.Run(c.set, func(t *testing.T) {
			path := conformance.Path(t, "corpus", c.set)
			got := dir.json(t, "advice", path, "-fbar", c.fbar, "-replicates", "100")
			require.Less(t, got["fmsy"], got["flim"])
		})
	}
}
