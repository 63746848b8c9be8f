package examples_test

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

// scenario returns the row of advice's output that has a key.
func (o object) scenario(t *testing.T, key string) object {
	t.Helper()
	rows, isList := o.at(t, "scenarios").([]any)
	require.True(t, isList)
	for _, each := range rows {
		if row, isObject := each.(map[string]any); isObject && row["key"] == key {
			return row
		}
	}
	require.Fail(t, "there is no scenario "+key)
	return nil
}

func (dir programs) catchScenarios(t *testing.T) {
	t.Parallel()
	assessment := []string{assessmentFolder(t), "-replicates", "8"}
	with := func(flags ...string) []string { return slices.Concat(assessment, flags) }

	t.Run("changes are from the TAC and the last advice", func(t *testing.T) {
		row := dir.json(t, "advice", with("-tac", "50", "-last-advice", "40")...).scenario(t, "tac+15")
		require.InDelta(t, 57.5, row["catch"], 1e-9)
		require.InDelta(t, 15, row["tac_change"], 1e-9)
		require.InDelta(t, 43.75, row["advice_change"], 1e-9)
	})
	t.Run("every program takes the same intermediate year", func(t *testing.T) {
		cases := []struct {
			flags    []string
			quantity string
			want     float64
		}{
			{flags: []string{"-tac", "50"}, quantity: "catch", want: 50},
			{flags: []string{"-tac", "0"}, quantity: "catch", want: 0},
			{flags: []string{"-tac", "50", "-tac-of", "landings"}, quantity: "landings", want: 50},
			{flags: []string{"-tac", "50", "-intermediate-f", "0.1"}, quantity: "f", want: 0.1},
			{flags: []string{"-tac", "50", "-intermediate-catch", "30"}, quantity: "catch", want: 30},
		}
		for _, c := range cases {
			args := with(c.flags...)
			table := dir.json(t, "forecast", args...).first(t, "intermediate")
			require.InDelta(t, c.want, table[c.quantity], 1e-9, c.flags)

			plan := dir.json(t, "rebuilding", args...).first(t, "details.projection.years")
			require.InDelta(t, c.want, plan.at(t, c.quantity+".p50"), 1e-9, c.flags)

			// On the same years, the two forecasts have the same F.
			sheet := dir.json(t, "advice", append(args, "-forecast-years", "2005-2009")...)
			require.InDelta(t, table["f"], sheet.first(t, "assumptions")["value"], 1e-9, c.flags)
		}
	})
	t.Run("the page and the settings hold them", func(t *testing.T) {
		folder := t.TempDir()
		first := dir.json(t, "advice", with("-tac", "50", "-intermediate-f", "0.1", "-out", folder)...)
		require.Contains(t, readFile(t, filepath.Join(folder, "report.html")), "TAC rolled over")

		settings := filepath.Join(folder, "settings.json")
		require.Equal(t, first["scenarios"], dir.json(t, "advice", "-settings", settings)["scenarios"])
		closed := dir.json(t, "advice", "-settings", settings, "-intermediate-catch", "0")
		require.Zero(t, closed.first(t, "assumptions")["value"])
	})
	t.Run("with no forecast there are still reference points", func(t *testing.T) {
		s := toy.Varied()
		history, err := s.History()
		require.NoError(t, err)
		s.Summary = history
		s.N = stock.Table{}
		s.Surveys = nil
		withoutNumbers := t.TempDir()
		require.NoError(t, stock.WriteTAF(withoutNumbers, s))

		for _, args := range [][]string{{withoutNumbers, "-replicates", "8"}, with("-tac", "1e9")} {
			got := dir.json(t, "advice", args...)
			require.Nil(t, got.at(t, "scenarios"))
			require.NotNil(t, got.at(t, "blim"))
			_, notes, err := dir.run(t, "advice", args...)
			require.NoError(t, err)
			require.Contains(t, notes, "there are no catch scenarios")
		}
	})
	t.Run("flags that cannot be", func(t *testing.T) {
		for _, flags := range [][]string{
			{"-tac", "-1"},
			{"-last-advice", "-1"},
			{"-tac", "9", "-tac-of", "discards"},
			{"-intermediate-f", "0.1", "-intermediate-catch", "9"},
		} {
			_, notes, err := dir.run(t, "advice", flags...)
			require.Error(t, err, flags)
			require.Contains(t, notes, flags[0])
		}
	})
}
