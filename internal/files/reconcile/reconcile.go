// Package reconcile makes one stock of what the files held, whatever their format.
package reconcile

import (
	"cmp"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// A reconciler makes one stock of what the files held, under the caller's options.
type reconciler struct {
	assessed.Stock
	content found.Content
	options Options
}

// Stock reconciles the content of the file or folder with a name.
func Stock(content found.Content, name string, o Options) (assessed.Stock, error) {
	r := &reconciler{content: content, options: o}
	if content.Stored != nil {
		if err := r.restore(); err != nil {
			return assessed.Stock{}, inFile(name, err)
		}
		return r.Stock, nil
	}
	if err := r.takeSeries(); err != nil {
		return assessed.Stock{}, inFile(name, err)
	}
	if err := r.takeTables(); err != nil {
		return assessed.Stock{}, err
	}
	r.Name = cmp.Or(content.Name, names.Stem(name))
	if err := r.settle(); err != nil {
		return assessed.Stock{}, inFile(name, err)
	}
	return r.Stock, nil
}

// inFile puts the name before an error that does not have it yet.
func inFile(name string, err error) error {
	if strings.HasPrefix(err.Error(), name) {
		return err
	}
	return check.In(name, err)
}

// takeTables takes all else that the files held.
func (r *reconciler) takeTables() error {
	c := &r.content
	r.Format = string(c.Format)
	r.Fbar = c.Fbar
	r.RecruitAge = c.RecruitAge
	r.Paired = c.Paired || r.options.Paired
	r.PlusGroup = !r.options.NoPlusGroup && (!c.MarksTrueAge || r.options.PlusAge != 0)
	r.CV = c.CV
	r.NumbersCV = c.NumbersCV
	r.Notes = c.Notes
	r.Surveys = c.Surveys
	r.Lengths = c.Lengths
	r.Sexes = c.Sexes
	r.Reported = c.Reported
	for _, q := range assessed.Quantities {
		held := c.Tables[q.Slot]
		t := held.Table
		if q.Most == 1 {
			t = r.roundFractions(q.Label, t)
		}
		if err := t.Validate(q.Label, q.Most); err != nil {
			if !r.options.replaces(q.Slot) {
				return check.In(held.File, err)
			}
			t = atage.Table{}
		}
		*q.Table(&r.Stock) = t
	}
	return nil
}

// highestRounding is the most that a fraction exceeds 1 by in real exports, where it
// is a smoothed value or a mean of rounded ones.
const highestRounding = 1.01

// roundFractions brings to 1 the fractions that are only just above it.
func (r *reconciler) roundFractions(label string, t atage.Table) atage.Table {
	highest := 1.0
	t = t.With(func(_, _ int, x float64) float64 {
		if x > 1 && x <= highestRounding {
			highest = max(highest, x)
			return 1
		}
		return x
	})
	if highest > 1 {
		r.Note(fishref.NoteCapped, "%s is up to %v, which is taken as 1", label, highest)
	}
	return t
}

// settle takes the steps in an order in which each has what it needs.
func (r *reconciler) settle() error {
	r.Notes = r.Notes.Merge(r.options.unused(r.content.Used, &r.Stock))
	if err := r.checkCentury(); err != nil {
		return err
	}
	r.DropUnsound()
	r.followColumns()
	r.followReplaced(r.content.Replaced)
	r.applyConstants()
	if err := r.settleHarvestRate(); err != nil {
		return err
	}
	r.dropMisplaced()
	r.splitCatch()
	r.sumCatch()
	r.dropFalseZeros()
	r.ClearPaddedYears()
	r.dropForecast()
	if err := r.settleRecruitAge(); err != nil {
		return err
	}
	if err := r.settleOldestAge(); err != nil {
		return err
	}
	r.settleFbar()
	if err := r.Validate(); err != nil {
		return err
	}
	if _, err := r.ClearPadding(); err != nil {
		return err
	}
	r.notePlusGroup()
	r.crossCheck()
	return nil
}

// dropMisplaced removes tables and series that cannot be what their names say.
func (r *reconciler) dropMisplaced() {
	source := names.Stem(r.content.Tables[names.LandingsNumbers].File)
	if strings.Contains(strings.ToLower(source), "latage") && r.landingsExceedCatch() {
		r.Landings.Numbers = atage.Table{}
		r.Note(fishref.NoteLeftOut,
			"latage often exceeds the catch, so it is not landed numbers (length at age, perhaps) and is left out")
	}

	const rounding = 1e-4
	youngest := func(year int) float64 { return r.N.Cell(r.N.Ages.First, year) }
	gap, known := assessed.Mismatch(r.Summary.SSB, youngest)
	if known && gap < rounding {
		r.Summary.SSB = fishref.Series{}
		r.Note(fishref.NoteLeftOut,
			"the published SSB repeats the numbers at age %d, so it is left out and SSB comes from the tables",
			r.N.Ages.First)
	}
}

// landingsExceedCatch reports whether they do so too often, and by too much, for a slip.
func (r *reconciler) landingsExceedCatch() bool {
	const (
		margin = 1.05 // and one more fish, for rounding
		often  = 0.1
	)
	var cells, above float64
	landings := r.Landings.Numbers
	for y, row := range landings.Values {
		for a, landed := range row {
			caught, known := r.Catch.Numbers.At(landings.Ages.First+a, landings.Years.First+y)
			if !known || !(landed > 0) {
				continue
			}
			cells++
			if landed > margin*caught+1 {
				above++
			}
		}
	}
	return above > often*cells
}

// dropForecast keeps one year past the last catch, which holds the survivors.
func (r *reconciler) dropForecast() {
	if last := r.options.LastYear; last != 0 {
		if last >= r.LastYear() {
			r.Note(fishref.NoteLeftOut, "LastYear drops nothing, as the data end in %d", r.LastYear())
		}
		r.Stock = r.Until(last)
		return
	}
	caught, hasCatch := r.Catch.Numbers.FilledYears()
	landed, hasLandings := r.Landings.Numbers.FilledYears()
	fished, hasF := r.F.FilledYears()
	lastCatch := max(caught.Last, landed.Last)
	if hasF && (hasCatch || hasLandings) && fished.Last > lastCatch+1 {
		r.Note(fishref.NoteLeftOut,
			"the catch ends in %d, so the years after %d are taken as a forecast and left out; "+
				"set LastYear to keep them", lastCatch, lastCatch+1)
		r.Stock = r.Until(lastCatch + 1)
	}
}
