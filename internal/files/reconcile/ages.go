package reconcile

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
)

const otherRecruitAge = "the recruits have another age"

// ageOfRecruits returns the age whose numbers are the published recruits.
func (r *reconciler) ageOfRecruits() (int, bool) {
	const rounding = 0.01 // a summary may have only three figures
	for age := r.N.Ages.First; age <= r.N.Ages.Last; age++ {
		gap, ok := assessed.Mismatch(r.Summary.Recruits, func(year int) float64 { return r.N.Cell(age, year) })
		if ok && gap < rounding {
			return age, true
		}
	}
	return 0, false
}

// checkPublishedRecruits holds the published recruits against N.
func (r *reconciler) checkPublishedRecruits() {
	if r.Summary.Recruits.Len() == 0 || len(r.N.Values) < 2 {
		return
	}
	age, found := r.ageOfRecruits()
	given := r.options.RecruitAge
	switch {
	case r.Paired:
		if found && age > 0 {
			r.Paired = false
			r.Note(fishref.NoteInconsistent,
				"the published recruits are the numbers at age %d in the same year, so they are not taken as paired",
				age)
		}
	case !found:
		r.Summary.Recruits = fishref.Series{}
		r.Note(fishref.NoteInconsistent,
			"the published recruits match no age of N, so they are left out and recruits come from N")
	case given != nil && *given != age:
		r.Summary.Recruits = fishref.Series{}
		r.Note(fishref.NoteLeftOut,
			"the published recruits are of age %d, so they are left out and recruits come from N", age)
		r.DropOwnRecruitment(otherRecruitAge)
	case age != r.N.Ages.First:
		r.RecruitAge = &age
		r.Note(fishref.NoteAssumed, "the published recruits are the numbers at age %d, so younger ages are left out",
			age)
	}
}

// settleRecruitAge cuts the tables to the age of the recruits.
func (r *reconciler) settleRecruitAge() error {
	r.checkPublishedRecruits()
	if given := r.options.RecruitAge; given != nil {
		own, known := r.AgeAtRecruitment()
		if known && own != *given && r.Summary.Recruits.Len() == 0 {
			r.DropOwnRecruitment(otherRecruitAge)
		}
		if r.RecruitAge != nil && *r.RecruitAge != *given && r.Summary.Recruits.Len() > 0 {
			r.Note(fishref.NoteInconsistent, "the file gives the recruits' age as %d, but %d is used, as asked",
				*r.RecruitAge, *given)
		}
		age := *given
		r.RecruitAge = &age
	}
	age, _ := r.AgeAtRecruitment()
	ages := r.Ages()
	if r.LeadingTable().IsZero() || age == ages.First {
		return nil
	}
	if !ages.Contains(age) || len(r.CV.M) > 0 {
		return check.Invalid(
			"recruits are of age %d, but the tables start at age %d; "+
				"for a longer lag between SSB and recruits, set ExtraLag", age, ages.First)
	}

	younger := fishref.Range{First: ages.First, Last: age - 1}
	_, someSpawn := r.Maturity.Cut(younger, r.Maturity.Years).LastPositiveYear()
	if someSpawn {
		r.Note(fishref.NoteLeftOut,
			"fish of age %v are younger than the recruits and are left out, though some are mature", younger)
	}
	r.KeepAges(fishref.Range{First: age, Last: check.MaxAges})
	return nil
}

