package stock_test

import (
	"math"
	"path"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

func corpus(t *testing.T, name string, o stock.ReadOptions) stock.Stock {
	t.Helper()
	s, err := stock.Open(conformance.Path(t, "corpus", name), o)
	require.NoError(t, err)
	return s
}

// rawRows splits a file in the crudest way, to check the readers against. What
// is not a number is NaN.
func rawRows(t *testing.T, name, separator string) (rows [][]float64) {
	t.Helper()
	split := regexp.MustCompile(separator)
	number := func(text string) float64 {
		return fishref.ValueOf(strconv.ParseFloat(strings.Trim(text, "\" \t"), 64)).Or(math.NaN())
	}
	for line := range strings.Lines(string(contentOf(t, conformance.Path(t, "corpus", name)))) {
		line = strings.TrimSpace(line)
		if line != "" {
			rows = append(rows, stats.Map(split.Split(line, -1), number))
		}
	}
	return rows
}

func TestCorpusCatchAtAge(t *testing.T) {
	for set, file := range map[string]string{
		"lowestoft/flrdoc-had-34/":                  "hadivcn.dat",
		"lowestoft/flrdoc-her-irlw/":                "canum.txt",
		"lowestoft/hawg-her-6as-2012/":              "canum.txt",
		"lowestoft/hawg-her-celtic/":                "canum.txt",
		"lowestoft/hawg-her-nsas/":                  "canum.txt",
		"lowestoft/hawg-her-wbss/":                  "cn.dat",
		"lowestoft/ibptur-tur-4/":                   "canum.txt",
		"lowestoft/sam-bft-east/":                   "bfte2014-CANUM-reported.txt",
		"lowestoft/hawg-her-6an-2011/canum.txt":     "canum.txt",
		"lowestoft/wkbplaice-ple-7e/PLE7EIND_C.DAT": "PLE7ECN.DAT",
		"sam/mgwg-gom-cod/":                         "GOMCOD_cn.dat",
		"sam/sam-bluewhiting/":                      "cn.dat",
		"sam/sam-codIN3Ben/":                        "cn.dat",
		"sam/sam-nsher/":                            "cn.dat",
		"sam/taf-cod-347d/":                         "cn.dat",
	} {
		t.Run(set, func(t *testing.T) {
			var o stock.ReadOptions
			if strings.Contains(file, "reported") { // the folder has an inflated catch too
				o.Files = []stock.NamedFile{{Quantity: stock.CatchNumbers, Name: file}}
			}
			got := corpus(t, set, o).Catch.Numbers
			raw := rawRows(t, path.Join(path.Dir(set), file), `[\s,]+`)
			require.Equal(t, span(int(raw[2][0]), int(raw[2][1])), got.Years)
			for y, row := range got.Values {
				for a, x := range row[:len(row)-1] { // the plus group may be a sum
					if want := raw[5+y][a]; want >= 0 {
						require.InDelta(t, want, x, 1e-9*want)
					} else {
						require.True(t, math.IsNaN(x))
					}
				}
			}
		})
	}
}

func TestCorpusYearlyTables(t *testing.T) {
	const comma, blank = ",", `\s+`
	type getter func(stock.Stock) (fishref.Series, error)
	ssb := func(s stock.Stock) (fishref.Series, error) { return s.Summary.SSB, nil }
	index := func(s stock.Stock) (fishref.Series, error) { return s.Summary.Index, nil }
	named := func(name string) getter {
		return func(s stock.Stock) (fishref.Series, error) { return s.Column(name) }
	}
	for _, c := range []struct {
		name, separator string
		year, column    int
		series          getter
	}{
		{"aberdeen/msy-her-47d3/NSH.sum", blank, 0, 2, ssb},
		{"other-sum/hawg-ica-her-47d3/hawg_her-47d3.sum", blank, 0, 3, ssb},
		{"other-sum/hawg-ica-her-vian/hawg_her-vian.sum", blank, 0, 3, ssb},
		{"other-sum/hawg-spr-4/Sprat_IV.sum", comma, 0, 3, ssb},
		{"sag/mgwg-cod/iceland.csv", comma, 2, 4, ssb},
		{"sag/mgwg-cod/kattegat.csv", comma, 2, 4, ssb},
		{"sag/mgwg-cod/ne_arctic.csv", comma, 2, 4, ssb},
		{"sag/mgwg-cod/north_sea.csv", comma, 2, 4, ssb},
		{"sag/wgwide-hom-nsea/summary_table_assessment_2021.csv", comma, 0, 8, index},
		{"sam-summary/hawg-her-nirs/stockSummaryTable.csv", comma, 1, 8, ssb},
		{"sam-summary/hawg-her-nirs/stockSummaryTableSAG.csv", comma, 1, 8, ssb},
		{"sam-summary/mgwg-gom-cod/tab1.csv", comma, 0, 4, ssb},
		{"sam-summary/mgwg-ns-cod/tab1.csv", comma, 0, 4, ssb},
		{"stock-recruit/fsadata-myers/HalibutPAC.csv", comma, 0, 1, ssb},
		{"stock-recruit/fsadata-myers/HerringISS.csv", comma, 0, 1, ssb},
		{"stock-recruit/fsadata-myers/WalleyeErie.csv", comma, 0, 1, named("recruits")},
		{"stock-recruit/tcsai/north_sea_herring_SR.csv", comma, 0, 1, ssb},
		{"catch-index/hawg-spr-7de/Spr_Ech.csv", comma, 0, 4, named("echo")},
		{"catch-index/planb-gb-cod/gbcod.csv", comma, 0, 2, named("spring")},
		{"catch-index/planb-summer-flounder/fluke_catches.csv", comma, 0, 2, named("new catch")},
		{"catch-index/planb-summer-flounder/fluke_indices.csv", comma, 0, 5, named("NEAMAP Fall")},
		{"catch-index/spict-albacore/pol_albacore.txt", comma, 0, 2, index},
		{"catch-index/taf-rjm-347d/data/summary.csv", comma, 0, 2, index},
		{"catch-index/taf-rjm-347d/input/surveys_all.csv", comma, 0, 2, named("IBTS3")},
		{"catch-index/tcsai/albacore.dat", blank, 0, 2, index},
		{"catch-index/tcsai/cod.csv", comma, 0, 2, index},
		{"catch-index/tcsai/flounder.dat", blank, 0, 2, index},
		{"catch-index/wkbplaice-ple-7e/FSP_biomass.csv", comma, 0, 4, named("WAAge2")},
		{"catch-index/wkbplaice-ple-7e/advice_history.csv", comma, 0, 9, named("ICES_landings_7e")},
	} {
		t.Run(c.name, func(t *testing.T) {
			var want fishref.Series
			for _, row := range rawRows(t, c.name, c.separator) {
				if len(row) > c.column && row[c.year] > 1900 && row[c.column] >= 0 {
					want.Years = append(want.Years, int(row[c.year]))
					want.Values = append(want.Values, row[c.column])
				}
			}
			got, err := c.series(corpus(t, c.name, stock.ReadOptions{}))
			require.NoError(t, err)
			require.Equal(t, want, got)
		})
	}
}

func TestCorpusOtherTables(t *testing.T) {
	t.Run("a summary with a row of units", func(t *testing.T) {
		const name = "stock-recruit/hawg-her-6a7bc/summaryTable.csv"
		s := corpus(t, name, stock.ReadOptions{})
		require.InDelta(t, rawRows(t, name, ",")[2][2], s.Summary.SSB.Values[0], 0)
	})
	t.Run("pairs with no years", func(t *testing.T) {
		const name = "stock-recruit/tcsai/cod_recruitment.csv"
		s := corpus(t, name, stock.ReadOptions{})
		require.InDelta(t, rawRows(t, name, ",")[1][0], s.Summary.SSB.Values[0], 0)
	})
	t.Run("years across", func(t *testing.T) {
		const name = "wide-csv/flrdoc-her-irlw/catch_numbers.csv"
		s := corpus(t, name, stock.ReadOptions{})
		cell(t, rawRows(t, name, ",")[3][5], s.Catch.Numbers, 3, 1961)
	})
	t.Run("one quantity with iterations", func(t *testing.T) {
		const name = "flr-long/flrdoc-stk1/stk1_n.csv"
		const age, year, iteration, value = 0, 1, 5, 6
		row := rawRows(t, name, ",")[250]
		s := corpus(t, name, stock.ReadOptions{Iteration: int(row[iteration])})
		cell(t, row[value], s.N, int(row[age]), int(row[year]))
	})
	for _, name := range []string{"aberdeen/fishvise-her-47d3/NSH.sen", "aberdeen/msy-her-47d3/NSH.sen"} {
		t.Run(name, func(t *testing.T) {
			s := corpus(t, name, stock.ReadOptions{})
			cell(t, rawRows(t, name, `[\s,]+`)[4][1], s.N, 1, 2012)
		})
	}
	t.Run("a TAF folder with no maturity", func(t *testing.T) {
		s := corpus(t, "taf-csv/ple-eche", stock.ReadOptions{})
		cell(t, rawRows(t, "taf-csv/ple-eche/output/natage.csv", ",")[1][2], s.N, 2, 1980)
	})
}

func TestCorpusPublishedSSB(t *testing.T) {
	for name, scale := range map[string]float64{"cod-347d": 1, "had-iceg": 0.001} {
		t.Run(name, func(t *testing.T) {
			s := corpus(t, "taf-csv/"+name, stock.ReadOptions{WeightScale: scale})
			published := s.Summary.SSB
			s.Summary.SSB = fishref.Series{}
			tabled := historyOf(t, s).SSB.Within(published.Span())
			require.InEpsilonSlice(t, published.Values, tabled.Values, 1e-3)
		})
	}
	// The tables of these two do not multiply out to their own SSB, which is kept.
	for _, name := range []string{"taf-csv/mgwg-cod-north_sea", "taf-csv/mgwg-cod-georges_bank"} {
		t.Run(name, func(t *testing.T) {
			s := corpus(t, name, stock.ReadOptions{})
			require.InDelta(t, rawRows(t, name+"/SSB.csv", ",")[1][1], historyOf(t, s).SSB.Values[0], 0)
		})
	}
	noted(t, corpus(t, "taf-csv/mgwg-cod-georges_bank", stock.ReadOptions{}).Notes, "times the published SSB")
	noted(t, corpus(t, "taf-csv/mgwg-cod-nafo_3m", stock.ReadOptions{}).Notes, "SSB repeats the numbers")
}

func TestCorpusRefusals(t *testing.T) {
	for name, phrase := range map[string]string{
		"lowestoft/hawg-her-6an-2011":                     "53 of the 54",
		"lowestoft/hawg-her-6an-broken":                   "48 of the 61",
		"lowestoft/hawg-her-6an-broken/weca.txt":          "line 24",
		"aberdeen/hawg-her-6a7bc-truncated":               "no data",
		"lowestoft/flrdoc-had-34/n.txt":                   "type code 12",
		"taf-csv/mgwg-cod-georges_bank/wcatchCohorts.csv": "by cohort",
		"lowestoft/wkbplaice-ple-7e":                      "several index files",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := stock.Open(conformance.Path(t, "corpus", name), stock.ReadOptions{})
			require.ErrorContains(t, err, phrase)
		})
	}
}
