package synthesis

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/numerics/solve"
)

// The report's own tables of F count the discards that survive, and its Z lacks the last
// age. So F is taken from the numbers and the dead catch, which every version prints.

// A naturalM is the report's table of M. Only newer versions print it for each year.
type naturalM struct {
	*index
	isYearly bool
	// unfished is the yearly Z of a run with no fishing, by growth pattern and sex.
	unfished *index
}

func readNaturalM(r *report) (m naturalM, err error) {
	t := r.table(naturalSection, "Bio_Pattern")
	by := []string{"Bio_Pattern", "Sex", settlementColumn(t), "Seas"}
	m.isYearly = t.has("Yr")
	if m.isYearly {
		by = append(by, "Yr", "Area")
	}
	m.index, err = t.index("", "", by...)
	if err != nil {
		return naturalM{}, err
	}
	m.unfished, err = r.table(unfishedZSection, "Bio_Pattern").index("", "", "Bio_Pattern", "Sex", "Yr")
	return m, err
}

func (p *population) readMortality() error {
	natural, err := readNaturalM(p.report)
	if err != nil {
		return err
	}
	halfway, err := p.stockAtAge(numbersSection, "M")
	if err != nil {
		return err
	}
	for s := range p.each {
		s.M, err = p.byYear(func(year int) ([]float64, error) { return p.printedM(natural, s, year) })
		if err != nil {
			return err
		}
		z, err := p.totalMortality(halfway, s)
		if err != nil {
			return err
		}
		p.findRates(s, z)
	}
	if p.series.isPope && !natural.isYearly {
		if err := p.followUnfishedZ(natural.unfished); err != nil {
			return err
		}
	}
	if p.series.isPope {
		p.Note(fishref.NoteAssumed, "the model takes its catch in the middle of each season, by Pope's method; "+
			"F is the rate that leaves the same survivors, and catch weights keep the weight of the catch")
		p.Note(fishref.NoteApproximate, "equilibria and reference points are approximate, as fishing here goes on "+
			"all year, and the model's is a pulse")
	}
	return nil
}

// printedM is over the whole season, and is missing if the report has no such table.
func (p *population) printedM(natural naturalM, s *season, year int) ([]float64, error) {
	if natural.isEmpty() {
		return p.missing(), nil
	}
	g := s.group
	id := []int{g.pattern, g.sex, g.settlement, s.number}
	if natural.isYearly {
		id = append(id, year, g.area)
	}
	if !natural.holds(id...) && !p.series.isPope {
		return p.missing(), nil // the numbers will give it
	}
	values, err := natural.atAge(p.ages, id...)
	for i := range values {
		values[i] *= p.definitions.durations[s.number-1]
	}
	return values, err
}

// totalMortality is that which leaves the numbers in the middle of a season. Under Pope's
// method, versions differ in what those are.
func (p *population) totalMortality(halfway *index, s *season) (atage.Table, error) {
	if halfway.isEmpty() || p.series.isPope {
		return atage.Table{}, nil
	}
	middle, err := p.ofSeason(halfway, s)
	return middle.With(func(age, year int, n float64) float64 {
		if !(n > 0) {
			return math.NaN()
		}
		return max(0, 2*math.Log(s.N.Cell(age, year)/n))
	}), err
}

// findRates sets a season's F, and mends its M where that is not the one that was printed.
func (p *population) findRates(s *season, z atage.Table) {
	if !p.hasCatchAtAge {
		s.f = z.With(func(age, year int, z float64) float64 {
			if f := z - s.M.Cell(age, year); !(f < printed) {
				return f
			}
			return 0
		})
		return
	}
	s.M = s.M.With(func(age, year int, m float64) float64 {
		z := z.Cell(age, year)
		implied := max(0, z-s.dead(age, year)/(s.N.Cell(age, year)*deadPerZ(z)))
		if math.IsNaN(implied) || math.Abs(implied-m) <= printed*(1+z) {
			return m
		}
		return implied
	})
	p.findF(s, z)
}

func (p *population) findF(s *season, z atage.Table) {
	s.f = s.M.With(func(age, year int, m float64) float64 {
		caught := s.dead(age, year) / s.N.Cell(age, year)
		switch {
		case s.dead(age, year) == 0:
			return 0
		case p.series.isPope:
			return popeF(caught, m)
		case z.Cell(age, year) > steepZ:
			return z.Cell(age, year) - m
		}
		return baranovF(caught, m)
	})
}

// steepZ is where so nearly all the fish die that their catch says less of F than their survivors do.
const steepZ = 3

// deadPerZ is the share of the fish that each unit of a mortality Z takes.
func deadPerZ(z float64) float64 {
	if z == 0 {
		return 1
	}
	return -math.Expm1(-z) / z
}

// baranovF returns the F that catches a share of the fish, or NaN if none does.
func baranovF(caught, m float64) float64 {
	excess := func(f float64) float64 { return f*deadPerZ(f+m) - caught }
	if !(caught > 0 && excess(assessed.HighestF) > 0) {
		return math.NaN()
	}
	// The first bound keeps the root's precision relative where the catch is tiny.
	if high := 2 * caught / deadPerZ(m); excess(high) > 0 {
		return solve.Root(excess, caught/2, high)
	}
	return solve.Root(excess, caught/2, assessed.HighestF)
}

// popeF returns the F that leaves as many fish as a catch taken halfway does, or NaN if that leaves none.
func popeF(caught, m float64) float64 {
	rate := caught * math.Exp(m/2)
	if !(rate < 1) {
		return math.NaN()
	}
	return -math.Log1p(-rate)
}

// followUnfishedZ scales M year by year, where it is printed only once and the numbers
// cannot give it. That table's first age and last two are inexact, and follow their neighbours.
func (p *population) followUnfishedZ(unfished *index) error {
	const inexactAges = 2
	if p.ages.Len() <= 1+inexactAges {
		return nil
	}
	for _, g := range p.groups {
		yearly := p.build(func(age, year int) (m float64) {
			for _, s := range g.seasons {
				m += s.M.Cell(age, year)
			}
			return m
		})
		z, err := p.carriedForward(unfished, func(year int) []int { return []int{g.pattern, g.sex, year} })
		if err != nil {
			return err
		}
		for _, s := range g.seasons {
			s.M = s.M.With(func(age, year int, m float64) float64 {
				exact := min(max(age, p.ages.First+1), p.ages.Last-inexactAges)
				if factor := z.Cell(exact, year) / yearly.Cell(exact, year); math.Abs(factor-1) > printed {
					return factor * m
				}
				return m
			})
			if p.hasCatchAtAge {
				p.findF(s, atage.Table{})
			}
		}
	}
	return nil
}

// carriedForward reads a table that leaves out a year which is as the one before.
func (p *population) carriedForward(x *index, idIn func(year int) []int) (atage.Table, error) {
	latest := p.missing()
	return p.byYear(func(year int) (_ []float64, err error) {
		if id := idIn(year); x.holds(id...) {
			latest, err = x.atAge(p.ages, id...)
		}
		return latest, err
	})
}
