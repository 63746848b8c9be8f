package rfile_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/testsupport/rsave"
	"github.com/fishref/fishref/stock"
)

func TestAWorkspaceOfTablesReadsAsAFolder(t *testing.T) {
	s, err := stock.Open(testdata+"tables.RData", stock.ReadOptions{})
	require.NoError(t, err)
	require.Equal(t, []float64{1100, 670.32, 527.92}, s.N.Values[1])
	require.Equal(t, []float64{0.2, 0.4, 0.5}, s.F.Values[0])
	require.InDelta(t, 998.05, s.Summary.SSB.Values[0], 0)
	require.Equal(t, fishref.Range{First: 2, Last: 3}, s.Fbar)
	require.NotContains(t, notesOf(s), "not read")
}

func TestSetsOfTables(t *testing.T) {
	tables := objectsOf(t, "tables.RData")
	n, f := tables.Get("natage"), tables.Get("fatage")
	t.Run("one in each list", func(t *testing.T) {
		file := workspace("cod had", tables, list("naa faa", n, f))
		entries, err := stock.ReadAll(bytes.NewReader(file), "saved.RData", stock.ReadOptions{})
		require.NoError(t, err)
		require.Len(t, entries, 2)
		for _, e := range entries {
			require.NoError(t, e.Err)
			require.Equal(t, e.Name == "cod", e.Stock.Summary.SSB.Len() > 0)
			require.False(t, e.Stock.F.IsZero())
		}
	})
	t.Run("with points and other things", func(t *testing.T) {
		s := read(t, workspace("natage fatage Blim residuals", n, f, rsave.Numbers(500), n), "")
		require.Equal(t, fishref.Defined(500), s.Reported.Points.Blim)
		require.Contains(t, notesOf(s), "not read: \"residuals\"\n")
	})
	t.Run("one of a set", func(t *testing.T) {
		require.True(t, read(t, workspace("natage fatage", n, f), "fatage").N.IsZero())
	})
	t.Run("rivals make none", func(t *testing.T) {
		_, err := tryRead(workspace("cod_natage had_natage fatage", n, n, f), "")
		require.ErrorContains(t, err, `3 tables; set Assessment to one of "cod_natage", "had_natage", "fatage"`)
	})
}

func TestATableAtAgeInEachShape(t *testing.T) {
	years, ages := rsave.Counting(2001, 2002), rsave.Counting(1, 2)
	across := rsave.Frame(years.Strings, rsave.Numbers(10, 20), rsave.Numbers(11, 21))
	one := rsave.Texts("1")
	for name, table := range map[string]object{
		"ages down":      rsave.Array([]float64{10, 20, 11, 21}, ages, years),
		"years down":     rsave.Array([]float64{10, 11, 20, 21}, years, ages),
		"rows named":     rsave.With(across, "row.names", ages),
		"rows numbered":  rsave.With(across, "row.names", rsave.Numbers(1, 2)),
		"numbers packed": rsave.With(across, "row.names", rsave.Numbers(math.NaN(), 2)),
		"a year column": rsave.Frame([]string{"Year", "X1", "X2"},
			rsave.Numbers(2001, 2002), rsave.Numbers(10, 11), rsave.Numbers(20, 21)),
		"long": rsave.Frame([]string{"age", "year", "data"},
			rsave.Numbers(1, 2, 1, 2), rsave.Numbers(2001, 2001, 2002, 2002), rsave.Numbers(10, 20, 11, 21)),
		"an FLQuant": rsave.With(rsave.Array([]float64{10, 20, 11, 21}, ages, years, one, one, one, one),
			"units", rsave.Texts("1000")),
	} {
		t.Run(name, func(t *testing.T) {
			want := [][]float64{{10, 20}, {11, 21}}
			require.Equal(t, want, read(t, workspace("catch.n", table), "").Catch.Numbers.Values)

			for _, file := range [][]byte{rsave.RDS(table), workspace("x", table)} {
				s, err := stock.Read(bytes.NewReader(file), "natage.rds", stock.ReadOptions{})
				require.NoError(t, err)
				require.Equal(t, want, s.N.Values)

				s, err = stock.Read(bytes.NewReader(file), "x.rds", stock.ReadOptions{Quantity: stock.CatchNumbers})
				require.NoError(t, err)
				require.Equal(t, want, s.Catch.Numbers.Values)
			}
		})
	}
}

