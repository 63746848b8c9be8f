package examples_test

import (
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

// parabolicIndex is one that Ismooth leaves as it is.
const parabolicIndex = `Year,Catch,Index
2005,120,4
2001,100,36
2002,100,25
2003,90,16
2004,90,9
`

const catchAndLength = `Year,Catch,mean_length
2001,100,42
2002,100,41
2003,100,40
2004,100,39
2005,100,38
`

func (dir programs) dataLimited(t *testing.T) {
	t.Parallel()
	index := writeFile(t, "index.csv", parabolicIndex)
	lengths := writeFile(t, "lengths.csv", catchAndLength)
	leaf := []string{index, "-rule", "leaf", "-harvest-rate", "10", "-limit", "2", "-trigger", "6"}
	cases := []struct {
		name string
		args []string
		want float64
	}{
		{name: "one over two", args: []string{index, "-rule", "one-over-two", "-trigger", "8"}, want: 100 * 0.32 / 2},
		{name: "Ismooth", args: []string{index, "-rule", "ismooth"}, want: 50},
		{name: "the leaf", args: leaf, want: 20},
		{name: "its lower edge", args: append([]string{"-midpoint", "0.75"}, leaf...), want: 10},
		{name: "length, with no index", args: []string{lengths, "-rule", "length"}, want: 100 * 5.0 / 6},
		{
			name: "length, with its points",
			args: []string{lengths, "-rule", "length", "-lref", "50", "-limit", "30", "-reference-catch", "80"},
			want: 60,
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.InDelta(t, c.want, dir.json(t, "datalimited", c.args...)["advice"], 1e-9)
		})
	}
	t.Run("the zone", func(t *testing.T) {
		require.Equal(t, "cautious", dir.json(t, "datalimited", leaf...)["zone"])
	})
	t.Run("the leaf needs its points", func(t *testing.T) {
		_, notes, err := dir.run(t, "datalimited", index, "-rule", "leaf")
		require.Error(t, err)
		require.Contains(t, notes, "-msy-years")
	})

	t.Run("a page with no index", func(t *testing.T) {
		page := dir.dataLimitedPage(t, lengths, "-rule", "length")
		require.Contains(t, page, "83.33")
		require.NotContains(t, page, "Index (")
	})
	t.Run("a page with everything", func(t *testing.T) {
		page := dir.dataLimitedPage(t, seriesFile(t, 1000), lengthsFile(t),
			"-indicators", "-linf", "50", "-lmat", "25", "-production", "-replicates", "16")
		for _, part := range []string{"by the index rule", "Lc/Lmat", "F = Fmsy", "these columns are not used"} {
			require.Contains(t, page, part)
		}
	})
}

func (dir programs) dataLimitedPage(t *testing.T, args ...string) string {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	dir.json(t, "datalimited", append(args, "-out", out)...)
	return readFile(t, filepath.Join(out, "report.html"))
}
