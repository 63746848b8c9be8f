package length_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/stock"
)

func openLengths(t *testing.T, o length.ClassOptions, parts ...string) length.Data {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, parts...), stock.ReadOptions{})
	require.NoError(t, err)
	d, err := length.Classify(s.Lengths, o)
	require.NoError(t, err)
	return d
}

// referenceRows returns each row of a table of numbers, by its headers.
func referenceRows(t *testing.T, name string) []map[string]float64 {
	t.Helper()
	f, err := os.Open(conformance.Path(t, "reference", "length-indicators", name))
	require.NoError(t, err)
	records, err := csv.NewReader(f).ReadAll()
	require.NoError(t, err)
	require.NoError(t, f.Close())
	var rows []map[string]float64
	for _, record := range records[1:] {
		row := map[string]float64{}
		for i, cell := range record {
			row[records[0][i]], err = strconv.ParseFloat(cell, 64)
			require.NoError(t, err)
		}
		rows = append(rows, row)
	}
	return rows
}

func TestIndicatorsAgreeWithICES(t *testing.T) {
	cases := []struct {
		name, source string
		width        float64
	}{
		{name: "nephrops_bin2", source: "freqNeph.csv", width: 2},
		{name: "gadoid_bin20", source: "freqGad.csv", width: 20},
		{name: "gadoid_bin40", source: "freqGad.csv", width: 40},
	}
	for _, c := range cases {
		t.Run(c.name+" as binned by the tool", func(t *testing.T) {
			d := openLengths(t, length.ClassOptions{}, "reference", "length-indicators", c.name+"_lengths.csv")
			requireIndicators(t, referenceRows(t, c.name+"_indicators.csv"), d)
		})
		t.Run(c.name+" rebinned here", func(t *testing.T) {
			d := openLengths(t, length.ClassOptions{BinWidth: c.width}, "assessments", "lengths", "ices-lbi", c.source)
			requireIndicators(t, referenceRows(t, c.name+"_indicators.csv"), d)
		})
	}
}

func requireIndicators(t *testing.T, want []map[string]float64, d length.Data) {
	t.Helper()
	r, err := length.Indicators(d, length.IndicatorOptions{Linf: want[0]["Linf"], Lmat: want[0]["Lmat"]})
	require.NoError(t, err)
	require.Len(t, r.Years, len(want))
	for i, y := range r.Years {
		got := map[string]float64{
			"Year": float64(y.Year), "Lc": y.Lc, "L25": y.L25, "L95": y.L95,
			"Lmean": y.Lmean, "LFeM": y.Lref, "Lopt": r.Lopt,
			"Pmega":      y.Pmega.Value.Or(0),
			"Lc_Lmat":    y.LcOverLmat.Value.Or(0),
			"L25_Lmat":   y.L25OverLmat.Value.Or(0),
			"Lmean_Lopt": y.LmeanOverLopt.Value.Or(0),
			"Lmean_LFeM": y.LmeanOverLref.Value.Or(0),
		}
		for name, value := range got {
			require.InEpsilon(t, want[i][name], value, 1e-7, "%s in %d", name, y.Year)
		}
		require.InEpsilon(t, want[i]["Lmax5"], y.Lmax5, 5e-5, "in %d", y.Year)
		require.InEpsilon(t, want[i]["Lmax5_Linf"], y.Lmax5OverLinf.Value.Or(0), 5e-5, "in %d", y.Year)
	}
}

