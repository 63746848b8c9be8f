package bam

import (
	"cmp"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/fitted"
	"github.com/fishref/fishref/stock/reported"
)

// readSpawning turns reprod, which joins sex ratio, maturity and weight or eggs, into a
// maturity and a stock weight whose product it is.
func (r *reader) readSpawning() {
	time, isGiven := r.Value("parms$spawn.time").Get()
	if !isGiven {
		r.Note(fishref.NoteAssumed, "the file gives no time of spawning, so it is taken as the start of the year")
	}
	r.stock.FBeforeSpawning = r.Constant(time)
	r.stock.MBeforeSpawning = r.stock.FBeforeSpawning

	reprod := r.atAge("reprod", "reprod.endyr")
	if reprod.IsZero() {
		r.stock.StockWeight = r.body
		r.Note(fishref.NoteLeftOut, "a.series has no column reprod, so the stock has no maturity")
		return
	}
	spawners := r.stock.N.With(func(age, year int, n float64) float64 {
		return n * math.Exp(-time*r.z.Cell(age, year))
	})
	output := r.yearlyOutput(reprod, spawners)

	females := fitted.Product(r.atAge("prop.female", "prop.female.endyr"),
		r.atAge("mat.female", "mat.fem.endyr", "mat.female.endyr"))
	r.Reported.SSBBasis = r.basis(reprod, females)
	switch r.Reported.SSBBasis {
	case reported.Fecundity:
		r.stock.Maturity, r.stock.StockWeight = fitted.PerSpawner(output, females)
		r.Note(fishref.NoteAssumed, "SSB is no biomass (its unit is %q), so the stock weights are the output "+
			"of a mature female, and maturity is their share of all fish", r.info("units.ssb"))
		return
	case reported.FemaleBiomass:
		r.Note(fishref.NoteAssumed, "SSB is of females, so maturity is their mature share of the biomass of both sexes")
	default:
	}
	r.stock.StockWeight = r.body.With(func(age, year int, w float64) float64 { return max(w, output.Cell(age, year)) })
	r.stock.Maturity = ratio(output, r.stock.StockWeight)
}

// basis goes by the unit of SSB, and by what reprod is made of.
func (r *reader) basis(reprod, females atage.Table) reported.SSBBasis {
	last := r.Years.Last
	// No sex ratio or growth gives a spawning biomass outside these shares of the body weight.
	const leastShare, mostShare = 0.1, 2
	share := fitted.Highest(ratio(reprod, r.body), last)
	if notBiomass.MatchString(r.info("units.ssb")) || !(share > leastShare && share < mostShare) {
		return reported.Fecundity
	}

	males := fitted.Product(r.atAge("prop.male"), r.atAge("mat.male"))
	ofBoth := fitted.Total(fitted.Product(r.Sum(females, males), r.body), last)
	isOfBoth := fitted.IsPositive(males) && fitted.Agree(fitted.Total(reprod, last), ofBoth, assessed.Agreement)
	if isOfBoth || (females.IsZero() && share > 1-assessed.Agreement) {
		return ""
	}
	return reported.FemaleBiomass
}

// yearlyOutput returns what each spawner must add for the tables to give BAM's SSB. That
// is reprod, unless it changes over the years or BAM counts other numbers at spawning.
func (r *reader) yearlyOutput(reprod, spawners atage.Table) atage.Table {
	byAge := r.optionalTable("SSB.age.pred")
	if byAge.IsZero() {
		own := r.optionalTable("N.age.spawn")
		if own.IsZero() {
			own = spawners
		}
		byAge = r.scaledToSSB(fitted.Product(own, reprod))
	}
	output := reprod.With(func(age, year int, x float64) float64 {
		needed := byAge.Cell(age, year) / spawners.Cell(age, year)
		if math.IsNaN(fitted.Amount(needed)) || fitted.Agree(needed, x, printing/10) {
			return x
		}
		return needed
	})

	changed := output.YearsWhere(func(year int) bool {
		plain := fitted.Product(spawners.Within(fishref.Range{First: year, Last: year}), reprod)
		return !fitted.Agree(fitted.Total(plain, year), fitted.Total(byAge, year), assessed.Agreement)
	})
	r.isReprodOfLastYear = !slices.Contains(changed, r.Years.Last)
	if len(changed) > 0 {
		r.Note(fishref.NoteAssumed, "in %s the output of each fish is not reprod, but what gives BAM's own SSB",
			format.Years(changed))
	}
	return output
}

// scaledToSSB allows for a reprod that is only that of the last year, in which it must give the SSB.
func (r *reader) scaledToSSB(byAge atage.Table) atage.Table {
	ssb := r.series("SSB")
	factors := r.ByYear(func(year int) float64 { return fitted.In(ssb, year) / fitted.Total(byAge, year) })
	if !fitted.Agree(fitted.In(factors, r.Years.Last), 1, printing) {
		return byAge
	}
	return byAge.With(func(_, year int, x float64) float64 {
		factor, _ := factors.At(year)
		return x * cmp.Or(factor, 1)
	})
}
