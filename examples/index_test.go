package examples_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// In these tows the plain means are 5 and 4. Within each area the second year has
// half the catch rate of the first.
const towTable = `Year,Area,Depth,CPUE,other
2001,A,10,0,1
2001,A,30,2,2
2001,A,20,4,1
2001,A,15,2,3
2001,B,25,0,1
2001,B,12,22,2
2002,A,14,0,1
2002,A,22,2,2
2002,B,18,0,3
2002,B,28,9,1
2002,B,11,6,2
2002,B,16,7,1
`

// This stock has a catchability of 0.1, if half survive M and the catch comes last.
const stageTable = `Year,Catch,Recruits,Post-recruits,other
2001,20,10,10,9
2002,50,20,8,14
2003,10,8,9,7
2004,40,16,7.5,11
2005,,12,7.75,8
`

func (dir programs) index(t *testing.T) {
	t.Parallel()
	t.Run("the lobster index", func(t *testing.T) {
		folder := t.TempDir()
		got := dir.json(t, "index", "-out", folder)
		got.at(t, "theta")
		require.Positive(t, got.at(t, "reference_point"))
		requireFiles(t, folder, "arima.svg")
		requireFiles(t, folder, "smoothed.csv")
	})
	t.Run("an index that is not smoothed has its own quartile", func(t *testing.T) {
		files := map[string]string{
			"unsorted.csv": "Year,Index\n2003,7\n2001,9\n2002,4\n2006,5\n2004,2\n",
			"columns.json": `{"year": [2001, 2002, 2003, 2004, 2005, 2006], "index": [9, 4, 7, 2, null, 5]}`,
		}
		for name, content := range files {
			got := dir.json(t, "index", writeFile(t, name, content), "-theta", "0")
			require.InDelta(t, 4, got["reference_point"], 1e-9, name)
		}
	})
	t.Run("tows", func(t *testing.T) {
		path := writeFile(t, "tows.csv", towTable)
		plain := dir.json(t, "index", path, "-model", "quasi-poisson")
		require.InDeltaSlice(t, []float64{5, 4}, plain.at(t, "index.values"), 1e-6)

		folder := t.TempDir()
		byArea := dir.json(t, "index", path, "-model", "quasi-poisson", "-factors", "area", "-out", folder)
		// The first year's means are 2 and 11, and the index is their geometric mean.
		require.InDeltaSlice(t, []float64{4.690416, 4.690416 / 2}, byArea.at(t, "index.values"), 1e-5)
		requireFiles(t, folder, "glm.svg")
		requireFiles(t, folder, "coefficients.csv")
		requireFiles(t, folder, "levels.csv")
	})
	t.Run("a catch and two stages", func(t *testing.T) {
		folder := t.TempDir()
		path := writeFile(t, "stages.csv", stageTable)
		got := dir.json(t, "index", path, "-m", "0.69314718", "-catch-timing", "1", "-out", folder)
		require.InDelta(t, 0.1, got["q"], 1e-5)
		require.InDelta(t, 200, got.first(t, "years")["abundance"], 0.01)
		requireFiles(t, folder, "catch-survey.svg")
	})
	t.Run("a code and an idle flag are each noted once", func(t *testing.T) {
		path := writeFile(t, "index.csv", "Year,Index\n2001,9\n2002,4\n2003,-99\n2004,2\n2005,5\n2006,3\n")
		_, notes, err := dir.run(t, "index", path, "-m", "0.2")
		require.NoError(t, err)
		require.Contains(t, notes, "-99 is taken as missing")
		require.Equal(t, 1, strings.Count(notes, "is not used"), notes)
	})
	t.Run("refusals", dir.indexRefusals)
}

func (dir programs) indexRefusals(t *testing.T) {
	cases := []struct{ name, table, flags, want string }{
		{name: "one row", table: "Year,Index\n2001,3\n", want: "at least 5"},
		{name: "no M", table: stageTable, want: "set -m"},
		{name: "no such factor", table: towTable, flags: "-factors vessel", want: `no column "vessel"`},
		{name: "the log of zero", table: towTable + "2002,B,0,7,1\n", flags: "-covariates log(depth)", want: "line 14"},
		{name: "a negative catch", table: towTable + "2002,B,16,-7,1\n", want: "cannot be negative"},
		{name: "a repeated year", table: stageTable + "2002,1,1,1,1\n", flags: "-m 0.2", want: "also on line 3"},
		{name: "two spellings", table: towTable + "2002,b,16,7,1\n", flags: "-factors area", want: "look like one"},
		{name: "an index that changes unit", table: "Year,Index,Unit\n2001,3,t\n2002,3000,kg\n", want: `"kg" here`},
		{
			name:  "tows that change unit",
			table: "Year,CPUE,Unit\n2001,3,kg/h\n2001,3,kg/tow\n",
			flags: "-table tows",
			want:  `"kg/tow" here`,
		},
		{
			name:  "stages in two units",
			table: strings.Replace(stageTable, "Recruits,Post-recruits", "Recruits (millions),Post-recruits (thousands)", 1),
			flags: "-m 0.2",
			want:  "state different units",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			args := append(strings.Fields(c.flags), writeFile(t, "table.csv", c.table))
			out, notes, err := dir.run(t, "index", args...)
			require.Error(t, err)
			require.Empty(t, out)
			require.Contains(t, notes, c.want)
		})
	}
}
