package examples_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The index is level, so the index rule advises the mean catch of the last three years.
const landingsAndDiscards = `Year,Landings,Discards,Index
2001,750,250,4
2002,750,250,4
2003,750,250,4
2004,750,250,4
2005,750,250,4
`

func (dir programs) discardsAreTakenOffOnce(t *testing.T) {
	both := writeFile(t, "both.csv", landingsAndDiscards)
	landed := writeFile(t, "landed.csv", "Year,Landings,Index\n2001,750,4\n2002,750,4\n2003,750,4\n2004,750,4\n2005,750,4\n")
	for name, args := range map[string][]string{
		"with a rate":               {both, "-discard-rate", "0.25"},
		"with the rate of the data": {both},
		"with catch and landings":   {writeFile(t, "catch.csv", strings.NewReplacer("Discards", "Catch", "250", "1000").Replace(landingsAndDiscards))},
		"with landings and a rate":  {landed, "-discard-rate", "0.25"},
	} {
		t.Run(name, func(t *testing.T) {
			got := dir.json(t, "datalimited", args...)
			require.InDelta(t, 1000, got["advice"], 1e-9)
			require.InDelta(t, 750, got["landings"], 1e-9)
		})
	}
	table, _, err := dir.run(t, "datalimited", both)
	require.NoError(t, err)
	require.Regexp(t, `Advice +1000\b`, table)
}

func (dir programs) zeroIsZero(t *testing.T) {
	t.Run("a closed intermediate year", func(t *testing.T) {
		got := dir.json(t, "forecast", "-intermediate-catch", "0", "-replicates", "2")
		require.Zero(t, got.first(t, "intermediate")["f"])
		require.Zero(t, got.first(t, "projection.years").at(t, "catch.p95"))
	})
	t.Run("no trigger", func(t *testing.T) {
		// The last index is the lowest, so the default trigger would cut by 1.4.
		level := writeFile(t, "level.csv", landingsAndDiscards)
		require.InDelta(t, 500/1.4, dir.json(t, "datalimited", level, "-rule", "rb")["advice"], 1e-9)
		require.InDelta(t, 500, dir.json(t, "datalimited", level, "-rule", "rb", "-trigger", "0")["uncapped"], 1e-9)
	})
}

func (dir programs) thePosteriorGetsTheDepletion(t *testing.T) {
	const first, bmsy = 400, 500
	_, _, last := schaefer(first)
	got := dir.json(t, "production", seriesFile(t, first), "-bayes", "-depletion", "0.4,0.4")
	require.InEpsilon(t, last/bmsy, got.at(t, "posterior.b_over_bmsy.p50"), 0.15)
}

func (dir programs) rivalFilesAreNoted(t *testing.T) {
	first := writeFile(t, "first.csv", landingsAndDiscards)
	second := writeFile(t, "second.csv", "Year,Index,Other\n2001,9,1\n2002,9,1\n2003,9,1\n2004,1,1.1\n2005,1,1.1\n")
	_, notes, err := dir.run(t, "datalimited", first, second)
	require.NoError(t, err)
	require.Contains(t, notes, "and not that of "+second)
	require.InDelta(t, 1100, dir.json(t, "datalimited", first, second, "-index-column", "Other")["advice"], 1e-9)
}

func (dir programs) columnsAreUsedOrNoted(t *testing.T) {
	series := writeFile(t, "series.csv", landingsAndDiscards)
	more := writeFile(t, "more.csv", "Year,Advice (t),Recreational\n2005,600,70\n")
	require.InDelta(t, 600, dir.json(t, "datalimited", series, more)["advice"], 1e-9)
	_, notes, err := dir.run(t, "datalimited", series, more)
	require.NoError(t, err)
	require.Contains(t, notes, `these columns are not used: "Recreational"`+"\n")
}

// first returns the first object of a list.
func (o object) first(t *testing.T, key string) object {
	t.Helper()
	list, isList := o.at(t, key).([]any)
	require.True(t, isList, key)
	first, isObject := list[0].(map[string]any)
	require.True(t, isObject, key)
	return first
}
