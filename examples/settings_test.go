package examples_test

import (
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

func (dir programs) settingsRepeatAnAnalysis(t *testing.T) {
	t.Parallel()
	out := filepath.Join(t.TempDir(), "benchmark")
	settings := filepath.Join(out, "settings.json")
	assessment := assessmentFolder(t)
	flags := []string{
		assessment, "-replicates", "8", "-seed", "5", "-fbar", "2-4", "-leave-out", "1995",
		"-models", "hockey-at-blim,ricker", "-blim-leave-out", "1996", "-years-at-fmsy", "0", "-rho", "0",
	}
	first := dir.json(t, "advice", append(flags, "-out", out)...)

	t.Run("alone", func(t *testing.T) {
		require.Equal(t, first, dir.json(t, "advice", "-settings", settings))
	})
	t.Run("with the assessment", func(t *testing.T) {
		require.Equal(t, first, dir.json(t, "advice", assessment, "-settings", settings))
	})
	t.Run("a type does not undo a stored Blim", func(t *testing.T) {
		stored := writeFile(t, "settings.json", `{"format_version": 2, "blim": 100, "bpa": 200, "replicates": 8}`)
		require.InDelta(t, 100, dir.json(t, "advice", assessment, "-settings", stored, "-type", "2").at(t, "blim"), 0)
	})
	t.Run("years that move only Bloss are not called idle", func(t *testing.T) {
		pairs, _, err := toy.Varied().Pairs(stock.PairOptions{})
		require.NoError(t, err)
		all := fmt.Sprintf("%d-%d", pairs.Years[0], slices.Max(pairs.Years))
		_, notes, err := dir.run(t, "advice", assessment, "-replicates", "8", "-pair-years", all)
		require.NoError(t, err)
		require.NotContains(t, notes, "-pair-years is not used")
	})
	t.Run("under other flags", func(t *testing.T) {
		changes := []string{"-years", "2001-2004", "-leave-out", "1997", "-break-at-blim", "-seed", "6"}
		want := dir.json(t, "advice", append(changes, assessment,
			"-replicates", "8", "-fbar", "2-4", "-blim-leave-out", "1996", "-years-at-fmsy", "0", "-rho", "0")...)
		require.Equal(t, want, dir.json(t, "advice", append(changes, "-settings", settings)...))
	})
}

func (dir programs) aPlanMayBeginInTheAdviceYear(t *testing.T) {
	t.Parallel()
	run := func(flags ...string) object {
		return dir.json(t, "rebuilding", append(flags, "-replicates", "8")...)
	}
	sooner := run("-delay", "1")
	require.InDelta(t, run().at(t, "details.begins"), sooner.at(t, "details.begins"), 1)
	require.NotEqual(t, run().at(t, "details.begins"), sooner.at(t, "details.begins"))
	require.NotNil(t, sooner.at(t, "plan"))
}

func (dir programs) faultySettingsAreRefused(t *testing.T) {
	t.Parallel()
	cases := []struct{ name, text, want string }{
		{name: "an unknown key", text: `{"format_version": 2, "blimm": 1}`, want: `unknown key "blimm"`},
		{name: "one further in", text: `{"data": {"years": {"frist": 1}}}`, want: `unknown key "frist"`},
		{name: "a repeated key", text: `{"blim": 1, "blim": 2}`, want: "given twice"},
		{name: "a later version", text: `{"format_version": 3, "novel": 1}`, want: "format version 3"},
		{name: "cut short", text: `{"blim": 1`, want: "unexpected EOF"},
		{name: "a stray comma", text: "{\n\"blim\": 1,\n}", want: "line 3"},
		{name: "two objects", text: `{} {}`, want: "more after"},
		{name: "an unknown rule", text: `{"trigger": {"from": "b6"}}`, want: "b6"},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, message, err := dir.run(t, "advice", "-settings", writeFile(t, "settings.json", c.text))
			require.Error(t, err)
			require.Contains(t, message, c.want)
		})
	}
}

// benchmarks holds each case to what its group published, or where the data or the script
// give other values in EqSim today, to those. The last five are only reported.
func (dir programs) benchmarks(t *testing.T) {
	t.Parallel()
	type expected struct {
		key             string
		want, tolerance float64
	}
	within := func(share float64, key string, want float64) expected {
		return expected{key: key, want: want, tolerance: share * want}
	}
	cases := []struct {
		name   string
		points []expected
	}{
		{name: "tur.27.4-2018", points: []expected{
			{key: "blim", want: 2974.077, tolerance: 0.0005},
			within(0.03, "flim", 0.6063),
			within(0.03, "fp05", 0.7796),
			within(0.03, "fp05_no_trigger", 0.4725),
			within(0.03, "fmsy", 0.3614),
			within(0.03, "fmsy_lower", 0.2543),
			within(0.03, "fmsy_upper", 0.4815),
			within(0.05, "msy_btrigger", 6386.8),
		}},
		{name: "her.27.3a47d-2021", points: []expected{
			{key: "blim", want: 874198, tolerance: 0.5},
			{key: "flim", want: 0.4, tolerance: 0.012},
			{key: "fp05", want: 0.31, tolerance: 0.012},
			{key: "fmsy", want: 0.31, tolerance: 0.012},
			within(0.03, "msy_btrigger", 1232828),
		}},
		{name: "her.27.3a47d-2018", points: []expected{within(0.05, "flim", 0.35), within(0.05, "fp05", 0.252)}},
		{name: "hom.27.west-2019", points: []expected{
			{key: "blim", want: 834480, tolerance: 0.5},
			within(0.04, "flim", 0.111),
			within(0.04, "fp05", 0.085),
			within(0.04, "points.fmsy_uncapped.value", 0.092),
		}},
		{name: "her.27.irls-2016"},
		{name: "hke.27.3a46-8abd-2023"},
		{name: "pok.27.3a46-2025"},
		{name: "sol.27.4-2021"},
		{name: "wit.27.3a47d-2021"},
	}
	for i, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			if i > 0 {
				conformance.OnlyInFullRun(t)
			}
			assessment := conformance.Path(t, "benchmarks", c.name, "stock.csv")
			got := dir.json(t, "advice", assessment, "-settings", filepath.Join("advice", "benchmarks", c.name+".json"))
			require.NotNil(t, got.at(t, "fmsy"))
			for _, p := range c.points {
				require.InDelta(t, p.want, got.at(t, p.key), p.tolerance, p.key)
			}
		})
	}
}
