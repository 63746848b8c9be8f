package stock_test

import (
	"compress/gzip"
	"io"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/stock"
)

func TestDynamicB0AgreesWithStockSynthesis(t *testing.T) {
	// The herring starts fished, at an F that PriorFishing only approximates.
	cases := []struct {
		report           string
		prior, tolerance float64
	}{
		{report: "merlumod-hake/Report.sso", tolerance: 1e-4},
		{report: "r4ss-simple-3.24/Report.sso", tolerance: 1e-4},
		{report: "ss3om-herring/Report.sso.gz", prior: 1, tolerance: 0.02},
	}
	for _, c := range cases {
		t.Run(c.report, func(t *testing.T) {
			path := conformance.Path(t, "assessments", "ss3", c.report)
			s, err := stock.Open(path, stock.ReadOptions{})
			require.NoError(t, err)
			years, _, err := s.YearlySpawners(stock.ScheduleOptions{Fill: true})
			require.NoError(t, err)
			curve, err := stock.CurveOf(s.Reported.Curve)
			require.NoError(t, err)
			o := refpoints.DynamicOptions{PriorFishing: fishref.Defined(c.prior)}
			d, err := refpoints.DynamicB0(years, curve, o)
			require.NoError(t, err)

			want := printedDynamicB0(t, path).Within(d.B0.Span())
			require.InEpsilonSlice(t, want.Values, d.B0.Values, c.tolerance)
		})
	}
}

// printedDynamicB0 reads a report's SSB with no fishery.
func printedDynamicB0(t *testing.T, path string) (s fishref.Series) {
	t.Helper()
	content, err := os.ReadFile(path)
	require.NoError(t, err)
	if strings.HasSuffix(path, ".gz") {
		packed, err := gzip.NewReader(strings.NewReader(string(content)))
		require.NoError(t, err)
		content, err = io.ReadAll(packed)
		require.NoError(t, err)
	}
	_, table, isThere := strings.Cut(string(content), "No_fishery_for_Z=M_and_dynamic_Bzero")
	require.True(t, isThere)
	for line := range strings.Lines(table) {
		cells := strings.Fields(line)
		if len(cells) < 3 || cells[1] != "TIME" {
			if s.Len() > 0 {
				break
			}
			continue
		}
		year, err := strconv.Atoi(cells[0])
		require.NoError(t, err)
		ssb, err := strconv.ParseFloat(cells[2], 64)
		require.NoError(t, err)
		s.Years = append(s.Years, year)
		s.Values = append(s.Values, ssb)
	}
	return s
}
