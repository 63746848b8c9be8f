package hcr

import (
	"cmp"
	"slices"

	"github.com/fishref/fishref"
)

// A tally counts the years in which something went other than planned.
type tally struct {
	unmet        int // advice that the fleet could not take
	unreachable  int // a rule's target that no F met in the forecast
	notConverged int
	assessed     []assessedNote
}

// An assessedNote stands for all of the assessments' notes that have its code.
type assessedNote struct {
	fishref.Note
	count int
	// replicate is the lowest that had one, whose text is kept. That makes the text
	// the same for any number of workers.
	replicate int
}

func (t *tally) addAssessed(n assessedNote) {
	i := slices.IndexFunc(t.assessed, func(seen assessedNote) bool { return seen.Code == n.Code })
	if i < 0 {
		t.assessed = append(t.assessed, n)
		return
	}
	count := t.assessed[i].count + n.count
	if n.replicate < t.assessed[i].replicate {
		t.assessed[i] = n
	}
	t.assessed[i].count = count
}

func (t *tally) add(other tally) {
	t.unmet += other.unmet
	t.unreachable += other.unreachable
	t.notConverged += other.notConverged
	for _, n := range other.assessed {
		t.addAssessed(n)
	}
}

func (t *tally) notes(o Options) fishref.Notes {
	var notes fishref.Notes
	years := o.Replicates * o.Years
	if t.unmet > 0 {
		notes = notes.With(fishref.NoteShortfall,
			"in %d of %d years the advice could not be taken at F = %g or less", t.unmet, years, o.MaxF)
	}
	if t.unreachable > 0 {
		notes = notes.With(fishref.NoteShortfall,
			"in %d of %d years no F met the rule's target in the forecast, and the nearest was advised",
			t.unreachable, years)
	}
	if t.notConverged > 0 {
		notes = notes.With(fishref.NoteNotConverged,
			"%d of %d assessments did not converge, and the last advice stood", t.notConverged, years)
	}
	slices.SortFunc(t.assessed, func(a, b assessedNote) int { return cmp.Compare(a.Code, b.Code) })
	for _, n := range t.assessed {
		notes = notes.With(n.Code, "the %d assessments gave %d notes such as: %s", years, n.count, n.Text)
	}
	return notes
}
