package rfile

import (
	"cmp"
	"errors"
	"path"
	"slices"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/numerics/stats"
)

func meaningOf(e *entry) names.Match[names.Quantity] { return names.Table(names.Object(e.name)) }

func isSummary(e *entry) bool { return names.IsSummary(names.Object(e.name)) }

// setAmong returns the tables of one list that make a set, as the files of a folder would: two
// or more parts of a stock by their names, with no rivals.
func setAmong(tables []*entry) []*entry {
	const fewestUnsure = 3 // names that have other words too, as fewer may be so by chance
	var members []*entry
	surest := map[names.Quantity]names.Match[names.Quantity]{}
	meanings := stats.Map(tables, meaningOf)
	for _, m := range meanings {
		if best, isKnown := surest[m.Means]; m.Fit >= names.Qualified && (!isKnown || names.Compare(m, best) < 0) {
			surest[m.Means] = m
		}
	}
	taken := map[names.Quantity]bool{}
	for i, e := range tables {
		m := meanings[i]
		switch {
		case isSummary(e) || (m.Fit >= names.Qualified && m.Means == names.SurveyIndex):
		case m.Fit < names.Qualified || names.Compare(m, surest[m.Means]) > 0:
			continue
		case taken[m.Means]:
			return nil
		default:
			taken[m.Means] = true
		}
		members = append(members, e)
	}
	isSure := func(e *entry) bool { return meaningOf(e).Fit == names.Exact && taken[meaningOf(e).Means] }
	if len(members) < 2 || (len(taken) < fewestUnsure && !slices.ContainsFunc(members, isSure)) {
		return nil
	}
	return members
}

// tables reads a set. A table that only happens to have such a name gets a note.
func (r *reading) tables(set *entry) (found.Content, error) {
	r.used = nil
	var c found.Content
	var cells int
	var firstFault error
	for _, e := range set.members {
		cells += cellsOf(e.object)
		if cells > book.MaxCells {
			return found.Content{}, check.TooLarge("%s: the tables have more than %d cells",
				r.source.Name, book.MaxCells)
		}
		m := meaningOf(e)
		want := r.want
		want.Quantity = ""
		one, err := r.table(e, want)
		isAtAge := one.Has(m.Means) || len(one.Surveys) > 0
		if err == nil && !isSummary(e) && !isAtAge {
			continue
		}
		isSure := isSummary(e) || (m.Fit == names.Exact && len(e.name) > 1)
		if err != nil && isSure {
			return found.Content{}, err
		}
		if err != nil {
			firstFault = cmp.Or(firstFault, err)
			continue
		}
		one.Used.Quantity = false // the user's own was not asked for
		if err := c.Merge(one); err != nil {
			return found.Content{}, check.In(r.source.Name, err)
		}
		r.used = append(r.used, e.node)
	}
	if len(r.used) == 0 {
		return found.Content{}, cmp.Or(firstFault, r.nothingToRead())
	}
	if c.Format != found.FLR {
		c.Format = found.TAF
	}
	r.addPoints(&c, set)
	return c, nil
}

// table reads a data frame, a matrix or an FLQuant. Where its name says nothing of what it
// holds, the file's may.
func (r *reading) table(e *entry, want found.Request) (found.Content, error) {
	name := path.Join(r.source.Name, names.Object(cmp.Or(e.name, e.path())))
	isAlone := len(ofRank(r.entries, tableRank, buriedRank)) == 1
	if e.parent == nil || (isAlone && !saysWhatItHolds(name) && saysWhatItHolds(r.source.Name)) {
		name = r.source.Name
	}
	text, notes, err := asText(e.object, name, r.fileOf(e.node).Name)
	if err != nil {
		return found.Content{}, err
	}
	c, err := r.readTable(text, want)
	c.Notes = notes.Merge(c.Notes)
	return c, err
}

func saysWhatItHolds(name string) bool {
	isSeries := names.Column(names.Stem(name), "").Fit == names.Exact
	return names.Table(name).Fit >= names.Qualified || names.IsSummary(name) || isSeries
}

// readable leaves out the tables that are of something else, unless all are, or they are too
// many to try.
func (r *reading) readable(tables []*entry) []*entry {
	const mostTried = 100
	cells := 0
	for _, e := range tables {
		cells += cellsOf(e.object)
	}
	if len(tables) > mostTried || cells > book.MaxCells {
		return tables
	}
	want := r.want
	want.Assessment = ""
	kept := slices.DeleteFunc(slices.Clone(tables), func(e *entry) bool {
		_, err := r.table(e, want)
		_, isUnnamed := errors.AsType[found.UnnamedError](err)
		several, isSeveral := errors.AsType[found.SeveralError](err)
		r.stocksOf[e] = several.Names
		return err != nil && !isUnnamed && !isSeveral
	})
	if len(kept) == 0 {
		return tables
	}
	return kept
}
