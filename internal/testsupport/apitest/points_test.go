package apitest

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/refpoints/ices"
)

func TestTiesRoundAsOnPaper(t *testing.T) {
	cases := []struct {
		f    float64
		want string
	}{
		{f: 0.285, want: "0.29"},
		{f: 0.575, want: "0.58"},
		{f: 0.1175, want: "0.118"},
		{f: 0.205, want: "0.21"},
	}
	for _, c := range cases {
		t.Run(fmt.Sprint(c.f), func(t *testing.T) {
			require.Equal(t, c.want, ices.Round(c.f))
		})
	}
}

func TestTheBaseRunIsNoPeel(t *testing.T) {
	base := fishref.NewSeries(2001, []float64{10, 10, 10})
	peel := fishref.NewSeries(2001, []float64{10, 14})
	rho, err := refpoints.MohnsRho(base, []fishref.Series{base, peel})
	require.NoError(t, err)
	require.InDelta(t, 0.4, rho.Mean, 1e-12)
	require.True(t, rho.Notes.Has(fishref.NoteLeftOut))
}

func TestUnconvergedYearsAreLeftOutOfPastReports(t *testing.T) {
	reported := toyHistory(t).SSB.Within(fishref.Range{First: 1995, Last: 2010})
	o := ices.PrecautionaryOptions{Blim: 100, AssessedSSB: reported, Unconverged: new(3), Replicates: 4}
	r, err := ices.Precautionary(t.Context(), assessed, nil, o)
	require.NoError(t, err)
	require.Equal(t, 2007, r.BpaMargin.Ratios.Span().Last)
}
