package examples_test

import (
	"testing"

	"github.com/stretchr/testify/require"
)

// levelSeries has an index that is above any trigger of 5, so rfb advises 100 x f x 0.95.
const levelSeries = `Year,Catch,Index
2006,100,10
2007,100,10
2008,100,10
2009,100,10
2010,100,10
`

// shiftingLengths has an Lc of 20 in 2001, and of 30 in 2010. From 20 up, the means are 30 and 32.
const shiftingLengths = `Length,2001,2010
20,10,2
30,10,12
40,10,6
`

func (dir programs) dataLimitedLengths(t *testing.T) {
	series := writeFile(t, "series.csv", levelSeries)
	rfb := func(file string, more ...string) []string {
		return append([]string{series, file, "-rule", "rfb", "-k", "0.1", "-linf", "50", "-trigger", "5"}, more...)
	}
	const rows = "\n2010,10,1\n2010,20,6\n2010,30,10\n2010,40,4\n"
	midpoints := writeFile(t, "a.csv", "Year,Length,Number"+rows)
	lowerEdges := writeFile(t, "b.csv", "Year,LngtClass,Number"+rows)
	unequal := writeFile(t, "c.csv", "Length,2010\n21,6\n23,10\n25,8\n31,30\n41,6\n")
	fish := writeFile(t, "lengths.csv", "Year,Length\n2010,33.0007\n2010,11.2345\n2010,38.76\n2010,31.5\n2010,44.1\n")

	cases := []struct {
		name     string
		args     []string
		lc, mean float64
	}{
		{name: "midpoints", args: rfb(midpoints), lc: 20, mean: 29},
		{name: "a header of lower edges", args: rfb(lowerEdges), lc: 25, mean: 34},
		{name: "a label over the header", args: rfb(lowerEdges, "-label", "midpoint"), lc: 20, mean: 29},
		{name: "unequal classes", args: rfb(unequal), lc: 21, mean: 1732.0 / 60},
		{name: "unrounded fish", args: rfb(fish, "-bin-width", "10"), lc: 35, mean: 37.5},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			got := dir.json(t, "datalimited", c.args...)
			lref := 0.75*c.lc + 0.25*50
			require.InDelta(t, c.lc, got["lc"], 1e-9)
			require.InDelta(t, lref, got["lref"], 1e-9)
			require.InDelta(t, 95*c.mean/lref, got["uncapped"], 1e-9)
		})
	}

	t.Run("the points are shown", func(t *testing.T) {
		require.InDelta(t, 14, dir.json(t, "datalimited", series, "-rule", "rb")["trigger"], 1e-9)
		table, _, err := dir.run(t, "datalimited", rfb(midpoints)...)
		require.NoError(t, err)
		require.Regexp(t, `Lc +20 .*\nLref +27.5 .*\nIndex trigger +5 `, table)
		page := dir.dataLimitedPage(t, rfb(midpoints)...)
		require.Regexp(t, `(?s)>Trigger<.*>5<.*>Lref<.*>27.5<.*>Lc<.*>20<`, page)
	})

	shifting := writeFile(t, "d.csv", shiftingLengths)
	byLength := []string{series, shifting, "-rule", "length", "-reference-catch", "100"}
	t.Run("the reference years fix Lc and the target", func(t *testing.T) {
		args := append([]string{"-reference-years", "2000-2004"}, byLength...)
		require.InDelta(t, 1.05*30, dir.json(t, "datalimited", args...)["lref"], 1e-9)
		_, notes, err := dir.run(t, "datalimited", append(args, "-lref", "32")...)
		require.NoError(t, err)
		require.Contains(t, notes, "Lc is 20")
		require.NotContains(t, notes, "-reference-years is not used")
	})

	oneThinYear := writeFile(t, "e.csv", "Length,2001,2010\n10,1,1\n20,0,6\n30,0,10\n40,0,4\n")
	t.Run("an early year that cannot fit Linf is only noted", func(t *testing.T) {
		_, notes, err := dir.run(t, "datalimited", rfb(oneThinYear)...)
		require.NoError(t, err)
		require.Contains(t, notes, "in 2001 the longest fish")
	})

	refusals := map[string][]string{
		"set -lc":                 append([]string{"-lref", "32"}, byLength...),
		"under a quarter of Linf": {series, midpoints, "-rule", "rfb", "-k", "0.1", "-linf", "500"},
		`begins with "lengths"`:   rfb(writeFile(t, "f.csv", "Year,Lower,Number"+rows)),
		"its rows are fish":       rfb(writeFile(t, "g.csv", "Year,Length\n2010,31\n2010,24\n")),
	}
	for want, args := range refusals {
		t.Run(want, func(t *testing.T) {
			_, notes, err := dir.run(t, "datalimited", args...)
			require.Error(t, err)
			require.Contains(t, notes, want)
		})
	}
}
