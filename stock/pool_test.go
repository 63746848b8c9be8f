package stock_test

import (
	"errors"
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/testsupport/conformance"
	"github.com/fishref/fishref/internal/testsupport/expect"
	"github.com/fishref/fishref/internal/testsupport/toy"
	"github.com/fishref/fishref/stock"
)

// steadyIterations has one for each factor, which a change applies to it.
func steadyIterations(change func(s *stock.Stock, factor float64), factors ...float64) (entries []stock.Entry) {
	for _, factor := range factors {
		s := toy.Steady(1).Clone()
		change(&s, factor)
		entries = append(entries, stock.Entry{Stock: s})
	}
	return entries
}

func scaleRows(rows [][]float64, factor float64) {
	for _, row := range rows {
		floats.Scale(factor, row)
	}
}

func scaleN(s *stock.Stock, factor float64) { scaleRows(s.N.Values, factor) }

func pooled(t *testing.T, entries []stock.Entry) stock.Stock {
	t.Helper()
	s, err := stock.PoolIterations(entries)
	require.NoError(t, err)
	return s
}

func TestPooledTablesAreMediansInAnyOrder(t *testing.T) {
	for _, factors := range [][]float64{{0.3, 1, 1.1}, {1.1, 0.3, 1}, {9, 0.5, 1.5, 0.1}} {
		t.Run(fmt.Sprint(factors), func(t *testing.T) {
			s := pooled(t, steadyIterations(scaleN, factors...))
			expect.InDeltaSlice(t, toy.Steady(1).N.Values[3], s.N.Values[3], 1e-9)
			require.Len(t, s.Reported.Uncertainty.Draws, len(factors))
			noted(t, s.Notes, "is the median of", "differ in these tables: N.")
		})
	}
}

func TestALastYearWithNoFKeepsEachIterationsNumbers(t *testing.T) {
	s := pooled(t, steadyIterations(func(s *stock.Stock, factor float64) {
		last := len(s.N.Values) - 1
		floats.Scale(factor, s.N.Values[last])
		floats.Scale(math.NaN(), s.F.Values[last])
	}, 0.5, 1, 2))
	v, notes := drawnSurvivors(t, s, 0)
	require.Equal(t, 2016, v.Year)
	want := slices.Clone(toy.Steady(1).N.Values[0])
	floats.Scale(0.5, want)
	expect.InDeltaSlice(t, want, v.NumberDraws[0], 1e-9)
	require.Len(t, v.FDraws, 3)
	require.NotContains(t, notes, "exact")
}

func TestAnIterationSurvivesItsOwnM(t *testing.T) {
	s := pooled(t, steadyIterations(func(s *stock.Stock, factor float64) { scaleRows(s.M.Values, factor) }, 1, 2, 3))
	v, _ := drawnSurvivors(t, s, 0)
	require.InEpsilon(t, toy.SteadyRecruits*math.Exp(-toy.SteadyF-3*toy.SteadyM), v.NumberDraws[2][1], 1e-12)
	noted(t, s.Notes, "differ in these tables: M.")

	t.Run("until another is given", func(t *testing.T) {
		stored, err := stock.Read(strings.NewReader(jsonOf(t, s)), "s.json", stock.ReadOptions{M: fishref.Defined(1)})
		require.NoError(t, err)
		v, _ := drawnSurvivors(t, stored, 0)
		require.InEpsilon(t, toy.SteadyRecruits*math.Exp(-toy.SteadyF-1), v.NumberDraws[2][1], 1e-12)
	})
}

func TestAMissingRecruitLosesNoDraws(t *testing.T) {
	s := pooled(t, steadyIterations(func(s *stock.Stock, factor float64) {
		scaleN(s, factor)
		s.N.Values[len(s.N.Values)-1][0] = math.NaN()
	}, 0.5, 1, 2))
	v, _ := drawnSurvivors(t, s, 0)
	require.InEpsilon(t, 2*toy.SteadyRecruits*math.Exp(-toy.SteadyF-toy.SteadyM), v.NumberDraws[2][1], 1e-12)
}

func TestIterationsThatDoNotFitAreLeftOut(t *testing.T) {
	cases := map[string]stock.Entry{
		"it did not converge":     {Err: errors.New("it did not converge")},
		"need numbers at age":     {Stock: stock.Stock{M: toy.Steady(1).M}},
		"not those of the rest":   {Stock: toy.Steady(1).Until(2010)},
		"ages, fleets or last ye": {Stock: toy.Steady(2)},
	}
	for why, odd := range cases {
		t.Run(why, func(t *testing.T) {
			s := pooled(t, append([]stock.Entry{odd}, steadyIterations(scaleN, 1, 2)...))
			require.Len(t, s.Reported.Uncertainty.Draws, 2)
			noted(t, s.Notes, "1 of the 3 iterations are left out (1)", why)
		})
	}
	t.Run("all of them", func(t *testing.T) {
		_, err := stock.PoolIterations([]stock.Entry{cases["it did not converge"]})
		require.ErrorContains(t, err, "iteration 1: it did not converge")
	})
}

func TestDroppedUncertaintyHasOneNote(t *testing.T) {
	s := toy.Detailed().Until(2005)
	_, notes, err := s.DrawnSurvivors(stock.DrawOptions{})
	require.NoError(t, err)
	all := conformance.NoteText(s.Notes.Merge(notes))
	require.Equal(t, 1, strings.Count(all, "of N and F"), all)
}

func ExamplePoolIterations() {
	const file = "slot,age,year,iter,data\nm,1,2001,1,0.5\nm,1,2001,2,0.15\nm,1,2001,3,0.2\n"
	entries, err := stock.ReadIterations(strings.NewReader(file), "cod.csv", stock.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	cod, err := stock.PoolIterations(entries)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cod.M.Values[0][0])
	// Output: 0.2
}
