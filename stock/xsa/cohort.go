package xsa

import (
	"cmp"
	"context"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/stock"
)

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
	if err != nil {
		return stock.Stock{}, err
	}
	if err := o.validate(g); err != nil {
		return stock.Stock{}, err
	}
	terminalF := func(y, a int) float64 {
		if y == g.years-1 {
			return o.LastF[a]
		}
		return o.OldestF[y]
	}
	if err := g.checkTerminalF(terminalF); err != nil {
		return stock.Stock{}, err
	}

	g.seed(terminalF)
	assessed := g.assessment()
	assessed.Notes = assessed.Notes.Merge(g.notes)
	return assessed, nil
}

func (o *CohortOptions) validate(g *grid) error {
	// An F has the same bounds as a log SD.
	if err := cmp.Or(
		check.Each("LastF", o.LastF, check.LogSD),
		check.Each("OldestF", o.OldestF, check.LogSD),
	); err != nil {
		return err
	}
	if len(o.LastF) != g.ages || len(o.OldestF) != g.years {
		return check.Invalid("LastF has %d values for %d true ages, and OldestF has %d for %d years",
			len(o.LastF), g.ages, len(o.OldestF), g.years)
	}
	return nil
}

// checkTerminalF requires an F for each cohort's last catch, and notes the cohorts
// for which that comes before their terminal cell.
func (g *grid) checkTerminalF(terminalF func(y, a int) float64) error {
	early := 0
	for c := range g.survivors {
		last, ok := g.lastCatch(c)
		if !ok {
			continue
		}
		if terminalF(last.year, last.age) < 1/check.Huge {
			return check.Invalid("the terminal F is zero at age %d in %d, but fish were caught",
				g.firstAge+last.age, g.span.First+last.year)
		}
		if endYear, _ := g.end(c); last.year < endYear {
			early++
		}
	}
	if early > 0 {
		g.note(fishref.NoteAssumed,
			"%d cohorts have no catch in their terminal cell, so each is set by its last catch at that year's OldestF",
			early)
	}
	return nil
}

// A lastCatch is the last cell in which a cohort was caught. Its F is the one that
// stands for the cohort, since that of a closed year is zero whatever the stock.
type lastCatch struct {
	year, age, cell int
	// survival is that from there to the cohort's end.
	survival float64
}

// lastCatch reports false for a cohort that was never caught.
func (g *grid) lastCatch(c int) (lastCatch, bool) {
	survival := 1.0
	for y, a := g.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
		i := g.cell(y, a)
		if g.catch[i] > 0 {
			return lastCatch{year: y, age: a, cell: i, survival: survival}, true
		}
		survival *= math.Exp(-g.m[i])
	}
	return lastCatch{}, false
}

// seed sets each cohort's survivors from an F on its last catch.
func (g *grid) seed(terminalF func(y, a int) float64) {
	for c := range g.survivors {
		if last, ok := g.lastCatch(c); ok {
			g.survivors[c] = last.survival * g.survivorsAt(last.cell, terminalF(last.year, last.age))
		}
	}
	g.backCalculate()
}

// survivorsAt returns those left by a cell's catch if it was taken at f.
func (g *grid) survivorsAt(i int, f float64) float64 {
	if g.baranov {
		caught, survival := cohort.Caught(f, g.m[i])
		return g.catch[i] / caught * survival
	}
	return g.catch[i] / g.expHalfM[i] / math.Expm1(f)
}

// baranovF is the inverse of survivorsAt: the F at which a cell's catch leaves so many
// survivors. It is sought within a factor of exp(M + 1) of Pope's.
func (g *grid) baranovF(i int, survivors, popeF float64) float64 {
	if g.catch[i] == 0 {
		return 0
	}
	excess := func(f float64) float64 { return g.survivorsAt(i, f) - survivors }
	return solve.Root(excess, popeF*math.Exp(-g.m[i]-1), popeF*math.Exp(g.m[i]+1))
}

// backCalculate fills N and F, by following each cohort back from its survivors.
func (g *grid) backCalculate() {
	for c, n := range g.survivors {
		if g.stopped() != nil {
			return
		}
		for y, a := g.end(c); y >= 0 && a >= 0; y, a = y-1, a-1 {
			i := g.cell(y, a)
			catch := g.catch[i]
			expHalfM := g.expHalfM[i]

			// Pope's F is the answer, or the start of a search for the exact one.
			var f float64
			if catch > 0 {
				f = math.Log1p(catch / expHalfM / n)
			}
			if g.baranov {
				f = g.baranovF(i, n, f)
				n *= math.Exp(f + g.m[i])
			} else {
				n = popeNumbers(n, catch, expHalfM)
			}
			g.n[i] = n
			g.f[i] = f
		}
	}
}

// popeNumbers returns the numbers at the start of a year whose catch is all taken
// half way through it (Pope 1972).
func popeNumbers(survivors, catch, expHalfM float64) float64 {
	return (survivors*expHalfM + catch) * expHalfM
}
