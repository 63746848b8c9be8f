package reconcile

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
)

// An option may put something of the user's in the place of the file's. The steps here
// keep the tables by sex and the file's own figures only where they still hold.

// applyConstants sets M, the spawning time and the scale of the weights.
func (r *reconciler) applyConstants() {
	ssb := r.tabledSSB()
	if r.setConstant(&r.M, r.options.M) {
		r.followBiology("M")
		r.ForgetDrawnSurvivors()
	}
	movesF := r.setConstant(&r.FBeforeSpawning, r.options.FBeforeSpawning)
	movesM := r.setConstant(&r.MBeforeSpawning, r.options.MBeforeSpawning)
	if movesF || movesM {
		r.followBiology("spawning time")
	}
	if scale := r.options.WeightScale; scale != 0 && scale != 1 {
		r.ScaleWeights(scale)
		if r.Summary.Catch.Len() == 0 && r.Summary.Landings.Len() == 0 {
			r.DropOwn(assessed.OfCatch, "the weights have another scale")
		}
	}

	// A published SSB stays as it is, and the file's points with it.
	if r.Summary.SSB.Len() == 0 && ssb.Len() > 0 && !slices.Equal(ssb.Values, r.tabledSSB().Values) {
		r.DropOwn(assessed.OfSSB, otherSSB)
	}
}

const otherSSB = "SSB is no longer the file's"

func (r *reconciler) tabledSSB() fishref.Series {
	return r.N.ByYear(func(year int) float64 { return r.SSBIn(year, r.N.Ages) })
}

// setConstant gives a table one value if there is one, and reports whether that changed any.
func (r *reconciler) setConstant(t *atage.Table, v fishref.Value) bool {
	lead := r.LeadingTable()
	x, isGiven := v.Get()
	if !isGiven || lead.IsZero() {
		return false
	}
	differing := t.YearsWithAny(func(age, year int) bool {
		own, known := t.At(age, year)
		return known && own != x
	})
	changes := len(differing) > 0 || (t.IsZero() && x != 0)
	*t = atage.Build(lead.Ages, lead.Years, func(int, int) float64 { return x })
	return changes
}

// followBiology is for a table that the file's results rest on, and that the user has changed.
func (r *reconciler) followBiology(label string) {
	r.DropSexes(fmt.Sprintf("the stock's %s is not the file's", label))
	if !assessed.IsEmpty(r.Reported.Points) {
		r.Note(fishref.NoteInconsistent, "the file's own reference points rest on its own %s, and not on that given",
			label)
	}
}

// followReplaced is for the tables that came from another file than the assessment's.
func (r *reconciler) followReplaced(replaced []names.Quantity) {
	ofSSB := []names.Quantity{names.Numbers, names.Maturity, names.StockWeight, names.FBeforeSpawning,
		names.MBeforeSpawning}
	for _, q := range assessed.Quantities {
		if !slices.Contains(replaced, q.Slot) {
			continue
		}
		if r.Summary.SSB.Len() == 0 && slices.Contains(ofSSB, q.Slot) {
			r.DropOwn(assessed.OfSSB, otherSSB)
			r.DropUncertaintyOfSSB(otherSSB)
		}
		if q.Slot == names.Numbers || q.Slot == names.Mortality {
			r.DropUncertaintyAtAge(q.Label + " comes from another file")
		}
		if q.Slot == names.NaturalM {
			r.ForgetDrawnSurvivors()
		}
		if q.Slot == names.Mortality && !r.Landings.Numbers.IsZero() {
			// They are parts of the F that is gone, and the numbers can split the new one.
			r.Landings.F = atage.Table{}
			r.Discards.F = atage.Table{}
		}
		r.followBiology(q.Label)
	}
}

// followColumns is for the columns that the user has named in the place of the file's own.
func (r *reconciler) followColumns() {
	for _, k := range assessed.SeriesKinds {
		if r.options.Request.Columns[k.Role] == "" {
			continue
		}
		trial := r.content // whose notes are not wanted
		if own, err := trial.Choose(k.Role, nil); err == nil {
			r.followSeries(k.Role, own.Amounts, *k.Series(&r.Summary))
		}
	}
}

func (r *reconciler) followSeries(role names.Role, own, taken fishref.Series) {
	switch {
	case own.Len() == 0 || slices.Equal(own.Values, taken.Values):
	case role == names.SSB:
		r.DropOwn(assessed.OfSSB, otherSSB)
		r.DropUncertaintyOfSSB(otherSSB)
	case role == names.Recruits:
		r.DropOwnRecruitment("the recruits are no longer the file's")
	case role == names.Fbar && r.Reported.FBasis == "":
		r.DropOwn(assessed.OfF, "Fbar is no longer the file's")
	}
}

// replaces reports whether an option takes the place of a table, whose faults then do not matter.
func (o Options) replaces(q names.Quantity) bool {
	return (q == names.NaturalM && o.M.IsDefined()) ||
		(q == names.FBeforeSpawning && o.FBeforeSpawning.IsDefined()) ||
		(q == names.MBeforeSpawning && o.MBeforeSpawning.IsDefined())
}
