package stock_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

func TestATableAtAgeWithMoreColumns(t *testing.T) {
	for name, text := range map[string]string{
		"labels that never change": "Year,Area,Quarter,1,2+\n2001,IV,1,5,6\n2002,IV,1,7,8\n",
		"winter rings":             "Year,WR 1,WR 2+\n2001,5,6\n2002,7,8\n",
		"a mean over ages":         "Year,Age 1,Age 2,Avg. 1-2\n2001,5,6,5.5\n2002,7,8,7.5\n",
		"several stocks":           "Year,Stock,1,2\n2001,cod,5,6\n2001,had,1,2\n2002,cod,7,8\n",
	} {
		t.Run(name, func(t *testing.T) {
			s := readText(t, "natage.csv", text, stock.ReadOptions{Assessment: "cod"})
			require.Equal(t, span(1, 2), s.N.Ages)
			require.Equal(t, [][]float64{{5, 6}, {7, 8}}, s.N.Values)
		})
	}
}

func TestAGapInColumnsOfFixedWidth(t *testing.T) {
	const table = "Year  Recruits     SSB   Catch\n2001      1000    1100     500\n"
	s := readText(t, "summary.out", table+"2002              1065\n", stock.ReadOptions{})
	require.Equal(t, []float64{1100, 1065}, s.Summary.SSB.Values)
	require.Equal(t, []float64{1000}, s.Summary.Recruits.Values)

	for name, row := range map[string]string{
		"under no column": "2002            1065\n",
		"ending early":    "2002      1100\n",
		"cut short":       "2002              1065",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := stock.Read(strings.NewReader(table+row), "summary.out", stock.ReadOptions{})
			require.ErrorContains(t, err, "line 3: the row has 2 cells")
		})
	}
}

func TestWhatIsNotOneSeriesIsRefusedWithTheReason(t *testing.T) {
	for want, text := range map[string]string{
		`split by "Step", and tables by season`:  "Year,Step,1,2\n2001,1,5,6\n2001,2,4,5\n",
		`split by "Area", and must have one row`: "Area,Year,Catch\n1,2001,5\n2,2001,6\n",
		"the lengths of single fish":             "2010,2011\n41,64\n35,57\n",
		"ASPIC's printed output":                 "Run 1\nASPIC -- A Surplus-Production Model Including Covariates\n",
		"ASPIC's output for R":                   `structure(list(info=structure(list(date="today","ASPIC","5.34"))))`,
		"format of ICA":                          "SSB index\n1 2 2\n'YEAR' 'VPA' 'SSB'\n2001 1 47.5\n2002 1 41.9\n",
		"SAM's tagging data":                     "ReleaseY\tRecaptureY\tYearclass\n2001\t2002\t1999\n",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := stock.Read(strings.NewReader(text), "catage.csv", stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, want)
		})
	}
}
