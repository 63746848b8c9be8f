// Package export writes a stock in the formats that R's tools read.
package export

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/sheet"
)

// exportable returns the stock with F by fleet turned into numbers, which is how
// both formats split the catch.
func exportable(s assessed.Stock) (assessed.Stock, error) {
	if err := s.Validate(); err != nil {
		return s, err
	}
	if s.Bycatch.F.HasValues() || s.Bycatch.Numbers.HasValues() {
		return s, check.Invalid(
			"the stock has by-catch at age, for which the format has no place; add it to the discards first")
	}
	if isSplitTwoWays(&s) {
		return splitAsF(s), nil
	}
	if s.Landings.F.IsZero() || !s.Landings.Numbers.IsZero() {
		return s, nil
	}
	if s.N.IsZero() {
		return s, check.Invalid("the stock has F by fleet but no N, so its landed and discarded numbers are unknown")
	}
	s.Catch.Numbers = numbersTakenBy(&s, s.F)
	s.Landings.Numbers = numbersTakenBy(&s, s.Landings.F)
	s.Discards.Numbers = numbersTakenBy(&s, s.Discards.F)
	return s, nil
}

// isSplitTwoWays reports whether a stock has recorded discards, whose share of the catch is
// not that of their F. Reference points go by the F.
func isSplitTwoWays(s *assessed.Stock) bool {
	if s.Landings.Numbers.IsZero() || s.Discards.F.IsZero() {
		return false
	}
	const rounding = 1e-9
	differs := func(age, year int) bool {
		landed := assessed.Share(s.Landings.Numbers.Cell(age, year), s.Caught(age, year))
		return math.Abs(1-landed-s.DiscardedShare(age, year)) > rounding
	}
	return len(s.Landings.Numbers.YearsWithAny(differs)) > 0
}

// splitAsF keeps the catch numbers, and shares them out as F is.
func splitAsF(s assessed.Stock) assessed.Stock {
	split := s
	part := func(recorded atage.Table, share func(discarded float64) float64) atage.Table {
		return s.Landings.Numbers.With(func(age, year int, _ float64) float64 {
			n := s.Caught(age, year) * share(s.DiscardedShare(age, year))
			return fishref.Defined(n).Or(recorded.Cell(age, year))
		})
	}
	split.Landings.Numbers = part(s.Landings.Numbers, func(discarded float64) float64 { return 1 - discarded })
	split.Discards.Numbers = part(s.Discards.Numbers, func(discarded float64) float64 { return discarded })
	return split
}

// numbersTakenBy returns a fleet's share of the Baranov catch.
func numbersTakenBy(s *assessed.Stock, fleetF atage.Table) atage.Table {
	return fleetF.With(func(age, year int, f float64) float64 {
		total := s.F.Cell(age, year)
		return assessed.Times(s.CatchAt(total, age, year), assessed.Share(f, total))
	})
}

// otherColumns returns the columns that do not repeat a series of the summary:
// those that can be written, and the names of those that would not read back.
func otherColumns(s *assessed.Stock) (kept []assessed.Column, clashing []string) {
	taken := slices.Concat(sheet.YearKeys, sheet.YearClassKeys, sheet.AgeKeys, sheet.LengthKeys)
	taken = append(taken, "", "stock", "data", "value")
	for _, c := range s.Columns {
		key := names.Key(c.Name)
		switch {
		case repeatsSummary(s, c) || key == "recage" || key == "fage":
		case slices.Contains(taken, key) || hasMeaning(c.Name) || !holdsAmounts(c):
			clashing = append(clashing, strconv.Quote(c.Name))
		default:
			kept = append(kept, c)
			taken = append(taken, key)
		}
	}
	return kept, clashing
}

func repeatsSummary(s *assessed.Stock, c assessed.Column) bool {
	return slices.ContainsFunc(assessed.SeriesKinds, func(k assessed.SeriesKind) bool {
		series := k.Series(&s.Summary)
		return slices.Equal(series.Years, c.Series.Years) && slices.Equal(series.Values, c.Series.Values)
	})
}

// hasMeaning reports whether a reader would take a name for a table or a series of the stock.
func hasMeaning(name string) bool {
	_, isSlot := names.Slot(name)
	return isSlot || names.Column(name, "").Fit >= names.Qualified
}

func holdsAmounts(c assessed.Column) bool {
	isNegative := func(x float64) bool { return x < 0 }
	return c.Series.Validate() == nil && !slices.ContainsFunc(c.Series.Values, isNegative)
}

// number writes a value so that it reads back exactly.
func number(x float64) string {
	if math.IsNaN(x) {
		return "NA"
	}
	return strconv.FormatFloat(x, 'g', -1, 64)
}

// quoted writes a cell of text as CSV does.
func quoted(text string) string { return `"` + strings.ReplaceAll(text, `"`, `""`) + `"` }
