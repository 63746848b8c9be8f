package examples_test

import (
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

func (dir programs) inspect(t *testing.T) {
	t.Parallel()
	t.Run("shows the sample", dir.inspectShowsTheSample)
	t.Run("shows the detail", dir.inspectShowsTheDetail)
	t.Run("checks SSB", dir.inspectChecksSSB)
	t.Run("lists", dir.inspectLists)
	t.Run("converts", dir.inspectConverts)
	t.Run("writes what is allowed", dir.inspectWritesWhatIsAllowed)
	t.Run("replaces nothing", dir.inspectReplacesNothing)
}

func storedFile(t *testing.T, s stock.Stock) string {
	t.Helper()
	text, err := json.Marshal(s)
	require.NoError(t, err)
	return writeFile(t, "stock.json", string(text))
}

func (dir programs) inspectShowsTheSample(t *testing.T) {
	got := dir.json(t, "inspect")
	require.Equal(t, "aberdeen", got["format"])
	require.InDelta(t, 7, got.at(t, "ages.last"), 0)
	require.InDelta(t, 1963, got.at(t, "years.first"), 0)
	require.Nil(t, got.at(t, "ssb_check"))
}

func (dir programs) inspectShowsTheDetail(t *testing.T) {
	out, notes, err := dir.run(t, "inspect", storedFile(t, toy.Detailed()))
	require.NoError(t, err, notes)
	for _, row := range []string{
		`Ages +1-8, the last a plus group`,
		`SSB is +the biomass of mature females`,
		`Catch weight +1-8 +1971-2010 +0`,
		`SSB +worked out +1971-2010`,
		`F as reported +file +1971-2010 +0.4 +0.4`,
		`male +trawl +landings and discards`,
		`male +line +landings\n`,
		`survey +1-8 +1971-2010 +0 +0 to 0`,
		`MSY Btrigger +220`,
		`SSB at F40% +600`,
		`Fp05 +0.55`,
		`Steepness +0.8`,
		`Recruits +1971-2010 +the sd of its log, last 0.3`,
		`2010 +2 draws`,
	} {
		require.Regexp(t, row, out)
	}
}

func (dir programs) inspectChecksSSB(t *testing.T) {
	s := toy.Assessed()
	history, err := s.History()
	require.NoError(t, err)
	s.Summary.SSB = history.SSB.Within(fishref.Range{First: 2001, Last: 2010})
	s.Summary.SSB.Values[3] *= 2

	got := dir.json(t, "inspect", storedFile(t, s))
	require.InDelta(t, 10, got.at(t, "ssb_check.years"), 0)
	require.InDelta(t, 1, got.at(t, "ssb_check.median_ratio"), 1e-12)
	require.InDelta(t, 0.5, got.at(t, "ssb_check.worst_ratio"), 1e-12)
	require.InDelta(t, 2004, got.at(t, "ssb_check.worst_year"), 0)
}

func (dir programs) inspectLists(t *testing.T) {
	const several = "../testdata/tables/sag.csv"
	require.Equal(t, []any{"101", "102"}, dir.json(t, "inspect", several)["assessments"])
	require.Equal(t, "yearly", dir.json(t, "inspect", several, "-assessment", "101")["format"])

	for _, args := range [][]string{{"-assessment", "103"}, {"-out", t.TempDir()}} {
		_, notes, err := dir.run(t, "inspect", append(args, several)...)
		require.Error(t, err)
		require.Contains(t, notes, `"101", "102"`)
	}
}

func (dir programs) inspectConverts(t *testing.T) {
	s := toy.Varied()
	s.Reported.Points.Blim = fishref.Defined(150)
	source := storedFile(t, s)
	want := dir.json(t, "perrecruit", source)
	requireSamePoints := func(t *testing.T, path string) {
		t.Helper()
		got := dir.json(t, "perrecruit", path)
		for _, key := range []string{"f01", "fmax", "f40", "fmed", "spr0"} {
			require.InEpsilon(t, want[key], got[key], 1e-9, key)
		}
	}

	t.Run("to all", func(t *testing.T) {
		out := t.TempDir()
		_, notes, err := dir.run(t, "inspect", source, "-out", out)
		require.NoError(t, err, notes)
		require.Contains(t, notes, "FLR has no place for the Fbar ages; they are in index.csv")
		require.Contains(t, notes, "TAF has no place for the file's own reference points")
		for _, name := range []string{"flr.csv", "taf", "stock.json", "."} {
			requireSamePoints(t, filepath.Join(out, name))
		}
	})
	for _, flag := range []string{"-to=flr", "-to=taf", "-to=json", "-format=flr", "-format=taf", "-format=json"} {
		t.Run(flag, func(t *testing.T) {
			out := filepath.Join(t.TempDir(), "new")
			got := dir.json(t, "inspect", source, "-out", out, flag)
			require.Len(t, got["written"], 1)
			require.Contains(t, flag, got.first(t, "written")["format"])
			requireSamePoints(t, out)
		})
	}
}

func (dir programs) inspectWritesWhatIsAllowed(t *testing.T) {
	const noAges = "../testdata/saved/clean.csv"
	out := t.TempDir()
	_, notes, err := dir.run(t, "inspect", noAges, "-out", out)
	require.NoError(t, err, notes)
	require.Contains(t, notes, "FLR is not written")
	require.FileExists(t, filepath.Join(out, "taf", "output", "summary.csv"))

	for to, want := range map[string]string{"flr,json": "FLR cannot be written", "xlsx": "it takes flr, taf and json"} {
		out := filepath.Join(t.TempDir(), "new")
		_, notes, err = dir.run(t, "inspect", noAges, "-out", out, "-to", to)
		require.Error(t, err)
		require.Contains(t, notes, want)
		require.NoDirExists(t, out)
	}
}

func (dir programs) inspectReplacesNothing(t *testing.T) {
	for _, name := range []string{"stock.json", "index.csv", "taf/data/natmort.csv"} {
		t.Run(name, func(t *testing.T) {
			out := t.TempDir()
			own := filepath.Join(out, name)
			require.NoError(t, os.MkdirAll(filepath.Dir(own), 0o750))
			require.NoError(t, os.WriteFile(own, []byte("mine"), 0o600))

			_, notes, err := dir.run(t, "inspect", "-out", out)
			require.Error(t, err)
			require.Contains(t, notes, "exists")
			require.Equal(t, "mine", readFile(t, own))
			require.NoFileExists(t, filepath.Join(out, "flr.csv"))
			require.NoDirExists(t, filepath.Join(out, "taf", "output"))
		})
	}
}
