// Package examples_test runs the example programs as a user does. Their flags and
// JSON keys are part of the compatibility promise.
package examples_test

import (
	"bytes"
	"encoding/json"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/must"
)

type programs string

func (dir programs) run(t *testing.T, name string, args ...string) (stdout, stderr string, err error) {
	t.Helper()
	var out, notes bytes.Buffer
	cmd := exec.CommandContext(t.Context(), filepath.Join(string(dir), name), args...)
	cmd.Stdout, cmd.Stderr = &out, &notes
	err = cmd.Run()
	return out.String(), notes.String(), err
}

// object is a JSON object. A key with dots leads into those inside it.
type object map[string]any

func (o object) at(t *testing.T, key string) any {
	t.Helper()
	first, rest, nested := strings.Cut(key, ".")
	require.Contains(t, o, first)
	if inner, ok := o[first].(map[string]any); nested {
		require.True(t, ok, key)
		return object(inner).at(t, rest)
	}
	return o[first]
}

func (dir programs) json(t *testing.T, name string, args ...string) (o object) {
	t.Helper()
	out, notes, err := dir.run(t, name, append(args, "-json")...)
	require.NoError(t, err, notes)
	require.NoError(t, json.Unmarshal([]byte(out), &o))
	return o
}

func TestPrograms(t *testing.T) {
	if testing.Short() {
		t.Skip("builds every program")
	}
	dir := programs(t.TempDir())
	out, err := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", string(dir), "./...").CombinedOutput()
	require.NoError(t, err, string(out))
	t.Run("keys", dir.keys)
	t.Run("published", dir.published)
	t.Run("files", dir.files)
	t.Run("refusals", dir.refusals)
	t.Run("corpus", dir.corpus)
	t.Run("discards are taken off once", dir.discardsAreTakenOffOnce)
	t.Run("zero is zero", dir.zeroIsZero)
	t.Run("the posterior gets the depletion", dir.thePosteriorGetsTheDepletion)
	t.Run("rival files are noted", dir.rivalFilesAreNoted)
	t.Run("columns are used or noted", dir.columnsAreUsedOrNoted)
	t.Run("every flag counts", dir.everyFlagCounts)
}

func (dir programs) keys(t *testing.T) {
	for name, keys := range map[string]string{
		"advice":      "blim bpa flim fpa fp05 fmsy fmsy_lower fmsy_upper msy_btrigger f01 fmax",
		"recruitment": "hockey.slope hockey.breakpoint hockey.loglik hockey.at_edge ricker.a ricker.b bevholt.asymptote bevholt.half_ssb nsr.edf nsr.mse nsr.gcv",
		"equilibrium": "results.fmsy_median_landings results.f05 curve.f curve.ssb_p50 curve.landings_p50 curve.p_below_blim",
		"changepoint": "breakpoint slope plateau f_statistic p_value lower upper",
		"perrecruit":  "spr0 f01 fmax f35 f40 fmed", "plotmsy": "fmsy f05", "datalimited": "advice", "production": "r k msy",
		"blim": "notes", "precautionary": "blim bpa flim fpa", "forecast": "notes", "rules": "notes", "rebuilding": "notes", "replacement": "notes", "indicators": "notes",
		"rule-trial": "results", "categories": "results", "blim-robustness": "results",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			folder, replicates := t.TempDir(), "40"
			if keys == "results" {
				replicates = "2"
			}
			got := dir.json(t, name, "-replicates", replicates, "-out", folder)
			for key := range strings.FieldsSeq(keys) {
				got.at(t, key)
			}
			flags := dir.flags(t, name)
			conformance.Promised(t, "../testdata/promised/"+name+".txt", append(flags, slices.Collect(maps.Keys(got))...))
			require.NotEmpty(t, must.Get(filepath.Glob(filepath.Join(folder, "*.svg"))))
			require.NotEmpty(t, must.Get(filepath.Glob(filepath.Join(folder, "*.csv"))))
		})
	}
}

func (dir programs) published(t *testing.T) {
	// O'Brien, Kell and Smith (2003) print 159,349 t for these pairs.
	require.InEpsilon(t, 159349, dir.json(t, "changepoint")["breakpoint"], 1e-5)
}

func (dir programs) files(t *testing.T) {
	folder := t.TempDir()
	args := []string{"../testdata/taf", "-fbar", "2-3", "-years", "2002-2004", "-blim", "900", "-replicates", "20", "-seed", "3", "-workers", "2", "-out", folder}
	require.InDelta(t, 900, dir.json(t, "advice", args...)["blim"], 0)
	page := must.Get(os.ReadFile(filepath.Join(folder, "report.html")))
	_, notes, err := dir.run(t, "advice", append(args, "-blim", "800")...)
	require.Error(t, err)
	require.Contains(t, notes, "exists")
	require.Equal(t, page, must.Get(os.ReadFile(filepath.Join(folder, "report.html"))))
}

func (dir programs) refusals(t *testing.T) {
	for command, phrase := range map[string]string{
		"recruitment ../testdata/saved/clean.csv": "-recruit-age", "advice ../testdata/flr/stock.csv": "-fbar",
		"advice ../testdata/refused/typo.csv": "line 4, column 2", "advice -type 9": "Type", "advice absent.csv": "absent.csv",
	} {
		words := strings.Fields(command)
		out, notes, err := dir.run(t, words[0], words[1:]...)
		require.Error(t, err, command)
		require.Empty(t, out)
		require.Contains(t, notes, phrase)
	}
}

func (dir programs) corpus(t *testing.T) {
	for set, fbar := range map[string]string{"taf-csv/cod-347d": "2-4", "lowestoft/flrdoc-her-irlw": "3-6", "lowestoft/hawg-her-celtic": "2-5", "aberdeen/msy-her-47d3": "2-6"} {
		got := dir.json(t, "advice", conformance.Path(t, "corpus", set), "-fbar", fbar, "-replicates", "100")
		require.Less(t, got["fmsy"], got["flim"], set)
	}
}
