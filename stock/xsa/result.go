package xsa

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/stock"
)

// assessment returns a copy of the source with this N and F in place of any it
// had. N has a last year of survivors, without recruits.
func (g *grid) assessment() stock.Stock {
	s := g.source.Clone()
	s.Summary.Recruits = fishref.Series{}
	s.Summary.SSB = fishref.Series{}
	s.Summary.Biomass = fishref.Series{}
	s.Summary.Fbar = fishref.Series{}
	s.Landings.F = stock.Table{}
	s.Discards.F = stock.Table{}
	s.Bycatch.F = stock.Table{}
	s.NumbersCV = nil
	s.Paired = false

	ages := s.Catch.Numbers.Ages
	s.F = stock.Table{Ages: ages, Years: g.span}
	s.N = stock.Table{Ages: ages, Years: fishref.Range{First: g.span.First, Last: g.span.Last + 1}}
	for y := range g.years {
		n := make([]float64, ages.Len())
		f := make([]float64, ages.Len())
		copy(n, g.n[y*g.ages:][:g.ages])
		copy(f, g.f[y*g.ages:][:g.ages])
		s.N.Values = append(s.N.Values, n)
		s.F.Values = append(s.F.Values, f)
	}
	if s.PlusGroup {
		g.fillPlusGroup(s.N.Values, s.F.Values)
		g.noteEmptyPlusGroup(s.N.Values)
	}

	var year cohort.Year
	year.PlusGroup = s.PlusGroup
	for a, f := range s.F.Values[g.years-1] {
		m, _ := s.M.At(ages.First+a, g.span.Last)
		year.Ages = append(year.Ages, cohort.Age{Selectivity: f, M: max(m, cohort.LeastM)})
	}
	survivors := slices.Clone(s.N.Values[g.years-1])
	year.Fish(survivors, []float64{1}, nil, nil)
	survivors[0] = math.NaN()
	s.N.Values = append(s.N.Values, survivors)

	g.noteUnseen()
	return s
}

func (g *grid) noteUnseen() {
	var unseen []int
	for c, left := range g.survivors {
		if y, a := g.end(c); left == 0 {
			unseen = append(unseen, g.span.First+y-g.firstAge-a)
		}
	}
	if len(unseen) > 0 {
		g.note(fishref.NoteUninformative, "the year classes %s were never caught or seen, so they have no numbers", format.Years(unseen))
	}
}

// fillPlusGroup gives the plus group the F of the oldest true age, and the numbers
// that its catch then implies. Where that F is zero the catch says nothing, and
// the numbers are carried from the years on either side.
func (g *grid) fillPlusGroup(n, f [][]float64) {
	oldest, plus := g.ages-1, g.ages
	at := func(t stock.Table, y int) float64 {
		x, _ := t.At(g.firstAge+plus, g.span.First+y)
		return x
	}
	catch := func(y int) float64 { return at(g.source.Catch.Numbers, y) }
	m := func(y int) float64 { return max(at(g.source.M, y), cohort.LeastM) }
	joining := func(y int) float64 { return n[y][oldest] * math.Exp(-f[y][oldest]-g.m[y*g.ages+oldest]) }

	firstKnown := slices.IndexFunc(f, func(row []float64) bool { return row[oldest] > 0 })
	for y := range g.years {
		switch {
		case f[y][oldest] > 0:
			caught, _ := cohort.Caught(f[y][oldest], m(y))
			f[y][plus] = f[y][oldest]
			n[y][plus] = catch(y) / caught
		case y > 0 && y > firstKnown:
			n[y][plus] = joining(y-1) + n[y-1][plus]*math.Exp(-f[y-1][plus]-m(y-1))
			n[y][plus], f[y][plus] = takeCatch(n[y][plus], catch(y), m(y))
		}
	}
	for y := firstKnown - 1; y >= 0; y-- {
		// Pope's approximation, from those that were already in the group.
		stayed := max(0, n[y+1][plus]-joining(y))
		halfM := math.Exp(m(y) / 2)
		n[y][plus], f[y][plus] = takeCatch((stayed*halfM+catch(y))*halfM, catch(y), m(y))
	}
}

func (g *grid) noteEmptyPlusGroup(n [][]float64) {
	var empty []int
	for y, row := range n {
		if row[g.ages] == 0 {
			empty = append(empty, g.span.First+y)
		}
	}
	if len(empty) > 0 {
		g.note(fishref.NoteAssumed, "the plus group has no catch in %s, so it is taken as empty then", format.Years(empty))
	}
}

// highestPlusF is the F of a plus group whose catch is all that it was thought to hold.
const highestPlusF = 3.0

// takeCatch returns the F that takes a catch from n fish, and n, raised if need be.
func takeCatch(n, catch, m float64) (numbers, f float64) {
	f, met := solve.FirstRoot(func(f float64) float64 {
		caught, _ := cohort.Caught(f, m)
		return n*caught - catch
	}, 0.1, 2, highestPlusF)
	if !met {
		caught, _ := cohort.Caught(highestPlusF, m)
		return catch / caught, highestPlusF
	}
	return n, f
}
