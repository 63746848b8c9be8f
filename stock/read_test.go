package stock_test

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/stock"
)

func TestEveryFormatGivesTheSameStock(t *testing.T) {
	for name, format := range map[string]stock.Format{
		"lowestoft/untidy":           stock.FormatLowestoft,
		"lowestoft/untidy/index.txt": stock.FormatLowestoft,
		"lowestoft/discards":         stock.FormatLowestoft,
		"taf":                        stock.FormatTAF,
		"flr/stock.csv":              stock.FormatFLR,
	} {
		t.Run(name, func(t *testing.T) {
			s := open(t, name, stock.ReadOptions{Fbar: span(2, 3)})
			require.Equal(t, format, s.Format)
			require.Equal(t, span(1, 3), s.Ages())
			h := historyOf(t, s)
			expect.InDeltaSlice(t, miniSSB.Values, h.SSB.Within(miniSSB.Span()).Values, 1e-9)
			expect.InDeltaSlice(t, []float64{0.45, 0.495, 0.54, 0.585, 0.63, 0.675}, h.Fbar.Values, 1e-9)
			cell(t, 1200, s.N, 1, 2003)
			cell(t, 0.2, s.M, 3, 2006)
		})
	}
}

func TestUntidyLowestoft(t *testing.T) {
	s := open(t, "lowestoft/untidy", stock.ReadOptions{})
	cell(t, 140, s.Catch.Numbers, 3, 2006)
	cell(t, (100*1.8+40*2.5)/140, s.Catch.Weight, 3, 2006)
	require.Equal(t, []float64{500, 510, 520, 530, 540, 550}, s.Summary.Landings.Values)
	noted(t, s.Notes, "absent.txt", "diton.txt", "natmor.txt is not in the index")
	noted(t, s.Notes, "matprop.txt has rows with more", "N.txt goes on past")

	require.Len(t, s.Surveys, 2)
	trawl := s.Surveys[0]
	require.Equal(t, "Autumn trawl", trawl.Name)
	require.Equal(t, fishref.Defined(0.75), trawl.Start)
	cell(t, 60, trawl.Index, 1, 2006)
	_, ok := trawl.Index.At(1, 2005)
	require.False(t, ok)
	cell(t, 4, s.Surveys[1].Index, 3, 2006)
}

func TestDiscardsSplitTheFishery(t *testing.T) {
	discarding := open(t, "lowestoft/discards", stock.ReadOptions{Fbar: span(2, 3)})
	s := scheduleOf(t, discarding, stock.ScheduleOptions{Years: span(2006, 2006)})
	require.InDelta(t, s.Landings.Selectivity[0], s.Discards.Selectivity[0], 1e-12)
	require.InDelta(t, 0.4, s.Discards.Weight[0], 1e-12)
	require.Zero(t, s.Discards.Selectivity[2])
}

