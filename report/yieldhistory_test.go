package report_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// toyEquilibrium is that of 100 recruits under [toy.Schedule].
func toyEquilibrium(f float64) (yield, ssb float64) {
	z := f + 0.2
	survival := math.Exp(-z)
	ssb = 100 * (2*survival + 3*survival*survival/(1-survival))
	return (100 + ssb) * f / z * (1 - survival), ssb
}

func TestYieldHistory(t *testing.T) {
	curves := []srr.Draw{{Model: "constant", Curve: srr.Constant{Recruits: 100}}}
	past := stock.Summary{
		Fbar:     fishref.NewSeries(2001, []float64{0.3, 0.5, 1.4}),
		SSB:      fishref.NewSeries(2002, []float64{300, 90}),
		Landings: fishref.NewSeries(2000, []float64{70, 80, 120}),
	}
	f, err := report.YieldHistory(toy.Schedule(), curves, past, report.Labels{})
	require.NoError(t, err)

	t.Run("the curves", func(t *testing.T) {
		bySSB := drawn(t, f.Panels[1], "constant")
		for i, point := range drawn(t, f.Panels[0], "constant") {
			yield, ssb := toyEquilibrium(point.X)
			require.InDelta(t, yield, point.Y, 1e-6)
			require.InDelta(t, ssb, bySSB[i].X, 1e-6)
		}
		require.Greater(t, f.Panels[2].X.Max, 1.4)
	})
	t.Run("the past is paired by year", func(t *testing.T) {
		want := []plotter.XYs{
			{{X: 0.3, Y: 80}, {X: 0.5, Y: 120}},
			{{X: 300, Y: 120}},
			{{X: 0.5, Y: 300}, {X: 1.4, Y: 90}},
		}
		for i, points := range want {
			require.Equal(t, points, drawnAs[*plotter.Scatter](t, f.Panels[i], "Past years")[0].XYs)
		}
	})
	t.Run("the equilibrium at a year's F", func(t *testing.T) {
		yield, _ := toyEquilibrium(0.5)
		require.InDelta(t, yield, lineHeights(t, f.Panels[3], "constant")[1], 1e-6)
	})
	t.Run("a past with only the catch", func(t *testing.T) {
		onlyCatch := stock.Summary{Fbar: past.Fbar, Catch: past.Landings}
		f, err := report.YieldHistory(toy.Schedule(), curves, onlyCatch, report.Labels{BiomassUnit: "t"})
		require.NoError(t, err)
		require.Equal(t, "Catch (t)", f.Panels[0].Y.Label.Text)
		require.Contains(t, f.Caption, "MSY is of the landings")
	})
	t.Run("no past", func(t *testing.T) {
		f, err := report.YieldHistory(toy.Schedule(), curves, stock.Summary{}, report.Labels{})
		require.NoError(t, err)
		require.Contains(t, f.Caption, "no past years")
	})
}
