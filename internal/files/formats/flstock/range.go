package flstock

import (
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// inRange returns an element of an object's slot range, or NaN.
func inRange(o *robject.Object, name string) float64 {
	stated := o.Attr("range")
	i := slices.Index(stated.Names(), name)
	if i < 0 || i >= len(stated.Floats()) {
		return math.NaN()
	}
	return stated.Numbers[i]
}

func (r *reader) table(q names.Quantity) atage.Table { return r.Tables[q].Table }

// population returns the tables that say how many fish there were, and how many were caught.
func (r *reader) population() assessed.Stock {
	s := assessed.Stock{N: r.table(names.Numbers), F: r.table(names.Mortality), M: r.table(names.NaturalM)}
	s.Catch.Numbers = r.table(names.CatchNumbers)
	s.Landings.Numbers = r.table(names.LandingsNumbers)
	return s
}

// readRange takes the Fbar ages and the plus group.
func (r *reader) readRange(want found.Request) {
	s := r.population()
	if s.LeadingTable().IsZero() {
		return
	}
	r.readFbar(s.Ages(), want)
	r.readPlusGroup(s.Ages().Last)
}

func (r *reader) readFbar(ages fishref.Range, want found.Request) {
	first, hasFirst := robject.Whole(inRange(r.object, "minfbar"))
	last, hasLast := robject.Whole(inRange(r.object, "maxfbar"))
	stated := fishref.Range{First: first, Last: last}
	switch {
	case !hasFirst || !hasLast:
	case last < first || !ages.Covers(stated):
		r.Note(fishref.NoteLeftOut, "the Fbar ages are given as %d to %d, but the ages are %v, so they are left out",
			first, last, ages)
	default:
		r.SetFbar(stated)
		if stated == ages && ages.Len() > 1 && !want.KnowsFbar {
			r.Note(fishref.NoteAssumed,
				"the Fbar ages are all the ages, %v, as they are in FLR until they are set; "+
					"set Fbar if that is not meant",
				ages)
		}
	}
}

// readPlusGroup lets N decide where the range names none. FLR names the last age unasked,
// and some readers of files leave it NA whatever the assessment did.
func (r *reader) readPlusGroup(oldest int) {
	stated := inRange(r.object, "plusgroup")
	isStated := stated == float64(oldest)
	gaps, known := r.oldestGaps()
	const exactly = 0.01 // as in a model with no process error, to the rounding of its output
	isTrueAge := known && gaps.asTrueAge < gaps.asPlusGroup

	switch {
	case isStated:
		r.MarksPlusGroup = true
		if isTrueAge && gaps.asTrueAge < exactly {
			r.Note(fishref.NoteInconsistent, "age %d is named as the plus group, but its numbers are those of one "+
				"cohort; set NoPlusGroup if the assessment has none", oldest)
		}
	case stated > 0 && stated < float64(oldest):
		r.Note(fishref.NoteInconsistent, "the plus group is named as age %v, but the slots run to age %d; "+
			"set PlusAge to collapse them", stated, oldest)
	case isTrueAge:
		r.MarksTrueAge = true
		r.Note(fishref.NoteAssumed, "age %d is not named as a plus group, and its numbers are those of one cohort",
			oldest)
	case known:
		r.MarksPlusGroup = true
		r.Note(fishref.NoteAssumed, "age %d is not named as a plus group, but its numbers are those of one", oldest)
	}
}

// oldestGaps are the median distances, on a log scale, from the numbers at the oldest age
// to the survivors that it would hold.
type oldestGaps struct{ asPlusGroup, asTrueAge float64 }

func (r *reader) oldestGaps() (oldestGaps, bool) {
	const (
		fewestYears = 3
		// leastDifference is the share that the older cohorts must add for the two to be told apart.
		leastDifference = 0.05
	)
	n := r.table(names.Numbers)
	survivors := func(age, year int) float64 {
		f := r.table(names.Mortality).Cell(age, year)
		if r.HarvestRate {
			f = -math.Log1p(-f)
		}
		return n.Cell(age, year) * math.Exp(-f-r.table(names.NaturalM).Cell(age, year))
	}
	oldest := n.Ages.Last
	var asPlusGroup, asTrueAge []float64
	for year := n.Years.First; year < n.Years.Last; year++ {
		one := survivors(oldest-1, year)
		all := one + survivors(oldest, year)
		next := n.Cell(oldest, year+1)
		if one > 0 && next > 0 && all > (1+leastDifference)*one {
			asPlusGroup = append(asPlusGroup, math.Abs(math.Log(next/all)))
			asTrueAge = append(asTrueAge, math.Abs(math.Log(next/one)))
		}
	}
	if len(asPlusGroup) < fewestYears {
		return oldestGaps{}, false
	}
	return oldestGaps{asPlusGroup: stats.Median(asPlusGroup), asTrueAge: stats.Median(asTrueAge)}, true
}
