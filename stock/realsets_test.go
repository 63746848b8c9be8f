package stock_test

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

func openRealSet(t *testing.T, name string, o stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, "assessments", name), o)
	require.NoError(t, err)
	return s
}

// realRows splits a file as simply as can be. What is no number is NaN.
func realRows(t *testing.T, name string, skipped int) (rows [][]float64) {
	t.Helper()
	text, err := os.ReadFile(conformance.Path(t, "assessments", name))
	require.NoError(t, err)
	for line := range strings.Lines(string(text)) {
		var row []float64
		for _, field := range strings.Fields(strings.ReplaceAll(line, ",", " ")) {
			x, err := strconv.ParseFloat(field, 64)
			if err != nil {
				x = math.NaN()
			}
			row = append(row, x)
		}
		if len(row) > 0 {
			rows = append(rows, row)
		}
	}
	return rows[skipped:]
}

// requireCells passes over zeros and gaps, which the reader may rightly take for padding.
func requireCells(t *testing.T, want [][]float64, got stock.Table, name string) {
	t.Helper()
	require.NotEmpty(t, got.Values, name)
	for y, row := range got.Values {
		for a, x := range row {
			if x > 0 {
				wanted := want[min(y, len(want)-1)] // one row or one value may stand for all
				require.Equal(t, wanted[min(a, len(wanted)-1)], x, "%s, row %d, value %d", name, y+1, a+1)
			}
		}
	}
}

func TestRealInputSetsHoldTheirFilesNumbers(t *testing.T) {
	const headerLines = 5
	// Each lists the files of catch numbers, catch weight, stock weight, M and maturity.
	const sam, lowestoft = "cn.dat cw.dat sw.dat nm.dat mo.dat", "canum.txt weca.txt west.txt natmor.txt matprop.txt"
	for set, files := range map[string]string{
		"sam/mse4bias-pok":         sam,
		"sam/sam-mack":             sam,
		"sam/sam-neahaddock":       sam,
		"sam/wgwide-whb-2024":      sam,
		"sam/wknscs-ple-420":       sam,
		"lowestoft/hawg-her-nirs":  lowestoft,
		"lowestoft/icod-2014":      lowestoft,
		"lowestoft/wknscs-ple-420": "- - west.txt natmor.txt matprop.txt", // its catch is landings plus discards
		"lowestoft/hawg-nsas-flr-written": "NSAS_47d3_-CANUM.txt NSAS_47d3_-WECA.txt NSAS_47d3_-WEST.txt " +
			"NSAS_47d3_-NATMOR.txt NSAS_47d3_-MATPROP.txt",
	} {
		t.Run(set, func(t *testing.T) {
			s := openRealSet(t, set, stock.ReadOptions{})
			tables := []stock.Table{s.Catch.Numbers, s.Catch.Weight, s.StockWeight, s.M, s.Maturity}
			for i, file := range strings.Fields(files) {
				if file != "-" {
					requireCells(t, realRows(t, filepath.Join(set, file), headerLines), tables[i], file)
				}
			}
		})
	}
}

func TestRealTablesAtAgeHoldTheirFilesNumbers(t *testing.T) {
	withoutYears := func(name string) (rows [][]float64) {
		for _, row := range realRows(t, name, 1) {
			rows = append(rows, row[1:])
		}
		return rows
	}
	s := openRealSet(t, "taf/wham-taf-yellowtail", stock.ReadOptions{})
	requireCells(t, withoutYears("taf/wham-taf-yellowtail/output/natage.csv"), s.N, "N")
	requireCells(t, withoutYears("taf/wham-taf-yellowtail/output/fatage.csv"), s.F, "F")
	noted(t, s.Notes, "the catch numbers differ from those that N and F give") // they are proportions

	s = openRealSet(t, "wide/tcsai2024-haddock", stock.ReadOptions{Files: []stock.NamedFile{
		{Quantity: stock.CatchNumbers, Name: "haddock_catch.csv"},
		{Quantity: stock.CatchWeight, Name: "haddock_weights.csv"},
	}})
	requireCells(t, withoutYears("wide/tcsai2024-haddock/haddock_catch.csv"), s.Catch.Numbers, "catch")
	requireCells(t, withoutYears("wide/tcsai2024-haddock/haddock_maturity.csv"), s.Maturity, "maturity")
}

