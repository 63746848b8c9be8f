package xsa

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/stock"
)

// A grid holds the true ages of the years with catch. Cell y*ages + a is the
// a-th age in the y-th year.
type grid struct {
	source      stock.Stock
	span        fishref.Range
	years, ages int
	firstAge    int
	baranov     bool
	catch, m    []float64
	halfM       []float64 // exp(M/2)
	n, f        []float64
	// survivors is each cohort's numbers after its last cell.
	survivors []float64
	// closed says, by year, that nothing at all was caught.
	closed []bool
	notes  fishref.Notes
	// stopped returns an error once the caller has given up. The long loops then end
	// early, and what they leave is not used.
	stopped func() error
}

func newGrid(ctx context.Context, s stock.Stock, baranov bool) (*grid, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	var notes fishref.Notes
	if s.Catch.Numbers.IsZero() && s.Discards.Numbers.IsZero() && s.Bycatch.Numbers.IsZero() && !s.Landings.Numbers.IsZero() {
		s.Catch.Numbers = s.Landings.Numbers
		notes = notes.With(fishref.NoteAssumed, "there are no catch numbers and no discards, so the landings are taken as the catch")
	}
	c := s.Catch.Numbers
	g := &grid{source: s, span: c.Years, ages: c.Ages.Len(), firstAge: c.Ages.First, baranov: baranov, notes: notes}
	g.stopped = ctx.Err
	for !c.IsZero() && g.span.Len() > 0 && !hasAny(c, g.span.Last) {
		g.span.Last--
	}
	if g.years = g.span.Len(); s.PlusGroup {
		g.ages--
	}
	if c.IsZero() || g.years < 3 || g.ages < 2 {
		return nil, check.Invalid("the assessment needs catch numbers for 3 years and 2 true ages or more")
	}
	var closedYears []int
	for year := g.span.First; year <= g.span.Last; year++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		closed := slices.Max(c.Values[year-c.Years.First]) == 0
		g.closed = append(g.closed, closed)
		if closed {
			catch, _ := s.Summary.Catch.At(year)
			landings, _ := s.Summary.Landings.At(year)
			if catch > 0 || landings > 0 {
				return nil, check.Invalid("catch numbers are zero in %d, but the total is not; a cohort analysis needs them all", year)
			}
			closedYears = append(closedYears, year)
		}
		for age := c.Ages.First; age <= c.Ages.Last; age++ {
			catch, hasCatch := c.At(age, year)
			m, hasM := s.M.At(age, year)
			if !hasCatch || !hasM {
				return nil, check.Invalid("catch numbers or M are missing at age %d in %d; a cohort analysis needs them all", age, year)
			}
			if age < g.firstAge+g.ages {
				g.catch, g.m, g.halfM = append(g.catch, catch), append(g.m, max(m, cohort.LeastM)), append(g.halfM, math.Exp(m/2))
			}
		}
	}
	if slices.Max(g.catch) == 0 {
		return nil, check.Invalid("the catch is zero in every year, so nothing sets the size of the stock")
	}
	if len(closedYears) > 0 {
		g.note(fishref.NoteAssumed, "there is no catch in %s, which is taken as closed; the plus group is carried through it", format.Years(closedYears))
	}
	g.n, g.f, g.survivors = make([]float64, len(g.m)), make([]float64, len(g.m)), make([]float64, g.years+g.ages-1)
	return g, nil
}

func (g *grid) note(code fishref.NoteCode, format string, args ...any) {
	g.notes = g.notes.With(code, format, args...)
}

func hasAny(t stock.Table, year int) bool {
	for age := t.Ages.First; age <= t.Ages.Last; age++ {
		if _, ok := t.At(age, year); ok {
			return true
		}
	}
	return false
}

// end returns the last year and age of a cohort, the oldest cohort being 0.
func (g *grid) end(c int) (y, a int) {
	y = min(c, g.years-1)
	return y, g.ages - 1 - (c - y)
}

// survivorsAt returns those left by a cell's catch if it was taken at f.
func (g *grid) survivorsAt(i int, f float64) float64 {
	if g.baranov {
		caught, survival := cohort.Caught(f, g.m[i])
		return g.catch[i] / caught * survival
	}
	return g.catch[i] / g.halfM[i] / math.Expm1(f)
}

