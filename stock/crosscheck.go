package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/names"
	"github.com/fishref/fishref/internal/format"
	"github.com/fishref/fishref/internal/stats"
)

// agreement is how far two of an assessment's figures may differ without a note.
const agreement = 0.02

// crossCheck notes where the parts of a stock disagree.
func (r *reconciler) crossCheck() {
	r.checkSummary()
	r.checkEnds()
	r.checkParts()
	r.checkEmptyAges()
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

	unborn := r.N.yearsWhere(func(year int) bool {
		for age := r.N.Ages.First; age <= r.N.Ages.Last; age++ {
			if r.N.cell(age, year) == 0 && r.caught(age, year) > 0 {
				return true
			}
		}
		return false
	})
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