// settleOldestAge collapses every table to the plus group of the assessment.
func (r *reconciler) settleOldestAge() error {
	if r.LeadingTable().IsZero() {
		return nil
	}
	oldest := r.Ages().Last
	if !r.F.IsZero() {
		oldest = min(oldest, r.F.Ages.Last)
	}
	if r.options.PlusAge > oldest {
		return check.Invalid("PlusAge is %d, but the ages end at %d", r.options.PlusAge, oldest)
	}
	oldest = cmp.Or(r.options.PlusAge, oldest)

	var longer []string
	for _, q := range assessed.Quantities {
		if q.Table(&r.Stock).Ages.Last > oldest {
			longer = append(longer, q.Label)
		}
	}
	if len(longer) == 0 {
		return nil
	}
	if !r.PlusGroup {
		r.Note(fishref.NoteLeftOut, "there is no plus group, so the ages past %d are left out of %s",
			oldest, format.List(longer))
		r.KeepAges(fishref.Range{Last: oldest})
		return nil
	}
	if r.options.PlusAge == 0 {
		r.Note(fishref.NoteAssumed, "the assessment ends at age %d, so the older ages of %s are collapsed into it",
			oldest, format.List(longer))
	}
	// The file's Fbar ages may lie past the plus group, if the caller's are to replace them.
	stated := r.Fbar
	r.Fbar = fishref.Range{}
	collapsed, err := r.WithPlusGroup(oldest)
	r.Stock = collapsed
	r.Fbar = stated
	return err
}

func (r *reconciler) notePlusGroup() {
	marked := r.content.MarksPlusGroup
	switch {
	case r.LeadingTable().IsZero():
	case !r.PlusGroup && marked:
		r.Note(fishref.NoteInconsistent,
			"the file marks its last age as a plus group, but it is taken as a true age, as asked")
	case !r.PlusGroup && !r.options.NoPlusGroup:
		r.Note(fishref.NoteAssumed,
			"the file has no plus group, so fish die after age %d; set PlusAge to make that age one", r.Ages().Last)
	case r.PlusGroup && !marked && r.options.PlusAge == 0:
		r.Note(fishref.NoteAssumed, "the last age, %d, is taken as a plus group", r.Ages().Last)
	}
}

// fbarMismatch compares the published Fbar with mean F over some ages.
func (r *reconciler) fbarMismatch(ages fishref.Range) (float64, bool) {
	return assessed.Mismatch(r.Summary.Fbar, func(year int) float64 { return r.F.Mean(ages, year) })
}

// settleFbar takes the caller's ages, or finds those whose mean is the published
// Fbar.
func (r *reconciler) settleFbar() {
	if given := r.options.Fbar; !given.IsZero() {
		r.takeFbar(given)
		return
	}
	if r.content.FbarIsAllAges {
		r.Fbar = atage.Overlap(r.Fbar, r.F.Ages)
	}
	const mostAges = 60 // beyond which the search is slow, and many spans would match
	if !r.Fbar.IsZero() || r.Summary.Fbar.Len() == 0 || r.F.Ages.Len() > mostAges {
		return
	}
	var matches []fishref.Range
	for first := r.F.Ages.First; first <= r.F.Ages.Last; first++ {
		for last := first; last <= r.F.Ages.Last; last++ {
			ages := fishref.Range{First: first, Last: last}
			if gap, ok := r.fbarMismatch(ages); ok && gap < assessed.FbarRounding {
				matches = append(matches, ages)
			}
		}
	}
	if len(matches) == 1 {
		r.Fbar = matches[0]
		r.Note(fishref.NoteAssumed, "the Fbar ages are taken as %v, whose mean F is the published Fbar", r.Fbar)
	}
}

// takeFbar drops what the file says of F over other ages than those given.
func (r *reconciler) takeFbar(given fishref.Range) {
	stated := r.Fbar
	r.Fbar = given
	if given == stated {
		return
	}
	differs := !stated.IsZero()
	if r.F.Ages.Covers(given) {
		if isOther, known := r.IsOtherFbar(given); known {
			differs = isOther
		}
	}
	if !differs {
		return
	}
	if r.Summary.Fbar.Len() > 0 {
		r.Summary.Fbar = fishref.Series{}
		r.Note(fishref.NoteLeftOut, "the published Fbar is not over the ages %v, so it is left out", given)
	}
	if r.OwnFIsOverFbarAges() {
		r.DropOwn(assessed.OfF, "the Fbar ages are not the file's")
	}
}
