package xsa

import (
	"cmp"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/check"
	"github.com/fishref/fishref/internal/cohort"
	"github.com/fishref/fishref/internal/solve"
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
}

func newGrid(s stock.Stock, baranov bool) (*grid, error) {
	if err := s.Validate(); err != nil {
		return nil, err
	}
	c := s.Catch.Numbers
	g := &grid{source: s, span: c.Years, ages: c.Ages.Len(), firstAge: c.Ages.First, baranov: baranov}
	for !c.IsZero() && g.span.Len() > 0 && !hasAny(c, g.span.Last) {
		g.span.Last--
	}
	if g.years = g.span.Len(); s.PlusGroup {
		g.ages--
	}
	if c.IsZero() || g.years < 3 || g.ages < 2 {
		return nil, check.Invalid("the assessment needs catch numbers for 3 years and 2 true ages or more")
	}
	for year := g.span.First; year <= g.span.Last; year++ {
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
	g.n, g.f, g.survivors = make([]float64, len(g.m)), make([]float64, len(g.m)), make([]float64, g.years+g.ages-1)
	return g, nil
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

// seed sets each cohort's survivors from an F on its last catch.
func (g *grid) seed(terminalF func(y, a int) float64) {
	for c := range g.survivors {
		decay := 1.0
		for y, a := g.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
			i := y*g.ages + a
			if g.catch[i] > 0 {
				g.survivors[c] = decay * g.survivorsAt(i, terminalF(y, a))
				break
			}
			decay *= math.Exp(-g.m[i])
		}
	}
	g.backCalculate()
}

// assessment returns the source with this N and F in place of any it had. N has
// a last year of survivors, without recruits. The plus group has the F of the
// oldest true age.
func (g *grid) assessment() stock.Stock {
	s, ages := g.source, g.source.Catch.Numbers.Ages
	s.Summary.Recruits, s.Summary.SSB, s.Summary.Biomass, s.Summary.Fbar = fishref.Series{}, fishref.Series{}, fishref.Series{}, fishref.Series{}
	s.Landings.F, s.Discards.F, s.Bycatch.F, s.NumbersCV, s.Paired = stock.Table{}, stock.Table{}, stock.Table{}, nil, false
	s.F, _ = stock.NewTable(ages, g.span, 0) // the extent is that of a valid table
	s.N = stock.Table{Ages: ages, Years: fishref.Range{First: g.span.First, Last: g.span.Last + 1}}
	for y := range g.years + 1 {
		s.N.Values = append(s.N.Values, make([]float64, ages.Len()))
		if y == g.years {
			break
		}
		copy(s.N.Values[y], g.n[y*g.ages:][:g.ages])
		copy(s.F.Values[y], g.f[y*g.ages:][:g.ages])
		if f := g.f[(y+1)*g.ages-1]; s.PlusGroup {
			catch, _ := s.Catch.Numbers.At(ages.Last, g.span.First+y)
			m, _ := s.M.At(ages.Last, g.span.First+y)
			caught, _ := cohort.Caught(f, max(m, cohort.LeastM))
			s.F.Values[y][g.ages], s.N.Values[y][g.ages] = f, fishref.Defined(catch/caught).Or(0)
		}
	}
	year, next := cohort.Year{PlusGroup: s.PlusGroup}, s.N.Values[g.years]
	for a, f := range s.F.Values[g.years-1] {
		m, _ := s.M.At(ages.First+a, g.span.Last)
		year.Ages = append(year.Ages, cohort.Age{Selectivity: f, M: max(m, cohort.LeastM)})
	}
	copy(next, s.N.Values[g.years-1])
	year.Fish(next, []float64{1}, nil, nil)
	next[0] = math.NaN()
	return s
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
// N = (survivors x exp(M/2) + catch) x exp(M/2).
func CohortAnalysis(s stock.Stock, o CohortOptions) (stock.Stock, error) {
	g, err := newGrid(s, o.Baranov)
	if err = cmp.Or(err, check.Each("LastF", o.LastF, terminal), check.Each("OldestF", o.OldestF, terminal)); err != nil {
		return stock.Stock{}, err
	}
	if len(o.LastF) != g.ages || len(o.OldestF) != g.years {
		return stock.Stock{}, check.Invalid("LastF has %d values for %d true ages, and OldestF has %d for %d years", len(o.LastF), g.ages, len(o.OldestF), g.years)
	}
	g.seed(func(y, a int) float64 {
		if y == g.years-1 {
			return o.LastF[a]
		}
		return o.OldestF[y]
	})
	return g.assessment(), nil
}

func terminal(name string, f float64) error {
	return cmp.Or(check.Positive(name, f), check.LogSD(name, f))
}