func TestRealSeriesHoldTheirFilesNumbers(t *testing.T) {
	ssb := func(s stock.Summary) []float64 { return s.SSB.Values }
	catch := func(s stock.Summary) []float64 { return s.Catch.Values }
	for name, c := range map[string]struct {
		series          func(stock.Summary) []float64
		skipped, column int
	}{
		"summary/hawg-asap-celtic/SummaryTableASAP.csv":         {series: ssb, skipped: 1, column: 2},
		"summary/hawg-sms-sprat/summary_table_raw.out":          {series: ssb, skipped: 1, column: 3},
		"summary/hawg-sms-sprat/summary_table.out":              {series: ssb, skipped: 3, column: 2},
		"taf/sandeel-dtu/output/summary.csv":                    {series: ssb, skipped: 1, column: 3},
		"stock-recruit/tcsai2024/north_sea_cod_SR.csv":          {series: ssb, skipped: 1, column: 1},
		"stock-recruit/tcsai2024/northern_shelf_haddock_SR.csv": {series: ssb, skipped: 1, column: 1},
		"catch-index/jabba-swo/CatchSWO_SA.csv":                 {series: catch, skipped: 1, column: 1},
		"catch-index/tcsai2024-haddock/haddock_biomass.csv":     {series: catch, skipped: 1, column: 1},
	} {
		t.Run(name, func(t *testing.T) {
			var want []float64
			for _, row := range realRows(t, name, c.skipped) {
				want = append(want, row[min(c.column, len(row)-1)]) // the sprat's last row has only SSB
			}
			require.Equal(t, want, c.series(openRealSet(t, name, stock.ReadOptions{}).Summary))
		})
	}
}

func TestRealLengthsAddUp(t *testing.T) {
	for _, name := range []string{
		"ices-lbi/freqGad.csv", "ices-lbi/freqNeph.csv", "lbspr/LFreq_MultiYrHead.csv", "lbspr/LFreq_SingYrHead.csv",
	} {
		t.Run(name, func(t *testing.T) {
			var want, got float64
			for _, row := range realRows(t, "lengths/"+name, 1) {
				for _, n := range slices.DeleteFunc(row[1:], math.IsNaN) {
					want += n * row[0]
				}
			}
			for _, year := range openRealSet(t, "lengths/"+name, stock.ReadOptions{}).Lengths {
				for i, n := range year.Numbers {
					got += n * year.Lengths[i]
				}
			}
			require.InEpsilon(t, want, got, 1e-12)
		})
	}
}

func TestEveryRealCatchSeriesOfOneFile(t *testing.T) {
	entries, err := stock.OpenAll(conformance.Path(t, "assessments", "catch-index", "cmsy-med"), stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 179)
	for _, e := range entries {
		require.NoError(t, e.Err, e.Name)
		require.NotZero(t, e.Stock.Summary.Catch.Len(), e.Name)
	}
}

func TestRealSetsThatAreRefused(t *testing.T) {
	for name, reason := range map[string]string{
		"taf/sandeel-dtu":                          `split by "Step"`,
		"catch-index/spict-sma":                    `split by "fleet"`,
		"catch-index/taf-san-sa6":                  `split by "hy"`,
		"wide/tcsai2024-haddock/haddock_catch.csv": "set Quantity",
		"lowestoft/hawg-her-nirs/ssbII.txt":        "format of ICA",
		"sam/sam-mack/tag.dat":                     "tagging data",
		"aspic/mpb-albn-run2":                      "ASPIC",
		"aspic/mpb-albn-run6":                      "production.ReadASPIC",
		"aspic/mpb-bet-run5/aspic.fit":             "ASPIC's printed output",
		"aspic/mpb-bet-run6/aspic.inp":             "ASPIC input file",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := stock.Open(conformance.Path(t, "assessments", name), stock.ReadOptions{})
			require.ErrorContains(t, err, reason)
		})
	}
}

func TestRealTablesNamedAsWHAMNamesThem(t *testing.T) {
	s := openRealSet(t, "wham/wham-taf-tables", stock.ReadOptions{})
	require.Equal(t, span(1973, 2016), s.N.Years)
	require.InEpsilon(t, 71242.5906, s.N.Values[0][0], 1e-8)
	require.InEpsilon(t, 0.357438626, s.F.Values[43][3], 1e-8)
}
