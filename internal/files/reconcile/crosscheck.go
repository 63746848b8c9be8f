package reconcile

import (
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// crossCheck notes where the parts of a stock disagree.
func (r *reconciler) crossCheck() {
	r.checkSummary()
	r.checkEnds()
	r.checkParts()
	r.checkEmptyAges()
	r.checkSpawningTime()
	r.checkScales()
}

func (r *reconciler) checkSummary() {
	ratio, known := r.SSBRatio()
	if known && math.Abs(ratio-1) > assessed.Agreement {
		r.Note(fishref.NoteInconsistent,
			"the tables at age give %.4g times the published SSB; check the units of the weights and the spawning time",
			ratio)
	}
	gap, known := r.fbarMismatch(r.Fbar)
	if known && !r.Fbar.IsZero() && gap > assessed.Agreement {
		r.Note(fishref.NoteInconsistent,
			"the published Fbar differs by %.0f%% from mean F over the ages %v; check the Fbar ages", 100*gap, r.Fbar)
	}

	const mostCatch = 50 // times the SSB; even a fishery on juveniles takes far less
	ssb := r.Summary.SSB
	catch := r.Summary.Catch
	canCompare := r.WeighsFish() && ssb.Len() > 0 && catch.Len() > 0
	if canCompare && stats.Median(catch.Values) > mostCatch*stats.Median(ssb.Values) {
		r.Note(fishref.NoteInconsistent,
			"the catch is over %d times the SSB, so SSB is on a relative scale or in other units", mostCatch)
	}
}

// checkEnds notes a published series that stops short of the data beside it.
func (r *reconciler) checkEnds() {
	catch := r.Summary.Catch
	landings := r.Summary.Landings
	if catch.Len() > 0 && catch.Span().Last < landings.Span().Last {
		r.Note(fishref.NoteInconsistent, "the catch ends in %d, but the landings run to %d",
			catch.Span().Last, landings.Span().Last)
	}
	years, ok := r.F.FilledYears()
	if !ok || years.Len() == 1 || r.Paired {
		return
	}
	for _, k := range assessed.SeriesKinds {
		published := *k.Series(&r.Summary)
		isEstimate := k.Role == names.SSB || k.Role == names.Recruits || k.Role == names.Fbar
		if isEstimate && published.Len() > 0 && !published.Span().Covers(years) {
			r.Note(fishref.NoteInconsistent,
				"the published %s, which is what is used, covers %v, but the tables at age cover %v",
				k.Role, published.Span(), years)
		}
	}
}

// checkParts holds the catch at age against the landings and the discards.
func (r *reconciler) checkParts() {
	landings := r.Landings.Numbers
	years := landings.YearsWhere(func(year int) bool {
		var caught, excess float64
		for age := landings.Ages.First; age <= landings.Ages.Last; age++ {
			catch, hasCatch := r.Catch.Numbers.At(age, year)
			landed, hasLandings := landings.At(age, year)
			if !hasCatch || !hasLandings {
				continue
			}
			caught += catch
			if discarded, ok := r.Discards.Numbers.At(age, year); ok {
				excess += math.Abs(landed + discarded - catch)
			} else {
				excess += max(0, landed-catch)
			}
		}
		return excess > assessed.Agreement*caught
	})
	if len(years) > 0 {
		r.Note(fishref.NoteInconsistent,
			"landed and discarded numbers do not add up to the catch in %s; the landed share of the catch is used",
			format.Years(years))
	}
	isSplit := landings.HasValues() || r.Discards.Numbers.HasValues() || r.Landings.F.HasValues()
	if r.Discards.Weight.HasValues() && r.Catch.Numbers.HasValues() && !isSplit {
		r.Note(fishref.NoteLeftOut,
			"there are discard weights, but no numbers to split the catch by, so all of it is taken as landed")
	}
}

// checkEmptyAges notes zeros that may only pad a table, but that nothing proves to.
func (r *reconciler) checkEmptyAges() {
	r.checkZeroAges("F", r.F)
	r.checkZeroAges("M", r.M)
	r.checkZeroAges("maturity", r.Maturity)

	unborn := r.N.YearsWithAny(func(age, year int) bool { return r.N.Cell(age, year) == 0 && r.Caught(age, year) > 0 })
	if len(unborn) > 0 {
		r.Note(fishref.NoteInconsistent, "N is zero at an age at which fish were caught in %s, so SSB may be too low",
			format.Years(unborn))
	}

	// Only a cohort's numbers can show that a plus group has moved; here there may be none.
	const fewestYears = 3
	lead := r.LeadingTable()
	oldest := lead.Ages.Last
	empty := lead.YearsWhere(func(year int) bool {
		return lead.Row(year) == atage.PositiveRow && !(lead.Cell(oldest, year) > 0)
	})
	if assessed.HasRun(empty, fewestYears) && len(r.MovedPlusGroups()) == 0 {
		r.Note(fishref.NoteInconsistent,
			"there are no fish of age %d in %s; if the plus group was younger then, set PlusAge",
			oldest, format.Years(empty))
	}
}

// checkZeroAges notes an age that is never above zero, though the age below is.
func (r *reconciler) checkZeroAges(label string, t atage.Table) {
	for age := t.Ages.First + 1; age <= t.Ages.Last; age++ {
		zeros := t.YearsWhere(func(year int) bool { return t.Cell(age, year) == 0 })
		if len(zeros) > 0 && !t.IsPositiveAt(age) && t.IsPositiveAt(age-1) {
			r.Note(fishref.NoteInconsistent, "%s is zero at age %d in every year, though not at the age below",
				label, age)
		}
	}
}

// checkSpawningTime notes years of zeros among others. Spawning on 1 January is common,
// but a stock does not move to it.
func (r *reconciler) checkSpawningTime() {
	for _, t := range []atage.Table{r.FBeforeSpawning, r.MBeforeSpawning} {
		zeros := t.YearsWhere(func(year int) bool {
			return t.Row(year) == atage.ZeroRow && r.F.Row(year) == atage.PositiveRow
		})
		_, hasOthers := t.LastPositiveYear()
		if hasOthers && len(zeros) > 0 {
			r.Note(fishref.NoteInconsistent,
				"the mortality before spawning is zero in %s but not in other years, which raises SSB there; "+
					"if those zeros only pad the data, set FBeforeSpawning and MBeforeSpawning", format.Years(zeros))
		}
	}
}

// checkScales notes tables, or years of one, that seem to be in different units.
func (r *reconciler) checkScales() {
	for _, weights := range []atage.Table{r.Catch.Weight, r.Landings.Weight} {
		ratio, known := weights.MedianOf(func(age, year int) float64 {
			return weights.Cell(age, year) / r.StockWeight.Cell(age, year)
		})
		if known && isOtherUnit(ratio) && r.WeighsFish() {
			r.noteUnits("the weights in the catch differ from those in the stock", ratio)
		}
	}
	ratio, known := r.CatchScale()
	if known && isOtherUnit(ratio) {
		r.noteUnits("the catch numbers differ from those that N and F give", ratio)
	}
	for _, t := range []atage.Table{r.StockWeight, r.Catch.Weight, r.N} {
		r.checkSteps(t)
	}
}

// checkSteps notes the first year in which a table seems to change its unit.
func (r *reconciler) checkSteps(t atage.Table) {
	change := func(age, year int) float64 { return t.Cell(age, year) / t.Cell(age, year-1) }
	for year := t.Years.First + 1; year <= t.Years.Last; year++ {
		ratio, known := t.Within(fishref.Range{First: year, Last: year}).MedianOf(change)
		if known && isOtherUnit(ratio) {
			r.noteUnits(fmt.Sprintf("the weights or numbers at age in %d differ from those of the year before",
				year), ratio)
			return
		}
	}
}

func isOtherUnit(ratio float64) bool {
	// This is half way to the thousand that lies between units, on a log scale.
	const farthest = 30
	return ratio > farthest || ratio < 1.0/farthest
}

func (r *reconciler) noteUnits(what string, ratio float64) {
	r.Note(fishref.NoteInconsistent, "%s by a factor of %s; check their units",
		what, format.Number(max(ratio, 1/ratio)))
}
