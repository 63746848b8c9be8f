package stock_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
	"github.com/fishref/fishref/stock/xsa"
)

// eachFigure visits the last of each kind of number in a value. None of its parts may be
// empty, so that the toy stock must gain whatever field the type does.
func eachFigure(t *testing.T, v reflect.Value, path string, visit func(path string, figure reflect.Value)) {
	t.Helper()
	require.False(t, v.IsZero(), "%s is empty in the toy stock", path)
	switch {
	case v.Type() == reflect.TypeFor[fishref.Value]() || v.Kind() == reflect.Float64:
		visit(path, v)
	case v.Kind() == reflect.Slice:
		eachFigure(t, v.Index(v.Len()-1), path, visit)
	case v.Kind() == reflect.Struct:
		for field, part := range v.Fields() {
			eachFigure(t, part, path+"."+field.Name, visit)
		}
	}
}

func TestValidateFindsANaNInAnyReportedFigure(t *testing.T) {
	s := toy.Detailed()
	require.NoError(t, s.Validate())
	eachFigure(t, reflect.ValueOf(&s.Reported).Elem(), "Reported", func(path string, figure reflect.Value) {
		sound := reflect.ValueOf(figure.Interface())
		if figure.Kind() == reflect.Float64 {
			figure.SetFloat(math.NaN())
		} else {
			figure.Set(reflect.ValueOf(fishref.Defined(math.NaN())))
		}
		require.ErrorIs(t, s.Validate(), fishref.ErrInvalid, path)
		figure.Set(sound)
	})
}

func TestValidateNamesWhatDoesNotFit(t *testing.T) {
	for phrase, spoil := range map[string]func(*stock.Stock, *reported.Uncertainty){
		"SSBBasis is \"eggs\"": func(s *stock.Stock, _ *reported.Uncertainty) { s.Reported.SSBBasis = "eggs" },
		"FBasis is \"mean\"":   func(s *stock.Stock, _ *reported.Uncertainty) { s.Reported.FBasis = "mean" },
		"Form is \"\"":         func(s *stock.Stock, _ *reported.Uncertainty) { s.Reported.Curve.Form = "" },
		"SPR at MSY is 35": func(s *stock.Stock, _ *reported.Uncertainty) {
			s.Reported.Points.SPRmsy = fishref.Defined(35)
		},
		"has 15 rows":          func(_ *stock.Stock, u *reported.Uncertainty) { u.Covariance = u.Covariance[1:] },
		"[2] has 15 values":    func(_ *stock.Stock, u *reported.Uncertainty) { u.Covariance[2] = u.Covariance[2][1:] },
		"[2][2] is -1":         func(_ *stock.Stock, u *reported.Uncertainty) { u.Covariance[2][2] = -1 },
		"but [1][2] is 0":      func(_ *stock.Stock, u *reported.Uncertainty) { u.Covariance[1][2] = 0 },
		"correlation beyond 1": func(_ *stock.Stock, u *reported.Uncertainty) { u.Covariance[0][0] = 1e-9 },
		"draw 2 has 7 values":  func(_ *stock.Stock, u *reported.Uncertainty) { u.Draws[1].N = u.Draws[1].N[1:] },
		"ages 1-8 in 2020":     func(_ *stock.Stock, u *reported.Uncertainty) { u.Year = 2020 },
		"ages 2-9 in 2010":     func(_ *stock.Stock, u *reported.Uncertainty) { u.Ages = span(2, 9) },
		"named \"mixed\"":      func(s *stock.Stock, _ *reported.Uncertainty) { s.Sexes[0].Name = "mixed" },
		"two sexes are named":  func(s *stock.Stock, _ *reported.Uncertainty) { s.Sexes[0].Name = stock.Males },
		"M has the ages 2-9":   func(s *stock.Stock, _ *reported.Uncertainty) { s.Sexes[0].M.Ages = span(2, 9) },
		"\"line\": landed F at age 1 in 1971": func(s *stock.Stock, _ *reported.Uncertainty) {
			s.Sexes[1].Fleets[1].Landings.F.Values[0][0] = -1
		},
	} {
		t.Run(phrase, func(t *testing.T) {
			s := toy.Detailed()
			spoil(&s, &s.Reported.Uncertainty)
			require.ErrorContains(t, s.Validate(), phrase)
		})
	}
}

