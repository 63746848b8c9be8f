package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

func TestSimulatedRecruitment(t *testing.T) {
	row := func(f, ssb float64) risk.Row {
		return risk.Row{
			F:        f,
			SSB:      fishref.Distribution{Median: ssb},
			Recruits: fishref.Distribution{P025: 1, P05: 2, P25: 3, Median: 4, P75: 5, P95: 6, P975: ssb},
		}
	}
	pairs := srr.Data{SSB: []float64{10, 20, 30, 40, 50}, Recruits: []float64{5, 1, 4, 2, 3}}

	t.Run("the rows nearest to the quartiles", func(t *testing.T) {
		scan := risk.ScanResult{Grid: []risk.Row{row(0, 200), row(0.2, 38), row(0.4, 19), row(0.6, 7)}}
		f, err := report.SimulatedRecruitment(scan, pairs, report.Labels{})
		require.NoError(t, err)
		require.Len(t, f.Panels[0].Keys, 3)
		require.Equal(t, plotter.XY{X: 3, Y: 0.25}, drawn(t, f.Panels[0], "F 0.2, median SSB 38")[2])
		require.Equal(t, plotter.XY{X: 19, Y: 0.975}, drawn(t, f.Panels[0], "F 0.4, median SSB 19")[6])
		require.NotContains(t, f.Caption, "outside")

		want := plotter.XYs{{X: 1, Y: 0.1}, {X: 2, Y: 0.3}, {X: 3, Y: 0.5}, {X: 4, Y: 0.7}, {X: 5, Y: 0.9}}
		require.Equal(t, want, drawnAs[*plotter.Scatter](t, f.Panels[0], "Past year classes")[0].XYs)
	})
	t.Run("a scan that never reaches the past", func(t *testing.T) {
		scan := risk.ScanResult{Grid: []risk.Row{row(0, 200), row(0.1, 150)}}
		f, err := report.SimulatedRecruitment(scan, pairs, report.Labels{})
		require.NoError(t, err)
		require.Contains(t, f.Caption, "At an F of 0.1 the SSB is outside that of the past")
	})
}