func TestRowsThatAreOnlyCountedAreNoAges(t *testing.T) {
	across := rsave.Frame([]string{"2001", "2002", "2003"},
		rsave.Numbers(1, 2), rsave.Numbers(3, 4), rsave.Numbers(5, 6))
	_, err := tryRead(workspace("catage", across), "")
	require.ErrorIs(t, err, fishref.ErrInvalid)
}

func TestAYearlyTable(t *testing.T) {
	years := rsave.Numbers(2001, 2002, 2003)
	ssb := rsave.Numbers(1234.567, math.NaN(), 1e-12)
	want := fishref.Series{Years: []int{2001, 2003}, Values: []float64{1234.567, 1e-12}}
	summary := rsave.Frame([]string{"Year", "SSB"}, years, ssb)

	t.Run("with columns of other things", func(t *testing.T) {
		dates := rsave.With(years, "class", rsave.Texts("Date"))
		s := read(t, rsave.RDS(rsave.Frame([]string{"time", "Year", "SSB", "remark"},
			dates, years, ssb, rsave.Texts("a\t\"b\"", "", "c,\nd"))), "")
		require.Equal(t, want, s.Summary.SSB)
		require.Contains(t, notesOf(s), `were not read: "time"`)
	})
	t.Run("with years as row names", func(t *testing.T) {
		matrix := rsave.Array(ssb.Numbers, rsave.Counting(2001, 2003), rsave.Texts("SSB", "Catch"))
		require.Equal(t, want, read(t, rsave.RDS(matrix), "").Summary.SSB)
	})
	t.Run("beside a table of something else", func(t *testing.T) {
		ships := rsave.Frame([]string{"ship", "port"}, rsave.Texts("a"), rsave.Texts("b"))
		require.Equal(t, want, read(t, workspace("ships out", ships, summary), "").Summary.SSB)
	})
	t.Run("within another program's result", func(t *testing.T) {
		file := workspace("curve", list("aic predicted", rsave.Numbers(12), summary))
		_, err := tryRead(file, "")
		require.ErrorContains(t, err, `to read a table within an object, set Assessment to one of "predicted"`)
		require.Equal(t, want, read(t, file, "predicted").Summary.SSB)
	})
	t.Run("of several stocks", func(t *testing.T) {
		stocks := rsave.Frame([]string{"fishstock", "Year", "SSB"},
			rsave.Texts("cod", "had"), rsave.Numbers(2001, 2001), rsave.Numbers(5, 7))
		require.Equal(t, []float64{7}, read(t, rsave.RDS(stocks), "had").Summary.SSB.Values)

		file := workspace("sag other", stocks, summary)
		require.Equal(t, []float64{7}, read(t, file, "sag/had").Summary.SSB.Values)
		entries, err := stock.ReadAll(bytes.NewReader(file), "saved.RData", stock.ReadOptions{})
		require.NoError(t, err)
		require.Equal(t, []string{"sag/cod", "sag/had", "other"},
			stats.Map(entries, func(e stock.Entry) string { return e.Name }))
	})
}

func TestFaultsInATableNameTheirPlace(t *testing.T) {
	years := rsave.Numbers(2001, 2002)
	headers := []string{"Year", "SSB"}
	for phrase, table := range map[string]object{
		`saved.RData, row 2, column "SSB": -5 is negative`: rsave.Frame(headers, years, rsave.Numbers(1, -5)),
		`the column "SSB" has 1 rows, but "Year" has 2`:    rsave.Frame(headers, years, rsave.Numbers(1)),
		"the data frame has 2 columns, but 1 names":        rsave.Frame(headers[:1], years, years),
		"the data frame has no rows":                       rsave.Frame(headers, rsave.Numbers(), rsave.Numbers()),
		"the matrix has 2 values, but its dimensions are 9": rsave.With(
			rsave.Array(years.Numbers, rsave.Texts("a"), rsave.Texts(headers...)), "dim", rsave.Numbers(9, 2)),
	} {
		t.Run(phrase, func(t *testing.T) {
			_, err := tryRead(rsave.RDS(table), "")
			require.ErrorContains(t, err, phrase)
		})
	}
}

func TestSourceTextGoesTheSameWay(t *testing.T) {
	const text = `structure(list(Year = 2001:2002, SSB = c(5, 7)), class = "data.frame", row.names = c(NA, -2L))`
	s := read(t, []byte(text), "")
	require.Equal(t, []float64{5, 7}, s.Summary.SSB.Values)
}
