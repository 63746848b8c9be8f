package stock

import (
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/names"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// agreement is how far two of an assessment's figures may differ without a note.
const agreement = 0.02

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
	if ratio, ok := r.ssbRatio(); ok && math.Abs(ratio-1) > agreement {
		r.note(fishref.NoteInconsistent, "the tables at age give %.4g times the published SSB; check the units of the weights and the spawning time", ratio)
	}
	if gap, ok := r.fbarMismatch(r.Fbar); ok && !r.Fbar.IsZero() && gap > agreement {
		r.note(fishref.NoteInconsistent, "the published Fbar differs by %.0f%% from mean F over the ages %v; check the Fbar ages", 100*gap, r.Fbar)
	}
	ssb, catch := r.Summary.SSB, r.Summary.Catch
	if ssb.Len() > 0 && catch.Len() > 0 && stats.Median(catch.Values) > 50*stats.Median(ssb.Values) {
		r.note(fishref.NoteInconsistent, "the catch is over 50 times the SSB, so SSB is on a relative scale or in other units")
	}
}

// checkEnds notes a published series that stops short of the data beside it.
func (r *reconciler) checkEnds() {
	catch, landings := r.Summary.Catch, r.Summary.Landings
	if catch.Len() > 0 && catch.Span().Last < landings.Span().Last {
		r.note(fishref.NoteInconsistent, "the catch ends in %d, but the landings run to %d", catch.Span().Last, landings.Span().Last)
	}
	years, ok := r.F.filledYears()
	if !ok || years.Len() == 1 || r.Paired {
		return
	}
	for _, k := range seriesKinds {
		published := *k.series(&r.Summary)
		isEstimate := k.role == names.SSB || k.role == names.Recruits || k.role == names.Fbar
		if isEstimate && published.Len() > 0 && !published.Span().Covers(years) {
			r.note(fishref.NoteInconsistent, "the published %s, which is what is used, covers %v, but the tables at age cover %v", k.role, published.Span(), years)
		}
	}
}

// checkParts holds the catch at age against the landings and the discards.
func (r *reconciler) checkParts() {
	landings := r.Landings.Numbers
	years := landings.yearsWhere(func(year int) bool {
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
		return excess > agreement*caught
	})
	if len(years) > 0 {
		r.note(fishref.NoteInconsistent, "landed and discarded numbers do not add up to the catch in %s; the landed share of the catch is used", format.Years(years))
	}
	isSplit := landings.hasValues() || r.Discards.Numbers.hasValues() || r.Landings.F.hasValues()
	if r.Discards.Weight.hasValues() && r.Catch.Numbers.hasValues() && !isSplit {
		r.note(fishref.NoteLeftOut, "there are discard weights, but no numbers to split the catch by, so all of it is taken as landed")
	}
}

// checkEmptyAges notes zeros that may only pad a table, but that nothing proves to.
func (r *reconciler) checkEmptyAges() {
	isEverPositive := func(t Table, age int) bool {
		return len(t.yearsWhere(func(year int) bool { return t.cell(age, year) > 0 })) > 0
	}
	for _, q := range []struct {
		label string
		table Table
	}{{"F", r.F}, {"M", r.M}, {"maturity", r.Maturity}} {
		for age := q.table.Ages.First + 1; age <= q.table.Ages.Last; age++ {
			isZero := len(q.table.yearsWhere(func(year int) bool { return q.table.cell(age, year) == 0 })) > 0
			if isZero && !isEverPositive(q.table, age) && isEverPositive(q.table, age-1) {
				r.note(fishref.NoteInconsistent, "%s is zero at age %d in every year, though not at the age below", q.label, age)
			}
		}
	}

	unborn := r.N.yearsWithAny(func(age, year int) bool { return r.N.cell(age, year) == 0 && r.caught(age, year) > 0 })
	if len(unborn) > 0 {
		r.note(fishref.NoteInconsistent, "N is zero at an age at which fish were caught in %s, so SSB may be too low", format.Years(unborn))
	}

	// Only a cohort's numbers can show that a plus group has moved; here there may be none.
	const fewestYears = 3
	lead := r.leadingTable()
	oldest := lead.Ages.Last
	empty := lead.yearsWhere(func(year int) bool { return lead.row(year) == positiveRow && !(lead.cell(oldest, year) > 0) })
	if hasRun(empty, fewestYears) && len(r.movedPlusGroups()) == 0 {
		r.note(fishref.NoteInconsistent, "there are no fish of age %d in %s; if the plus group was younger then, set PlusAge", oldest, format.Years(empty))
	}
}

// hasRun reports whether some ascending years include so many in a row.
func hasRun(years []int, length int) bool {
	for i := length - 1; i < len(years); i++ {
		if years[i]-years[i-length+1] == length-1 {
			return true
		}
	}
	return false
}

// checkSpawningTime notes years of zeros among others. Spawning on 1 January is common,
// but a stock does not move to it.
func (r *reconciler) checkSpawningTime() {
	for _, t := range []Table{r.FBeforeSpawning, r.MBeforeSpawning} {
		zeros := t.yearsWhere(func(year int) bool { return t.row(year) == zeroRow && r.F.row(year) == positiveRow })
		if _, hasOthers := t.lastPositiveYear(); hasOthers && len(zeros) > 0 {
			r.note(fishref.NoteInconsistent, "the mortality before spawning is zero in %s but not in other years, which raises SSB there; "+
				"if those zeros only pad the data, set FBeforeSpawning and MBeforeSpawning", format.Years(zeros))
		}
	}
}

// checkScales notes tables, or years of one, that seem to be in different units.
func (r *reconciler) checkScales() {
	// This is half way to the thousand that lies between units, on a log scale.
	const farthest = 30
	compare := func(what string, ratio float64, known bool) {
		if known && (ratio > farthest || ratio < 1.0/farthest) {
			r.note(fishref.NoteInconsistent, "%s by a factor of %s; check their units", what, format.Number(max(ratio, 1/ratio)))
		}
	}
	over := func(a, b Table) func(age, year int) float64 {
		return func(age, year int) float64 { return a.cell(age, year) / b.cell(age, year) }
	}
	for _, part := range []Removals{r.Catch, r.Landings} {
		ratio, known := part.Weight.medianOf(over(part.Weight, r.StockWeight))
		compare("the weights in the catch differ from those in the stock", ratio, known)
	}
	ratio, known := r.catchScale()
	compare("the catch numbers differ from those that N and F give", ratio, known)

	for _, t := range []Table{r.StockWeight, r.Catch.Weight, r.N} {
		for year := t.Years.First + 1; year <= t.Years.Last; year++ {
			row := Table{Ages: t.Ages, Years: fishref.Range{First: year, Last: year}, Values: t.Values[year-t.Years.First:][:1]}
			ratio, known := row.medianOf(func(age, year int) float64 { return t.cell(age, year) / t.cell(age, year-1) })
			if known && (ratio > farthest || ratio < 1.0/farthest) {
				compare(fmt.Sprintf("the weights or numbers at age in %d differ from those of the year before", year), ratio, known)
				break
			}
		}
	}
}