func TestZAgreesWithFishmethods(t *testing.T) {
	pinfish := conformance.JSON[struct {
		Length, Count []float64
		Cases         []struct {
			K, Linf, Lc, Z float64
			MeanLength     float64 `json:"mean_length"`
			SE             float64 `json:"z_boot_se"`
			Truncated      struct {
				La             float64
				ArithmeticMean float64 `json:"arithmetic_mean"`
				GeometricMean  float64 `json:"geometric_mean"`
				Z              float64 `json:"z_peer_from_geometric_mean"`
			}
		}
	}](t, "mean-length-z", "pinfish.json")
	d := classify(t, pinfish.Length, pinfish.Count, length.ClassOptions{})
	fromArithmeticMean := []float64{0.872448, 0.836390} // by a separate solver
	require.Len(t, pinfish.Cases, len(fromArithmeticMean))

	for i, c := range pinfish.Cases {
		t.Run(fmt.Sprint("Lc ", c.Lc), func(t *testing.T) {
			o := length.ZOptions{Linf: c.Linf, K: c.K, Lc: c.Lc}
			whole := zOf(t, d, o).Years[0]
			require.InEpsilon(t, c.MeanLength, whole.MeanLength.Or(0), 1e-9)
			require.InEpsilon(t, c.Z, whole.Z.Value.Or(0), 1e-6)
			require.InEpsilon(t, c.SE, whole.SE.Or(0), 0.1)

			o.La = c.Truncated.La
			truncated := zOf(t, d, o).Years[0]
			require.InEpsilon(t, c.Truncated.ArithmeticMean, truncated.MeanLength.Or(0), 1e-9)
			require.InEpsilon(t, fromArithmeticMean[i], truncated.Z.Value.Or(0), 1e-6)

			// The peer prints the arithmetic mean, but solves with the geometric one.
			likePeer, err := length.ZFromMean(c.Truncated.GeometricMean, o)
			require.NoError(t, err)
			require.InEpsilon(t, c.Truncated.Z, likePeer, 1e-6)
		})
	}
}

// A peerStock is what the files of the R package LBSPR have in common.
type peerStock struct {
	Linf, L50, L95 float64
	MOverK         float64 `json:"m_over_k"`
	CV             float64 `json:"cv_linf"`
	Midpoint       []float64
}

func (p peerStock) options() length.LBSPROptions {
	return length.LBSPROptions{Linf: p.Linf, LinfCV: p.CV, MOverK: p.MOverK, Lmat: p.L50, Lmat95: p.L95, LikeR: true}
}

func TestEquilibriumAgreesWithTheRPackage(t *testing.T) {
	cases := conformance.JSON[[]struct {
		peerStock
		length.Fishing
		SPR    float64
		Shares []float64 `json:"catch_proportion"`
	}](t, "lbspr", "equilibrium.json")
	require.NotEmpty(t, cases)
	for _, c := range cases {
		t.Run(fmt.Sprint("M/K ", c.MOverK), func(t *testing.T) {
			edges := evenly(0, 2*c.Midpoint[0], len(c.Midpoint)+1)
			got := equilibrium(t, edges, c.Fishing, c.options())
			require.InEpsilon(t, c.SPR, got.SPR, 1e-8)
			expect.InDeltaSlice(t, c.Shares, got.Shares, 1e-11)
		})
	}
}

func TestLBSPRAgreesWithTheRPackage(t *testing.T) {
	for _, name := range []string{"package_example.json", "nephrops.json"} {
		t.Run(name, func(t *testing.T) {
			want := conformance.JSON[struct {
				peerStock
				Counts map[int][]float64 `json:"counts_by_year"`
				Fits   []struct {
					Year      int
					SPR       float64
					Objective float64 `json:"converged_objective"`
					FOverM    float64 `json:"converged_f_over_m"`
					SL50      float64 `json:"converged_sl50"`
					SL95      float64 `json:"converged_sl95"`
				}
			}](t, "lbspr", name)
			var frequencies []stock.LengthFrequency
			for year, numbers := range want.Counts {
				f := stock.LengthFrequency{Year: year, Lengths: slices.Clone(want.Midpoint), Numbers: numbers}
				frequencies = append(frequencies, f)
			}
			d, err := length.Classify(frequencies, length.ClassOptions{})
			require.NoError(t, err)

			got := lbspr(t, d, want.options())
			require.Len(t, got.Years, len(want.Fits))
			for i, fit := range want.Fits {
				y := got.Years[i]
				require.InDelta(t, fit.Objective, y.Objective.Or(0), 1e-3, "in %d", fit.Year)
				require.InDelta(t, fit.SPR, y.SPR.Value.Or(0), 0.003, "in %d", fit.Year)
				require.InEpsilon(t, fit.FOverM, y.FOverM.Value.Or(0), 1e-3, "in %d", fit.Year)
				require.InEpsilon(t, fit.SL50, y.SL50.Value.Or(0), 1e-3, "in %d", fit.Year)
				require.InEpsilon(t, fit.SL95, y.SL95.Value.Or(0), 1e-3, "in %d", fit.Year)
			}
		})
	}
}