func TestSAMGoesByFileName(t *testing.T) {
	s := open(t, "sam", stock.ReadOptions{})
	require.Equal(t, stock.FormatSAM, s.Format)
	cell(t, 160, s.Catch.Numbers, 1, 2001)
	cell(t, 80, s.Landings.Numbers, 1, 2001)
	cell(t, 80, s.Discards.Numbers, 1, 2001)
	cell(t, 0.5, s.Maturity, 2, 2007)
	cell(t, 0.3, s.MBeforeSpawning, 2, 2003)
	require.Len(t, s.Surveys, 2)
	_, _, err := s.Schedule(stock.ScheduleOptions{})
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestTAFInfersFbarAndDropsLengthAtAge(t *testing.T) {
	s := open(t, "taf", stock.ReadOptions{})
	require.Equal(t, span(2, 3), s.Fbar)
	require.True(t, s.Landings.Numbers.IsZero())
	cell(t, 2, s.Catch.Weight, 3, 2001)
	cell(t, 700, s.N, 2, 2007)
}

func TestAberdeenSpellings(t *testing.T) {
	for _, name := range []string{"spreadsheet", "spreadsheet/mini.sen", "spreadsheet/mini.sum", "fortran/MINI.SEN"} {
		t.Run(name, func(t *testing.T) {
			s := open(t, "aberdeen/"+name, stock.ReadOptions{})
			require.Equal(t, miniSSB, s.Summary.SSB)
			require.Equal(t, span(2, 3), s.Fbar)
			schedule := scheduleOf(t, s, stock.ScheduleOptions{})
			expect.InDeltaSlice(t, []float64{0.6, 1, 1}, selectivityOf(t, s), 1e-12)
			require.InDelta(t, 0.5, schedule.Bycatch.Selectivity[0]/schedule.Landings.Selectivity[0], 1e-12)
			require.Equal(t, []float64{0, 0.5, 1}, schedule.Maturity)
			require.Equal(t, []float64{0.1, 0.1, 0.1}, s.CV.M)
		})
	}
}

func TestSavedAnyWayReadsAlike(t *testing.T) {
	ssb := fishref.NewSeries(2001, []float64{1100.25, 1065.25, 1030.25, 995.25, 960.25, 925.25})
	recruits := fishref.NewSeries(2001, []float64{1000.5, 1100.5, 1200.5, 1300.5, 1400.5, 1500.5})
	files, err := os.ReadDir(testdata + "saved")
	require.NoError(t, err)
	require.Greater(t, len(files), 20)
	for _, file := range files {
		t.Run(file.Name(), func(t *testing.T) {
			s := open(t, "saved/"+file.Name(), stock.ReadOptions{})
			require.Equal(t, ssb, s.Summary.SSB)
			require.Equal(t, recruits, s.Summary.Recruits)
		})
	}
}

func TestSummariesGiveTheirAges(t *testing.T) {
	for name, assessment := range map[string]string{
		"saved/sam-summary.csv": "",
		"tables/sag.csv":        "101",
		"tables/ica.sum":        "",
	} {
		t.Run(name, func(t *testing.T) {
			s := open(t, name, stock.ReadOptions{Assessment: assessment})
			require.Equal(t, span(2, 3), s.Fbar)
			require.Equal(t, new(1), s.RecruitAge)
			expect.InDeltaSlice(t, miniSSB.Values, s.Summary.SSB.Values, 0.25)
		})
	}
}

func TestTables(t *testing.T) {
	t.Run("years across", func(t *testing.T) {
		s := open(t, "wide/catch_numbers.csv", stock.ReadOptions{})
		cell(t, 200, s.Catch.Numbers, 2, 2003)
	})
	t.Run("one iteration of several", func(t *testing.T) {
		s := open(t, "flr/mini_ssb.csv", stock.ReadOptions{Iteration: 2})
		require.InDelta(t, 2200, s.Summary.SSB.Values[0], 0)
	})
	t.Run("B over Bmsy is no SSB", func(t *testing.T) {
		s := open(t, "tables/sag.csv", stock.ReadOptions{Assessment: "102"})
		require.Zero(t, s.Summary.SSB.Len())
	})
	t.Run("the user's own headers", func(t *testing.T) {
		icelandic := stock.ColumnNames{Year: "ár", SSB: "Hrygningarstofn", Recruits: "Nýliðun"}
		s := open(t, "tables/own-headers.csv", stock.ReadOptions{Columns: icelandic})
		expect.InDeltaSlice(t, miniSSB.Values, s.Summary.SSB.Values, 0.25)
	})
	t.Run("an index with gaps", func(t *testing.T) {
		s := open(t, "tables/catch-index.csv", stock.ReadOptions{})
		require.Equal(t, fishref.Series{Years: []int{2002, 2004}, Values: []float64{1.5, 1.25}}, s.Summary.Index)
	})
	for _, name := range []string{"lengths.csv", "lengths-wide.csv"} {
		t.Run(name, func(t *testing.T) {
			want := []stock.LengthFrequency{
				{Year: 2005, Lengths: []float64{25, 30}, Numbers: []float64{8, 15}},
				{Year: 2006, Lengths: []float64{35}, Numbers: []float64{4}},
			}
			require.Equal(t, want, open(t, "tables/"+name, stock.ReadOptions{}).Lengths)
		})
	}
}

func TestZeroTotalBesideFishIsMissing(t *testing.T) {
	const text = "slot,age,year,data\ncatch,all,2001,0\ncatch,all,2002,0\ncatch.n,1,2001,5\ncatch.n,1,2002,0\n"
	s := readText(t, "s.csv", text, stock.ReadOptions{})
	require.Equal(t, []int{2002}, s.Summary.Catch.Years)
}

func TestLagIsNeverGuessed(t *testing.T) {
	_, _, err := open(t, "saved/clean.csv", stock.ReadOptions{}).Pairs(stock.PairOptions{})
	require.ErrorContains(t, err, "RecruitAge")
	require.ErrorContains(t, err, "Paired")

	paired := open(t, "saved/clean.csv", stock.ReadOptions{Paired: true})
	require.Equal(t, 6, pairsOf(t, paired, stock.PairOptions{}).Len())
	lagged := open(t, "saved/clean.csv", stock.ReadOptions{RecruitAge: new(2)})
	require.Equal(t, 4, pairsOf(t, lagged, stock.PairOptions{}).Len())
	noted(t, open(t, "tables/year-classes.csv", stock.ReadOptions{}).Notes, "beside its parent SSB")
}

func TestRefusalsNameCauseAndPlace(t *testing.T) {
	for name, phrase := range map[string]string{
		"refused/short-row.txt":      "line 7, column 3: the row is short",
		"refused/few-rows.txt":       "ends after 5 of the 6",
		"refused/layout-4.txt":       "line 5, column 1: the layout code is 4",
		"refused/code-12.txt":        "set Quantity",
		"refused/title-only.sen":     "no data",
		"refused/workbook.xlsx":      "save the sheet as CSV",
		"refused/ambiguous.csv":      "line 2, column 2: \"1,234\" could hold",
		"refused/mixed-marks.csv":    "line 3, column 2",
		"refused/typo.csv":           "line 4, column 2: \"12OO.5\" is not a number",
		"refused/year-twice.csv":     "line 5, column 1: 2003 was given before, on line 4",
		"refused/negative.csv":       "line 4, column 2: -1200.5 is negative",
		"refused/shifted.csv":        "line 4: the row has 4 cells",
		"refused/error-cell.csv":     "line 4, column 1: \"#REF!\" is not a year",
		"refused/wcatch-cohorts.csv": "by cohort",
		"refused/fatage-header.csv":  "line 1, column 3: \"two\" is not an age",
		"flr/mini_ssb.csv":           "set Iteration",
		"tables/sag.csv":             "set Assessment",
	} {
		t.Run(name, func(t *testing.T) {
			_, err := stock.Open(testdata+name, stock.ReadOptions{})
			require.ErrorIs(t, err, fishref.ErrInvalid)
			require.ErrorContains(t, err, filepath.Base(name))
			require.ErrorContains(t, err, phrase)
		})
	}
}

func TestAnOptionSettlesWhatWasRefused(t *testing.T) {
	withComma := open(t, "refused/ambiguous.csv", stock.ReadOptions{Decimal: ","})
	require.InDelta(t, 1.234, withComma.Summary.SSB.Values[0], 0)
	asF := open(t, "refused/code-12.txt", stock.ReadOptions{Quantity: stock.Mortality})
	cell(t, 0.2, asF.F, 1, 2001)
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestLimits(t *testing.T) {
	_, err := stock.Open(testdata+"refused/vast.txt", stock.ReadOptions{})
	require.ErrorIs(t, err, fishref.ErrTooLarge)
	for _, in := range []io.Reader{strings.NewReader("age,year,data\n1,1,5\n1,90000,5\n"), endless{}} {
		_, err = stock.Read(in, "m.csv", stock.ReadOptions{})
		require.ErrorIs(t, err, fishref.ErrTooLarge)
	}
}

func TestIndexStaysInItsFolder(t *testing.T) {
	dir := t.TempDir()
	outside := filepath.Join(dir, "outside.txt")
	set := filepath.Join(dir, "set")
	require.NoError(t, os.WriteFile(outside, []byte("M\n1 5\n2001 2006\n1 3\n3\n0.7\n"), 0o600))
	require.NoError(t, os.CopyFS(set, fstest.MapFS{
		"west.txt":  {Data: contentOf(t, testdata+"lowestoft/untidy/west.txt")},
		"index.txt": {Data: []byte("Set\n1\nwest.txt\n../outside.txt\n..\\outside.txt\n" + outside + "\nlink.txt\n")},
	}))

	opened, err := stock.Open(set, stock.ReadOptions{})
	require.NoError(t, err)
	require.True(t, opened.M.IsZero())
	read, err := stock.ReadFS(os.DirFS(dir), "set/index.txt", stock.ReadOptions{})
	require.NoError(t, err)
	require.True(t, read.M.IsZero())

	if os.Symlink(outside, filepath.Join(set, "link.txt")) == nil {
		_, err := stock.Open(set, stock.ReadOptions{})
		require.ErrorContains(t, err, "link.txt")
	}
}
