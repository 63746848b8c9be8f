package xsa

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// fillPlusGroup gives the plus group the F of the oldest true age, and the numbers
// that its catch then implies. Where that F is zero the catch says nothing, and
// the numbers are carried from the years on either side.
func (g *grid) fillPlusGroup(n, f [][]float64) {
	oldest, plus := g.ages-1, g.ages
	firstFished := slices.IndexFunc(f, func(row []float64) bool { return row[oldest] > 0 })

	for y := range g.years {
		catch, m := g.plusCatchAndM(y)
		switch {
		case f[y][oldest] > 0:
			caught, _ := cohort.Caught(f[y][oldest], m)
			f[y][plus] = f[y][oldest]
			n[y][plus] = catch / caught
		case y > 0 && y > firstFished:
			// Carry the numbers forward from the year before.
			_, previousM := g.plusCatchAndM(y - 1)
			stayed := n[y-1][plus] * math.Exp(-f[y-1][plus]-previousM)
			n[y][plus], f[y][plus] = takeCatch(g.joiningPlusGroup(y-1)+stayed, catch, m)
		}
	}

	// Before the oldest true age was first fished, work back from those that were
	// already in the group.
	for y := firstFished - 1; y >= 0; y-- {
		catch, m := g.plusCatchAndM(y)
		stayed := max(0, n[y+1][plus]-g.joiningPlusGroup(y))
		numbers := popeNumbers(stayed, catch, math.Exp(m/2))
		n[y][plus], f[y][plus] = takeCatch(numbers, catch, m)
	}
}

func (g *grid) plusCatchAndM(y int) (catch, m float64) {
	age := g.firstAge + g.ages
	year := g.span.First + y
	catch, _ = g.source.Catch.Numbers.At(age, year)
	m, _ = g.source.M.At(age, year)
	return catch, max(m, cohort.LeastM)
}

// joiningPlusGroup returns the fish of the oldest true age that survive a year.
func (g *grid) joiningPlusGroup(y int) float64 {
	i := g.cell(y, g.ages-1)
	return g.n[i] * math.Exp(-g.f[i]-g.m[i])
}

// highestPlusF is the F of a plus group whose catch is all that it was thought to hold.
const highestPlusF = 3.0

// takeCatch returns the F that takes a catch from n fish, and n, raised if need be.
func takeCatch(n, catch, m float64) (numbers, f float64) {
	// The search starts from a light F, and doubles it.
	const (
		firstF = 0.1
		growth = 2
	)
	excess := func(f float64) float64 {
		caught, _ := cohort.Caught(f, m)
		return n*caught - catch
	}
	f, met := solve.FirstRoot(excess, firstF, growth, highestPlusF)
	if !met {
		caught, _ := cohort.Caught(highestPlusF, m)
		return catch / caught, highestPlusF
	}
	return n, f
}

func (g *grid) noteEmptyPlusGroup(n [][]float64) {
	var empty []int
	for y, row := range n {
		if row[g.ages] == 0 {
			empty = append(empty, g.span.First+y)
		}
	}
	if len(empty) > 0 {
		g.note(fishref.NoteAssumed,
			"the plus group has no catch in %s, so it is taken as empty then", format.Years(empty))
	}
}
