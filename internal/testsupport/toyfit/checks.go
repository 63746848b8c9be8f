package toyfit

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/stock"
)

// Printing is the relative error that figures of seven digits, and their logarithms, stay within.
const Printing = 1e-5

// Read reads a source as a file.
func (s Source) Read(o stock.ReadOptions) (stock.Stock, error) {
	return stock.Read(strings.NewReader(s.String()), "fit.rdat", o)
}

// Stock is [Source.Read] for one that must read with no options, and agree with itself.
func (s Source) Stock(t testing.TB) stock.Stock {
	t.Helper()
	read, err := s.Read(stock.ReadOptions{})
	require.NoError(t, err)
	require.False(t, read.Notes.Has(fishref.NoteInconsistent), conformance.NoteText(read.Notes))
	return read
}

// RequireNote requires a note with a phrase.
func RequireNote(t testing.TB, s stock.Stock, phrase string) {
	t.Helper()
	require.Contains(t, conformance.NoteText(s.Notes), phrase)
}

// RequireTable holds a table to a grid.
func RequireTable(t testing.TB, want Grid, got stock.Table, name string) {
	t.Helper()
	require.Len(t, got.Values, Years, name)
	for y, row := range got.Values {
		require.Len(t, row, Ages, name)
		for a, x := range row {
			require.InDelta(t, want(y, a), x, Printing*want(y, a), "%s in year %d at age %d", name, y, a)
		}
	}
}

// RequireSeries holds a series to a function of the year, from 0.
func RequireSeries(t testing.TB, want func(y int) float64, got fishref.Series, name string) {
	t.Helper()
	require.Equal(t, fishref.Range{First: FirstYear, Last: LastYear}, got.Span(), name)
	require.InEpsilonSlice(t, Each(Years, want), got.Values, Printing, name)
}

// RequireRun holds a stock to the run that its file was written from.
func RequireRun(t testing.TB, r Run, s stock.Stock) {
	t.Helper()
	RequireTable(t, r.N, s.N, "N")
	RequireTable(t, r.F, s.F, "F")
	RequireTable(t, r.M, s.M, "M")
	RequireSeries(t, r.SSB, s.Summary.SSB, "SSB")
	RequireSeries(t, func(y int) float64 { return r.N(y, 0) }, s.Summary.Recruits, "recruits")
	RequireSeries(t, r.Catch, s.Summary.Catch, "catch")
	RequireOwnSSB(t, s, Printing)
	RequireOwnCatch(t, s, Printing)
}

func cell(t stock.Table, age, year int) float64 {
	x, _ := t.At(age, year)
	return x
}

// RequireOwnSSB holds the SSB that the tables give to that of the file, in every year.
func RequireOwnSSB(t testing.TB, s stock.Stock, tolerance float64) {
	t.Helper()
	require.Equal(t, s.N.Years, s.Summary.SSB.Span())
	for i, year := range s.Summary.SSB.Years {
		var ssb float64
		for age := s.N.Ages.First; age <= s.N.Ages.Last; age++ {
			at := func(t stock.Table) float64 { return cell(t, age, year) }
			early := at(s.FBeforeSpawning)*at(s.F) + at(s.MBeforeSpawning)*at(s.M)
			ssb += at(s.N) * at(s.Maturity) * at(s.StockWeight) * math.Exp(-early)
		}
		require.InEpsilon(t, s.Summary.SSB.Values[i], ssb, tolerance, "SSB in %d", year)
	}
}

// RequireOwnCatch is [RequireOwnSSB] for the weight of the catch.
func RequireOwnCatch(t testing.TB, s stock.Stock, tolerance float64) {
	t.Helper()
	require.NotEmpty(t, s.Summary.Catch.Years)
	for i, year := range s.Summary.Catch.Years {
		var catch float64
		for age := s.N.Ages.First; age <= s.N.Ages.Last; age++ {
			catch += cell(s.Catch.Numbers, age, year) * cell(s.Catch.Weight, age, year)
		}
		require.InEpsilon(t, s.Summary.Catch.Values[i], catch, tolerance, "catch in %d", year)
	}
}

// RequireRobust puts wrong things in the place of each item. The source must then be refused,
// or give a valid stock.
func (s Source) RequireRobust(t *testing.T) {
	t.Helper()
	wrong := []string{
		"NULL", `"x"`, "list(1)", "NA", "-1", "0", "Inf", "2e9", "c(2, 1)", "c(0.5, -3, 1e300)",
		Matrix(1, Flat(1)), Matrix(Years, Flat(0)), Labelled(Years, Flat(math.NaN())), Labelled(Years, Flat(-1)),
		Array([]int{2, 2, 2}, func([]int) float64 { return 1 }),
	}
	for _, path := range slices.Sorted(maps.Keys(s)) {
		for _, text := range wrong {
			spoilt := maps.Clone(s)
			spoilt[path] = text
			require.NotPanics(t, func() {
				read, err := spoilt.Read(stock.ReadOptions{})
				if err != nil {
					require.ErrorContains(t, err, "fit.rdat")
					return
				}
				require.NoError(t, read.Validate(), "%s = %s", path, text)
				_, err = json.Marshal(read)
				require.NoError(t, err, "%s = %s", path, text)
			}, "%s = %s", path, text)
		}
	}
}

// Ends are the first and last values of a series in a real set's expected.json.
type Ends struct {
	FirstYear int     `json:"first_year"`
	First     float64 `json:"first"`
	LastYear  int     `json:"last_year"`
	Last      float64 `json:"last"`
}

// Require holds a series to them.
func (e Ends) Require(t testing.TB, s fishref.Series, name string) {
	t.Helper()
	const nineFigures = 1e-8
	require.Equal(t, fishref.Range{First: e.FirstYear, Last: e.LastYear}, s.Span(), name)
	require.InEpsilon(t, e.First, s.Values[0], nineFigures, name)
	require.InEpsilon(t, e.Last, s.Values[s.Len()-1], nineFigures, name)
}

// A Span is a range as expected.json has it.
type Span [2]int

// Range converts it.
func (s Span) Range() fishref.Range { return fishref.Range{First: s[0], Last: s[1]} }

// Expected decodes the expected.json of a real set.
func Expected[T any](t testing.TB, format, set string) (want T) {
	t.Helper()
	text, err := os.ReadFile(conformance.Path(t, "assessments", format, set, "expected.json"))
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &want))
	return want
}

// EachRealSet runs a test on each real set of a format that names its file, with what is expected of it.
func EachRealSet[T any](t *testing.T, format string, test func(t *testing.T, want T, s stock.Stock)) {
	sets, err := os.ReadDir(conformance.Path(t, "assessments", format))
	require.NoError(t, err)
	require.NotEmpty(t, sets)
	for _, set := range sets {
		file := Expected[struct{ File string }](t, format, set.Name()).File
		if file == "" {
			continue
		}
		t.Run(set.Name(), func(t *testing.T) {
			s, err := stock.Open(conformance.Path(t, "assessments", format, set.Name(), file), stock.ReadOptions{})
			require.NoError(t, err)
			require.False(t, s.Notes.Has(fishref.NoteInconsistent), conformance.NoteText(s.Notes))
			test(t, Expected[T](t, format, set.Name()), s)
		})
	}
}

// Sample opens a file or a folder of testdata, from the folder of a format's package.
func Sample(t testing.TB, name string) stock.Stock {
	t.Helper()
	s, err := stock.Open(path.Join("../../../../testdata", name), stock.ReadOptions{})
	require.NoError(t, err)
	return s
}
