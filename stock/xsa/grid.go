package xsa

import (
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/stock"
)

// A grid holds the true ages of the years with catch. In its methods y and a count
// from the first year and age, and c from the oldest cohort.
type grid struct {
	source      stock.Stock
	span        fishref.Range
	years, ages int
	firstAge    int
	baranov     bool

	// These are by cell.
	catch, m []float64
	expHalfM []float64
	n, f     []float64

	// survivors is each cohort's numbers after its last cell.
	survivors []float64
	// closed says, by year, that nothing at all was caught.
	closed []bool
	notes  fishref.Notes
	// stopped returns an error once the caller has given up. The long loops then end
	// early, and what they leave is not used.
	stopped func() error
}

// The smallest table of catch numbers that can be assessed.
const (
	fewestYears = 3
	fewestAges  = 2
)

func newGrid(ctx context.Context, s stock.Stock, baranov bool) (*grid, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	g := &grid{source: s, baranov: baranov, stopped: ctx.Err}
	if hasOnlyLandings(s) {
		g.source.Catch.Numbers = s.Landings.Numbers
		g.note(fishref.NoteAssumed,
			"there are no catch numbers and no discards, so the landings are taken as the catch")
	}
	if err := g.setShape(); err != nil {
		return nil, err
	}
	if err := g.readYears(); err != nil {
		return nil, err
	}
	g.n = make([]float64, len(g.catch))
	g.f = make([]float64, len(g.catch))
	g.survivors = make([]float64, g.years+g.ages-1)
	return g, nil
}

func hasOnlyLandings(s stock.Stock) bool {
	hasOthers := !s.Catch.Numbers.IsZero() || !s.Discards.Numbers.IsZero() || !s.Bycatch.Numbers.IsZero()
	return !hasOthers && !s.Landings.Numbers.IsZero()
}

// setShape takes the years and ages of the catch, without its plus group or any
// empty years at its end.
func (g *grid) setShape() error {
	catch := g.source.Catch.Numbers
	g.span = catch.Years
	for !catch.IsZero() && g.span.Len() > 0 && !hasAny(catch, g.span.Last) {
		g.span.Last--
	}
	g.years = g.span.Len()

	g.firstAge = catch.Ages.First
	g.ages = catch.Ages.Len()
	if g.source.PlusGroup {
		g.ages--
	}
	if catch.IsZero() || g.years < fewestYears || g.ages < fewestAges {
		return check.Invalid("the assessment needs catch numbers for %d years and %d true ages or more",
			fewestYears, fewestAges)
	}
	return nil
}

func hasAny(t stock.Table, year int) bool {
	for age := t.Ages.First; age <= t.Ages.Last; age++ {
		if _, ok := t.At(age, year); ok {
			return true
		}
	}
	return false
}

// readYears fills in the catch, M and the closures.
func (g *grid) readYears() error {
	var closedYears []int
	for y := range g.years {
		if err := g.stopped(); err != nil {
			return err
		}
		year := g.span.First + y
		closed := slices.Max(g.source.Catch.Numbers.Values[y]) == 0
		if closed && hasTotalCatch(g.source.Summary, year) {
			return check.Invalid(
				"catch numbers are zero in %d, but the total is not; a cohort analysis needs them all", year)
		}
		g.closed = append(g.closed, closed)
		if closed {
			closedYears = append(closedYears, year)
		}
		if err := g.readAges(year); err != nil {
			return err
		}
	}

	if slices.Max(g.catch) == 0 {
		return check.Invalid("the catch is zero in every year, so nothing sets the size of the stock")
	}
	if len(closedYears) > 0 {
		g.note(fishref.NoteAssumed,
			"there is no catch in %s, which is taken as closed; the plus group is carried through it",
			format.Years(closedYears))
	}
	return nil
}

func hasTotalCatch(s stock.Summary, year int) bool {
	catch, _ := s.Catch.At(year)
	landings, _ := s.Landings.At(year)
	return catch > 0 || landings > 0
}

// readAges appends a year's cells. The plus group has none, but needs its data too.
func (g *grid) readAges(year int) error {
	numbers := g.source.Catch.Numbers
	for age := numbers.Ages.First; age <= numbers.Ages.Last; age++ {
		catch, hasCatch := numbers.At(age, year)
		m, hasM := g.source.M.At(age, year)
		if !hasCatch || !hasM {
			return check.Invalid(
				"catch numbers or M are missing at age %d in %d; a cohort analysis needs them all", age, year)
		}
		if g.trueAges().Contains(age) {
			g.catch = append(g.catch, catch)
			g.m = append(g.m, max(m, cohort.LeastM))
			g.expHalfM = append(g.expHalfM, math.Exp(m/2))
		}
	}
	return nil
}

func (g *grid) note(code fishref.NoteCode, format string, args ...any) {
	g.notes = g.notes.With(code, format, args...)
}

// trueAges returns the ages below the plus group.
func (g *grid) trueAges() fishref.Range {
	return fishref.Range{First: g.firstAge, Last: g.firstAge + g.ages - 1}
}

func (g *grid) cell(y, a int) int {
	return y*g.ages + a
}

// yearOf returns the calendar year of a cell.
func (g *grid) yearOf(cell int) int {
	return g.span.First + cell/g.ages
}

func (g *grid) cohortOf(y, a int) int {
	return y + g.ages - 1 - a
}

// end returns a cohort's terminal cell, which is in the last year or at the oldest age.
func (g *grid) end(c int) (y, a int) {
	y = min(c, g.years-1)
	return y, g.ages - 1 - (c - y)
}
