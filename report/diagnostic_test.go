package report_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

func TestBootstrapDrawsOnlyWhatItHas(t *testing.T) {
	r := xsa.BootstrapResult{
		Recruits:     []xsa.BootstrapYear{{Year: 2001, Estimate: 5}, {Year: 2002, Estimate: 6}},
		NotConverged: 3,
		Settings:     xsa.BootstrapOptions{Replicates: 50},
	}
	f, err := report.XSABootstrap(r, report.Labels{})
	require.NoError(t, err)
	require.Len(t, f.Panels, 1)
	require.Contains(t, f.Caption, "47 replicates")
}

func TestLargeBiasShowsEachVerdict(t *testing.T) {
	test := diagnostic.BiasTest{
		Peels: []diagnostic.Peel{
			{Year: 2002, Estimate: 9, Lower: 8, Upper: 11, Reference: 6, Verdict: diagnostic.TooHigh},
			{Year: 2001, Estimate: 5, Lower: 4, Upper: 7, Reference: 5, Verdict: diagnostic.Within},
		},
		TooHigh:   1,
		Reference: fishref.NewSeries(2001, []float64{5, 6, 7}),
	}
	r := diagnostic.LargeBiasResult{SSB: test, Settings: diagnostic.LargeBiasOptions{Level: 0.8}}
	f, err := report.LargeBias(r, report.Labels{})
	require.NoError(t, err)
	require.Contains(t, f.Caption, "SSB was too high in 1 of 2 peels")
	require.Subset(t, svgTexts(t, f), []string{"Large bias", "No large bias"})
	require.Contains(t, written(t, report.LargeBiasTable(r, report.Labels{}), report.CSV), "SSB,2002,9,8,11,6,too high")
}
