package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/report"
)

func TestProductionPhase(t *testing.T) {
	about := func(x float64) fishref.Distribution { return fishref.Distribution{P25: x / 2, Median: x, P75: 2 * x} }
	status := func(year int, b, z float64) production.StatusYear {
		return production.StatusYear{Year: year, BOverBmsy: about(b), ZOverZmsy: about(z)}
	}
	past := []production.StatusYear{status(2001, 1.5, 0.4), status(2002, 0.8, 1.2)}

	t.Run("the past alone", func(t *testing.T) {
		f, err := report.ProductionPhase(past, nil, report.Labels{})
		require.NoError(t, err)
		require.Len(t, f.Panels, 1)
		medians := drawnAs[*plotter.Scatter](t, f.Panels[0], "Year")[0]
		require.Equal(t, plotter.XYs{{X: 1.5, Y: 0.4}, {X: 0.8, Y: 1.2}}, medians.XYs)
		bars := drawnAs[*plotter.Line](t, f.Panels[0], "25–75%")
		require.Equal(t, plotter.XYs{{X: 0.4, Y: 1.2}, {X: 1.6, Y: 1.2}}, bars[0].XYs)
		require.Equal(t, plotter.XYs{{X: 0.8, Y: 0.6}, {X: 0.8, Y: 2.4}}, bars[1].XYs)
	})
	t.Run("with catches", func(t *testing.T) {
		f, err := report.ProductionPhase(past, []production.CatchRisk{
			{Catch: 10, Years: []production.StatusYear{status(2003, 0.9, 0.7), status(2004, 1.1, 0.5)}},
			{Catch: 90, Years: []production.StatusYear{status(2003, 0.9, 3), status(2004, 0.1, 40)}},
		}, report.Labels{})
		require.NoError(t, err)
		require.Equal(t, plotter.XYs{{X: 1.1, Y: 0.5}}, drawnAs[*plotter.Scatter](t, f.Panels[1], "Catch 10")[0].XYs)
		require.Contains(t, f.Caption, "above the top of the axis: 90.")
	})
}
