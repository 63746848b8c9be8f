package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/report"
)

// productionAdvice has a different number in each place.
func productionAdvice() production.Advice {
	around := func(x float64) fishref.Distribution {
		return fishref.Distribution{P05: x / 2, P25: 0.75 * x, Median: x, P75: 1.5 * x, P95: 2 * x}
	}
	return production.Advice{
		Year:      2026,
		BOverBmsy: around(0.4),
		FOverFmsy: 0.8,
		Intermediate: []production.IntermediateYear{
			{Year: 2025, Basis: "F as in 2024", Catch: around(60), FOverFmsy: around(1.5), BOverBmsy: around(0.44)},
		},
		Scenarios: []production.Scenario{{
			Name:           "Advice",
			PredictedCatch: around(32),
			Quantile:       0.35,
			Catch:          28,
			FOverFmsy:      around(0.7),
			AboveFmsy:      0.2,
			NextBOverBmsy:  around(0.45),
			BelowBlim:      0.1,
			BiomassChange:  12.5,
		}},
		Settings: production.AdviceOptions{BtriggerOverBmsy: fishref.Defined(0.5), BlimOverBmsy: fishref.Defined(0.3)},
	}
}

func TestProductionAdviceTables(t *testing.T) {
	cases := []struct {
		name  string
		table func(production.Advice) report.Table
		want  string
	}{
		{
			name:  "scenarios",
			table: report.ProductionAdviceTable,
			want: "Scenario,Percentile,Catch,F/Fmsy,B/Bmsy 2027,% B change,P(F > Fmsy),P(B < Blim)\n" +
				"Advice,35,28,0.7,0.45,12.5,0.2,0.1\n",
		},
		{
			name:  "assumptions",
			table: report.ProductionAssumptionsTable,
			want: "Quantity,Median,5%,95%,Basis\n" +
				"B/Bmsy at the start of 2025,0.44,0.22,0.88,the fit\n" +
				"Catch in 2025,60,30,120,F as in 2024\n" +
				"F/Fmsy in 2025,1.5,0.75,3,F as in 2024\n" +
				"B/Bmsy at the start of 2026,0.4,0.2,0.8,the forecast\n" +
				"F/Fmsy of the rule in 2026,0.8,,,the median B/Bmsy\n",
		},
	}
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			require.Equal(t, c.want, written(t, c.table(productionAdvice()), report.CSV))
		})
	}
}

func TestProductionAdviceFigure(t *testing.T) {
	figure, err := report.ProductionAdvice(productionAdvice(), report.Labels{})
	require.NoError(t, err)
	require.Subset(t, svgTexts(t, figure), []string{"Blim 0.3", "Btrigger 0.5", "B / Bmsy at the start of 2027"})
}
