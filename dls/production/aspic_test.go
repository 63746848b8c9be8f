package production_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/production"
)

// aspicHeader fixes B1/K at 1, and asks for 20 resamples of two series of 40 years.
const aspicHeader = `BOT ## mode
"A title, with a comma"
LOGISTIC YLD SSE
2
20 50
0 50000
1e-8
3e-8 6
1e-4 0
8
0
2
1 2
1.0
50
900
1 1
0 1 1 1 1
10 500
200 9000
77
40
`

// aspicText writes a simulation's data as an input file.
func aspicText(d production.Data) string {
	const missing = -999
	survey := d.Indices[0].Series
	cpue := d.Indices[1].Series

	text := aspicHeader + "\"Fleet\"\nCC\n"
	for i, year := range d.Catch.Years {
		value, known := cpue.At(year)
		if !known {
			value = missing
		}
		text += fmt.Sprintf("%d %E %E\n", year, value, d.Catch.Values[i])
	}
	text += "\"Survey\"\nI0\n"
	for i, year := range survey.Years {
		text += fmt.Sprintf("%d %E\n", year, survey.Values[i])
	}
	return text
}

func TestReadASPIC(t *testing.T) {
	text := aspicText(simulation{continuous: true}.data())
	file, err := production.ReadASPIC(strings.NewReader(text), "a.inp")
	require.NoError(t, err)
	require.Equal(t, "A title, with a comma", file.Title)

	fit, err := production.Fit(t.Context(), file.Data, file.Options)
	require.NoError(t, err)
	require.InEpsilon(t, 100, fit.MSY, 2e-4)
	require.InEpsilon(t, trueK, fit.K, 2e-4)
	require.InEpsilon(t, 100, fit.Bootstrap.MSY.Median, 2e-4)
}

func TestReadASPICNamesThePlaceOfAWrongYear(t *testing.T) {
	text := aspicText(simulation{continuous: true}.data())
	text = strings.Replace(text, "1985", "1958", 1)
	_, err := production.ReadASPIC(strings.NewReader(text), "a.inp")
	require.ErrorContains(t, err, "a.inp, line 30, column 1")
}

func FuzzReadASPIC(f *testing.F) {
	f.Add(aspicText(simulation{}.data()))
	f.Fuzz(func(t *testing.T, text string) {
		file, err := production.ReadASPIC(strings.NewReader(text), "a.inp")
		if err != nil {
			return
		}
		require.NoError(t, file.Data.Catch.Validate())
	})
}
