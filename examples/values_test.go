package examples_test

import (
	"fmt"
	"regexp"
	"strconv"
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

const landingsOnly = `Year,Landings,Index
2001,750,4
2002,750,4
2003,750,4
2004,750,4
2005,750,4
`

const landingsAndCatch = `Year,Landings,Catch,Index
2001,750,1000,4
2002,750,1000,4
2003,750,1000,4
2004,750,1000,4
2005,750,1000,4
`

func (dir programs) discardsAreTakenOffOnce(t *testing.T) {
	t.Parallel()
	both := writeFile(t, "both.csv", landingsAndDiscards)
	cases := map[string][]string{
		"with a rate":               {both, "-discard-rate", "0.25"},
		"with the rate of the data": {both},
		"with catch and landings":   {writeFile(t, "catch.csv", landingsAndCatch)},
		"with landings and a rate":  {writeFile(t, "landed.csv", landingsOnly), "-discard-rate", "0.25"},
	}
	for name, args := range cases {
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

const withBycatch = `Year,Landings,Discards,Bycatch,Index
2001,750,250,80,4
2002,750,250,80,4
2003,750,250,80,4
2004,750,250,80,4
2005,750,250,80,4
`

func (dir programs) bycatchIsPartOfTheCatch(t *testing.T) {
	t.Parallel()
	got := dir.json(t, "datalimited", writeFile(t, "bycatch.csv", withBycatch))
	require.InDelta(t, 750+250+80, got["advice"], 1e-9)
}

func (dir programs) statusIsAfterTheLastCatch(t *testing.T) {
	t.Parallel()
	const bmsy, lastCatch = 500, 300
	catch, index, last := schaefer(1000)
	// A heavy last catch parts the biomass after it from that before.
	last += catch[len(catch)-1] - lastCatch
	catch[len(catch)-1] = lastCatch
	var text strings.Builder
	fmt.Fprintln(&text, "Year,Catch,Index")
	for i := range catch {
		fmt.Fprintf(&text, "%d,%g,%g\n", 1991+i, catch[i], index[i])
	}

	table, notes, err := dir.run(t, "production", writeFile(t, "series.csv", text.String()))
	require.NoError(t, err, notes)
	row := regexp.MustCompile(`B / Bmsy after the last catch +(\S+)`).FindStringSubmatch(table)
	require.NotNil(t, row, table)
	got, err := strconv.ParseFloat(row[1], 64)
	require.NoError(t, err)
	require.InEpsilon(t, last/bmsy, got, 0.1)
}

func (dir programs) zeroIsZero(t *testing.T) {
	t.Parallel()
	t.Run("a closed intermediate year", func(t *testing.T) {
		got := dir.json(t, "forecast", "-intermediate-catch", "0", "-replicates", "2")
		require.Zero(t, got.first(t, "intermediate")["f"])
		require.Zero(t, got.first(t, "projection.years").at(t, "catch.p95"))
	})
	t.Run("no trigger", func(t *testing.T) {
		// The last index is the lowest, so the default trigger would cut by 1.4.
		level := writeFile(t, "level.csv", landingsAndDiscards)
		byDefault := dir.json(t, "datalimited", level, "-rule", "rb")
		require.InDelta(t, 500/1.4, byDefault["advice"], 1e-9)
		withNone := dir.json(t, "datalimited", level, "-rule", "rb", "-trigger", "0")
		require.InDelta(t, 500, withNone["uncapped"], 1e-9)
	})
}

func (dir programs) thePosteriorGetsTheDepletion(t *testing.T) {
	t.Parallel()
	const first, bmsy = 400, 500
	_, _, last := schaefer(first)
	got := dir.json(t, "production", seriesFile(t, first), "-bayes", "-depletion", "0.4,0.4")
	require.InEpsilon(t, last/bmsy, got.at(t, "posterior.b_over_bmsy.p50"), 0.15)

	// The stock is above its trigger, so the advice is a little under the catch at an Fmsy of 0.25.
	bOverBmsy, isNumber := got.at(t, "advice_details.b_over_bmsy.p50").(float64)
	require.True(t, isNumber)
	require.InEpsilon(t, 0.25*bmsy*bOverBmsy, got.at(t, "advice"), 0.15)
}

func (dir programs) rivalFilesAreNoted(t *testing.T) {
	t.Parallel()
	first := writeFile(t, "first.csv", landingsAndDiscards)
	second := writeFile(t, "second.csv", "Year,Index,Other\n2001,9,1\n2002,9,1\n2003,9,1\n2004,1,1.1\n2005,1,1.1\n")
	_, notes, err := dir.run(t, "datalimited", first, second)
	require.NoError(t, err)
	require.Contains(t, notes, "and not that of "+second)

	// The column that is named has risen by a tenth.
	named := dir.json(t, "datalimited", first, second, "-index-column", "Other")
	require.InDelta(t, 1100, named["advice"], 1e-9)
}

func (dir programs) columnsAreUsedOrNoted(t *testing.T) {
	t.Parallel()
	series := writeFile(t, "series.csv", landingsAndDiscards)
	more := writeFile(t, "more.csv", "Year,Advice (t),Recreational\n2005,600,70\n")
	require.InDelta(t, 600, dir.json(t, "datalimited", series, more)["advice"], 1e-9)
	_, notes, err := dir.run(t, "datalimited", series, more)
	require.NoError(t, err)
	require.Contains(t, notes, `these columns are not used: "Recreational"`+"\n")
}