func TestACloneSharesNoDetail(t *testing.T) {
	s := toy.Detailed()
	copied := s.Clone()
	require.Equal(t, s, copied)
	erase := func(_ string, figure reflect.Value) { figure.SetZero() }
	eachFigure(t, reflect.ValueOf(&copied.Reported).Elem(), "Reported", erase)
	slices.Reverse(copied.Sexes[1].Fleets) // the trawl has discards too
	eachFigure(t, reflect.ValueOf(&copied.Sexes).Elem(), "Sexes", erase)
	require.Equal(t, toy.Detailed(), s)
}

func TestUntilCutsTheDetail(t *testing.T) {
	s := toy.Detailed().Until(2000)
	require.NoError(t, s.Validate())
	require.Equal(t, span(1971, 2000), s.Sexes[1].Fleets[1].Landings.F.Years)
	require.Equal(t, span(1971, 2000), s.Reported.F.Span())
	require.Equal(t, span(1971, 2000), s.Reported.Uncertainty.Recruits.Span())
	require.Empty(t, s.Reported.Uncertainty.Covariance)
	require.Empty(t, s.Reported.Uncertainty.Draws)
	noted(t, s.Notes, "uncertainty of N and F in 2010 is left out")

	require.Equal(t, toy.Detailed(), toy.Detailed().Until(2010))
}

func TestXSADropsTheResultsOfTheFile(t *testing.T) {
	fit, err := xsa.Fit(toy.Detailed(), xsa.Options{})
	require.NoError(t, err)
	require.Empty(t, fit.Stock.Sexes)
	require.Equal(t, reported.Results{SSBBasis: reported.FemaleBiomass}, fit.Stock.Reported)
	noted(t, fit.Notes, "of its own assessment")
}

func TestDetailGoesToJSONAndBack(t *testing.T) {
	var back stock.Stock
	require.NoError(t, json.Unmarshal([]byte(jsonOf(t, toy.Detailed())), &back))
	require.Equal(t, toy.Detailed(), back)
}

func TestJSONWithoutDetailIsThatOfTheFirstRelease(t *testing.T) {
	first := strings.TrimSpace(string(contentOf(t, testdata+"format-1/stock.json")))
	var s stock.Stock
	require.NoError(t, json.Unmarshal([]byte(first), &s))
	require.Equal(t, first, jsonOf(t, s))
	require.Equal(t, first, jsonOf(t, s.Clone()))
}

func TestLeftOutNamesTheDetail(t *testing.T) {
	for _, format := range []stock.Format{stock.FormatFLR, stock.FormatTAF} {
		t.Run(string(format), func(t *testing.T) {
			notes, err := toy.Detailed().LeftOut(format)
			require.NoError(t, err)
			noted(t, notes, "by sex and fleet", "that of females", "own measure of F")
			noted(t, notes, "own reference points", "own stock-recruit curve", "own uncertainty")
		})
	}
}

func TestWritersSplitTheCatchAsFIs(t *testing.T) {
	// By their F a quarter of the fish are discarded, and by their numbers 60% at age 1.
	s := toy.Varied()
	s.Landings.F = s.F.Within(s.F.Years)
	s.Discards.F = s.F.Within(s.F.Years)
	for y, row := range s.F.Values {
		for a, f := range row {
			s.Landings.F.Values[y][a] = 0.75 * f
			s.Discards.F.Values[y][a] = 0.25 * f
		}
	}
	back := readText(t, "s.csv", flrText(t, s), stock.ReadOptions{})
	cell(t, s.Catch.Numbers.Values[0][0], back.Catch.Numbers, 1, 1971)
	cell(t, s.Catch.Numbers.Values[0][0]/4, back.Discards.Numbers, 1, 1971)

	notes, err := s.LeftOut(stock.FormatFLR)
	require.NoError(t, err)
	noted(t, notes, "the catch is split as F is")
}

func TestFecundityGivesNoBiomass(t *testing.T) {
	s := toy.Assessed()
	s.Reported.SSBBasis = reported.Fecundity
	require.Zero(t, historyOf(t, s).Biomass.Len())
	require.Equal(t, historyOf(t, toy.Assessed()).SSB, historyOf(t, s).SSB)

	_, notes, err := s.Schedule(stock.ScheduleOptions{})
	require.NoError(t, err)
	noted(t, notes, "SSB is spawning output")

	notes, err = s.LeftOut(stock.FormatTAF)
	require.NoError(t, err)
	noted(t, notes, "will be read as body weights")

	dir := t.TempDir()
	require.NoError(t, stock.WriteTAF(dir, s))
	require.NotContains(t, string(contentOf(t, dir+"/output/summary.csv")), "Biomass")

	s.Summary.Biomass = fishref.NewSeries(2001, []float64{7, 8})
	require.Equal(t, s.Summary.Biomass, historyOf(t, s).Biomass)
}
