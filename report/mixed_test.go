package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/plot/plotter"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/hcr/mixed"
	"github.com/fishref/fishref/report"
)

// oneFleet uses up its cod at an effort of 20, and its prawns at 50.
func oneFleet(t *testing.T) mixed.Result {
	t.Helper()
	catches := []mixed.Catch{
		{Stock: "cod", Catchability: 0.01, Landings: 1},
		{Stock: "prawn", Catchability: 0.002, Landings: 1},
	}
	r, err := mixed.Forecast(mixed.Fishery{
		Fleets: []mixed.Fleet{{
			Name:    "trawl",
			Effort:  fishref.NewSeries(2020, []float64{30}),
			Metiers: []mixed.Metier{{Name: "otter", EffortShare: 1, Catches: catches}},
		}},
		Stocks: []mixed.Stock{
			{Name: "cod", TargetF: fishref.Defined(0.2)},
			{Name: "prawn", TargetF: fishref.Defined(0.1), Biomass: fishref.Defined(1000)},
			{Name: "ling"},
		},
	}, mixed.Options{Scenarios: []mixed.Scenario{{Kind: mixed.Min}, {Kind: mixed.Max}}})
	require.NoError(t, err)
	return r
}

// drawnAs returns what a panel's legend shows under a label.
func drawnAs[T any](t *testing.T, p report.Panel, label string) (drawn []T) {
	t.Helper()
	for _, key := range p.Keys {
		if symbol, ok := key.Symbol.(T); ok && key.Label == label {
			drawn = append(drawn, symbol)
		}
	}
	require.NotEmpty(t, drawn, label)
	return drawn
}

func TestMixed(t *testing.T) {
	f, err := report.Mixed(oneFleet(t), report.Labels{BiomassUnit: "t"})
	require.NoError(t, err)
	require.Contains(t, svgTexts(t, f), "Landings (t)")
	require.Contains(t, f.Caption, "no target and no F: ling")

	cases := []struct {
		name, label string
		panel       int
		from, to    float64
	}{
		{name: "cod's F under max", label: "Overshoot", panel: 0, from: 0.2, to: 0.5},
		{name: "prawn landings under min", label: "Undershoot", panel: 1, from: 40, to: 100},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			bars := drawnAs[*plotter.Polygon](t, f.Panels[c.panel], c.label)
			require.Len(t, bars, 1)
			from, to, _, _ := bars[0].DataRange()
			require.InDelta(t, c.from, from, 1e-9)
			require.InDelta(t, c.to, to, 1e-9)
		})
	}
}

func TestMixedTables(t *testing.T) {
	tables, err := report.MixedTables(oneFleet(t), report.Labels{})
	require.NoError(t, err)
	require.Regexp(t, `trawl +30 +cod +20 +prawn +50`, written(t, tables[0], report.Text))
	require.Regexp(t, `trawl +20 +50`, written(t, tables[1], report.Text))
	require.Regexp(t, `prawn +min +0.04 +40 +40 +-60`, written(t, tables[2], report.Text))
}
