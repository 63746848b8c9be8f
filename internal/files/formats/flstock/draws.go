package flstock

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/join"
	"github.com/fishref/fishref/stock/reported"
)

// readDraws keeps the last year's N and F of every iteration.
func (r *reader) readDraws(parts *layout) {
	n := r.quants[names.Numbers]
	f := r.quants[names.Mortality]
	year, ok := r.lastEstimatedYear()
	if !ok || n == nil || f == nil || (!n.varies() && !f.varies()) {
		return
	}
	iterations := r.count(byIteration)
	ages := r.table(names.Numbers).Ages
	if iterations > mostCells/len(tableSlots)/(ages.Len()*r.count(byUnit)*r.count(bySeason)*r.count(byArea)) {
		r.Note(fishref.NoteLeftOut, "the %d iterations are too many to keep as draws", iterations)
		return
	}

	u := &r.Reported.Uncertainty
	for i := range iterations {
		draw, isWhole := r.draw(parts, i, ages, year)
		if isWhole {
			u.Draws = append(u.Draws, draw)
		}
	}
	if len(u.Draws) < iterations {
		r.Note(fishref.NoteLeftOut, "%d of the %d iterations lack a valid N or F in %d, and are not among the draws",
			iterations-len(u.Draws), iterations, year)
	}
	if len(u.Draws) > 0 {
		u.Year = year
		u.Ages = ages
		r.Note(fishref.NoteAssumed,
			"the tables are those of iteration %.20s; N and F in %d are kept from %d iterations",
			r.widest[byIteration].label(byIteration, r.iteration), year, len(u.Draws))
	}
}

// lastEstimatedYear returns the last with N and F, short of any forecast.
func (r *reader) lastEstimatedYear() (int, bool) {
	n := r.table(names.Numbers)
	f := r.table(names.Mortality)
	caught, hasCatch := r.table(names.CatchNumbers).FilledYears()
	years := n.YearsWhere(func(year int) bool {
		isForecast := hasCatch && year > caught.Last+1
		return n.Row(year) == atage.PositiveRow && f.Row(year) == atage.PositiveRow && !isForecast
	})
	if len(years) == 0 {
		return 0, false
	}
	return slices.Max(years), true
}

func (r *reader) draw(parts *layout, iteration int, ages fishref.Range, year int) (reported.Draw, bool) {
	read := func(q *quant, at place) (atage.Table, error) {
		at[byIteration] = iteration
		return q.row(at, year), nil
	}
	n := r.quants[names.Numbers].row(place{byIteration: iteration}, year)
	f := r.quants[names.Mortality].row(place{byIteration: iteration}, year)
	if parts != nil {
		var joined found.Content
		groups, err := r.groups(parts, read)
		if err != nil || join.Into(&joined, r.file, groups) != nil {
			return reported.Draw{}, false
		}
		n = joined.Tables[names.Numbers].Table
		f = joined.Tables[names.Mortality].Table
	}

	var draw reported.Draw
	for age := ages.First; age <= ages.Last; age++ {
		numbers, hasN := n.At(age, year)
		rate, hasF := f.At(age, year)
		if !hasN || !hasF || numbers > check.Huge || rate > assessed.HighestF {
			return reported.Draw{}, false
		}
		draw.N = append(draw.N, numbers)
		draw.F = append(draw.F, rate)
	}
	return draw, true
}