// backCalculate fills N and F from the survivors.
func (g *grid) backCalculate() {
	for c, left := range g.survivors {
		if g.stopped() != nil {
			return
		}
		for y, a := g.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
			i, f := y*g.ages+a, 0.0
			if g.catch[i] > 0 {
				f = math.Log1p(g.catch[i] / g.halfM[i] / left)
				if g.baranov {
					f = solve.Root(func(f float64) float64 { return g.survivorsAt(i, f) - left }, f*math.Exp(-g.m[i]-1), f*math.Exp(g.m[i]+1))
				}
			}
			if g.baranov {
				left *= math.Exp(f + g.m[i])
			} else {
				left = (left*g.halfM[i] + g.catch[i]) * g.halfM[i]
			}
			g.n[i], g.f[i] = left, f
		}
	}
}

// A lastCatch is the last cell in which a cohort was caught. Its F is the one that
// stands for the cohort, since that of a closed year is zero whatever the stock.
type lastCatch struct {
	year, age, cell int
	// decay is the survival from there to the cohort's end.
	decay float64
}

func (g *grid) lastCatch(c int) (lastCatch, bool) {
	decay := 1.0
	for y, a := g.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
		i := y*g.ages + a
		if g.catch[i] > 0 {
			return lastCatch{year: y, age: a, cell: i, decay: decay}, true
		}
		decay *= math.Exp(-g.m[i])
	}
	return lastCatch{}, false
}

// seed sets each cohort's survivors from an F on its last catch.
func (g *grid) seed(terminalF func(y, a int) float64) {
	for c := range g.survivors {
		if last, ok := g.lastCatch(c); ok {
			g.survivors[c] = last.decay * g.survivorsAt(last.cell, terminalF(last.year, last.age))
		}
	}
	g.backCalculate()
}

// CohortOptions are the settings of [CohortAnalysis].
type CohortOptions struct {
	// LastF is F in the last year, for each true age. OldestF is F at the oldest
	// true age, for each year; its last value is not used.
	LastF   []float64 `json:"last_f"`
	OldestF []float64 `json:"oldest_f"`
	// Baranov is as in [Options].
	Baranov bool `json:"baranov"`
}

// CohortAnalysis works back from given terminal F values, with no tuning:
// N = (survivors x exp(M/2) + catch) x exp(M/2). A cohort with no catch in its
// terminal cell is set by its last catch, at that year's OldestF, with a note.
func CohortAnalysis(s stock.Stock, o CohortOptions) (stock.Stock, error) {
	g, err := newGrid(context.Background(), s, o.Baranov)
	if err = cmp.Or(err, check.Each("LastF", o.LastF, check.LogSD), check.Each("OldestF", o.OldestF, check.LogSD)); err != nil {
		return stock.Stock{}, err
	}
	if len(o.LastF) != g.ages || len(o.OldestF) != g.years {
		return stock.Stock{}, check.Invalid("LastF has %d values for %d true ages, and OldestF has %d for %d years", len(o.LastF), g.ages, len(o.OldestF), g.years)
	}
	terminalF := func(y, a int) float64 {
		if y == g.years-1 {
			return o.LastF[a]
		}
		return o.OldestF[y]
	}

	early := 0
	for c := range g.survivors {
		last, ok := g.lastCatch(c)
		if !ok {
			continue
		}
		if terminalF(last.year, last.age) < 1/check.Huge {
			return stock.Stock{}, check.Invalid("the terminal F is zero at age %d in %d, but fish were caught", g.firstAge+last.age, g.span.First+last.year)
		}
		if y, _ := g.end(c); last.year < y {
			early++
		}
	}
	if early > 0 {
		g.note(fishref.NoteAssumed, "%d cohorts have no catch in their terminal cell, so each is set by its last catch at that year's OldestF", early)
	}

	g.seed(terminalF)
	assessed := g.assessment()
	assessed.Notes = assessed.Notes.Merge(g.notes)
	return assessed, nil
}
