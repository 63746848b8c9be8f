package frasyr

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// rounding is how closely tables that were saved with few figures agree.
const rounding = 0.005

func (r *result) cell(q names.Quantity, age, year int) float64 { return r.tables[q].Cell(age, year) }

func (r *result) z(age, year int) float64 {
	return r.cell(names.Mortality, age, year) + r.cell(names.NaturalM, age, year)
}

// settleSpawning takes the time of spawning that gives the file's SSB. frasyr has three:
// the start of the year, which is its default, the middle and the end.
func (r *result) settleSpawning() {
	n := r.tables[names.Numbers]
	for _, time := range []float64{0, 0.5, 1} {
		ssb := func(year int) float64 {
			return total(n.Ages, func(age int) float64 {
				mature := n.Cell(age, year) * r.cell(names.Maturity, age, year)
				return mature * r.cell(names.StockWeight, age, year) * math.Exp(-time*r.z(age, year))
			})
		}
		gap, known := assessed.Mismatch(r.series[names.SSB], ssb)
		if !r.spawning.IsDefined() && known && gap < rounding {
			r.spawning = fishref.Defined(time)
		}
	}
	if !r.spawning.IsDefined() {
		r.Note(fishref.NoteAssumed, "spawning is taken to be at the start of the year, which is frasyr's default")
	}
	before := atage.Build(n.Ages, n.Years, func(int, int) float64 { return r.spawning.Or(0) })
	r.tables[names.FBeforeSpawning] = before
	r.tables[names.MBeforeSpawning] = before.Clone()
}

// settlePlusGroup sees whether the oldest fish stay in their age from year to year.
func (r *result) settlePlusGroup() {
	if r.plusGroup != nil {
		r.MarksPlusGroup = *r.plusGroup
		r.MarksTrueAge = !*r.plusGroup
		return
	}
	n := r.tables[names.Numbers]
	oldest := n.Ages.Last
	survivors := func(age, year int) float64 { return n.Cell(age, year) * math.Exp(-r.z(age, year)) }
	var withPlus, without []float64
	for year := n.Years.First; year < n.Years.Last; year++ {
		next := n.Cell(oldest, year+1)
		entering := survivors(oldest-1, year)
		staying := survivors(oldest, year)
		if next > 0 && entering > 0 && staying > 0 {
			withPlus = append(withPlus, math.Abs((entering+staying)/next-1))
			without = append(without, math.Abs(entering/next-1))
		}
	}
	if len(withPlus) == 0 {
		return
	}
	fitsPlus := stats.Median(withPlus) < rounding
	fitsTrueAge := stats.Median(without) < rounding
	r.MarksPlusGroup = r.MarksPlusGroup || (fitsPlus && !fitsTrueAge)
	r.MarksTrueAge = !r.MarksPlusGroup && fitsTrueAge && !fitsPlus
}

// notePope says how far the catch equation here is from the assessment's. Numbers fall
// by exp(-F-M) under both, so only the yield differs.
func (r *result) notePope() {
	n := r.tables[names.Numbers]
	weighed := func(share func(f, m float64) float64) fishref.Series {
		return n.ByYear(func(year int) float64 {
			return total(n.Ages, func(age int) float64 {
				biomass := n.Cell(age, year) * r.cell(names.CatchWeight, age, year)
				return biomass * share(r.cell(names.Mortality, age, year), r.cell(names.NaturalM, age, year))
			})
		})
	}
	pope := weighed(func(f, m float64) float64 { return -math.Expm1(-f) * math.Exp(-m/2) })
	baranov := weighed(func(f, m float64) float64 {
		caught, _ := cohort.Caught(f, max(m, cohort.LeastM))
		return caught
	})
	catch := func(year int) float64 {
		return total(n.Ages, func(age int) float64 {
			return r.cell(names.CatchNumbers, age, year) * r.cell(names.CatchWeight, age, year)
		})
	}

	popeGap, known := assessed.Mismatch(pope, catch)
	baranovGap, _ := assessed.Mismatch(baranov, catch)
	if !known || popeGap >= baranovGap || baranovGap < rounding {
		return
	}
	r.Note(fishref.NoteAssumed, "the assessment takes the catch at mid-year, by Pope's approximation; "+
		"yields here follow Baranov's equation, which differs from its catches by %.1f%% at the same F", 100*baranovGap)
}
