package reconcile

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
)

// restore takes a stock that the library stored. That was reconciled once, so only the
// steps that an option asks for are taken.
func (r *reconciler) restore() error {
	r.Stock = r.content.Stored.Clone()
	o := r.options
	r.Notes = r.Notes.Merge(o.unused(r.content.Used, &r.Stock))
	if err := r.takeStoredColumns(); err != nil {
		return err
	}
	if err := r.takeNamedFiles(); err != nil {
		return err
	}
	r.Notes = r.Notes.Merge(r.content.Notes)

	if o.Paired && r.Summary.Recruits.Len() > 0 {
		r.Paired = true
	}
	r.restorePlusGroup()
	r.applyConstants()
	if o.LastYear != 0 {
		r.dropForecast()
	}
	if err := r.restoreAges(); err != nil {
		return err
	}
	if !o.Fbar.IsZero() {
		r.takeFbar(o.Fbar)
	}
	if err := r.Validate(); err != nil {
		return err
	}
	r.noteNewDisagreements()
	return nil
}

func (r *reconciler) restorePlusGroup() {
	switch {
	case r.LeadingTable().IsZero():
	case r.options.NoPlusGroup:
		r.content.MarksPlusGroup = r.PlusGroup
		r.PlusGroup = false
		r.notePlusGroup()
	case r.options.PlusAge != 0:
		r.PlusGroup = true
	}
}

func (r *reconciler) restoreAges() error {
	hasNewTables := len(r.content.Tables) > 0
	if r.options.RecruitAge != nil || r.options.Paired || hasNewTables {
		if err := r.settleRecruitAge(); err != nil {
			return err
		}
	}
	if r.options.PlusAge != 0 || hasNewTables {
		return r.settleOldestAge()
	}
	return nil
}

// noteNewDisagreements cross-checks the stock for what was not so of it as it was stored.
func (r *reconciler) noteNewDisagreements() {
	findings := func(s assessed.Stock) fishref.Notes {
		s.Notes = nil
		checked := reconciler{Stock: s}
		checked.crossCheck()
		return checked.Notes
	}
	before := findings(*r.content.Stored)
	isOld := func(n fishref.Note) bool { return slices.Contains(before, n) }
	r.Notes = r.Notes.Merge(slices.DeleteFunc(findings(r.Stock), isOld))
}

// takeStoredColumns gives their roles to the columns that the user has named.
func (r *reconciler) takeStoredColumns() error {
	var headed found.Content
	for _, c := range r.Columns {
		headed.Columns = append(headed.Columns, found.Column{Name: c.Name, Series: c.Series, Amounts: c.Series})
	}
	named := r.options.Request.Columns
	for _, k := range assessed.SeriesKinds {
		if named[k.Role] == "" {
			continue
		}
		column, err := headed.Choose(k.Role, named)
		if err != nil {
			return err
		}
		series := k.Series(&r.Summary)
		r.followSeries(k.Role, *series, column.Amounts)
		*series = column.Amounts.Clone()
	}
	return nil
}

// takeNamedFiles puts the tables that the user has named in the place of the stock's.
func (r *reconciler) takeNamedFiles() error {
	c := &r.content
	var replaced []names.Quantity
	for _, q := range assessed.Quantities {
		if !c.Has(q.Slot) {
			continue
		}
		named := c.Tables[q.Slot]
		if err := named.Validate(q.Label, q.Most); err != nil {
			return check.In(named.File, err)
		}
		if !q.Table(&r.Stock).IsZero() {
			r.Note(fishref.NoteLeftOut, "%s comes from %s, and not from the stored stock", q.Slot, named.File)
			replaced = append(replaced, q.Slot)
		}
		*q.Table(&r.Stock) = named.Table
	}
	r.Surveys = append(r.Surveys, c.Surveys...)
	r.followReplaced(replaced)
	r.splitCatch()
	return nil
}
