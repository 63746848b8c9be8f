package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/diagnostic"
)

func TestCrossTestsHaveARowForEachTruth(t *testing.T) {
	var tests []diagnostic.Result
	for i, truth := range []string{"A", "B"} {
		for _, method := range []string{"A", "B", "C"} {
			ssb := diagnostic.Accuracy{
				Years:    []diagnostic.Year{{Year: 2001, Truth: 5}, {Year: 2002, Truth: float64(6 + i)}},
				MeanBias: fishref.Defined(-0.125),
			}
			tests = append(tests, diagnostic.Result{Truth: truth, Method: method, SSB: ssb})
		}
	}
	figures, err := report.CrossTests(tests, report.Labels{})
	require.NoError(t, err)
	require.Len(t, figures, 1)
	require.Equal(t, 3, figures[0].Columns)
	require.InDelta(t, figures[0].Panels[5].Y.Max, figures[0].Panels[0].Y.Max, 0)
	require.Contains(t, written(t, report.CrossTestsTable(tests, report.Labels{}), report.CSV), "B,C,SSB,-12.5,")
}
