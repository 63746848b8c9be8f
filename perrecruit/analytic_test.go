package perrecruit_test

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/perrecruit"
)

func TestPublishedAnalyticModel(t *testing.T) {
	const m, k, x = 0.27, 0.2, 0.15
	table, err := perrecruit.Analytic{M: m, K: k}.Table(x, []float64{0.75, 0.25}, []float64{0.7})
	require.NoError(t, err)

	rows := []struct {
		name                              string
		f, fOverM, percentBPR, percentSPR float64
	}{
		{name: "caught after maturity", f: 0.3028456, fOverM: 1.12165, percentBPR: 40.283, percentSPR: 40.283},
		{name: "caught before maturity", f: 0.1330807, fOverM: 0.49289, percentBPR: 45.332, percentSPR: 32.646},
	}
	require.Len(t, table, len(rows))
	for i, want := range rows {
		t.Run(want.name, func(t *testing.T) {
			p := table[i]
			require.InDelta(t, want.f, p.F, 1e-7)
			require.InDelta(t, want.fOverM, p.FOverM, 1e-5)
			require.InDelta(t, want.percentBPR, p.PercentBPR, 1e-3)
			require.InDelta(t, want.percentSPR, p.PercentSPR, 1e-3)

			// Either percentage leads back to the same point.
			model := perrecruit.Analytic{M: m, K: k, C: p.C, Cm: p.Cm}
			fromBPR, err := model.AtPercentBPR(p.PercentBPR)
			require.NoError(t, err)
			require.InDelta(t, x, fromBPR.X, 1e-9)
			fromSPR, err := model.AtPercentSPR(p.PercentSPR)
			require.NoError(t, err)
			require.InDelta(t, p.F, fromSPR.F, 1e-9)
		})
	}
}

// integrateSpawners follows one recruit in small steps of age.
func integrateSpawners(model perrecruit.Analytic, f float64) float64 {
	const step, oldest = 1e-3, 150
	var sum float64
	alive := 1.0
	for age := step / 2; age < oldest; age += step {
		length := 1 - math.Exp(-model.K*age)
		z := model.M
		if length > model.C {
			z += f
		}
		alive *= math.Exp(-z * step)
		if length > model.Cm {
			sum += alive * length * length * length
		}
	}
	return sum
}

func TestAllSpawnersAgainstIntegration(t *testing.T) {
	model := perrecruit.Analytic{M: 0.27, K: 0.2, C: 0.75, Cm: 0.5}
	p, err := model.At(0.3)
	require.NoError(t, err)
	want := 100 * integrateSpawners(model, 0.3) / integrateSpawners(model, 0)
	require.InDelta(t, want, p.PercentAllSpawners, 0.02)
}
