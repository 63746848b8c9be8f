package dls_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// openStock reads a file of the conformance data.
func openStock(t *testing.T, path ...string) stock.Stock {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, path...), stock.ReadOptions{})
	require.NoError(t, err)
	return s
}

// cat3Rule is the settings and the answer of one rule in R's cat3advice.
type cat3Rule struct{ Lc, Linf, K, Lref, Uncapped, Advice float64 }

type cat3Answers struct {
	LastAdvice   float64         `json:"previous_advice"`
	Lc           float64         `json:"lc_pooled_2017_2021"`
	MeanLengths  map[int]float64 `json:"lmean_by_year"`
	RFB, RB, CHR cat3Rule
}

func TestPlaiceAgainstCat3advice(t *testing.T) {
	want := conformance.JSON[cat3Answers](t, "dls", "plaice-7e.json")
	lengths := openStock(t, "reference", "dls", "plaice-7e-length.csv").Lengths
	meanLength, err := dls.MeanLength(lengths, want.Lc)
	require.NoError(t, err)
	lref, err := dls.Lref(want.RFB.Lc, want.RFB.Linf)
	require.NoError(t, err)

	t.Run("Lc", func(t *testing.T) {
		lc, err := dls.Lc(lengths, fishref.Range{First: 2017, Last: 2021})
		require.NoError(t, err)
		require.InDelta(t, want.Lc, lc, 0)
	})
	t.Run("mean length", func(t *testing.T) {
		for i, year := range meanLength.Years {
			require.InEpsilon(t, want.MeanLengths[year], meanLength.Values[i], 1e-6, "in %d", year)
		}
	})

	plaice := dls.History{
		Catch:      openStock(t, "reference", "dls", "plaice-7e-catch.csv").Summary.Catch,
		Index:      openStock(t, "reference", "dls", "plaice-7e-idx.csv").Summary.Index,
		MeanLength: meanLength,
		LastAdvice: fishref.Defined(want.LastAdvice),
	}
	tests := []struct {
		name string
		rule dls.Rule
		want cat3Rule
	}{
		{name: "rfb", rule: dls.RFB{Lref: lref, K: want.RFB.K}, want: want.RFB},
		{name: "rb", rule: dls.RB{}, want: want.RB},
		{name: "chr", rule: dls.CHR{Lref: want.CHR.Lref}, want: want.CHR},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			advice, err := test.rule.Apply(plaice)
			require.NoError(t, err)
			require.InEpsilon(t, test.want.Uncapped, advice.Uncapped, 1e-6)
			require.InEpsilon(t, test.want.Advice, advice.Catch, 1e-6)
		})
	}
}

func TestPublishedAdviceForSpottedRay(t *testing.T) {
	ray := openStock(t, "corpus", "catch-index", "taf-rjm-347d", "data", "summary.csv").Summary
	advice, err := dls.IndexRule{Earlier: 5}.Apply(dls.History{Catch: ray.Catch, Index: ray.Index})
	require.NoError(t, err)
	require.InDelta(t, 291.06, advice.Catch, 0.005)
	require.InDelta(t, 1.428757*242.55, advice.Uncapped, 0.001)
}
