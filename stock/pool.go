package stock

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock/reported"
)

// PoolIterations makes one stock of the iterations of an assessment, such as those from
// [OpenIterations] or a bootstrap. Each value of its tables and series is the median over
// them. Each iteration's own last N, F and survivors become a draw in Reported.Uncertainty,
// for [Stock.DrawnSurvivors].
//
// An iteration that failed, or whose ages or last year are not those of most, is left out
// with a note. The stock of an only entry is returned as it is.
func PoolIterations(entries []Entry) (Stock, error) {
	if err := check.Size("the number of iterations", len(entries), 1, check.MaxReplicates); err != nil {
		return Stock{}, err
	}
	all := make([]iteration, len(entries))
	for i, e := range entries {
		e.Name = cmp.Or(e.Name, fmt.Sprint(i+1))
		all[i] = iterationOf(e)
	}
	kept, notes, err := commonest(all)
	if err != nil {
		return Stock{}, err
	}
	if len(entries) == 1 {
		return entries[0].Stock.Clone(), nil
	}

	s, differing := assessed.Median(stats.Map(kept, func(it iteration) assessed.Stock { return it.stock }))
	s.Notes = notes.Merge(notesOnMedians(len(kept), differing)).Merge(sharedNotes(kept)).Merge(s.Notes)
	if first := kept[0]; first.noDraw == nil && len(differing) > 0 {
		s.DropUncertaintyAtAge("the iterations take its place")
		u := &s.Reported.Uncertainty
		u.Year = first.year
		u.Ages = first.ages
		u.Draws = stats.Map(kept, func(it iteration) reported.Draw { return it.draw })
	}
	if err := s.Validate(); err != nil {
		return Stock{}, check.In("the medians of the iterations", err)
	}
	return stockOf(s), nil
}

// An iteration is an entry, with its draw of some ages in a year.
type iteration struct {
	name  string
	stock assessed.Stock
	draw  reported.Draw
	year  int
	ages  fishref.Range
	// err is why there is no stock, and noDraw why no projection could start from it.
	err, noDraw error
}

func iterationOf(e Entry) iteration {
	it := iteration{name: e.Name, stock: e.Stock.assessed(), err: e.Err}
	if it.err != nil {
		return it
	}
	s, _, err := it.stock.Cleared()
	if err != nil {
		it.err = err
		return it
	}
	s.Fbar = cmp.Or(s.Fbar, s.F.Ages) // a draw does not depend on them
	v, err := survivorsOf(&s)
	if err != nil {
		it.noDraw = err
		return it
	}

	it.ages = startAges(&s)
	it.year = v.Year
	if years, _ := s.N.FilledYears(); years.Len() > 1 {
		it.year--
		it.draw.Survivors = v.Numbers
	}
	zeroIfMissing := func(x float64) float64 {
		if math.IsNaN(x) {
			return 0
		}
		return x
	}
	it.draw.N = stats.Map(rowOf(s.N, it.year, it.ages), zeroIfMissing)
	it.draw.F = stats.Map(rowOf(s.F, it.year, it.ages), zeroIfMissing)
	return it
}

// kind is the same for iterations that can be pooled. Their gaps in the last F are alike,
// as a draw has zeros for those.
func (it iteration) kind() string {
	if it.noDraw != nil {
		return it.stock.Layout()
	}
	gaps := stats.Map(rowOf(it.stock.F, it.year, it.ages), math.IsNaN)
	return fmt.Sprint(it.stock.Layout(), it.year, len(it.draw.Survivors), gaps)
}

// commonest returns the largest set of iterations that are of one kind. Those that give a
// draw come before any that do not.
func commonest(all []iteration) (kept []iteration, notes fishref.Notes, err error) {
	anyDraws := slices.ContainsFunc(all, func(it iteration) bool { return it.err == nil && it.noDraw == nil })
	faults := make([]error, len(all))
	kinds := make([]string, len(all))
	counts := map[string]int{}
	var best string
	for i, it := range all {
		faults[i] = it.err
		if anyDraws {
			faults[i] = cmp.Or(it.err, it.noDraw)
		}
		if faults[i] != nil {
			continue
		}
		kinds[i] = it.kind()
		counts[kinds[i]]++
		if counts[kinds[i]] > counts[best] {
			best = kinds[i]
		}
	}
	if len(counts) == 0 {
		return nil, nil, check.In("iteration "+all[0].name, faults[0])
	}

	var names []string
	var why string
	for i, it := range all {
		if kinds[i] == best {
			kept = append(kept, it)
			continue
		}
		names = append(names, it.name)
		if faults[i] != nil {
			why = cmp.Or(why, faults[i].Error())
		}
		why = cmp.Or(why, "the ages, fleets or last year with N and F are not those of the rest")
	}
	if len(names) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "%d of the %d iterations are left out (%s); in the first, %s",
			len(names), len(all), format.List(names), why)
	}
	return kept, notes, nil
}

func notesOnMedians(iterations int, differing []string) (notes fishref.Notes) {
	notes = notes.With(fishref.NoteAssumed,
		"each value of the stock is the median of %d iterations; to read one alone, set Iteration", iterations)
	if len(differing) == 0 {
		return notes
	}
	return notes.With(fishref.NoteApproximate,
		"the iterations differ in these tables: %s. Recruitment curves, selectivity, biology and reference points "+
			"rest on the medians, and lack that spread; risk.Ensemble and the ensemble program keep it",
		format.List(differing))
}

var figures = regexp.MustCompile(`[0-9][0-9.]*`)

// sharedNotes has one note for all those that differ only in their numbers, and says whose
// it is unless every iteration has it.
func sharedNotes(all []iteration) (notes fishref.Notes) {
	counts := map[fishref.Note]int{}
	for _, it := range all {
		for _, n := range it.stock.Notes {
			counts[n]++
		}
	}
	isTold := map[string]bool{}
	for _, it := range all {
		for _, n := range it.stock.Notes {
			if counts[n] >= len(all) {
				notes = notes.Merge(fishref.Notes{n})
				continue
			}
			if kind := figures.ReplaceAllString(n.Text, ""); !isTold[kind] {
				isTold[kind] = true
				notes = notes.With(n.Code, "in iteration %s, as perhaps in others, %s", it.name, n.Text)
			}
		}
	}
	return notes
}
