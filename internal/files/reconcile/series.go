package reconcile

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// takeSeries gives each role its column, and keeps all the columns with headers.
func (r *reconciler) takeSeries() error {
	c := &r.content
	named := r.options.Request.Columns
	c.NameColumnsApart()
	c.NoteDoubts(named)
	var firstMass found.Column
	for _, k := range assessed.SeriesKinds {
		column, err := c.Choose(k.Role, named)
		if err != nil {
			return err
		}
		series := k.Series(&r.Summary)
		*series = column.Amounts.Clone()
		if names.IsLagged(k.Role, column.Name) {
			c.Paired = true
			c.Note(fishref.NoteAssumed,
				"%q is lagged already, so each recruitment is taken to stand beside its parent SSB", column.Name)
		}
		switch k.Role {
		case names.Recruits:
			c.SetRecruitAge(column.Age)
		case names.Fbar:
			c.SetFbar(column.Ages)
		case names.Catch, names.Landings, names.Discards, names.Bycatch:
			if firstMass.Tonnes == 0 {
				firstMass = column
			}
			r.toUnitOf(firstMass, column, series)
		default:
		}
	}
	for _, column := range c.Columns {
		if !column.Positional && column.Series.Len() > 0 {
			r.Columns = append(r.Columns, assessed.Column{Name: column.Name, Series: column.Series})
		}
	}
	return nil
}

// toUnitOf brings a part of the catch to the unit of another, as they will be added.
func (r *reconciler) toUnitOf(first, part found.Column, series *fishref.Series) {
	if part.Tonnes == 0 || part.Tonnes == first.Tonnes {
		return
	}
	factor := part.Tonnes / first.Tonnes
	series.Values = stats.Map(series.Values, func(x float64) float64 { return factor * x })
	r.content.Note(fishref.NoteAssumed, "%q is multiplied by %s, to bring it to the unit of %q",
		part.Name, format.Number(factor), first.Name)
}

// checkCentury refuses years of two digits that run from one century into the next,
// since 00 would come before 99.
func (r *reconciler) checkCentury() error {
	lists := [][]int{stats.Map(r.Lengths, func(f assessed.LengthFrequency) int { return f.Year })}
	for _, c := range r.Columns {
		lists = append(lists, c.Series.Years)
	}
	for _, q := range assessed.Quantities {
		t := q.Table(&r.Stock)
		lists = append(lists, t.YearsWhere(func(year int) bool { return t.Row(year) != atage.MissingRow }))
	}
	if slices.ContainsFunc(lists, wrapsAround) {
		return check.Invalid("the years have two digits and run past 99 to 00; write them with four")
	}
	return nil
}

func wrapsAround(years []int) bool {
	const earliest, latest, longestGap = 2, 97, 10
	if len(years) == 0 || years[0] > earliest || years[len(years)-1] < latest || years[len(years)-1] > 99 {
		return false
	}
	for i := 1; i < len(years); i++ {
		if years[i]-years[i-1] > longestGap {
			return true
		}
	}
	return false
}
