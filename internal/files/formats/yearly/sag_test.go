package yearly_test

import (
	"encoding/csv"
	"errors"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

const tables = "../../../../testdata/sag/tables/"

func open(t *testing.T, name, assessment string) stock.Stock {
	t.Helper()
	s, err := stock.Open(tables+name, stock.ReadOptions{Assessment: assessment})
	require.NoError(t, err)
	return s
}

func contentOf(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile(tables + name)
	require.NoError(t, err)
	return string(text)
}

func TestStocksAreListed(t *testing.T) {
	for asked, want := range map[string][]string{
		"":         {"cod.mini/Advice", "cod.mini/InitAdvice", "meg.mini/Advice", "nep.mini/Advice"},
		"cod.mini": {"cod.mini/Advice", "cod.mini/InitAdvice"},
	} {
		_, err := stock.Open(tables, stock.ReadOptions{Assessment: asked})
		several, ok := errors.AsType[*stock.SeveralError](err)
		require.True(t, ok, err)
		require.Equal(t, want, several.Names)
	}
	_, err := stock.Open(tables, stock.ReadOptions{Assessment: "hake"})
	require.ErrorContains(t, err, `no stock or assessment "hake"; set Assessment to one of "cod.mini/Advice"`)
}

func TestAKeyThatIsAlsoAYearChoosesItsOwnRow(t *testing.T) {
	require.Equal(t, "meg.mini", open(t, "SAG_refpts.csv", "2003").Name)
}

func TestPointsAlone(t *testing.T) {
	s := open(t, "SAG_refpts.csv", "nep.mini")
	require.Equal(t, reported.Points{
		Fmsy:        fishref.Defined(8.5),
		MSYBtrigger: fishref.Defined(540),
		Others:      []reported.NamedPoint{{Name: "Fmanagement", Value: 7.5}},
	}, s.Reported.Points)
	require.Contains(t, conformance.NoteText(s.Notes), "holds only reference points")
}

func TestPointsJoinTheirSummary(t *testing.T) {
	for assessment, c := range map[string]struct{ ssb, blim float64 }{
		"cod.mini/Advice":     {ssb: 1100, blim: 700},
		"cod.mini/InitAdvice": {ssb: 1000, blim: 600},
	} {
		t.Run(assessment, func(t *testing.T) {
			s := open(t, "", assessment)
			require.Equal(t, c.ssb, s.Summary.SSB.Values[0])
			require.Equal(t, fishref.Defined(c.blim), s.Reported.Points.Blim)
			require.Contains(t, conformance.NoteText(s.Notes), "two sets of points")
			require.Zero(t, s.Reported.Uncertainty, "nothing gives the level of the bounds")
		})
	}
	t.Run("ratios", func(t *testing.T) {
		s := open(t, "", "meg.mini")
		require.Zero(t, s.Summary.Fbar.Len())
		others := []reported.NamedPoint{{Name: "FMSY", Value: 1}, {Name: "MSYBtrigger", Value: 0.5}}
		require.Equal(t, reported.Points{Others: others}, s.Reported.Points)
	})
	t.Run("a harvest rate, by its key", func(t *testing.T) {
		s := open(t, "", "1004")
		require.Zero(t, s.Summary.Fbar.Len())
		require.Equal(t, reported.ExploitationRate, s.Reported.FBasis)
		require.Equal(t, []float64{12.5, 25}, s.Reported.F.Values)
		require.Equal(t, fishref.Defined(8.5), s.Reported.Points.Fmsy)
		require.False(t, s.Reported.Points.MSYBtrigger.IsDefined())
	})
}

func TestPointsThatCannotBeMatchedAreLeftOut(t *testing.T) {
	const header = "StockKeyLabel;AssessmentYear;Fpa\n"
	for name, c := range map[string]struct {
		rows, note string
		fpa        fishref.Value
	}{
		"matched":      {rows: "cod.mini;2003;0,25\n", note: "not read: status.csv", fpa: fishref.Defined(0.25)},
		"another year": {rows: "cod.mini;2002;0,25\n", note: "no reference points for this assessment"},
		"rivals":       {rows: "cod.mini;2003;0,25\ncod.mini;2003;0,35\n", note: "2 different sets of points"},
	} {
		t.Run(name, func(t *testing.T) {
			folder := fstest.MapFS{
				"a.csv":      {Data: []byte(contentOf(t, "SAG_summary.csv"))},
				"b.csv":      {Data: []byte(header + c.rows)},
				"status.csv": {Data: []byte("StockKeyLabel,year,status\ncod.mini,2001,1\n")},
			}
			s, err := stock.ReadFS(folder, ".", stock.ReadOptions{Assessment: "cod.mini/Advice"})
			require.NoError(t, err)
			require.Equal(t, c.fpa, s.Reported.Points.Fpa)
			require.Contains(t, conformance.NoteText(s.Notes), c.note)
		})
	}
}

func TestPointsOnEveryRow(t *testing.T) {
	const text = "Year,StockSize,StockSizeDescription,Blim,Bpa\n2001,5,Biomass,2,3\n2002,6,Biomass,2,4\n"
	t.Run("of a stock size that the user calls SSB", func(t *testing.T) {
		o := stock.ReadOptions{Columns: stock.ColumnNames{SSB: "StockSize"}}
		s, err := stock.Read(strings.NewReader(text), "sag.csv", o)
		require.NoError(t, err)
		require.Equal(t, reported.Points{Blim: fishref.Defined(2)}, s.Reported.Points, "Bpa changes, so it is a series")
	})
	t.Run("of any other", func(t *testing.T) {
		s, err := stock.Read(strings.NewReader(text), "sag.csv", stock.ReadOptions{})
		require.NoError(t, err)
		require.Equal(t, reported.Points{Others: []reported.NamedPoint{{Name: "Blim", Value: 2}}}, s.Reported.Points)
	})
}

func TestDoubtfulScalesAreNoted(t *testing.T) {
	for want, text := range map[string]string{
		"are no biomass":    "Year,SSB,stockSizeUnits\n2001,0.9,Stock Size: Relative\n",
		"be a harvest rate": "Year,SSB,F,stockSizeDescription\n2001,900,12,UW TV index\n",
	} {
		s, err := stock.Read(strings.NewReader(text), "sag.csv", stock.ReadOptions{})
		require.NoError(t, err)
		require.Contains(t, conformance.NoteText(s.Notes), want)
	}
}

// TestEveryRealStock holds each to its rows as encoding/csv reads them.
func TestEveryRealStock(t *testing.T) {
	conformance.OnlyInFullRun(t)
	folder := conformance.Path(t, "assessments", "sag-csv", "taf-baltic-2019")
	text, err := os.ReadFile(folder + "/SAG_summary.csv")
	require.NoError(t, err)
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	require.NoError(t, err)
	cell := func(row []string, header string) string { return row[slices.Index(rows[0], header)] }
	byName := map[string][][]string{}
	for _, row := range rows[1:] {
		name := cell(row, "fishstock") + "/" + cell(row, "Purpose")
		byName[name] = append(byName[name], row)
	}

	entries, err := stock.OpenAll(folder, stock.ReadOptions{})
	require.NoError(t, err)
	require.Len(t, entries, 251)
	for _, e := range entries {
		own := byName[e.Name]
		require.NoError(t, e.Err, e.Name)
		for _, header := range []string{"SSB", "F", "recruitment", "landings"} {
			got, _ := e.Stock.Column(header) // an empty column is not kept
			for _, row := range own {
				year, _ := strconv.Atoi(cell(row, "Year"))
				want, _ := strconv.ParseFloat(cell(row, header), 64)
				x, _ := got.At(year)
				require.Equal(t, max(want, 0), max(x, 0), "%s, %s in %d", e.Name, header, year)
			}
		}
		size := strings.ToLower(cell(own[0], "stockSizeDescription"))
		if strings.Contains(size, "index") || size == "b/bmsy" {
			require.Zero(t, e.Stock.Summary.SSB.Len(), e.Name)
			require.False(t, e.Stock.Reported.Points.MSYBtrigger.IsDefined(), e.Name)
		}
		if pressure := cell(own[0], "fishingPressureDescription"); strings.ContainsAny(pressure, "/H") {
			require.Zero(t, e.Stock.Summary.Fbar.Len(), e.Name)
		}
	}
}

func TestRealPointsOnEveryRow(t *testing.T) {
	path := conformance.Path(t, "assessments", "sag-csv", "visa", "hke", "hkedata.csv")
	s, err := stock.Open(path, stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, reported.Points{
		Blim: fishref.Defined(32000), Bpa: fishref.Defined(45000), MSYBtrigger: fishref.Defined(45000),
		Flim: fishref.Defined(0.87), Fpa: fishref.Defined(0.62), Fmsy: fishref.Defined(0.28),
	}, s.Reported.Points)
}

func FuzzSAG(f *testing.F) {
	conformance.FuzzText(f, "sag.csv", stock.ReadOptions{Assessment: "nep.mini"},
		contentOf(f, "SAG_summary.csv"), contentOf(f, "SAG_refpts.csv"),
		"Year  SSB  Low_SSB High_SSB Blim ConfidenceIntervalDefinition\n"+
			"2001    5        4        6    2  95%\n2002             4\n")
}

func BenchmarkEveryRealStock(b *testing.B) {
	folder := conformance.Path(b, "assessments", "sag-csv", "taf-baltic-2019")
	for b.Loop() {
		_, err := stock.OpenAll(folder, stock.ReadOptions{})
		require.NoError(b, err)
	}
}
