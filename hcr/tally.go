package hcr

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/fishref/fishref"
)

// A tally counts the years in which something went other than planned.
type tally struct {
	unmet        int // advice that the fleet could not take
	unreachable  int // a rule's target that no F met in the forecast
	notConverged int
	assessed     noteCounts // by code
	advised      noteCounts // by wording, since a rule gives one code to many things
}

// A noteCount stands for all the notes of one kind.
type noteCount struct {
	fishref.Note
	// wording, if not empty, tells apart the kinds that share a code.
	wording string
	count   int
	// replicate is the lowest that had one, whose text is kept. That makes the text
	// the same for any number of workers.
	replicate int
}

// wordingOf returns a note's letters, which are the same whatever its years and numbers.
func wordingOf(note fishref.Note) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) {
			return r
		}
		return -1
	}, exponents.Replace(note.Text))
}

// exponents takes the letter out of numbers such as 1e-09.
var exponents = strings.NewReplacer("e+", "", "e-", "")

// addAdvised counts what a rule noted in one year, each kind once.
func (t *tally) addAdvised(notes fishref.Notes, replicate int) {
	var kinds noteCounts
	for _, note := range notes {
		kinds.add(noteCount{Note: note, wording: wordingOf(note), replicate: replicate})
	}
	for _, kind := range kinds {
		kind.count = 1
		t.advised.add(kind)
	}
}

// noteCounts are in the order of their kinds.
type noteCounts []noteCount

func (c *noteCounts) add(n noteCount) {
	i, isSeen := slices.BinarySearchFunc(*c, n, func(a, b noteCount) int {
		return cmp.Or(cmp.Compare(a.Code, b.Code), cmp.Compare(a.wording, b.wording))
	})
	if !isSeen {
		*c = slices.Insert(*c, i, n)
		return
	}
	seen := &(*c)[i]
	count := seen.count + n.count
	if n.replicate < seen.replicate {
		*seen = n
	}
	seen.count = count
}

func (t *tally) add(other tally) {
	t.unmet += other.unmet
	t.unreachable += other.unreachable
	t.notConverged += other.notConverged
	for _, n := range other.assessed {
		t.assessed.add(n)
	}
	for _, n := range other.advised {
		t.advised.add(n)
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
	for _, n := range t.assessed {
		notes = notes.With(n.Code, "the %d assessments gave %d notes such as: %s", years, n.count, n.Text)
	}
	for _, n := range t.advised {
		notes = notes.With(n.Code, "in %d of %d years the rule gave a note such as: %s", n.count, years, n.Text)
	}
	return notes
}
